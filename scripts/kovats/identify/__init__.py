"""Libraries, names, phases, scoring and spectra."""

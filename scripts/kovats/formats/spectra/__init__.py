"""Spectrum records: MSP, MSL, MGF and MassBank."""

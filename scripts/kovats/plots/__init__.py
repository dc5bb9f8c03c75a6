"""Figures, returned as PNG bytes. Matplotlib is slow to import, so import these late."""

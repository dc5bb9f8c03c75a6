"""Hold-up, ladders, indices and parameters. NumPy in, NumPy out; no files."""

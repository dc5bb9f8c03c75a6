"""What a table means: a ladder, a chromatogram, a hit list, a sequence or a library."""

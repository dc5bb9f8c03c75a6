"""Taking text apart: separators, columns, header rows, numbers and what a header means."""

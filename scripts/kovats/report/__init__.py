"""All of the paper: alignment, wording, workbook, PDF and figure."""

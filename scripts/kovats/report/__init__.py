"""From results to the table for a paper: alignment, references and wording. No files."""

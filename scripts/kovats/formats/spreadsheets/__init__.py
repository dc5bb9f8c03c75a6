"""What a spreadsheet shows beyond its values: merged, formatted and hidden cells."""

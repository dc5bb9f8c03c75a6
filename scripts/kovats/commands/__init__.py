"""One thin module for each tool: arguments, read, calculate, write."""

"""One script for each tool: its options, one call to `kovats.api`, and writing the result."""

"""Every reader and writer. `reader.read_table` is the way in."""

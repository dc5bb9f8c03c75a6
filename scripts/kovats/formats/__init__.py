"""Readers and writers. Every file enters through `reader` and leaves through `output`."""

"""A file's bytes to sheets of cells, whatever its format."""

"""Tools for those who work on mortalis. None is installed with it."""

"""The Python client of the mortalis service."""

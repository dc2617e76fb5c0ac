"""From a description to SVG. Importing `drawing` imports matplotlib."""

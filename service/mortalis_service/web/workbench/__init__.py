"""The page in the browser. `static/` holds its files, which need no build step."""

"""The HTTP way in: the only package that knows Flask."""

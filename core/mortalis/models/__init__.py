"""Model life tables: the families, and the methods that choose and fit them."""

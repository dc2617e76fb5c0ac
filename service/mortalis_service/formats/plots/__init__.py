"""Plots. `figures/` describes what an answer shows, and `rendering/` draws a description."""

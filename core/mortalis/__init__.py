"""Mortality estimation from incomplete data."""

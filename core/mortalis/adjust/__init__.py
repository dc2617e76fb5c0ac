"""Preparing and correcting counts and rates."""

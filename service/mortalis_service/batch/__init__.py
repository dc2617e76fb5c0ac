"""Many requests to one method: reading them, running them, and stacking those that allow it."""

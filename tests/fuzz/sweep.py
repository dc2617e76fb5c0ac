"""Whether to run the whole sweep, or the seeded slice of it that every test run has."""

import os

FULL = os.environ.get("MORTALIS_FUZZ") == "full"

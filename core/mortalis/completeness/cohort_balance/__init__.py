"""Cohort balance: completeness from the losses of cohorts, averaged over errors."""

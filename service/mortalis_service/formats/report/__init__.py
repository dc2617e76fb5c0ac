"""The report: an answer or a batch as one page that needs nothing else."""

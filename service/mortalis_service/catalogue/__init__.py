"""The methods of each subject."""

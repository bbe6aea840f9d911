"""The results of a run, for the terminal and as CSV tables."""

"""The tables of each stage's result, defined once for the terminal, CSV files and report."""

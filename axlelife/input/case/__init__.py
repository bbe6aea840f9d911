"""The case file: its tables, units and reader."""

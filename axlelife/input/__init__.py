"""What the user writes: the case file and materials, and the constants of the standard."""

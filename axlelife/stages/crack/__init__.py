"""Residual life and inspection interval of a cracked axle."""

"""Numbers as every message, table and verdict writes them."""

import math


def life(value: float) -> str:
    """A number of cycles or km, to three figures."""
    if math.isinf(value):
        return "infinite"
    return f"{float(f'{value:.3g}'):,.0f}" if 100 <= value < 1e10 else f"{value:.3g}"

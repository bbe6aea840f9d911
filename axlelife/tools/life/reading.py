"""The stress history that `axlelife life` reads."""

from pathlib import Path
from typing import Any

import numpy as np

from axlelife.common.tables import Column, read_columns
from fatigue.arrays import Floats

_STRESS = (
    Column("sxx", "MPa", aliases=("sx", "s11"), optional=True),
    Column("syy", "MPa", aliases=("sy", "s22"), optional=True),
    Column("sxy", "MPa", aliases=("txy", "s12"), optional=True),
)


def read_history(file: Path, **reading: Any) -> tuple[Floats, tuple[str, ...]]:
    """The stress (samples, 3), and warnings. `reading` goes to `read_columns`."""
    table = read_columns(file, _STRESS, **reading)
    columns = [table.values.get(column.name, np.zeros(len(table))) for column in _STRESS]
    unread = f"{table.origin}: only sxx, syy and sxy are read, not {', '.join(table.ignored)}"
    return np.column_stack(columns), (unread,) if table.ignored else ()

"""The stress history that `axlelife life` reads."""

from pathlib import Path
from typing import Any

import numpy as np

from axlelife.common.errors import InputError
from axlelife.common.tables import Column, read_columns
from fatigue.arrays import Floats

_STRESS = (
    Column("sxx", "MPa", aliases=("sx", "s11"), optional=True),
    Column("syy", "MPa", aliases=("sy", "s22"), optional=True),
    Column("sxy", "MPa", aliases=("txy", "s12"), optional=True),
)
_LEAST_STRESS = 1.0  # MPa: numbers without a unit that stay below it are more likely strains


def read_history(file: Path, **reading: Any) -> tuple[Floats, str, tuple[str, ...]]:
    """The stress (samples, 3), what it was read as, and warnings.

    `reading` goes to `read_columns`.
    """
    table = read_columns(file, _STRESS, **reading)
    columns = [table.values.get(column.name, np.zeros(len(table))) for column in _STRESS]
    peak = np.abs(columns).max()
    if 0 < peak < _LEAST_STRESS and not any(table.units.values()):
        raise InputError(
            f"{table.origin}: no unit is given, and the greatest value is only {peak:.3g}. If it "
            "is a stress, give its unit in the heading or with --unit"
        )
    units = dict.fromkeys(unit or "MPa" for unit in table.units.values())
    unread = f"{table.origin}: only sxx, syy and sxy are read, not {', '.join(table.ignored)}"
    warnings = (unread,) if table.ignored else ()
    return np.column_stack(columns), f"stress in {' and '.join(units)}", warnings

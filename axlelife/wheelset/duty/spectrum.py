"""A block of loading, read from a table of levels and counts or counted from a measured signal."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from axlelife.common.errors import InputError
from axlelife.common.tables import Column, Columns, first_named
from axlelife.common.units import stress_factor
from axlelife.input.schema.table_file import TableFile
from fatigue.arrays import Floats

Kind = Literal["amplitude", "factor"]

CYCLES = Column("cycles", aliases=("count", "counts", "n"))
AMPLITUDE = Column("amplitude", "MPa", aliases=("stress amplitude", "stress", "sigma_a"))
_FACTOR = Column("factor", aliases=("load factor", "k"))
_RIPPLE = 0.2  # of a signal's typical amplitude: a smaller cycle is not a turn of the axle


@dataclass(frozen=True, eq=False)
class Spectrum:
    """`levels` are amplitudes in MPa or factors on a reference load, each with some cycles.

    `revolutions` is the number of cycles, unless they were counted from a signal.
    """

    origin: str
    kind: Kind
    levels: Floats
    cycles: Floats
    revolutions: float

    @property
    def total(self) -> float:
        return float(self.cycles.sum())

    @property
    def highest(self) -> float:
        return float(self.levels.max())

    def km(self, wheel_diameter: float) -> float:
        """The distance that one block covers."""
        return math.pi * wheel_diameter * self.revolutions * 1e-6

    def scaled(self, factor: float) -> "Spectrum":
        return replace(self, levels=factor * self.levels)

    def classes(self, most: int) -> NDArray[np.intp]:
        """Each level's class, from 0 at the top: its own, or one of `most` of equal width."""
        keys = self.levels
        if len(np.unique(keys)) > most:
            keys = np.maximum(1, np.ceil(most * (keys / self.highest)))
        return np.unique(-keys, return_inverse=True)[1]

    def binned(self, most: int) -> "Spectrum":
        """The block in at most `most` falling levels. No cycle is made smaller."""
        classes = self.classes(most)
        levels = np.zeros(classes.max() + 1)
        np.maximum.at(levels, classes, self.levels)
        return replace(self, levels=levels, cycles=np.bincount(classes, self.cycles).astype(float))

    def check_below(self, strength: float, what: str, place: str = "") -> None:
        """Refuse amplitudes above a `strength`, which `what` names."""
        if self.highest > strength:
            raise InputError(
                f"{self.origin}: the highest amplitude{f' at {place}' if place else ''}, "
                f"{self.highest:.4g} MPa, is above {what}, {strength:.4g} MPa. That is static "
                "failure, not fatigue. Check the unit, and that the levels are not ranges"
            )


def read_spectrum(file: TableFile, *, kind: Kind | None = None) -> Spectrum:
    """Read `cycles` with `amplitude` or `factor`: as `kind` demands, or else as the header says.

    Rows without cycles are dropped. Without `kind` or a header, the levels are amplitudes.
    """
    kind = kind or _headed_kind(file)
    table = file.read_columns([AMPLITUDE if kind == "amplitude" else _FACTOR, CYCLES])
    refuse_negative(table)
    applied = table["cycles"] > 0
    levels, cycles = table[kind][applied], table["cycles"][applied]
    if not levels.any():
        raise InputError(
            f"{table.origin}: the spectrum is empty. "
            f"At least one row needs its {kind} and its cycles above zero"
        )
    return Spectrum(table.origin, kind, levels, cycles, float(cycles.sum()))


def count_signal(file: TableFile, *, youngs_modulus: float | None = None) -> Spectrum:
    """Rainflow-count a stress signal as one block that repeats. The cycles' means are dropped.

    A signal whose unit is a strain needs `youngs_modulus`. Ripple adds cycles but no distance, so
    only those above a fifth of the typical amplitude are taken for revolutions.
    """
    from fatigue.counting import rainflow

    signal = file.read_signal()
    factor = stress_factor(signal.unit or "MPa", youngs_modulus)
    if factor is None:
        raise InputError(
            f"{signal.origin}: the signal is in '{signal.unit}'. "
            "Give a stress, or a strain together with a material"
        )
    stress = signal.values * factor
    counted = rainflow(stress, repeat=True)
    if not len(counted):
        raise InputError(f"{signal.origin}: the spectrum is empty, since the signal never changes")
    amplitudes = counted.range / 2
    turns = counted.count[amplitudes >= _RIPPLE * math.sqrt(2) * stress.std()]
    return Spectrum(signal.origin, "amplitude", amplitudes, counted.count, float(turns.sum()))


def refuse_negative(table: Columns) -> None:
    for name, values in table.values.items():
        if (values < 0).any():
            row = int(np.argmax(values < 0))
            raise InputError(
                f"{table.where(row)}: {name} is {values[row]:g}, and cannot be negative. "
                "Correct or remove the row"
            )


def _headed_kind(file: TableFile) -> Kind:
    reading = file.model_dump(exclude={"file", "skip_gaps"})
    named = first_named(file.file, [AMPLITUDE, _FACTOR], [CYCLES], **reading)
    return "factor" if named is _FACTOR else "amplitude"

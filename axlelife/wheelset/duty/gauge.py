"""The one reader of an axial strain gauge that turns with the axle."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from axlelife.common.errors import InputError
from axlelife.common.spelling import folded
from axlelife.common.tables import Signal
from axlelife.common.units import stress_factor
from axlelife.input.schema.table_file import TableFile
from axlelife.wheelset.duty.spectrum import Spectrum
from fatigue.arrays import Floats

_RIPPLE = 0.2  # of a signal's usual amplitude: a smaller cycle is not a turn of the axle
_FEWEST_SAMPLES = 16  # in a revolution: they miss a peak by 2% at most
_LIKE_A_STRESS = 1.0, 1000.0  # MPa: the usual amplitude of a signal that names no unit
_COUNTS = re.compile(r"n|counts?|cycles|occurr?ences|(number|no\.?)of(cycles|counts)")
_LEVELS = re.compile(r"(stress|strain)?(amplitude|range)s?|(load)?factor|sigmaa|class|bin")


@dataclass(frozen=True, eq=False)
class GaugeSignal:
    """A record that repeats. Its stress is E × strain in MPa.

    The gauge's zero is arbitrary, so the record's mean is taken off. The spectrum has no means.
    """

    origin: str
    reversals: Floats  # the peaks and valleys, in order
    spectrum: Spectrum
    usual_amplitude: float  # of a sine with the record's standard deviation
    revolutions: float
    warnings: tuple[str, ...]


def read_gauge(
    file: TableFile,
    youngs_modulus: float | None,
    *,
    unit: str | None = None,
    needs_unit: bool = False,
    scale: float = 1.0,
) -> GaugeSignal:
    """`unit` is that of a file that names none. `scale` only tells what size to expect."""
    from fatigue.counting import rainflow

    signal = file.read_signal(unit=unit)
    _refuse_histogram(signal)
    factor = stress_factor(signal.unit or "MPa", youngs_modulus)
    if factor is None:
        strain = "" if youngs_modulus else ". A strain needs a material too"
        raise InputError(
            f"{signal.origin}: '{signal.unit}' is no unit of stress or strain. Write MPa or "
            f"microstrain{strain}"
        )
    stress = factor * (signal.values - signal.values.mean())
    usual, counted = math.sqrt(2) * float(stress.std()), rainflow(stress, repeat=True)
    if not len(counted):
        raise InputError(
            f"{signal.origin}: the spectrum is empty, since the signal never changes: its usual "
            "amplitude is 0"
        )
    if not signal.unit and (
        needs_unit or not _LIKE_A_STRESS[0] < scale * usual < _LIKE_A_STRESS[1]
    ):
        raise InputError(
            f"{signal.origin}: no unit is given, and the usual amplitude is {usual:.3g}. Put the "
            'unit in the heading, as in "gauge [µm/m]", or give unit = "MPa" or "microstrain"'
        )
    amplitudes = counted.range / 2
    # A turn of the axle takes the gauge through its mean. Noise and vibration add only damage.
    turns = (amplitudes >= _RIPPLE * usual) & (np.abs(counted.mean) < amplitudes)
    revolutions = float(counted.count[turns].sum())
    return GaugeSignal(
        origin=signal.origin,
        reversals=_reversals(stress),
        spectrum=Spectrum(signal.origin, "amplitude", amplitudes, counted.count),
        usual_amplitude=usual,
        revolutions=revolutions,
        warnings=tuple(_warnings(signal, revolutions)),
    )


def _refuse_histogram(signal: Signal) -> None:
    """A column of a histogram has the headings of one, or is positive with one hump at most."""
    names = [folded(name) for name in (signal.name, *signal.beside)]
    headed = any(map(_COUNTS.fullmatch, names)) and any(map(_LEVELS.fullmatch, names))
    steps = np.diff(signal.values)
    slopes = np.sign(steps[steps != 0])
    one_way = len(slopes) >= 2 and not np.diff(slopes).any()
    one_hump = len(slopes) >= 3 and bool(signal.beside) and (np.diff(slopes) <= 0).all()
    if headed or ((one_way or one_hump) and signal.values.min() >= 0):
        raise InputError(
            f"{signal.origin}: this is a histogram of levels and counts, not the signal of a "
            "turning axle. Give it as a spectrum: duty.spectrum, or without --signal"
        )


def _reversals(stress: Floats) -> Floats:
    moving = stress[stress != np.roll(stress, 1)]
    return moving[(moving - np.roll(moving, 1)) * (moving - np.roll(moving, -1)) > 0]


def _warnings(signal: Signal, revolutions: float) -> Iterator[str]:
    if not signal.unit:
        yield f"{signal.origin} names no unit, and is taken to be in MPa"
    samples = len(signal.values) / revolutions
    if 2 < samples < _FEWEST_SAMPLES:  # 2 is a record of peaks and valleys alone
        yield (
            f"{signal.origin}: with {samples:.1f} samples a revolution it misses peaks by up to "
            f"{1 - math.cos(math.pi / samples):.0%}, which makes the life too long"
        )

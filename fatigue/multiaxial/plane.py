"""Rainflow counting and Miner's sum on one plane through a point of the surface."""

import math
from typing import NamedTuple

import numpy as np

from fatigue.arrays import Floats, Indices
from fatigue.compiled import inner, kernel
from fatigue.counting import SPARE, count_repeated
from fatigue.multiaxial.law import Law, counts_shear, loop_damage, shear_damage
from fatigue.multiaxial.loading import BlockSequence
from fatigue.multiaxial.neuber import (
    LOCAL_ROWS,
    STRAIN_COS,
    STRAIN_MEAN,
    STRAIN_OUT,
    STRAIN_SIN,
    STRESS_COS,
    STRESS_MEAN,
    STRESS_SIN,
)

# Families of planes, each with the direction of its shear: along the surface (strike), or into it
# (dip). A plane square to a free surface has no shear along its dip.
SQUARE, INCLINED_DIP, INCLINED_STRIKE = range(3)

# Columns of the table of loops: extremes of normal strain and stress, then what the loop does.
STRAIN_LOW, STRAIN_HIGH, STRESS_LOW, STRESS_HIGH, DAMAGE = range(5)


class Counting(NamedTuple):
    """A node's local history, and room to count it. Each thread has its own."""

    local: Floats
    spans: Indices  # as in `BlockSequence`
    weights: Floats
    resolution: Floats  # one number: the step to which the counted signal is rounded
    signal: Floats
    turns: Indices
    levels: Floats
    start: Indices  # of each loop: the samples of its two reversals, and its last sample
    end: Indices
    last: Indices
    loops: Floats
    loop_at: Indices  # for each sample, the measured loop that starts there, or −1


def make_counting(duty: BlockSequence) -> Counting:
    size = duty.samples + SPARE
    signal, levels = np.empty((2, size))
    start, end, last, loop_at = np.empty((4, size), np.int64)
    return Counting(
        local=np.empty((LOCAL_ROWS, duty.samples)),
        spans=duty.spans,
        weights=duty.weights,
        resolution=np.ones(1),
        signal=signal,
        turns=np.empty(2 * size, np.int64),
        levels=levels,
        start=start,
        end=end,
        last=last,
        loops=np.empty((size // 2, DAMAGE + 1)),
        loop_at=loop_at,
    )


@inner
def _count(work: Counting, span: int, shear: bool, family: int, cos: float, sin: float) -> int:
    """Count the plane's shear or normal strain over one span. `cos` and `sin` are of 2θ.

    The signal is rounded to nine digits, so that peaks which are equal stay equal in any frame.
    """
    on_mean, on_cos, on_sin, on_out = 1.0, cos, sin, 0.0
    if family == INCLINED_DIP:
        on_out = -1.0
    elif shear:
        size = 2.0 if family == SQUARE else math.sqrt(2)
        on_mean, on_cos, on_sin = 0.0, -size * sin, size * cos
    first, stop = work.spans[span, 0], work.spans[span, 1]
    means, outs = work.local[STRAIN_MEAN][first:stop], work.local[STRAIN_OUT][first:stop]
    coss, sins = work.local[STRAIN_COS][first:stop], work.local[STRAIN_SIN][first:stop]
    signal, step = work.signal[: stop - first], work.resolution[0]
    per_step = 1 / step
    for k in range(len(signal)):
        value = on_mean * means[k] + on_cos * coss[k] + on_sin * sins[k] + on_out * outs[k]
        signal[k] = np.rint(value * per_step) * step
    return count_repeated(signal, work.turns, work.levels, work.start, work.end)


@inner
def _measure_loop(
    work: Counting, span: int, loop: int, family: int, cos: float, sin: float
) -> None:
    """Find the extremes of normal strain and stress over all the samples of a loop.

    A loop lasts from its first reversal until the signal is back at that level. The loops within
    it have been measured, and are stepped over, so the cost is linear in the history's length.
    """
    local, signal, loops = work.local, work.signal, work.loops
    first, size = work.spans[span, 0], work.spans[span, 1] - work.spans[span, 0]
    share, on_out = (1.0, 0.0) if family == SQUARE else (0.5, 1.0)
    sample = last = work.start[loop]
    level, turned = signal[sample], False
    outward = math.copysign(1.0, level - signal[work.end[loop]])
    strain_low = stress_low = math.inf
    strain_high = stress_high = -math.inf
    while not (turned and outward * (signal[sample] - level) > 0):
        turned = turned or sample == work.end[loop]
        within = work.loop_at[sample]
        if within >= 0 and not (turned and signal[sample] == level):
            strain_low = min(strain_low, loops[within, STRAIN_LOW])
            strain_high = max(strain_high, loops[within, STRAIN_HIGH])
            stress_low = min(stress_low, loops[within, STRESS_LOW])
            stress_high = max(stress_high, loops[within, STRESS_HIGH])
            last = work.last[within]
            if signal[last] == signal[sample]:  # it closed on a sample, which may be a reversal
                sample = last
                continue
        else:
            at, last = first + sample, sample
            strain = local[STRAIN_MEAN, at] + on_out * local[STRAIN_OUT, at]
            strain = share * (strain + cos * local[STRAIN_COS, at] + sin * local[STRAIN_SIN, at])
            stress = local[STRESS_MEAN, at]
            stress = share * (stress + cos * local[STRESS_COS, at] + sin * local[STRESS_SIN, at])
            strain_low, strain_high = min(strain_low, strain), max(strain_high, strain)
            stress_low, stress_high = min(stress_low, stress), max(stress_high, stress)
            if turned and signal[sample] == level:
                break
        sample = last + 1 if last + 1 < size else 0
    loops[loop, STRAIN_LOW], loops[loop, STRAIN_HIGH] = strain_low, strain_high
    loops[loop, STRESS_LOW], loops[loop, STRESS_HIGH] = stress_low, stress_high
    work.last[loop], work.loop_at[work.start[loop]] = last, loop


@inner
def _sum_shear(law: Law, work: Counting, number: int) -> tuple[float, float]:
    total = largest = 0.0
    for loop in range(number):
        amplitude = 0.5 * abs(work.signal[work.start[loop]] - work.signal[work.end[loop]])
        largest = max(largest, amplitude)
        if amplitude >= law.shear_floor:
            total += shear_damage(law, amplitude)
    if number == 1 and total > 0:
        return total, total
    return total, shear_damage(law, largest) if number else 0.0


@kernel
def span_damage(
    law: Law, work: Counting, span: int, family: int, angle: float, shear_only: bool
) -> tuple[float, float, int]:
    """The damage of one pass of a span, that of its worst loop, and the number of its loops.

    Unless it is by shear only, the loops are left in `work`.
    """
    cos, sin = math.cos(2 * angle), math.sin(2 * angle)
    number = _count(work, span, counts_shear(law), family, cos, sin)
    if shear_only:
        total, worst = _sum_shear(law, work, number)
        return total, worst, number
    for sample in range(work.spans[span, 1] - work.spans[span, 0]):
        work.loop_at[sample] = -1
    total = worst = 0.0
    for loop in range(number):
        _measure_loop(work, span, loop, family, cos, sin)
        row = work.loops[loop]
        amplitude = 0.5 * abs(work.signal[work.start[loop]] - work.signal[work.end[loop]])
        normal = 0.5 * (row[STRAIN_HIGH] - row[STRAIN_LOW])
        damage, counts = loop_damage(law, amplitude, normal, row[STRESS_LOW], row[STRESS_HIGH])
        row[DAMAGE] = damage if counts else 0.0
        total, worst = total + row[DAMAGE], max(worst, damage)
    return total, worst, number


@kernel
def plane_damage(
    law: Law, work: Counting, family: int, angle: float, shear_only: bool
) -> tuple[float, float]:
    """Miner's sum over one repeat of the duty, and the damage of the worst loop alone.

    `angle` is in radians, from x to the plane's normal as seen on the surface.
    """
    total = worst = 0.0
    for span in range(len(work.spans)):
        damage, of_worst, _ = span_damage(law, work, span, family, angle, shear_only)
        total, worst = total + work.weights[span] * damage, max(worst, of_worst)
    return total, worst

"""The duty of an axial strain gauge on the turning axle.

The gauge's signal s(t), less its mean, scales the swing of step motion at every node:
σ(t) = σ_mean + s(t)/ŝ × σ_amplitude, where ŝ is the step's own amplitude at the gauge. So the
bending moment keeps that step's shape along the axle, and the mean stress, which slip in the fits
sets, stays that of the solved load. A gauge sees no torque.
"""

from collections.abc import Iterator

import numpy as np

from axlelife.common.errors import InputError
from axlelife.common.units import stress_factor
from axlelife.input.case.duties import MeasuredSignal
from axlelife.stages.fatigue.history import (
    StressHistory,
    km_per_revolution,
    load_words,
    without_fit,
)
from axlelife.stages.fe.doubts import creep_doubts
from axlelife.stages.fe.solution import Solution, Step
from axlelife.stages.fe.steps import split_name
from fatigue.multiaxial.loading import Block
from fea.mesh import Floats

_PLAUSIBLE = 0.02, 10  # the signal's usual amplitude, over that of the step
_PAST_SOLVED = 1.05
_FEWEST_SAMPLES = 16  # in a revolution: they miss a peak by 2% at most
_DEAD_BAND = 0.25  # of the standard deviation, so that noise about zero is not a revolution


def gauge_duty(solution: Solution, signal: MeasuredSignal, scale: float) -> StressHistory:
    assert signal.y is not None
    where, solved = f"signal '{signal.name}'", signal.solved_scale or 1.0
    steps = [solution.scaled(n, solved) for n in solution.steps if split_name(n)[0] == "motion"]
    origin, stress = read_gauge(signal, solution.wheelset.youngs_modulus)
    at_gauge = [_amplitude_at(step, signal.y, f"{solution.case.origin}: {where}") for step in steps]
    usual = np.sqrt(2) * stress.std()
    if not _PLAUSIBLE[0] < usual * solved / max(at_gauge) < _PLAUSIBLE[1]:
        raise InputError(
            f"{origin}: the usual amplitude is {usual:.3g} MPa, and the case's loads give "
            f"{max(at_gauge) / solved:.3g} MPa at y = {signal.y:g}. Check the unit, column and y"
        )
    cycles, km = _count_cycles(stress, origin), km_per_revolution(solution.wheelset)
    revolutions = signal.distance / km if signal.distance else cycles
    peaks = scale * _reversals(stress)
    pairs = zip(steps, at_gauge, strict=True)
    cases = np.concatenate([_mean_and_swing(solution, *pair) for pair in pairs])
    reach = np.abs(peaks).max()
    warnings = [*_record_doubts(len(stress), cycles, revolutions)]
    for step in steps if solved != 1 else ():
        warnings += creep_doubts(step, step.rolled, f"step {step.name} at its solved_scale")
    if reach > _PAST_SOLVED * min(at_gauge):
        warnings.append(
            f"it reaches {reach / min(at_gauge):.2f} times the load that was solved with contact, "
            "and slip in the fits is not linear in load. Compare the life with solved_scale = "
            f"{solved * reach / min(at_gauge):.2f}"
        )
    words = f"{revolutions * km:.4g} km of a gauge at y = {signal.y:g} mm"
    return StressHistory(
        blocks=[Block(cases, channels=np.column_stack([np.ones(len(peaks)), peaks]))],
        revolutions=revolutions,
        description=words + (f", at {load_words(scale, None)}" if scale != 1 else ""),
        warnings=tuple(f"{where}: {text}" for text in warnings),
        variants=len(steps),
        sketch=Block(cases, channels=[[1, reach], [1, -reach]]),
    )


def read_gauge(signal: MeasuredSignal, modulus: float) -> tuple[str, Floats]:
    """The file's name, and E × strain in MPa. The gauge's zero is arbitrary, so the mean goes."""
    assert signal.gauge
    read = signal.gauge.read_signal(unit=signal.unit)
    if not read.unit:
        raise InputError(
            f'{read.origin}: no unit is given. Give the signal unit = "MPa" or "microstrain"'
        )
    factor = stress_factor(read.unit, modulus)
    if factor is None:
        raise InputError(
            f"{read.origin}: '{read.unit}' is no unit of stress or strain. Write MPa or microstrain"
        )
    return read.origin, factor * (read.values - read.values.mean())


def _amplitude_at(step: Step, y: float, where: str) -> float:
    """The amplitude of E × strain along the surface, which is what a gauge reads."""
    zones = step.zones
    nodes = zones.left_to_right(zones.outer)
    places = zones.points[nodes, 1]
    after = int(np.searchsorted(places, y))
    if not 0 < after < len(nodes) or not zones.judged[nodes[after - 1 : after + 1]].all():
        raise InputError(
            f"{where}: y = {y:g} is off the axle, under a hub or at a hub's edge. Give the gauge's "
            "place from the middle of the axle, negative on the left"
        )
    along, hoop, _ = np.moveaxis(step.history[nodes], -1, 0)
    read = along - zones.wheelset.poissons_ratio * hoop
    return float(np.interp(y, places, np.ptp(read, axis=1) / 2))


def _mean_and_swing(solution: Solution, step: Step, at_gauge: float) -> Floats:
    """(judged nodes, 2, 3): the mean stress, and the stress for each MPa at the gauge."""
    history = without_fit(solution, step.history)
    nodes, along = np.arange(len(history)), history[..., 0]
    high, low = history[nodes, along.argmax(axis=1)], history[nodes, along.argmin(axis=1)]
    return np.stack([(high + low) / 2, (high - low) / (2 * at_gauge)], axis=1)


def _count_cycles(stress: Floats, origin: str) -> float:
    """The passes through zero and back, with the record closed on itself."""
    signs = np.sign(stress[np.abs(stress) > _DEAD_BAND * stress.std()])
    if cycles := np.count_nonzero(signs != np.roll(signs, 1)) / 2:
        return cycles
    raise InputError(f"{origin}: the signal has no cycle. It must be that of a turning axle")


def _reversals(stress: Floats) -> Floats:
    """The peaks and valleys, which are all that matters of a proportional history."""
    moving = stress[stress != np.roll(stress, 1)]
    return moving[(moving - np.roll(moving, 1)) * (moving - np.roll(moving, -1)) > 0]


def _record_doubts(samples: int, cycles: float, revolutions: float) -> Iterator[str]:
    if not 0.9 < cycles / revolutions < 1.1:
        yield (
            f"it has {cycles:,.0f} cycles, but its distance is {revolutions:,.0f} revolutions. "
            "Check the distance, and that the gauge turns with the axle"
        )
    if 2 < samples / cycles < _FEWEST_SAMPLES:
        yield (
            f"with {samples / cycles:.1f} samples a revolution it misses peaks by up to "
            f"{1 - np.cos(np.pi * cycles / samples):.0%}, which makes the life too long"
        )

"""The duty of measured forces, with the axle turning under them.

The wheelset is rolled with contact at the mean forces F̄, and again with each force in turn at its
extreme F̂k. Then σ(t) = σ(F̄) + Σk (Fk(t) − F̄k)/(F̂k − F̄k) × (σ(F̂k) − σ(F̄)), read at the angle that
the axle has reached. This takes slip to follow the load at once. It is checked against one more
contact solution, at the sample that bends the axle most.
"""

import math
from collections.abc import Iterator

import numpy as np

from axlelife.common.errors import InputError
from axlelife.common.progress import Progress
from axlelife.input.case.duties import MeasuredSignal
from axlelife.stages.fatigue.history import (
    StressHistory,
    km_per_revolution,
    load_words,
    without_fit,
)
from axlelife.stages.fatigue.load_sets import set_doubts, solve_sets
from axlelife.stages.fe.solution import Solution, Step
from axlelife.wheelset.duty.force_record import CHANNELS, loads_at, read_forces
from axlelife.wheelset.loads.sets import LoadParts, times
from axlelife.wheelset.loads.statics import section_moments
from fatigue.multiaxial.loading import Block
from fea.mesh import Floats

MOST_REVOLUTIONS = 30_000
_SAMPLES_PER_TURN = 36  # they miss a peak by 0.4% at most, and one in the vertical plane not at all
_HARMONICS = 3  # round the axle. Those above 1 come from the fits, and die out within a few cm
_TOLERANCE = 0.01  # of the greatest stress
_HIGHLY_STRESSED = 2 / 3  # likewise: the nodes that may decide the life


def force_duty(
    solution: Solution, signal: MeasuredSignal, scale: float, progress: Progress
) -> StressHistory:
    assert signal.forces and signal.distance
    parts = LoadParts.of(solution.case, solution.wheelset, "left")
    record = read_forces(signal.forces, parts)
    revolutions = signal.distance / km_per_revolution(solution.wheelset)
    if not 1 <= revolutions <= MOST_REVOLUTIONS:
        raise InputError(
            f"{record.origin}: {signal.distance:g} km is {revolutions:,.1f} revolutions, and a "
            f"record of forces may have 1 to {MOST_REVOLUTIONS:,}. Is its distance in km? "
            "If so, take a typical stretch, or sum the route up as fatigue.blocks"
        )
    states, shares = _reference_states(record.values)
    worst = _worst_sample(record.values, parts)
    states["worst sample"] = record.values[worst]
    sets = {f"'{signal.name}, {k}'": times(scale, loads_at(v, parts)) for k, v in states.items()}
    solved = solve_sets(solution, sets, progress)
    fields = np.stack([_round_the_axle(solved, solved.steps[name]) for name in sets], axis=1)
    cases = fields[:, :-1]
    channels = _channels(shares, revolutions * (record.places - record.places[worst]))
    error = np.einsum("s,nshc->nhc", shares[worst], cases) - fields[:, -1]
    warnings = *record.warnings, *set_doubts(solved), *_doubts(error, fields[:, -1], signal.name)
    words = f"{signal.distance:g} km of measured forces"
    words += f", at {load_words(scale, None)}" if scale != 1 else ""
    blocks = [Block(cases.reshape(len(cases), -1, 3), channels=channels)]
    sketch = Block((_waves(np.arange(12) / 12) @ fields).reshape(len(fields), -1, 3))
    return StressHistory(blocks, revolutions, words, warnings, sketch=sketch)


def _reference_states(values: Floats) -> tuple[dict[str, Floats], Floats]:
    """The forces to solve, and each sample as a sum of shares of them: (samples, states)."""
    mean = values.mean(axis=0)
    states, shares = {"mean forces": mean}, []
    for index in np.flatnonzero(np.ptp(values, axis=0)):
        swing = values[:, index] - mean[index]
        extreme = swing[np.abs(swing).argmax()]
        states[f"extreme {CHANNELS[index]}"] = mean + extreme * np.eye(len(mean))[index]
        shares.append(swing / extreme)
    return states, np.column_stack([np.ones(len(values)) - sum(shares), *shares])


def _worst_sample(values: Floats, parts: LoadParts) -> int:
    """The sample with the greatest bending moment at a wheel or midway between the wheels."""
    left, right = (wheel.y for wheel in parts.wheelset.wheels)

    def moments(sample: Floats) -> Floats:
        found = section_moments(loads_at(sample, parts), [left + 1, (left + right) / 2, right - 1])
        return found.mx + 1j * found.mz

    base = moments(np.zeros(len(CHANNELS)))
    used = np.diag(values.any(axis=0).astype(float))
    effects = np.array([moments(unit) - base for unit in used])
    return int(np.abs(base + values @ effects).max(axis=1).argmax())


def _waves(turns: Floats) -> Floats:
    """(samples, terms): 1, and the cosine and sine of each harmonic, this far from the top."""
    angles = 2 * np.pi * np.outer(turns, np.arange(1, _HARMONICS + 1))
    return np.column_stack([np.ones(len(turns)), np.cos(angles), np.sin(angles)])


def _round_the_axle(solved: Solution, step: Step) -> Floats:
    """(judged nodes, terms, 3): the stress of the loads as a sum of `_waves`."""
    ring = solved.model.ring
    field = step.path.surface_stress(step.revolution).mean(axis=0)[:: ring.planes]
    fitting = np.linalg.pinv(_waves(np.arange(ring.sectors) / ring.sectors))
    return fitting @ without_fit(solved, field.swapaxes(0, 1))


def _channels(shares: Floats, turns: Floats) -> Floats:
    """Each state's share times each wave, at the record's samples and at even angles between.

    `turns` is 0 at the worst sample, so the point that is followed meets that at the top.
    """
    first, last = math.ceil(turns[0] * _SAMPLES_PER_TURN), math.floor(turns[-1] * _SAMPLES_PER_TURN)
    even = np.arange(first, last + 1) / _SAMPLES_PER_TURN
    between = np.column_stack([np.interp(even, turns, column) for column in shares.T])
    # Of the record's own samples, only a peak in some force can add to what lies between them.
    slopes = np.sign(np.diff(shares[:, 1:], axis=0))
    peaks = 1 + np.flatnonzero((slopes[:-1] != slopes[1:]).any(axis=1))
    angles = np.concatenate([even, turns[peaks]])
    order = np.argsort(angles, kind="stable")
    products = np.vstack([between, shares[peaks]])[order, :, None] * _waves(angles[order])[:, None]
    return products.reshape(len(angles), -1)


def _doubts(error: Floats, solved: Floats, name: str) -> Iterator[str]:
    waves = _waves(np.arange(_SAMPLES_PER_TURN) / _SAMPLES_PER_TURN)
    errors, sizes = (np.abs(waves @ each).max(axis=(1, 2)) for each in (error, solved))
    size = sizes.max()
    worst = errors[sizes >= _HIGHLY_STRESSED * size].max()
    if worst > _TOLERANCE * size:
        yield (
            f"signal '{name}': its worst sample goes past the loads between which the stress is "
            f"interpolated. Solved with contact, its high stresses differ by up to "
            f"{worst:.1f} MPa, or {worst / size:.1%}. Give such loads as fatigue.blocks"
        )

"""A duty as stress histories, and the duty of one step: its scaled load, and its overload."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from axlelife.input.case.fatigue import Fatigue, Overload
from axlelife.stages.fe.doubts import creep_doubts
from axlelife.stages.fe.solution import Solution, Step, histories
from axlelife.wheelset.geometry.parts import Wheelset
from fatigue.multiaxial.loading import Block
from fea.mesh import Floats
from fea.rolling import Rolled


@dataclass(frozen=True)
class StressHistory:
    """One repeat, at the judged surface nodes, without the stress of the press fit.

    The blocks may hold the nodes several times over, as `variants` of which the worst counts.
    A long duty has a `sketch`: a short history with the same hot spots.
    """

    blocks: list[Block]
    revolutions: float
    description: str
    warnings: tuple[str, ...]
    variants: int = 1
    sketch: Block | None = None


def km_per_revolution(wheelset: Wheelset) -> float:
    return 2 * math.pi * wheelset.wheel_radius / 1e6


def fit_stress(solution: Solution) -> Floats:
    return solution.steps["fit"].history[solution.zones.judged, 0]


def without_fit(solution: Solution, history: Floats) -> Floats:
    """(surface nodes, samples, 3) to what the loads add at the judged nodes."""
    return history[solution.zones.judged] - fit_stress(solution)[:, None]


def load_words(scale: float, overload: Overload | None) -> str:
    words = "nominal load" if scale == 1 else f"{scale:g} times the load"
    if overload:
        words += f", and {overload.factor:g} times that in 1 revolution of {overload.every:,}"
    return words


def rolling_duty(solution: Solution, step: Step, table: Fatigue) -> StressHistory:
    """`step` is solved at the table's load scale."""
    blocks, warnings = revolutions_of(solution, step, table.overload)
    if table.load_scale != 1:
        where = f"step {step.name} at {load_words(table.load_scale, None)}"
        warnings = *creep_doubts(step, step.rolled, where), *warnings
    revolutions = sum(block.count for block in blocks)
    return StressHistory(
        blocks, revolutions, load_words(table.load_scale, table.overload), warnings
    )


def revolutions_of(
    solution: Solution, step: Step, overload: Overload | None
) -> tuple[list[Block], tuple[str, ...]]:
    """The distinct revolutions from one overload to the next, and what to warn of in them."""
    if overload is None:
        return [Block(without_fit(solution, step.history))], ()
    parts = solution.overloaded(step, overload.factor, overload.every)
    states = [part.states if isinstance(part, Rolled) else (part,) for part, _ in parts]
    pairs = zip(histories(step.path, states), parts, strict=True)
    blocks = [Block(without_fit(solution, history), count=count) for history, (_, count) in pairs]
    warnings: Iterable[str] = ()
    if isinstance(peak := parts[0][0], Rolled):
        warnings = creep_doubts(step, peak, f"step {step.name} under its overload")
    return blocks, tuple(warnings)

"""A duty mixed by distance from blocks of straight running, curves, braking and traction."""

from dataclasses import replace

from axlelife.common.errors import InputError
from axlelife.common.progress import Progress
from axlelife.input.case.duties import DutyBlock
from axlelife.input.case.fatigue import Fatigue
from axlelife.stages.fatigue.history import (
    StressHistory,
    km_per_revolution,
    load_words,
    revolutions_of,
)
from axlelife.stages.fatigue.load_sets import set_doubts, solve_sets
from axlelife.stages.fe.solution import Solution
from axlelife.wheelset.geometry.parts import Side
from axlelife.wheelset.loads.masses import Applied
from axlelife.wheelset.loads.sets import LoadParts, LoadSet, times

_SIDES: tuple[Side, Side] = "left", "right"


def mixed_duty(solution: Solution, table: Fatigue, progress: Progress) -> StressHistory:
    """Each block is rolled with contact until it repeats. The change between blocks is not."""
    sets, distances = {}, {}
    for index, block in enumerate(table.blocks):
        sides = _SIDES if block.heavy_side == "both" else (block.heavy_side,)
        sides = sides if block.factor("lateral") else sides[:1]
        for side in sides:
            parts = LoadParts.of(solution.case, solution.wheelset, side)
            _require_parts(block, parts, f"{solution.case.origin}: fatigue.blocks.{index}")
            name = f"'block {index}, {block.kind}{f', {side}' if sides[1:] else ''}'"
            sets[name] = times(table.load_scale, block_loads(block, parts))
            distances[name] = block.distance / len(sides)
    solved = solve_sets(solution, sets, progress)
    blocks, warnings = [], [*set_doubts(solved)]
    for name, km in distances.items():
        revolutions, doubts = revolutions_of(solved, solved.steps[name], table.overload)
        repeats = km / km_per_revolution(solution.wheelset) / sum(r.count for r in revolutions)
        blocks += [replace(each, count=each.count * repeats) for each in revolutions]
        warnings += doubts
    mix = ", ".join(f"{block.distance:g} km {block.kind}" for block in table.blocks)
    words = f"{mix}, at {load_words(table.load_scale, table.overload)}"
    return StressHistory(blocks, sum(block.count for block in blocks), words, tuple(warnings))


def block_loads(block: DutyBlock, parts: LoadParts) -> LoadSet:
    """With vertical and lateral at 1 they are step motion's; with braking too, step braking's."""
    full, lateral = parts.applied("motion"), block.factor("lateral")
    mean, transfer = block.vertical * (full.P1 + full.P2) / 2, lateral * (full.P1 - full.P2) / 2
    applied = Applied(mean + transfer, mean - transfer, lateral * full.Y1, lateral * full.Y2)
    return (
        *parts.masses(applied, block.vertical),
        *parts.added("motion", lateral),
        *parts.added("braking", block.factor("braking")),
        *parts.added("starting", block.factor("traction")),
    )


def _require_parts(block: DutyBlock, parts: LoadParts, where: str) -> None:
    if block.factor("braking") and "braking" not in parts.steps:
        raise InputError(f"{where}: the block brakes, but the case has no brake. Add [brake]")
    if block.factor("traction") and "starting" not in parts.steps:
        raise InputError(f"{where}: the block pulls, but the case has no drive. Add [traction]")

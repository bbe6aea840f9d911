"""Life and factor of strength for each loaded step, the mixed blocks and each measured signal."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from axlelife.common.errors import InputError
from axlelife.common.progress import Progress
from axlelife.common.threads import side_by_side
from axlelife.input.case.fatigue import DESIGN_CYCLES, MIXED
from axlelife.input.case.root import Case
from axlelife.stages.fatigue.doubts import range_doubts
from axlelife.stages.fatigue.forces import force_duty
from axlelife.stages.fatigue.gauge import gauge_duty, read_gauge
from axlelife.stages.fatigue.history import StressHistory, km_per_revolution, rolling_duty
from axlelife.stages.fatigue.lives import surface_lives
from axlelife.stages.fatigue.method import Method
from axlelife.stages.fatigue.mixed import mixed_duty
from axlelife.stages.fatigue.result import HotSpotLife, StepLife, critical_duty
from axlelife.stages.fatigue.unit_loads import unit_load_duty
from axlelife.stages.fe.solution import Solution
from axlelife.stages.fe.steps import split_name
from axlelife.wheelset.duty.force_record import read_forces
from axlelife.wheelset.geometry.parts import TOLERANCE, Wheelset
from axlelife.wheelset.loads.sets import LoadParts
from fatigue.multiaxial.life import load_kernels
from fea.mesh import Floats


@dataclass(frozen=True)
class Assessed:
    """A duty's result, and the values at the judged surface nodes that it was drawn from.

    A measured signal has a factor of strength at its hot spots only, and NaN elsewhere.
    """

    result: StepLife
    cycles: Floats
    factor_of_strength: Floats


def check_input(case: Case, wheelset: Wheelset) -> None:
    """Refuse a steel or a file that `assess` would, before the finite elements are solved."""
    _method(case, wheelset)
    for signal in case.fatigue.signals:
        if signal.forces:
            read_forces(signal.forces, LoadParts.of(case, wheelset, "left"))
        else:
            read_gauge(signal, wheelset.youngs_modulus)


def assess(case: Case, solution: Solution, progress: Progress) -> dict[str, Assessed]:
    method = _method(case, solution.wheelset)
    load_kernels(on_compile=lambda: progress("compiling the fatigue kernels, this once"))
    assessed = {}
    for name, duty in _duties(case, solution, progress):
        progress(f"fatigue in step {name}")
        assessed[name] = _assess_duty(case, solution, name, duty, method)
    return assessed


def worse_sides(assessed: dict[str, Assessed], solution: Solution) -> dict[str, StepLife]:
    """The life under each duty with whichever side heavily loaded gives the shorter one."""
    sides: dict[str, dict[str, StepLife]] = {}
    for name, each in assessed.items():
        duty = split_name(name)[0] if name in solution.steps else name
        sides.setdefault(duty, {})[name] = each.result
    return {duty: lives[critical_duty(lives)] for duty, lives in sides.items()}


def _method(case: Case, wheelset: Wheelset) -> Method:
    table = case.fatigue
    try:
        return Method.of(
            wheelset.material,
            table.settings,
            sn_curve=table.sn_curve,
            torsion_limit=table.torsion_limit,
            fatemi_socie_k=table.fatemi_socie_k,
            source="the case",
        )
    except InputError as error:
        raise InputError(f"{case.origin}: fatigue: {error}") from None


def _duties(
    case: Case, solution: Solution, progress: Progress
) -> Iterator[tuple[str, StressHistory]]:
    table = case.fatigue
    names = list(solution.steps)[1:]
    if table.scheme == "unit-loads":
        yield from ((name, unit_load_duty(solution, name, table, progress)) for name in names)
    else:
        steps = [solution.scaled(name, table.load_scale) for name in names]
        duties = side_by_side(lambda step: rolling_duty(solution, step, table), steps)
        yield from zip(names, duties, strict=True)
    if table.blocks:
        yield MIXED, mixed_duty(solution, table, progress)
    for signal in table.signals:
        if signal.forces:
            yield signal.name, force_duty(solution, signal, table.load_scale, progress)
        else:
            yield signal.name, gauge_duty(solution, signal, table.load_scale)


def _listed(solution: Solution, name: str, spots: list[int]) -> list[int]:
    """The worst spot, and the others but those of a half that was only ever lightly loaded."""
    if not (solution.left_for_both and name in solution.steps):
        return spots
    y = solution.zones.points[solution.zones.judged, 1]
    return spots[:1] + [spot for spot in spots[1:] if y[spot] < TOLERANCE]


def _assess_duty(
    case: Case, solution: Solution, name: str, duty: StressHistory, method: Method
) -> Assessed:
    table, zones, km_per_cycle = case.fatigue, solution.zones, km_per_revolution(solution.wheelset)
    design = table.design_cycles or (table.design_distance or 0) / km_per_cycle or DESIGN_CYCLES
    lives = surface_lives(solution, duty, method, design)
    nodes = np.flatnonzero(zones.judged)
    places = tuple(
        HotSpotLife(
            place=zones.places[nodes[spot]],
            y=float(zones.points[nodes[spot], 1]),
            cycles=float(lives.cycles[spot]),
            km=float(lives.cycles[spot]) * km_per_cycle,
            factor_of_strength=float(lives.factor_of_strength[spot]),
        )
        for spot in _listed(solution, name, lives.spots)
    )
    worst = places[0]
    result = StepLife(
        cycles=worst.cycles,
        km=worst.km,
        y=worst.y,
        factor_of_strength=float(np.nanmin(lives.factor_of_strength)),
        place=worst.place,
        damage=design / worst.cycles if worst.cycles else math.inf,
        design_cycles=design,
        design_km=design * km_per_cycle,
        passed=worst.cycles >= design,
        static_failure=lives.explanation.static_failure,
        duty=duty.description,
        criterion=method.settings.criterion,
        plane=method.settings.plane_rule,
        cycles_per_repeat=duty.revolutions,
        places=places,
        hot_spot=lives.explanation,
        warnings=(*duty.warnings, *range_doubts(solution, lives, method, worst.place)),
        constants=method.constants,
        step=name,
    )
    return Assessed(result, lives.cycles, lives.factor_of_strength)

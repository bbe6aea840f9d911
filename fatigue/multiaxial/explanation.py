"""Why one node has the life that it has."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fatigue.arrays import Floats
from fatigue.multiaxial import node as nodes
from fatigue.multiaxial.hot_spot import HotSpot, PlaneCurve
from fatigue.multiaxial.law import NORMAL, Law
from fatigue.multiaxial.life import DEFAULT_SETTINGS, assess, in_degrees, with_residual_stress
from fatigue.multiaxial.loading import BlockSequence, Loading
from fatigue.multiaxial.loops import (
    Hysteresis,
    cycle_matrix,
    listed_loops,
    loop_direction,
    loop_table,
)
from fatigue.multiaxial.material import FatigueMaterial
from fatigue.multiaxial.multiaxiality import TO_VON_MISES, multiaxiality
from fatigue.multiaxial.plane import INCLINED_DIP, SQUARE, plane_damage
from fatigue.multiaxial.search import critical_plane, families
from fatigue.multiaxial.settings import Settings

_LOAD_FACTORS = tuple(percent / 100 for percent in range(50, 151, 10))
_ANGLES = tuple(2.5 * step for step in range(73))


def explain(
    loading: Loading,
    material: FatigueMaterial,
    *,
    node: int = 0,
    constant: ArrayLike | None = None,
    settings: Settings = DEFAULT_SETTINGS,
    design_repeats: float | None = None,
) -> HotSpot:
    """Explain the life of one node. The other arguments are those of `assess`."""
    whole = BlockSequence(loading, constant)
    if not 0 <= node < whole.nodes:
        raise ValueError(f"node must be 0 to {whole.nodes - 1}, not {node}")
    blocks, own = whole.of_node(node), whole.constant[node]
    duty = BlockSequence(blocks, own)
    elastic = duty.history(slice(1))[0]
    lives = assess(blocks, material, constant=own, settings=settings, design_repeats=design_repeats)
    results: dict[str, Any] = {k: v if v is None else v.item() for k, v in vars(lives).items()}
    biaxiality, non_proportionality = multiaxiality(elastic)
    scaled = (whole.of_node(node, factor) for factor in _LOAD_FACTORS)
    spot = HotSpot(
        **results,
        biaxiality=biaxiality,
        non_proportionality=non_proportionality,
        load_factors=_LOAD_FACTORS,
        repeats_at_load=tuple(
            assess(load, material, constant=own, settings=settings).repeats.item()
            for load in scaled
        ),
    )
    if spot.static_failure or settings.criterion == "dang-van":
        return spot
    return _with_loops(spot, duty, elastic, material, settings)


def _with_loops(
    spot: HotSpot,
    duty: BlockSequence,
    elastic: Floats,
    material: FatigueMaterial,
    settings: Settings,
) -> HotSpot:
    constant = tuple((with_residual_stress(duty.constant[0], settings) @ TO_VON_MISES).tolist())
    job = nodes.make_job(duty, material, settings, 0)
    nodes.load(job, elastic, constant, 1.0)
    found = critical_plane(job.law, job.work, job.scores, 0.0)  # `assess` may have skipped this
    critical = found.family, found.angle
    table, direction = loop_table(job, critical), loop_direction(job.work.local)
    counted = table.occurrences[table.damage > 0].sum()
    finite = 0 < spot.repeats < math.inf
    if not finite:
        table = table._replace(damage=np.zeros_like(table.damage))
    hysteresis = Hysteresis(elastic, constant, material, settings, critical, direction)
    return replace(
        spot,
        plane_angle=float(in_degrees(found.angle)),
        plane_tilt=_tilt(found.family),
        shear_along_dip=found.family == INCLINED_DIP,
        equivalent_amplitude=_equivalent_amplitude(
            found.damage / counted if finite else found.worst, material, settings
        ),
        counted=_counted(job.law),
        planes=tuple(_plane_curve(job, family, settings) for family in range(families(job.law))),
        matrix=cycle_matrix(table),
        loop_direction=float(in_degrees(direction)),
        loops=listed_loops(table, hysteresis, duty.positions()),
    )


def _tilt(family: int) -> float:
    return 90.0 if family == SQUARE else 45.0


def _counted(law: Law) -> str:
    if law.in_strain:
        return "shear strain" if law.parameter < NORMAL else "normal strain"
    return "twice the shear stress, MPa" if law.parameter < NORMAL else "normal stress, MPa"


def _plane_curve(job: nodes.Workspace, family: int, settings: Settings) -> PlaneCurve:
    def scan(shear_only: bool) -> Floats:
        radians = np.radians(_ANGLES)
        return np.array([plane_damage(job.law, job.work, family, a, shear_only) for a in radians]).T

    damage, worst = scan(False)
    if settings.criterion == "findley":
        damage = (worst / job.law.endurance_damage) ** (1 / job.law.steepness)
    return PlaneCurve(
        tilt=_tilt(family),
        shear_along_dip=family == INCLINED_DIP,
        angles=_ANGLES,
        damage=tuple(damage.tolist()),
        shear_damage=tuple(scan(True)[0].tolist()) if job.law.by_max_shear else (),
    )


def _equivalent_amplitude(
    damage: float, material: FatigueMaterial, settings: Settings
) -> float | None:
    """The fully reversed uniaxial amplitude with this damage a cycle; None if that would break.

    It is the factor of strength of a reference cycle, with this damage as the endurance value.
    """
    if damage == 0:
        return 0.0
    reference = material.tensile_strength / 2
    cycle = np.array([[[reference, 0.0, 0.0], [-reference, 0.0, 0.0]]])
    job = nodes.make_job(BlockSequence(cycle), material, settings, math.inf)
    law = job.law._replace(endurance_damage=float(damage), floor_elastic=0.0, floor_plastic=0.0)
    job = job._replace(law=law)
    results = np.empty((1, nodes.FACTOR + 1))
    nodes.assess_nodes(job, cycle, np.zeros((1, 3)), results)
    amplitude = reference * float(results[0, nodes.FACTOR])
    return amplitude if amplitude < 0.999 * job.static_limit else None

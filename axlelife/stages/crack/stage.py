"""Residual life: grow each initial crack at each site, and report the shortest life of each."""

import math

import numpy as np

from axlelife.common.errors import InputError
from axlelife.common.provenance import Constant
from axlelife.input.case.crack import CrackTable
from axlelife.input.case.root import Case
from axlelife.stages.crack.detection import Inspector
from axlelife.stages.crack.intensities import intensities, ratio_factors, round_depths
from axlelife.stages.crack.law import build_law
from axlelife.stages.crack.result import CrackLife, CrackPlace, CrackResult, GrowthCurve
from axlelife.stages.crack.site_growth import SiteGrowth, rank
from axlelife.stages.crack.sites import find_sites, read_residual_stress
from axlelife.stages.wall import Walls
from axlelife.wheelset.duty.spectrum import read_spectrum
from fatigue.crack.block import Block
from fatigue.crack.growth import Growth

_FEW_BLOCKS = 10
_MOST_LEVELS = 500
_WEIGHT_FUNCTIONS = Constant(
    "stress intensity tables (shallow semicircular crack)",
    0.657,
    "",
    "unchecked",
    "Chapuliot 2000 and Shin and Cai 2004, both second-hand",
)


def check_input(table: CrackTable) -> None:
    """Refuse a law or a file that `assess` would, before the finite elements are solved."""
    build_law(table.law)
    _block(table)
    read_residual_stress(table.residual_stress)
    if table.inspection:
        Inspector.read(table.inspection, block_km=1.0)


def assess(case: Case, walls: Walls | None) -> CrackResult:
    """`walls` is needed only if `case.crack.needs_fe`."""
    table = case.crack
    if table is None or case.wheels is None:
        raise InputError(f"{case.origin}: crack growth needs [crack], and [wheels] with its radius")
    material, block = build_law(table.law), _block(table)
    block_km = float(block.cycles.sum()) * 2 * math.pi * case.wheels.radius / 1e6
    inspector = Inspector.read(table.inspection, block_km) if table.inspection else None
    sites, depths = find_sites(case, table, walls), table.initial_depths
    trials = sorted((SiteGrowth.run(site, material.law, block, depths) for site in sites), key=rank)
    worst = [min(trials, key=lambda trial: trial.growths[depth].blocks) for depth in depths]
    reported = list(zip(worst, depths, strict=True))
    lives = tuple(_life(trial, depth, trials, block_km, inspector) for trial, depth in reported)
    places = _places(trials, depths, block_km)
    critical, factors = trials[0], ratio_factors(block)
    span = min(depths), critical.site.final_depth
    return CrackResult(
        lives=lives,
        place=places[0] if places else None,
        places=places,
        final_depth=critical.site.final_depth,
        largest_dormant_depth=min((t.dormant_depth() for t in trials), key=lambda a: a or 0.0),
        block_cycles=float(block.cycles.sum()),
        block_km=block_km,
        law=material.shown,
        ratio_factors=factors,
        stress_ratios=intensities(critical, round_depths(*span), factors),
        intensities=intensities(critical, np.geomspace(*span, 80), factors),
        inspection=inspector.plan(lives) if inspector else None,
        warnings=(
            *material.warnings,
            *dict.fromkeys(text for trial in worst for text in trial.site.warnings),
            *_range_warnings([trial.growths[depth] for trial, depth in reported]),
            *_life_warnings(lives),
        ),
        constants=(
            *material.constants,
            *([_WEIGHT_FUNCTIONS] if table.needs_fe or table.residual_stress else []),
            *([inspector.constant] if inspector else []),
        ),
    )


def _block(table: CrackTable) -> Block:
    if table.spectrum is None:
        return Block(np.ones(1), np.ones(1))
    spectrum = read_spectrum(table.spectrum, kind="factor").binned(_MOST_LEVELS)
    return Block(spectrum.levels, spectrum.cycles)


def _life(
    worst: SiteGrowth,
    depth: float,
    trials: list[SiteGrowth],
    block_km: float,
    inspector: Inspector | None,
) -> CrackLife:
    """The life at the `worst` site. Another site may decide the threshold study or the interval."""
    growth, wall = worst.growths[depth], worst.site.wall
    lower, higher = (min(t.blocks_with_threshold(f, depth) for t in trials) for f in (0.9, 1.1))
    return CrackLife(
        initial_depth=depth,
        blocks=growth.blocks,
        cycles=growth.blocks * float(worst.block.cycles.sum()),
        km=growth.blocks * block_km,
        place=wall.name if wall else None,
        outcome=growth.outcome,
        end_depth=growth.end_depth,
        km_lower_threshold=lower * block_km,
        km_higher_threshold=higher * block_km,
        curve=GrowthCurve(
            km=tuple((growth.elapsed * block_km).tolist()),
            depth=tuple(growth.path.depth.tolist()),
            half_length=tuple(growth.path.size[:, 1:].ravel().tolist()),
        ),
        detection=inspector.detection([t.growths[depth] for t in trials]) if inspector else None,
    )


def _places(
    trials: list[SiteGrowth], depths: tuple[float, ...], block_km: float
) -> tuple[CrackPlace, ...]:
    return tuple(
        CrackPlace(
            name=wall.name,
            y=wall.y,
            diameter=2 * wall.radius,
            bore=2 * wall.bore_radius,
            km=tuple(trial.growths[depth].blocks * block_km for depth in depths),
        )
        for trial in trials
        if (wall := trial.site.wall)
    )


def _range_warnings(growths: list[Growth]) -> list[str]:
    shares: dict[str, float] = {}
    for growth in growths:
        for text, share in growth.warnings.items():
            shares[text] = max(share, shares.get(text, 0.0))
    return [
        f"{text} This concerns up to {math.ceil(100 * round(share, 9))}% of a life."
        for text, share in shares.items()
    ]


def _life_warnings(lives: tuple[CrackLife, ...]) -> list[str]:
    warnings = []
    for life in lives:
        crack = f"The crack of {life.initial_depth:g} mm"
        if 0 < life.blocks < _FEW_BLOCKS:
            warnings.append(
                f"{crack} lasts under {_FEW_BLOCKS} blocks. The order of the cycles within a block "
                "can move its life by up to one block."
            )
        if math.isinf(life.km) and math.isfinite(life.km_lower_threshold):
            warnings.append(f"{crack} arrests, but not if the threshold is 10% lower.")
    return warnings

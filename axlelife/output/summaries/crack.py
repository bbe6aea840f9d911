"""Residual life for the terminal and as CSV tables."""

from itertools import zip_longest
from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from axlelife.common.figures import life as number
from axlelife.output.terminal import table
from axlelife.stages.crack.result import (
    CrackLife,
    CrackResult,
    Detection,
    InspectionPlan,
    Intensity,
    smallest_growing,
)

Rows = list[dict[str, Any]]


def summary(result: CrackResult) -> RenderableType:
    """The residual life, the inspection interval, the stress ratios and the places compared."""
    parts = [_lives_table(result), *map(Text, _elsewhere(result)), Text(_dormant(result))]
    if result.inspection:
        parts += _inspection(result.inspection, result.lives)
    parts.append(_ratios_table(result))
    if len(result.places) > 1:
        parts.append(_places_table(result))
    return Group(*parts)


def csv_tables(result: CrackResult) -> dict[str, Rows]:
    tables = {
        "crack_lives": [_life_row(life) for life in result.lives],
        "crack_growth": [
            {"initial_depth_mm": life.initial_depth, "km": km, "depth_mm": a, "half_length_mm": c}
            for life in result.lives
            for km, a, c in zip_longest(life.curve.km, life.curve.depth, life.curve.half_length)
        ],
        "crack_intensities": [_intensity_row(k, result.ratio_factors) for k in result.intensities],
        "crack_places": [
            {"place": place.name, "y_mm": place.y, "initial_depth_mm": life.initial_depth, "km": km}
            for place in result.places
            for life, km in zip(result.lives, place.km, strict=True)
        ],
        "crack_detection": [
            {"initial_depth_mm": life.initial_depth, "interval_km": km, "chance": chance}
            for life in result.lives
            if (found := life.detection)
            for km, chance in zip(found.curve_interval_km, found.curve_chance, strict=True)
        ],
    }
    return {name: rows for name, rows in tables.items() if rows}


def _life_row(life: CrackLife) -> dict[str, Any]:
    return {
        "initial_depth_mm": life.initial_depth,
        "blocks": life.blocks,
        "cycles": life.cycles,
        "km": life.km,
        "place": life.place,
        "outcome": life.outcome,
        "end_depth_mm": life.end_depth,
        "km_lower_threshold": life.km_lower_threshold,
        "km_higher_threshold": life.km_higher_threshold,
        "detection_chance": life.detection and life.detection.chance,
        "longest_interval_km": life.detection and life.detection.longest_interval_km,
    }


def _intensity_row(k: Intensity, factors: tuple[float, ...]) -> dict[str, Any]:
    return {
        "depth_mm": k.depth,
        "bending_MPa_sqrt_m": k.bending,
        "static_MPa_sqrt_m": k.static,
        **{f"ratio_at_{factor:g}": r for factor, r in zip(factors, k.ratios, strict=True)},
    }


def _elsewhere(result: CrackResult) -> list[str]:
    """The cracks whose shortest life is at another place than the verdict names."""
    first = smallest_growing(result)
    return [
        f"From {life.initial_depth:g} mm the life is shortest at {life.place}."
        for life in result.lives
        if first and life.outcome != "arrest" and life.place != first.place
    ]


def _dormant(result: CrackResult) -> str:
    if result.largest_dormant_depth is None:
        return "Even the smallest crack with a known K grows."
    return f"No crack up to {result.largest_dormant_depth:.3g} mm deep grows."


def _lives_table(result: CrackResult) -> RenderableType:
    rows = (
        [
            f"{life.initial_depth:g}",
            number(life.blocks),
            f"{life.cycles:.3g}".replace("inf", "infinite"),
            *map(number, (life.km, life.km_lower_threshold, life.km_higher_threshold)),
            f"{life.outcome.removeprefix('final ')} {life.end_depth:.3g}",
        ]
        for life in result.lives
    )
    headings = "From\nmm|Blocks|Cycles|km|km, −10%\nthreshold|km, +10%\nthreshold|Ends at\nmm"
    title = (
        f"Residual life by the {result.law.kind} law, a block being {number(result.block_km)} km"
    )
    return table(title, headings, rows)


def _inspection(plan: InspectionPlan, lives: tuple[CrackLife, ...]) -> list[RenderableType]:
    target = f"{100 * plan.target:g}%"
    headings = ["From\nmm", f"Longest interval\nfor {target}, km"]
    if plan.interval_km is not None:
        headings.append(f"Chance at\n{number(plan.interval_km)} km")
    rows = [
        [f"{life.initial_depth:g}", *_detection_cells(life.detection)]
        for life in lives
        if life.detection
    ]
    parts: list[RenderableType] = [table("Inspection", "|".join(headings), rows)] if rows else []
    if plan.passed is False:
        parts.append(Text(f"The interval MISSES the target of {target}.", style="bold red"))
    return parts


def _detection_cells(found: Detection) -> list[str]:
    longest = "none" if found.longest_interval_km is None else number(found.longest_interval_km)
    if found.chance is None:
        return [longest]
    return [longest, f"{found.chance:.2%}" if found.chance <= 0.9999 else "> 99.99%"]


def _ratios_table(result: CrackResult) -> RenderableType:
    rows = (
        [
            f"{k.depth:.3g}",
            f"{k.bending:.2f}",
            f"{k.static:.2f}",
            *("closed" if ratio is None else f"{ratio:.2f}" for ratio in k.ratios),
        ]
        for k in result.stress_ratios
    )
    ratios = (f"R at\nk = {factor:.3g}" for factor in result.ratio_factors)
    headings = ["Depth\nmm", "K bending\nMPa·√m", "K static\nMPa·√m", *ratios]
    return table("Stress ratio at the deepest point", "|".join(headings), rows)


def _places_table(result: CrackResult) -> RenderableType:
    depths = [life.initial_depth for life in result.lives]
    shown = sorted({depths.index(min(depths)), depths.index(max(depths))})
    rows = (
        [place.name, f"{place.y:.0f}", *(number(place.km[i]) for i in shown)]
        for place in result.places
    )
    headings = ["Place", "y\nmm", *(f"km from\n{depths[i]:g} mm" for i in shown)]
    return table("Places compared", "|".join(headings), rows)

"""Service life for the terminal and as CSV tables."""

from typing import Any

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from axlelife.common.figures import life as rounded
from axlelife.output.terminal import table
from axlelife.stages.service.result import Level, Life, PlaceLife, ServiceResult

_SOURCES = {"formula": "formula", "fe": "FE", "given": "given"}
_ROWS_SHOWN = 8


def summary(result: ServiceResult) -> RenderableType:
    """Each place's lives and limit, and the critical place in detail."""
    critical = next(place for place in result.places if place.name == result.critical)
    return Group(
        _places_table(result.places),
        _concentrations_table(result.places),
        lives_table(critical.lives, f"Life at {critical.name}"),
        levels_table(critical.levels, f"Damage at {critical.name}"),
        Text(
            "\nAmplitudes and limits are both nominal (M / W on the least diameter). "
            f"Lives are medians, at a damage sum of {result.damage_sum:g}."
        ),
    )


def lives_table(lives: dict[str, Life], title: str) -> Table:
    """The three curves side by side, without the columns that nobody asked for."""
    headings = {
        "blocks": "Blocks",
        "cycles": "Cycles",
        "km": "km",
        "years": "Years",
        "load_factor": "Load factor for target",
    }
    keys = [key for key in headings if getattr(lives["haibach"], key) is not None]
    rows = (
        [model.capitalize(), *(_cell(getattr(life, key)) for key in keys)]
        for model, life in lives.items()
    )
    return table(title, "|".join(["Curve", *(headings[key] for key in keys)]), rows)


def levels_table(levels: tuple[Level, ...], title: str) -> Table:
    """Each level's share of the damage; of many levels, the most damaging."""
    worst = sorted(levels, key=lambda level: -level.shares["haibach"])[:_ROWS_SHOWN]
    if len(worst) < len(levels):
        title += f", {len(worst)} worst of {len(levels)} levels"
    rows = (
        [
            f"{level.amplitude:.1f}",
            f"{level.cycles:,.12g}",
            *(f"{share:.1%}" for share in level.shares.values()),
        ]
        for level in sorted(worst, key=lambda level: -level.amplitude)
    )
    models = (model.capitalize() for model in levels[0].shares)
    return table(title, "|".join(["Amplitude, MPa", "Cycles", *models]), rows)


def csv_tables(result: ServiceResult) -> dict[str, list[dict[str, Any]]]:
    lives = [
        {
            "place": place.name,
            "y_mm": place.y,
            "curve": model,
            "nominal_endurance_limit_MPa": place.endurance_limit,
            "local_mean_MPa": place.mean,
            "slope": place.slope,
            "knee_cycles": place.knee,
            **vars(life),
        }
        for place in result.places
        for model, life in place.lives.items()
    ]
    concentrations = [
        {
            "place": place.name,
            "source": source,
            "decides": source == place.source,
            "kt": values.kt,
            "relative_gradient_per_mm": values.relative_gradient,
            "theta": values.similarity,
            "nominal_endurance_limit_MPa": values.endurance_limit,
            "haibach_km": values.km,
        }
        for place in result.places
        for source, values in place.concentrations.items()
    ]
    levels = [
        {
            "place": place.name,
            "nominal_amplitude_MPa": level.amplitude,
            "cycles": level.cycles,
            **{f"{model}_share": share for model, share in level.shares.items()},
        }
        for place in result.places
        for level in place.levels
    ]
    return {"service_lives": lives, "service_notches": concentrations, "service_levels": levels}


def _places_table(places: tuple[PlaceLife, ...]) -> Table:
    rows = (
        [
            place.name,
            f"{place.levels[0].amplitude:.1f}",
            f"{place.endurance_limit:.1f}",
            f"{place.slope:.2f}",
            *(rounded(life.km) for life in place.lives.values()),
        ]
        for place in places
    )
    models = (f"{model.capitalize()}\nkm" for model in places[0].lives)
    return table("Service life", "|".join(["Place|Highest\nMPa|Limit\nMPa|Slope", *models]), rows)


def _concentrations_table(places: tuple[PlaceLife, ...]) -> Table:
    rows = (
        [
            place.name if index == 0 else "",
            ("* " if source == place.source else "") + _SOURCES[source],
            f"{values.kt:.3f}",
            f"{values.relative_gradient:.4f}",
            f"{values.similarity:.1f}",
            f"{values.endurance_limit:.1f}",
            rounded(values.km),
        ]
        for place in places
        for index, (source, values) in enumerate(place.concentrations.items())
    )
    headings = "Place|By|Kt|Gradient\n1/mm|θ|Limit\nMPa|Haibach\nkm"
    return table("Endurance limits (* decides the life)", headings, rows)


def _cell(value: float | None) -> str:
    """In a column that was asked for, an empty value is an infinite one."""
    return "infinite" if value is None else rounded(value)

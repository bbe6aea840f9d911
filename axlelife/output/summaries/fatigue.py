"""The fatigue lives for the terminal and as CSV tables."""

from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from axlelife.common.figures import life
from axlelife.output.terminal import table
from axlelife.stages.fatigue.result import StepLife


def summary(lives: dict[str, StepLife]) -> RenderableType:
    first = next(iter(lives.values()))
    rows = (
        [
            each.step,
            each.place,
            f"{each.y:.0f}",
            life(each.cycles),
            life(each.km),
            f"{each.damage:.3g}",
            f"{each.factor_of_strength:.2f}",
        ]
        for each in lives.values()
    )
    duties: dict[str, list[str]] = {}
    for name, each in lives.items():
        duties.setdefault(each.duty, []).append(name)
    return Group(
        table(
            f"Life to a crack, by {first.criterion} on the {first.plane} plane",
            "step|place|y, mm|cycles|km|damage|factor of\nstrength",
            rows,
        ),
        *(Text(f"Duty of {', '.join(names)}: {duty}.") for duty, names in duties.items()),
        Text(f"Damage and factor are for {life(first.design_cycles)} cycles."),
    )


def csv_tables(lives: dict[str, StepLife]) -> dict[str, list[dict[str, Any]]]:
    rows = [
        {
            "step": each.step,
            "place": place.place,
            "y_mm": place.y,
            "life_cycles": place.cycles,
            "life_km": place.km,
            "factor_of_strength": place.factor_of_strength,
        }
        for each in lives.values()
        for place in each.places
    ]
    return {"fatigue": rows}

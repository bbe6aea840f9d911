"""The finite-element results for the terminal and as CSV tables."""

from dataclasses import asdict
from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from axlelife.output.csv_file import with_units
from axlelife.output.terminal import table
from axlelife.stages.fe.result import FeResult, FitResult, SeatResult, worst_step

_SAME_PLACE = 1e-3  # mm
_UNITS = {
    "mm": "y fe_y radius slip_range opening interference",
    "MPa": "amplitude mean von_mises nominal k_nominal equivalent permissible least_pressure "
    "greatest_pressure pressure hub_stress",
    "N": "press_force",
    "Nmm": "holding_torque",
}


def summary(result: FeResult) -> RenderableType:
    name = worst_step(result)
    step = result.steps[name]
    sections = (
        [
            s.name,
            f"{s.fe_y:z.0f}",
            *(f"{value:.1f}" for value in (s.nominal, s.k_nominal, s.amplitude, s.von_mises)),
            f"{s.k:.2f}",
            f"{s.fe_factor:.2f}" if s.fe_factor else "",
            s.surface,
        ]
        for s in step.sections
        if s.surface != "edge" and (s.y <= 0 if step.heavy_side == "left" else s.y >= 0)
    )
    seats = (
        [
            fit.name,
            f"{fit.mid_pressure:.1f}",
            f"{fit.least.press_force / 1e3:.0f}",
            f"{fit.least.holding_torque / 1e6:.1f}",
            f"{1e3 * max(max(seat.slip_range) for seat in _seats(result, fit)):.1f}",
            f"{1e3 * max(max(seat.opening) for seat in _seats(result, fit)):.1f}",
        ]
        for fit in result.fits
    )
    sides = ", with either side as the heavy one" if result.left_for_both else ""
    return Group(
        table(
            f"EN against FE ({result.model}), step {name}, {step.heavy_side} half, MPa",
            "|y\nmm|nominal\nbending|K times\nnominal|FE\namplitude|"
            "FE von\nMises|K|FE\nfactor|surface",
            sections,
        ),
        Text("K is a fatigue factor for the EN limits. Never hold an FE peak against those."),
        table(
            "Press fits by FE",
            "|mid-seat\npressure, MPa|least\npress-on, kN|least torque\nheld, kN·m|"
            "slip range\nµm|opening\nµm",
            seats,
        ),
        Text(
            "Press-on force and holding torque are at the least interference, and the rest at the "
            f"nominal. Slip and opening are the greatest of all steps{sides}."
        ),
    )


def _seats(result: FeResult, fit: FitResult) -> list[SeatResult]:
    """The fit's seat in every step and, if one half stands for both, its mirror image too."""
    return [
        seat
        for step in result.steps.values()
        for other, seat in zip(result.fits, step.seats, strict=True)
        if other is fit or (result.left_for_both and abs(other.y + fit.y) < _SAME_PLACE)
    ]


def csv_tables(result: FeResult) -> dict[str, list[dict[str, Any]]]:
    tables: dict[str, list[dict[str, Any]]] = {
        "fe_fits": [
            {"name": fit.name, "tolerance": end} | asdict(getattr(fit, end))
            for fit in result.fits
            for end in ("least", "nominal", "greatest")
        ]
    }
    for name, step in result.steps.items():
        seats = [row for seat in step.seats for row in _points({"name": seat.name}, seat)]
        rows = {
            "fe_notches": map(asdict, step.notches),
            "fe_against_en": map(asdict, step.sections),
            "fe_seats": seats,
            "fe_surface": _points({}, step.outer, step.en_curve),
            "fe_bore": _points({}, step.bore),
        }
        for title, each in rows.items():
            tables.setdefault(title, []).extend({"step": name} | row for row in each)
    return {
        title: [with_units(row, _UNITS) for row in each] for title, each in tables.items() if each
    }


def _points(labels: dict[str, str], *curves: object) -> list[dict[str, Any]]:
    """A row for each point of results whose tuples run side by side."""
    fields = [item for curve in curves if curve for item in vars(curve).items()]
    columns = {key: value for key, value in fields if isinstance(value, tuple)}
    points = zip(*columns.values(), strict=True)
    return [labels | dict(zip(columns, point, strict=True)) for point in points]

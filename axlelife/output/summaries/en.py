"""The EN sheet for the terminal and as CSV tables."""

import dataclasses
import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from axlelife.common.figures import life
from axlelife.output.csv_file import with_units
from axlelife.output.terminal import doubtful_lines, table
from axlelife.stages.en.result import (
    Diagram,
    EnResult,
    FitSheet,
    SectionResult,
    StressLifeResult,
    critical_section,
)

if TYPE_CHECKING:
    from axlelife.stages.fe.result import FeFitState

_UNITS = {
    "mm": "y diameter least_diameter length interference deflection horizontal_deflection",
    "N": "shear press_force thrust_to_carry",
    "Nmm": "moment mx mx_added my mz resultant holding_torque torque_to_carry",
    "MPa": "stress bore_stress fatigue_limit permissible nominal pressure least_pressure "
    "greatest_pressure hub_stress yield_strength amplitude mean endurance_limit",
}
_with_units = partial(with_units, units=_UNITS)

_WEAKEST_SHOWN = 5


def sheet(result: EnResult, title: str) -> RenderableType:
    """The whole sheet with its own verdict, for `axlelife en`."""
    parts: list[RenderableType] = [Text(title, style="bold")] if title else []
    parts += [_verdict(result), *_figures(result), _sections("Sections", _worth_showing(result))]
    if result.symmetric:
        parts.append(Text("The right half repeats the left, with the right as the heavy side."))
    parts += [_fits(result.fits), *_stress_life(result)]
    return Group(*parts, *doubtful_lines(result.constants))


def summary(result: EnResult) -> RenderableType:
    """For a whole run, which has given the verdict: the weakest sections, and all that fail."""
    ranked = sorted(_worth_showing(result), key=lambda section: section.safety)
    weakest = [s for rank, s in enumerate(ranked) if rank < _WEAKEST_SHOWN or not s.passed]
    sections = _sections("Weakest sections by EN 13103 ('axlelife en' lists all)", weakest)
    return Group(sections, *_figures(result), *_stress_life(result))


def csv_tables(result: EnResult) -> dict[str, list[dict[str, Any]]]:
    forces = dataclasses.asdict(result.forces)
    tables = {
        "en_forces": [{"force": name, "value_N": value} for name, value in forces.items()],
        "en_sections": [_with_units(dataclasses.asdict(section)) for section in result.sections],
        "en_diagrams": [row for diagram in result.diagrams for row in _diagram_rows(diagram)],
        "en_fits": [row for fit in result.fits for row in _fit_rows(fit)],
        "en_stress_life": [_stress_life_row(each) for each in result.stress_life],
    }
    return {name: rows for name, rows in tables.items() if rows}


def _worth_showing(result: EnResult) -> list[SectionResult]:
    """Without the automatic sections that only repeat another one."""
    shown: list[SectionResult] = []
    for s in result.sections:
        twin = any(
            t.automatic and (t.y, t.stress, t.kind) == (s.y, s.stress, s.kind) for t in shown
        )
        if not (s.automatic and (twin or (result.symmetric and s.y > 0))):
            shown.append(s)
    return shown


def _verdict(result: EnResult) -> Text:
    critical = critical_section(result)
    word, colour = ("passed", "green") if result.passed else ("FAILED", "red")
    head = f"EN 13103: {word}."
    if loose := ", ".join(fit.name for fit in result.fits if not fit.holds):
        sections = "The sections alone pass." if result.passed else "A section fails too."
        head, colour = f"FAILED: the press fit does NOT hold at {loose}.\n{sections}", "red"
    return Text.assemble(
        (head, f"bold {colour}"),
        f" Least safety {result.safety:.3f}, required {result.required_safety:g}.\n"
        f"Critical section: {critical.name}, at y = {critical.y:.0f} mm.",
    )


def _figures(result: EnResult) -> list[Text]:
    forces = (f"{name} {value / 1e3:.1f}" for name, value in vars(result.forces).items())
    greatest = result.greatest_axle_load
    margin = (
        "none passes"
        if greatest is None
        else f"{greatest // 10 / 100:.2f} t is the most that passes"
    )
    sag = max(
        math.hypot(*pair)
        for diagram in result.diagrams
        for pair in zip(diagram.deflection, diagram.horizontal_deflection, strict=True)
    )
    return [
        Text(f"Axle load {result.axle_load / 1e3:.2f} t; {margin}. Deflection up to {sag:.2f} mm."),
        Text(f"Forces, kN: {', '.join(forces)}"),
    ]


def _sections(title: str, sections: Sequence[SectionResult]) -> Table:
    def cells(s: SectionResult) -> list[str]:
        return [
            s.name,
            f"{s.y:.0f}",
            f"{s.diameter:.4g}",
            f"{s.k:.2f}",
            f"{s.moment / 1e6:.1f}",
            f"{s.stress:.1f}",
            f"{s.permissible:.1f}",
            f"{s.safety:.2f}" + ("" if s.passed else "!"),
            f"{math.ceil(10 * s.least_diameter) / 10:.1f}",
            f"{s.step.split()[0]} {s.heavy_side[0].upper()}",
        ]

    headers = (
        "|y\nmm|d\nmm|K|MR\nkN·m|stress\nMPa|allowed\nMPa|safety|least\nd, mm|step and\nheavy side"
    )
    failing = [row for row, section in enumerate(sections) if not section.passed]
    return table(title, headers, map(cells, sections), failing=failing)


def grip_cells(fit: FitSheet, state: "LameFitState | FeFitState") -> list[str]:
    """Interference, pressure, hub stress, yield, press-on force in kN and torque in kN·m."""
    return [
        f"{state.interference:.3f}",
        f"{state.pressure:.1f}",
        f"{state.hub_stress:.0f}",
        f"{fit.yield_strength:.0f}",
        f"{state.press_force / 1e3:.0f}",
        f"{state.holding_torque / 1e6:.1f}",
    ]


def _fits(fits: Sequence[FitSheet]) -> Table:
    states = [(fit, state) for fit in fits for state in dict.fromkeys((fit.least, fit.greatest))]
    rows = (
        [
            fit.name,
            *grip_cells(fit, state),
            f"{fit.torque_to_carry / 1e6:.1f}",
        ]
        for fit, state in states
    )
    failing = [row for row, (fit, _) in enumerate(states) if not (fit.holds and fit.elastic)]
    headers = (
        "|interference\nmm|pressure\nMPa|hub stress\nMPa|yield\nMPa|press-on\nkN|holds\nkN·m|"
        "carries\nkN·m"
    )
    return table("Press fits by Lamé", headers, rows, failing=failing)


def _stress_life(result: EnResult) -> list[Table]:
    """A table if the case asks for it, without the sections that only repeat another one."""

    def cells(s: StressLifeResult) -> list[str]:
        safeties = (f"{safety:.2f}" if safety < 100 else ">100" for safety in s.safety.values())
        needed = f"{s.required_diameter['goodman']:.0f}"
        return [s.name, f"{s.kf:.2f}", *safeties, needed, life(s.cycles)]

    if not result.stress_life:
        return []
    shown = _worth_showing(result)
    hidden = {(s.name, s.k, s.k) for s in result.sections if s not in shown}
    kept = [s for s in result.stress_life if (s.name, s.kf, s.kfs) not in hidden]
    failing = [row for row, s in enumerate(kept) if min(s.safety.values()) < 1]
    headers = "|Kf|Goodman|Gerber|Soder-\nberg|ASME|yield|Goodman\nd, mm|cycles"
    return [table("Safety by shaft stress-life", headers, map(cells, kept), failing=failing)]


def _diagram_rows(diagram: Diagram) -> list[dict[str, Any]]:
    curves = dict(vars(diagram))
    labels = {key: curves.pop(key) for key in ("step", "heavy_side")}
    points = zip(*curves.values(), strict=True)
    return [labels | _with_units(dict(zip(curves, point, strict=True))) for point in points]


def _fit_rows(fit: FitSheet) -> list[dict[str, Any]]:
    shared = dataclasses.asdict(fit)
    states = {end: shared.pop(end) for end in ("least", "greatest")}
    for key, unit in (("standard_interference", "mm"), ("standard_press_force", "N")):
        low, high = shared.pop(key) or (None, None)
        shared |= {f"{key}_least_{unit}": low, f"{key}_greatest_{unit}": high}
    return [_with_units(shared | {"tolerance": end} | state) for end, state in states.items()]


def _stress_life_row(result: StressLifeResult) -> dict[str, Any]:
    row = dataclasses.asdict(result)
    row |= {f"safety_{key}": value for key, value in row.pop("safety").items()}
    row |= {f"diameter_{key}_mm": value for key, value in row.pop("required_diameter").items()}
    return _with_units(row)

"""EN against FE: one curve along the axle, and one table of the sections."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from axlelife.output.fields.singular import near_fit_edge
from axlelife.output.report.outline import ALONG, shade_seats
from axlelife.output.report.page import Block, Text, plot
from axlelife.output.report.style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    PURPLE,
    RED,
    SKY,
    label,
    legend,
    panels,
)
from axlelife.output.table import Table
from axlelife.output.tables.en import listed_sections
from axlelife.output.tables.fe import against_en
from axlelife.stages.en.result import EnResult
from axlelife.stages.fe.result import FeResult, StepResult, worst_step
from axlelife.wheelset.geometry.parts import Wheelset

_WHY = (
    "On a plain cylinder, clear of hubs, the FE amplitude is the nominal bending stress of beam "
    "theory. The von Mises stress also holds the torque, the thrust and the stress of the fits.",
    "In a notch FE finds the elastic peak, while K is a fatigue factor that belongs with the EN "
    "limits, which come from tests of whole axles. FE's factor is therefore usually the greater. "
    "Do not compare an FE peak stress with an EN limit.",
    "On a seat the hub shares the bending, so the amplitude under it falls below the nominal "
    "stress, and its pressure adds to the von Mises stress. At a seat's edge the elastic stress is "
    "singular: it grows as the mesh is refined, and is not a result. EN allows for that edge, and "
    "for fretting, by the seat's lower limit.",
)


def blocks(wheelset: Wheelset, en: EnResult, fe: FeResult) -> Iterator[Block]:
    name = worst_step(fe)
    yield plot(
        f"Stress along the outer surface in step {name}, which has the greatest amplitude. Seats "
        "are grey. The FE curves are broken at the edges of fits. Only the EN stress, below, is "
        "compared with the permissible stress.",
        _curves(wheelset, fe.steps[name]),
    )
    yield from map(Text, _WHY)
    yield _sections(en, fe)


def _curves(wheelset: Wheelset, step: StepResult) -> Figure:
    outer, en = step.outer, step.en_curve
    assert en
    y = np.array(outer.y)
    singular = near_fit_edge(wheelset, np.array(outer.radius), y) & ~np.array(outer.judged)
    figure, (axes, judged) = panels(2, height=2.2, legend_rows=2)
    amplitude, von_mises = np.where(singular, np.nan, [outer.amplitude, outer.von_mises])
    axes.plot(y, amplitude, color=BLUE, linewidth=2, label="FE amplitude")
    axes.plot(y, von_mises, color=GREEN, linewidth=1, label="FE von Mises, greatest")
    if step.bore:
        axes.plot(step.bore.y, step.bore.amplitude, color=SKY, label="FE amplitude in the bore")
    axes.plot(y, en.nominal, color=GREY, linewidth=1, label="EN nominal bending")
    axes.plot(y, en.k_nominal, color=BLACK, linewidth=1, label="EN K times nominal")
    judged.plot(y, en.equivalent, color=PURPLE, label="EN stress, with the torque")
    judged.plot(y, en.permissible, "--", color=RED, label="EN permissible stress")
    axes.set_ylim(bottom=0)
    judged.set_ylim(bottom=0)
    shade_seats([axes, judged], wheelset)
    label(axes, ALONG, "stress, MPa", "FE beside beam theory")
    label(judged, ALONG, "stress, MPa", "The EN check")
    legend(figure, columns=4)
    return figure


def _sections(en: EnResult, fe: FeResult) -> Table:
    listed = [section.name for section in listed_sections(en)]
    table = against_en(fe)
    rows = [
        max((row for row in table.rows if row["name"] == name), key=lambda row: row["nominal"])
        for name in listed
    ]
    return replace(table, rows=rows).only(
        *("name", "step", "surface", "fe_y", "nominal", "k_nominal", "amplitude", "von_mises"),
        *("k", "fe_factor"),
        title="The sections of the EN sheet, each in its step of greatest bending",
    )

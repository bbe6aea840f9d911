"""Service life: the spectrum on its S-N curves, and the endurance limit of each place."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from axlelife.common.figures import life
from axlelife.output.report.page import Block, Table, Text, plot, table
from axlelife.output.report.style import BLACK, COLOURS, GREY, label, legend, logarithmic, panels
from axlelife.stages.service.result import PlaceLife, ServiceResult

_PLACES_DRAWN = 3
_SOURCES = {"fe": "FE"}


def blocks(service: ServiceResult) -> Iterator[Block]:
    places = sorted(
        service.places, key=lambda p: (p.name != service.critical, p.lives["haibach"].km)
    )
    target = f" The target is {life(service.target_km)} km." if service.target_km else ""
    yield Text(
        f"Haibach's curve decides: {life(service.km)} km at {service.critical}.{target} Lives are "
        f"medians, at a damage sum of {service.damage_sum:g}. Amplitudes and limits are both "
        "nominal: the moment over the section modulus of the least diameter."
    )
    yield _lives(places, service.target_km)
    for place in places[:_PLACES_DRAWN]:
        yield plot(
            f"The spectrum at {place.name} on its S-N curves, and the share of the damage that "
            f"each level does. One block is {life(place.block_cycles)} cycles, or "
            f"{life(place.block_km)} km.",
            _spectrum(place),
        )
    yield _limits(places)
    yield _levels(places[0])


def _spectrum(place: PlaceLife) -> Figure:
    figure, (curves, shares) = panels(1, 2, height=2.4, legend_rows=2)
    levels = sorted(place.levels, key=lambda level: -level.amplitude)
    amplitudes = np.array([level.amplitude for level in levels])
    for order, (model, curve) in enumerate(place.curves.items()):
        line: dict[str, Any] = {"color": COLOURS[order], "linewidth": 2.4 - 0.7 * order}
        curves.plot(curve.cycles, curve.amplitudes, label=model.capitalize(), **line)
        share = [100 * level.shares[model] for level in levels]
        shares.plot(amplitudes, share, marker="o", markersize=7 - 2 * order, **line)
    totals = np.cumsum([level.cycles for level in levels])
    blocks = place.lives["haibach"].blocks
    for repeats, colour, name in ((1, GREY, "one block"), (blocks, BLACK, "Haibach's life")):
        if np.isfinite(repeats):
            cycles = repeats * np.r_[totals[0] / 3, totals]
            name = f"spectrum, cumulative in {name}"
            curves.step(cycles, np.r_[amplitudes[0], amplitudes], color=colour, label=name)
    shares.axvline(place.endurance_limit, color=BLACK, linestyle=":", label="endurance limit")
    logarithmic(curves, "x")
    logarithmic(curves, "y")
    label(curves, "cycles", "nominal amplitude, MPa", "S-N curves")
    label(shares, "nominal amplitude, MPa", "share of the damage, %", "Damage by level")
    legend(figure, columns=3)
    return figure


def _lives(places: Sequence[PlaceLife], target_km: float | None) -> Table:
    columns = {"blocks": "Blocks", "cycles": "Cycles", "km": "km"}
    lives = [(p, model, each) for p in places for model, each in p.lives.items()]
    for key, heading in {"years": "Years", "load_factor": "Load factor for\nthe target"}.items():
        if any(getattr(each, key) is not None for *_, each in lives):
            columns[key] = heading
    rows = (
        [
            place.name if model == "haibach" else "",
            model.capitalize(),
            *("infinite" if (v := getattr(each, key)) is None else life(v) for key in columns),
        ]
        for place, model, each in lives
    )
    short = (model == "haibach" and each.km < (target_km or 0) for _, model, each in lives)
    return table("Lives", "|".join(["Place|Curve", *columns.values()]), rows, failing=short)


def _limits(places: Sequence[PlaceLife]) -> Table:
    rows = (
        [
            place.name,
            _SOURCES.get(source, source) + (", decides" if source == place.source else ""),
            f"{found.kt:.3f}",
            f"{found.relative_gradient:.4f}",
            f"{found.similarity:z.1f}",
            f"{place.mean:.1f}",
            f"{found.endurance_limit:.1f}",
            f"{place.slope:.2f}",
            life(place.knee),
            life(found.km),
        ]
        for place in places
        for source, found in place.concentrations.items()
    )
    headings = (
        "Place|Kt from|Kt|Gradient\n1/mm|Similarity\nθ|Local mean\nMPa|Endurance\nlimit, MPa|Slope|"
        "Knee\ncycles|Haibach\nkm"
    )
    return table("Endurance limits by the similarity theory", headings, rows)


def _levels(place: PlaceLife) -> Table:
    rows = (
        [f"{level.amplitude:.1f}", f"{level.cycles:,.12g}"]
        + [f"{100 * share:.1f}" for share in level.shares.values()]
        for level in place.levels
    )
    models = (f"{model.capitalize()}\n% of damage" for model in place.levels[0].shares)
    headings = "|".join(["Amplitude\nMPa|Cycles\nin a block", *models])
    return table(f"The levels at {place.name}", headings, rows)

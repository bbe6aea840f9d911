"""The plots of a sweep. Infinite lives sit on the top edge, unsolved variants on the bottom."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from axlelife.output.report import style
from axlelife.tools.study.keys import is_number, value_text
from axlelife.tools.study.sweep_result import Spread, SweepResult
from axlelife.tools.study.sweep_summary import share_text
from axlelife.tools.study.wording import figure as figure_text

_MOST_COLUMNS = 3
_MOST_CURVES = 100  # past this, a grid is drawn as points
_MOST_NAMED = 12  # curves in a legend
_MOST_VECTOR_POINTS = 2000


def response_curves(result: SweepResult, spread: Spread) -> Figure:
    """The response against each key. On a grid, a curve holds the other keys fixed."""
    figure, panels = _grid_of(len(result.keys), legend_rows=1)
    for index, (key, axes) in enumerate(zip(result.keys, panels, strict=True)):
        values = np.array(result.column(spread.response), dtype=float)
        names, x = _positions([variant.values[index] for variant in result.variants])
        _draw_finite(axes, result, index, x, np.where(np.isfinite(values), values, np.nan))
        _mark_edge(axes, x[np.isinf(values)], 1, "^", style.GREEN, "infinite")
        _mark_edge(axes, x[np.isnan(values)], 0, "x", style.RED, "unsolved")
        if spread.response.is_life and 0 < spread.least < np.max(values[np.isfinite(values)]) / 5:
            style.logarithmic(axes, "y")
        style.label(axes, _tail(key.label, 130 // min(len(panels), 3)), _y_label(spread))
        if names:
            axes.set_xticks(range(len(names)), [style.shortened(name, 16) for name in names])
    _edge_legend(figure)
    return figure


def ranking(spreads: Sequence[Spread]) -> Figure:
    keys = len(spreads[0].sensitivities)
    figure, panels = _grid_of(len(spreads), columns=2, height=0.15 + 0.42 * keys)
    for spread, axes in zip(spreads, panels, strict=True):
        for place, each in enumerate(spread.sensitivities):
            colour = style.GREY if each.within_chance else style.BLUE
            axes.barh(place + 0.2, 100 * each.share, height=0.35, color=colour)
            axes.text(1, place - 0.05, f"{_tail(each.key, 34)}: {share_text(each)}", fontsize=8)
        least, most = (figure_text(spread.response, v) for v in (spread.least, spread.greatest))
        style.label(axes, "share of the variance, %", "", f"{_y_label(spread)}: {least} to {most}")
        axes.set(xlim=(0, 100), ylim=(keys - 0.5, -0.5), yticks=[])
    return figure


def distributions(result: SweepResult, spreads: Sequence[Spread]) -> Figure:
    """The share of solved samples up to each value, with the finite percentiles and bounds."""
    figure, panels = _grid_of(len(spreads), columns=2)
    for spread, axes in zip(spreads, panels, strict=True):
        known = sorted(value for value in result.column(spread.response) if value is not None)
        finite = known[: len(known) - spread.infinite]
        axes.step([finite[0], *finite], 100 * np.arange(len(finite) + 1) / len(known), where="post")
        if spread.response.is_life and 0 < finite[0] < finite[-1] / 5:
            style.logarithmic(axes, "x")
        left, right = axes.get_xlim()
        for each in spread.percentiles:
            ends = np.clip([each.low, each.high], left, right)
            axes.plot(ends, [each.percent] * 2, color=style.RED, linewidth=1)
            axes.plot(each.value, each.percent, "o", color=style.RED)
        title = f"{spread.infinite} of {len(known)} are infinite" if spread.infinite else ""
        style.label(axes, spread.response.label, "share of samples, %", title)
        axes.set(xlim=(left, right), ylim=(0, 100))
    return figure


def _grid_of(
    count: int, *, columns: int = _MOST_COLUMNS, height: float = 2.2, legend_rows: int = 0
) -> tuple[Figure, list[Axes]]:
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure, panels = style.panels(rows, columns, height=height, legend_rows=legend_rows)
    for spare in panels[count:]:
        spare.remove()
    return figure, panels[:count]


def _positions(values: Sequence[object]) -> tuple[list[str], np.ndarray]:
    """Numbers stand for themselves. Other values get names, at 0, 1, 2 and so on."""
    if all(map(is_number, values)):
        return [], np.array(values, dtype=float)
    places = {name: place for place, name in enumerate(dict.fromkeys(map(value_text, values)))}
    return list(places), np.array([places[value_text(value)] for value in values], dtype=float)


def _draw_finite(axes: Axes, result: SweepResult, index: int, x: np.ndarray, y: np.ndarray) -> None:
    curves = defaultdict(list)
    for row in np.argsort(x, kind="stable"):
        values = result.variants[row].values
        curves[", ".join(map(value_text, values[:index] + values[index + 1 :]))].append(row)
    if result.design != "grid" or len(curves) > _MOST_CURVES:
        axes.plot(x, y, "o", alpha=0.6, markersize=3, rasterized=len(x) > _MOST_VECTOR_POINTS)
    elif len(result.keys) == 2 and len(curves) <= _MOST_NAMED:
        _draw_named(axes, curves, result.keys[1 - index].label, x, y)
    else:
        for rows in curves.values():
            axes.plot(x[rows], y[rows], "o-", color=style.BLUE, alpha=0.6, linewidth=1)


def _draw_named(
    axes: Axes, curves: dict[str, list[int]], other_key: str, x: np.ndarray, y: np.ndarray
) -> None:
    lines = []
    for number, rows in enumerate(curves.values()):
        turn, colour = divmod(number, len(style.COLOURS))
        lines += axes.plot(x[rows], y[rows], "s--" if turn else "o-", color=style.COLOURS[colour])
    box = axes.get_position()
    axes.set_position((box.x0, box.y0, 0.78 * box.width, box.height))
    names = [style.shortened(name, 9) for name in curves]
    axes.legend(
        lines, names, loc="upper left", bbox_to_anchor=(1, 1.03), fontsize=8, labelspacing=0.3
    )
    axes.set_title(_tail(other_key, 40), loc="right", x=1.3, fontsize=8, fontweight="normal")


def _mark_edge(axes: Axes, x: np.ndarray, edge: int, marker: str, colour: str, name: str) -> None:
    if len(x):
        x = np.unique(x)
        axes.plot(
            x,
            np.full(len(x), edge),
            marker,
            color=colour,
            markersize=6,
            label=name,
            clip_on=False,
            transform=axes.get_xaxis_transform(),
        )
        axes.margins(y=0.1)


def _edge_legend(figure: Figure) -> None:
    if figure.axes[0].get_legend_handles_labels()[0]:
        style.legend(figure)


def _y_label(spread: Spread) -> str:
    return _tail(spread.response.label, 34)


def _tail(name: str, length: int) -> str:
    """Shortened at its start, since keys differ at their end."""
    return style.shortened(name[::-1], length)[::-1]

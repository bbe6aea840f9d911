"""Crack growth: residual lives, stress intensity, the growth law and inspection."""

from collections.abc import Iterator

from axlelife.common.figures import life
from axlelife.output.report import crack_plots
from axlelife.output.report.page import Block, Table, Text, plot, table
from axlelife.stages.crack.result import CrackResult, Detection, InspectionPlan


def blocks(crack: CrackResult) -> Iterator[Block]:
    yield Text(_introduction(crack))
    yield _lives(crack)
    if any(each.outcome != "arrest" for each in crack.lives):
        yield plot(
            "Growth of each crack that does not arrest, and its life with the threshold 10% lower "
            "and 10% higher. An infinite life has no point.",
            crack_plots.growth(crack),
        )
    yield plot(
        "Stress intensity at the deepest point, and the stress ratio R at each load factor k. "
        "The static part is that of the press fit and any residual stress.",
        crack_plots.intensities(crack),
    )
    yield _ratios(crack)
    scatter = crack.law.scatter
    measured = f" Points are measured, and scatter by {scatter:.2f} in log10." if scatter else ""
    yield plot(f"The {crack.law.kind} law for a long crack.{measured}", crack_plots.law(crack.law))
    yield _places(crack)
    if crack.inspection:
        yield from _inspection(crack, crack.inspection)


def _introduction(crack: CrackResult) -> str:
    source = "K is from the case's table."
    if place := crack.place:
        source = f"K is from the FE stress at {place.name} (y = {place.y:z.0f} mm)."
    dormant = "Even the smallest crack with a known K grows."
    if crack.largest_dormant_depth is not None:
        dormant = f"No crack up to {crack.largest_dormant_depth:.3g} mm deep grows."
    return (
        f"{source} A life ends at a depth of {crack.final_depth:.4g} mm, or at fracture. One block "
        f"is {life(crack.block_cycles)} cycles, or {life(crack.block_km)} km. {dormant}"
    )


def _lives(crack: CrackResult) -> Table:
    rows = (
        [
            f"{each.initial_depth:g}",
            *map(life, (each.blocks, each.cycles, each.km)),
            *map(life, (each.km_lower_threshold, each.km_higher_threshold)),
            f"{each.outcome} at {each.end_depth:.3g} mm",
            *([each.place or ""] if crack.place else []),
        ]
        for each in crack.lives
    )
    headings = (
        "Initial depth\nmm|Blocks|Cycles|km|km, threshold\n10% lower|km, threshold\n10% higher|End"
    )
    return table("Residual life", headings + ("|Place" if crack.place else ""), rows)


def _ratios(crack: CrackResult) -> Table:
    rows = (
        [f"{k.depth:.3g}", f"{k.bending:.2f}", f"{k.static:.2f}"]
        + ["closed" if ratio is None else f"{ratio:.2f}" for ratio in k.ratios]
        for k in crack.stress_ratios
    )
    ratios = (f"R at\nk = {factor:.3g}" for factor in crack.ratio_factors)
    headings = "|".join(["Depth\nmm|K of bending\nMPa·√m|Static K\nMPa·√m", *ratios])
    return table("Stress ratio against depth and load factor", headings, rows)


def _places(crack: CrackResult) -> Table:
    rows = ([p.name, f"{p.y:z.0f}", f"{p.diameter:.4g}", *map(life, p.km)] for p in crack.places)
    depths = (f"km from\n{each.initial_depth:g} mm" for each in crack.lives)
    return table("The places compared", "|".join(["Place|y\nmm|Diameter\nmm", *depths]), rows)


def _inspection(crack: CrackResult, plan: InspectionPlan) -> Iterator[Block]:
    found = {each.initial_depth: each.detection for each in crack.lives if each.detection}
    headings = f"Initial depth\nmm|Longest interval for\n{100 * plan.target:g}%, km"
    if plan.interval_km is not None:
        headings += f"|Chance at an interval of\n{life(plan.interval_km)} km"
    yield table(
        "Inspection: the chance of finding a crack before its life ends, at the worst timing",
        headings,
        ([f"{depth:g}", *_detection(each)] for depth, each in found.items()),
        failing=(each.chance is not None and each.chance < plan.target for each in found.values()),
    )
    yield plot(
        "The detection curve of the case, and the cumulative chance that follows from it. Dotted "
        "lines mark the target and any planned interval.",
        crack_plots.detection(plan, found),
    )


def _detection(found: Detection) -> Iterator[str]:
    yield "none" if found.longest_interval_km is None else life(found.longest_interval_km)
    if found.chance is not None:
        yield f"{found.chance:.2%}" if found.chance <= 0.9999 else "> 99.99%"

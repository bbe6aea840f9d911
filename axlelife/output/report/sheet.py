"""The EN sheet: stress and safety of each section, its wear limit, and shaft stress-life."""

import math
from collections.abc import Iterator, Sequence

from axlelife.common.figures import life
from axlelife.output.report.page import Block, Table, Text, table
from axlelife.stages.en.result import EnResult, SectionResult, StressLifeResult

_CRITERIA = {
    "asme": "ASME-elliptic",
    "asme-elliptic": "ASME-elliptic",
    "yield": "First-cycle yield",
}


def listed_sections(en: EnResult) -> list[SectionResult]:
    """Without the automatic sections of a right half that only repeats the left."""
    return [
        s
        for s in en.sections
        if s.name == en.critical or not (en.symmetric and s.automatic and s.y > 0)
    ]


def blocks(en: EnResult) -> Iterator[Block]:
    sections, greatest = listed_sections(en), en.greatest_axle_load
    margin = "Not even the empty wheelset passes."
    if greatest is not None:
        margin = f"The greatest that passes is {greatest // 10 / 100:.2f} t."
    yield Text(
        f"The least safety is {en.safety:z.3f}, at {en.critical}, and {en.required_safety:g} is "
        f"required. The axle load is {en.axle_load / 1e3:.2f} t. {margin} Stress is K·MR/W, "
        "and safety is the fatigue limit over that stress, in each section's worst step."
        + (" The right half repeats the left, and is left out." if en.symmetric else "")
    )
    yield _stresses(sections)
    yield _wear_limits(sections)
    left_out = {s.name for s in en.sections} - {s.name for s in sections}
    if shaft := [each for each in en.stress_life if each.name not in left_out]:
        yield _shaft_safety(shaft)
        yield _shaft_diameters(shaft)


def _stresses(sections: Sequence[SectionResult]) -> Table:
    hollow = any(s.bore_stress for s in sections)
    rows = (
        [
            f"{number}",
            s.name,
            f"{s.y:z.1f}",
            f"{s.diameter:.4g}",
            f"{s.moment / 1e6:.2f}",
            f"{s.k:.3f}",
            f"{s.stress:.1f}",
            *([f"{s.bore_stress:.1f}"] if hollow else []),
            f"{s.fatigue_limit:.0f}",
            f"{s.permissible:.1f}",
            f"{s.safety:z.3f}" if s.safety < 100 else ">100",
            "pass" if s.passed else "FAIL",
        ]
        for number, s in enumerate(sections, start=1)
    )
    headings = (
        "No.|Section|y\nmm|d\nmm|MR\nkN·m|K|Stress\nMPa|"
        + ("In the bore\nMPa|" if hollow else "")
        + "Fatigue\nlimit, MPa|Permissible\nMPa|Safety|Verdict"
    )
    return table("Stress and safety", headings, rows, failing=(not s.passed for s in sections))


def _wear_limits(sections: Sequence[SectionResult]) -> Table:
    rows = (
        [
            f"{number}",
            s.kind,
            f"{s.step}, {s.heavy_side}",
            *(f"{moment / 1e6:z.2f}" for moment in (s.mx, s.my, s.mz)),
            s.k_basis,
            f"{s.diameter:.4g}",
            f"{math.ceil(10 * s.least_diameter) / 10:.1f}",
        ]
        for number, s in enumerate(sections, start=1)
    )
    headings = (
        "No.|Limit of|Step and\nheavy side|MX\nkN·m|MY\nkN·m|MZ\nkN·m|K from|d\nmm|Wear limit\nmm"
    )
    caption = "Moments, the basis of K, and the wear limit: the least diameter that passes"
    return table(caption, headings, rows, failing=(not s.passed for s in sections))


def _shaft_safety(results: Sequence[StressLifeResult]) -> Table:
    rows = (
        [
            r.name,
            f"{r.kf:.2f}",
            f"{r.kfs:.2f}",
            *(f"{stress:.1f}" for stress in (r.amplitude, r.mean, r.endurance_limit)),
            *(f"{safety:z.2f}" if safety < 100 else ">100" for safety in r.safety.values()),
            life(r.cycles),
        ]
        for r in results
    )
    criteria = "|".join(map(_criterion, results[0].safety))
    headings = f"Section|Kf|Kfs|Amplitude\nMPa|Mean\nMPa|Endurance\nlimit, MPa|{criteria}|Cycles"
    unsafe = (min(r.safety.values()) < 1 for r in results)
    return table("Safety by shaft stress-life", headings, rows, failing=unsafe)


def _shaft_diameters(results: Sequence[StressLifeResult]) -> Table:
    rows = ([r.name, *(f"{d:.1f}" for d in r.required_diameter.values())] for r in results)
    criteria = "|".join(f"{_criterion(name)}\nmm" for name in results[0].required_diameter)
    return table("Diameter required by shaft stress-life", f"Section|{criteria}", rows)


def _criterion(name: str) -> str:
    return _CRITERIA.get(name, name.capitalize())

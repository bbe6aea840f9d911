"""The EN sheet: stress and safety of each section, its wear limit, and shaft stress-life."""

from collections.abc import Iterator, Sequence

from axlelife.output.report.page import Block, Text
from axlelife.output.table import Table
from axlelife.output.tables import en as tables
from axlelife.stages.en.result import EnResult, SectionResult


def blocks(en: EnResult) -> Iterator[Block]:
    sections, greatest = tables.listed_sections(en), en.greatest_axle_load
    margin = "Not even the empty wheelset passes."
    if greatest is not None:
        margin = f"The greatest that passes is {greatest // 10 / 100:.2f} t."
    yield Text(
        f"The least safety is {en.safety:z.3f}, at {en.critical}, and {en.required_safety:g} is "
        f"required. The axle load is {en.axle_load / 1e3:.2f} t. {margin} Stress is K·MR/W, "
        "and safety is the fatigue limit over that stress, in each section's worst step."
        + (" The right half repeats the left, and is left out." if en.symmetric else "")
    )
    yield from _sections(sections)
    left_out = {s.name for s in en.sections} - {s.name for s in sections}
    if listed := [each for each in en.stress_life if each.name not in left_out]:
        shaft = tables.stress_life(listed)
        yield shaft.only("name", "kf*", "amplitude", "mean", "endurance*", "safety_*", "cycles")
        yield shaft.only("name", "diameter_*", title="Diameter required by shaft stress-life")


def _sections(sections: Sequence[SectionResult]) -> Iterator[Table]:
    table = tables.sections(sections).numbered()
    bore = ["bore_stress"] if any(section.bore_stress for section in sections) else []
    yield table.only(
        *("number", "name", "y", "diameter", "moment", "k", "stress", *bore),
        *("fatigue_limit", "permissible", "safety", "passed"),
        title="Stress and safety",
    )
    yield table.only(
        *("number", "kind", "step", "mx", "my", "mz", "k_basis", "diameter", "least_diameter"),
        title="Moments, the basis of K, and the wear limit: the least diameter that passes",
    )

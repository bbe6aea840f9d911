"""How long an engineer waits for the EN sheet."""

import sys

from axlelife.input.case.loader import load
from axlelife.stages.en.stage import assess
from axlelife.wheelset.geometry.build import build_wheelset
from benchmarks.figure import AXLELIFE, Figure, best_time, process_cost

_LIBRARIES = "import numpy, pydantic.main, rich.table, typer"


def measure() -> list[Figure]:
    whole = best_time(lambda: process_cost(AXLELIFE, "en", "freight"), repeats=3)
    imports = best_time(lambda: process_cost(sys.executable, "-c", _LIBRARIES), repeats=3)
    case = load("freight")
    sheet = best_time(lambda: assess(case, build_wheelset(case)))
    return [
        Figure(
            "axlelife en freight, whole process",
            whole,
            "s",
            at_most=1.0,
            beside=f"importing its libraries alone: {imports:.2f} s",
        ),
        Figure("Geometry and EN sheet of freight, in a running process", 1e3 * sheet, "ms"),
    ]

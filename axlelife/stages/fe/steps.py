"""The names of the loaded steps, and their loads."""

from axlelife.input.case.root import Case
from axlelife.wheelset.geometry.parts import Side, Wheelset
from axlelife.wheelset.loads.statics import Load
from axlelife.wheelset.loads.steps import load_steps

_RIGHT = "_right"


def step_loads(case: Case, wheelset: Wheelset, *, symmetric: bool) -> dict[str, tuple[Load, ...]]:
    loads = load_steps(case, wheelset)
    if (not symmetric) if case.fe.both_sides is None else case.fe.both_sides:
        loads |= {name + _RIGHT: each for name, each in load_steps(case, wheelset, "right").items()}
    return loads


def split_name(step: str) -> tuple[str, Side]:
    """The kind of a step, such as `motion`, and its heavily loaded side."""
    return step.removesuffix(_RIGHT), "right" if step.endswith(_RIGHT) else "left"


def is_motion(step: str) -> bool:
    return split_name(step)[0] == "motion"


def step_before(step: str) -> str:
    return step.replace("braking", "motion") if split_name(step)[0] == "braking" else "fit"

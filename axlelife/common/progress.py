"""How a long computation tells its caller what it is doing."""

from collections.abc import Callable

Progress = Callable[[str], None]


class Stage(str):
    """The activity that starts a stage. A log shows these, and not the steps within them."""


def silent(activity: str) -> None:
    """A `Progress` that shows nothing."""

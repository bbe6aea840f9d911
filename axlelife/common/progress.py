"""How a long computation tells its caller what it is doing."""

from collections.abc import Callable

Progress = Callable[[str], None]


def silent(activity: str) -> None:
    """A `Progress` that shows nothing."""

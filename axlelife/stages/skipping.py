"""How a stage says that it did not judge something, in a case that is in itself valid."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Gap:
    """Something that matters and was not judged. It makes the verdict incomplete."""

    topic: str
    text: str  # why, and what to add


class StageSkipped(Exception):
    """The whole stage is a gap, and the message is its text. The run goes on."""

"""The options that settle what a table file leaves open."""

from dataclasses import dataclass

from axlelife.common.errors import InputError

_MARKS = {"point": ".", "dot": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class Options:
    """`skip_gaps` is None where the caller offers no such option, so no message advises it."""

    column: str | int | None = None
    decimal: str | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    skip_gaps: bool | None = None

    @property
    def decimal_mark(self) -> str | None:
        if self.decimal is None:
            return None
        if self.decimal.lower() not in _MARKS:
            raise InputError(f"--decimal must be point or comma, not '{self.decimal}'")
        return _MARKS[self.decimal.lower()]


def option(name: str, value: str | None = None) -> str:
    """An option as it is written on the command line and in a case. A switch has no value."""
    flag = f"--{name.replace('_', '-')} {value or ''}".strip()
    setting = f'"{value}"' if value else "true"
    return f"{flag} (in a case: {{ file = ..., {name} = {setting} }})"

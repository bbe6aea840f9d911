"""The [document] table: the title block of the report."""

import datetime
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from axlelife.input.schema.base import InputTable


def _as_text(value: Any) -> Any:
    """TOML reads 2026-03-01 as a date and 2 as a number, without quotes."""
    return str(value) if isinstance(value, datetime.date | int | float) else value


Entry = Annotated[str, Field(max_length=120), BeforeValidator(_as_text)]


class TitleBlock(InputTable):
    author: Entry = Field(default="", description="Who made the calculation.")
    checker: Entry = Field(default="", description="Who checks it.")
    date: Entry = Field(default="", description="The date of this revision.")
    revision: Entry = Field(default="", description="The revision of the calculation.")
    drawing: Entry = Field(default="", description="The number of the axle's drawing.")
    standard: Entry = Field(default="", description="The standard and edition that it is made to.")

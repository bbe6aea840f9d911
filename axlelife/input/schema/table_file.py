"""The value of a key that names a table file: a path, or a path with options for reading it."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, model_validator

from axlelife.input.schema.base import InputTable
from axlelife.input.schema.quantities import Caseless, CasePath

if TYPE_CHECKING:
    from axlelife.common.tables import Column, Columns, Signal


class TableFile(InputTable):
    """Written as "k.csv", or as { file = "k.xlsx", sheet = "K" }."""

    file: CasePath = Field(description="A CSV, text or xlsx file, relative to the case file.")
    column: str | int | None = Field(
        default=None,
        description="The column of a signal, by heading or by number from 1. Where several are "
        'read: "NAME=COLUMN,NAME=COLUMN".',
    )
    decimal: Annotated[Literal["point", "comma"], Caseless] | None = Field(
        default=None, description="The decimal mark, if the file leaves it open."
    )
    sheet: str | int | None = Field(
        default=None, description="The sheet of an xlsx file, by name or by number from 1."
    )
    encoding: str | None = Field(default=None, description="The file's encoding, such as cp1250.")
    skip_gaps: bool = Field(
        default=False, description="Leave out the rows that lack a value, rather than refuse them."
    )

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: Any) -> Any:
        if isinstance(value, list):
            raise ValueError(
                'must be the path of a file, such as "table.csv", not a list. Put the rows in '
                "that file"
            )
        return {"file": value} if isinstance(value, str | Path) else value

    def read_columns(self, columns: Sequence["Column"]) -> "Columns":
        from axlelife.common.tables import read_columns

        return read_columns(self.file, columns, **self.model_dump(exclude={"file"}))

    def read_signal(self, *, unit: str | None = None) -> "Signal":
        from axlelife.common.tables import read_signal

        return read_signal(self.file, unit=unit, **self.model_dump(exclude={"file"}))

"""The base class of every table in a case file."""

import functools
import typing
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ConfigDict, model_validator


@dataclass(frozen=True)
class MisplacedBoolean:
    """Stands in for true or false under a key that takes neither, so that it is not read as 1."""

    value: bool


class InputTable(BaseModel):
    """Immutable, with no unknown keys, no NaN or infinity, and no booleans for numbers."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _mark_misplaced_booleans(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        switches = _boolean_keys(cls)
        return {key: item if key in switches else _marked(item) for key, item in data.items()}


def parts_of(annotation: Any) -> list[Any]:
    """The annotation and all the types and metadata nested in it."""
    inner = [part for argument in typing.get_args(annotation) for part in parts_of(argument)]
    return [annotation, *inner]


def tables_in(annotation: Any) -> list[type[InputTable]]:
    """The kinds of table that a key of this type may hold."""
    classes = [part for part in parts_of(annotation) if isinstance(part, type)]
    return [kind for kind in classes if issubclass(kind, InputTable)]


@functools.cache
def _boolean_keys(table: type[InputTable]) -> set[str]:
    fields = table.model_fields.items()
    return {f.alias or name for name, f in fields if bool in parts_of(f.annotation)}


def _marked(value: Any) -> Any:
    if isinstance(value, bool):
        return MisplacedBoolean(value)
    return [_marked(item) for item in value] if isinstance(value, list) else value

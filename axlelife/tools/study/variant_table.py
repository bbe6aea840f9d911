"""Variants from a table file: a case key heads each column, and each row is a variant."""

from typing import Any

from axlelife.common.errors import InputError
from axlelife.common.tables.cells import Cell, Notation, Uncalculated, is_value
from axlelife.common.tables.headings import Heading
from axlelife.common.tables.options import Options
from axlelife.common.tables.source import Source
from axlelife.input.case.root import Case
from axlelife.input.schema.table_file import TableFile
from axlelife.tools.study.design import Values
from axlelife.tools.study.keys import Key, find_keys
from axlelife.tools.study.sweep_file import MAX_VARIANTS, typed_value


def read_variants(table: TableFile, case: Case) -> tuple[tuple[Key, ...], list[Values]]:
    """Every column is read, so one of text, such as the steel, is never passed over."""
    if table.column is not None or table.skip_gaps:
        raise InputError(f"{table.file}: a table of variants is read whole: no column or skip_gaps")
    table.refuse_bridge()
    source = Source(table.file, Options(None, table.decimal, table.sheet, table.encoding), [], 1)
    grid, layout = source.grid, source.layout
    if not all(heading.name for heading in layout.headings):
        raise InputError(
            f"{source.origin}: head each column with a key of the case, such as wheels.friction"
        )
    if len(grid) - layout.start > MAX_VARIANTS:
        raise InputError(f"{source.origin}: more than the limit of {MAX_VARIANTS:,} variants")
    names, units = zip(*map(_name_and_unit, layout.headings), strict=True)
    keys, notation = find_keys(case, names, source.origin), source.notation(layout.numeric)
    variants = []
    for index in range(layout.start, len(grid)):
        if (cells := grid.row(index)) and not grid.is_comment(index):
            try:
                if len(cells) != len(keys) or "" in cells:
                    raise ValueError(f"give one value for each of the {len(keys)} keys")
                columns = zip(cells, keys, units, strict=True)
                variants.append(tuple(_value(*column, notation) for column in columns))
            except ValueError as error:
                raise InputError(f"{source.origin}, row {index + 1}: {error}") from None
    return keys, variants


def _name_and_unit(heading: Heading) -> tuple[str, str]:
    """An ending such as _km belongs to the key."""
    if heading.text.startswith(f"{heading.name}_"):
        return heading.text, ""
    return heading.name, heading.unit


def _value(cell: Cell, key: Key, unit: str, notation: Notation) -> Any:
    if isinstance(cell, Uncalculated):
        raise ValueError(cell.fault)
    number = notation.number(cell)
    if number is not None:
        return key.number(f"{number!r} {unit}") if unit else number
    if is_value(cell) and not key.unit:
        raise ValueError(f"'{cell}' is not a number, as {key.name} needs")
    return key.number(cell) if is_value(cell) else key.value(typed_value(str(cell)))

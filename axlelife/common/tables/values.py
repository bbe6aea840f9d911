"""The numbers of the chosen columns, with every row accounted for."""

from array import array
from collections.abc import Sequence

import numpy as np

from axlelife.common.errors import InputError
from axlelife.common.tables.cells import (
    COMMA,
    POINT,
    Cell,
    Notation,
    Uncalculated,
    is_time,
    is_value,
    is_word,
)
from axlelife.common.tables.options import option
from axlelife.common.tables.source import Source


def read_values(source: Source, columns: Sequence[int]) -> tuple[list[np.ndarray], np.ndarray]:
    """An array for each column, and the file's row number, from 1, of each value."""
    grid, start = source.grid, source.layout.start
    notation = source.notation(columns)
    _check_first_row(source)
    if values := grid.read_clean(start, columns, notation):
        return values, np.arange(start + 1, start + 1 + len(values[0]))
    first = grid.row(start)[0]
    leads_with_value = 0 not in columns and (0 in source.layout.numeric or is_time(first))
    numbers, rows, blanks = array("d"), array("q"), array("q")
    for index in range(start, len(grid)):
        cells = grid.row(index)
        if grid.is_comment(index):
            continue
        if not cells:
            blanks.append(index + 1)
        elif leads_with_value and is_word(cells[0]) and _is_ordinal(source):
            raise InputError(
                f"{source.origin}, row {index + 1}: '{str(cells[0])[:40]}' stands among the "
                "times, so the row may be a total or a setting. Remove it, or begin it with #"
            )
        elif row := _read_row(source, index, cells, columns, notation):
            numbers.extend(row)
            rows.append(index + 1)
    if not rows:
        raise InputError(f"{source.origin}: no row has a value in every column that is needed")
    _check_blanks(source, np.array(blanks), np.array(rows))
    return list(np.array(numbers).reshape(-1, len(columns)).T.copy()), np.array(rows)


def _is_ordinal(source: Source) -> bool:
    heading = source.layout.headings[0]
    return heading.is_ordinal or not heading.name


def _read_row(
    source: Source, index: int, cells: list[Cell], columns: Sequence[int], notation: Notation
) -> list[float] | None:
    """None for a row with a gap that the user has chosen to skip."""
    _check_width(source, index, cells)
    numbers = []
    for column in columns:
        cell = cells[column] if column < len(cells) else ""
        number = notation.number(cell)
        if number is None:
            if cell == "" and source.options.skip_gaps:
                return None
            place = f"{source.origin}, row {index + 1}, column {source.layout.label(column)}"
            raise InputError(f"{place}: {_fault(cell, notation, source)}")
        numbers.append(number)
    return numbers


def _fault(cell: Cell, notation: Notation, source: Source) -> str:
    if isinstance(cell, Uncalculated):
        return cell.fault
    if cell == "":
        return f"the cell is empty, which leaves a gap. {_gap_advice(source)}"
    other, name = (COMMA, "comma") if notation.mark == "." else (POINT, "point")
    if other.number(cell) is not None:
        return (
            f"'{cell}' has another decimal mark than the file was read with. Use one mark "
            f"throughout, or give {option('decimal', name)}"
        )
    return f"'{str(cell)[:40]}' is not a finite number. Correct it, or remove the row"


def _gap_advice(source: Source) -> str:
    advice = "Fill it in or remove the row"
    if source.options.skip_gaps is None:
        return advice
    return f"{advice}, or join the rows on either side with {option('skip_gaps')}"


def _check_width(source: Source, index: int, cells: list[Cell]) -> None:
    """Refuse a row whose cells may have slipped into other columns."""
    width, delimiter = len(source.layout.headings), source.grid.delimiter
    slipped = len(cells) > width or (delimiter == " " and len(cells) < width)
    if delimiter and slipped:
        raise InputError(
            f"{source.origin}, row {index + 1}: {len(cells)} cell(s) where the table has {width}. "
            "Look for a missing value, or for a comma or space within a number"
        )


def _check_first_row(source: Source) -> None:
    """Without a header, a first row that is only partly numbers may be a title or the header."""
    layout = source.layout
    cells = source.grid.row(layout.start)
    _check_width(source, layout.start, cells)
    if not layout.has_header and not all(
        is_value(cells[i]) for i in layout.numeric if i < len(cells)
    ):
        raise InputError(
            f"{source.origin}, row {layout.start + 1}: this row is only partly numbers, so it may "
            "be data or a heading. Complete it, or put a name above each column"
        )


def _check_blanks(source: Source, blanks: np.ndarray, rows: np.ndarray) -> None:
    """In a single column, an empty row may be a lost sample, unless all rows are so spaced."""
    inside = blanks[blanks < rows[-1]]
    evenly_spaced = len(rows) > 2 and len(np.unique(np.diff(rows))) == 1
    single = len(source.layout.headings) == 1
    if single and inside.size and not evenly_spaced and not source.options.skip_gaps:
        raise InputError(
            f"{source.origin}, row {inside[0]}: the row is empty, which may be a gap in the "
            f"signal. {_gap_advice(source)}"
        )

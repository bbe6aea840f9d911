"""Telling a table's titles, headings and units from its data."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from axlelife.common.errors import InputError
from axlelife.common.limits import MAX_COLUMNS
from axlelife.common.tables.cells import Cell, is_time, is_value
from axlelife.common.tables.grid import Grid
from axlelife.common.tables.headings import UNIT, Heading, is_unit_cell, parse_heading

HEAD_ROWS = 500  # the data must start within these

_RULE = re.compile(r"[-=_*:+ ]{3,}|")


@dataclass(frozen=True)
class Layout:
    start: int  # the index of the first row of data
    headings: tuple[Heading, ...]  # one for each column, empty where the file has none
    numeric: tuple[int, ...]  # the columns that hold numbers

    @property
    def has_header(self) -> bool:
        return any(heading.name for heading in self.headings)

    def label(self, column: int) -> str:
        """The column as a message names it."""
        text = self.headings[column].text
        return f"'{text}'" if text else str(column + 1)


def find_layout(grid: Grid, names: Sequence[str]) -> Layout:
    """`names` are the headings that the caller expects; they tell a header from a units row."""
    rows = {i: row for i in range(min(len(grid), HEAD_ROWS)) if (row := grid.row(i))}
    if any(len(row) > MAX_COLUMNS for row in rows.values()):
        raise InputError(
            f"{grid.origin}: more than the limit of {MAX_COLUMNS:,} columns. "
            "Write one sample to a row"
        )
    body = {i: row for i, row in rows.items() if not grid.is_comment(i) and any(map(is_value, row))}
    if not body:
        raise InputError(f"{grid.origin}: no rows of numbers were found")
    start = _first_data_row(rows, body)
    data = [row for i, row in body.items() if i >= start]
    above = [[_text(cell) for cell in row] for i, row in rows.items() if i < start]
    above = [row for row in above if not all(map(_RULE.fullmatch, row))]
    filled = Counter(column for row in data for column, cell in enumerate(row) if is_value(cell))
    used = Counter(column for row in data for column, cell in enumerate(row) if cell != "")
    numeric = tuple(sorted(column for column in filled if 2 * filled[column] >= used[column]))
    if not numeric:
        raise InputError(f"{grid.origin}: no column of numbers was found")
    width = Counter(map(len, data)).most_common(1)[0][0]
    headings = _headings(above, width, names, grid)
    spare = max(width, numeric[-1] + 1 if not headings else 0) - len(headings)
    headings += [Heading()] * spare
    return Layout(start, tuple(headings), tuple(i for i in numeric if i < len(headings)))


def _text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:g}"


def _first_data_row(rows: dict[int, list[Cell]], body: dict[int, list[Cell]]) -> int:
    """The first row of the usual form, or a faulty row of numbers that leads up to it."""
    forms = {i: _form(row) for i, row in body.items()}
    usual = Counter(reversed(forms.values())).most_common(1)[0][0]
    start = next(i for i, form in forms.items() if form == usual)
    for index in sorted((i for i in rows if i < start), reverse=True):
        names_time = any(parse_heading(_text(cell)).is_ordinal for cell in rows[index])
        if index not in body or names_time or _is_units_row(rows[index]):
            break
        start = index
    # Rows of numbers further up are data too, unless they are labelled, as "Rate; 1000" is.
    unlabelled = (i for i in body if all(is_value(c) or c == "" for c in body[i]))
    return min([start, *(i for i in unlabelled if len(body[i]) >= len(body[start]))])


def _form(row: list[Cell]) -> tuple[tuple[int, bool], ...]:
    return tuple((i, is_time(c)) for i, c in enumerate(row) if is_value(c) or is_time(c))


def _is_units_row(row: Sequence[Cell]) -> bool:
    texts = [_text(cell) for cell in row]
    return all(map(is_unit_cell, texts)) and any(text not in ("", "1") for text in texts)


def _headings(
    above: list[list[str]], width: int, names: Sequence[str], grid: Grid
) -> list[Heading]:
    """From the last rows above the data: a header, a header and its units, or units alone."""
    if grid.delimiter == " ":
        above = [_rejoined(row, width, names) for row in above]
    known = [_known_names(row, names) for row in above]
    if not above:
        return []
    if len(above) > 1 and (known[-2] > known[-1] or (_is_units_row(above[-1]) and not known[-1])):
        header, units = above[-2:]
    elif _is_units_row(above[-1]) and not known[-1]:
        header, units = [], above[-1]
    else:
        header, units = above[-1], []
    if not _fits(header, width, grid):
        has_units = any(UNIT.fullmatch(parse_heading(cell).unit) for cell in header)
        if len(header) > 1 and (has_units or _known_names(header, names)):
            raise InputError(
                f"{grid.origin}: the header has {len(header)} columns and the rows have {width}. "
                "Give each column one heading, and separate columns by semicolons if numbers "
                "hold commas or spaces"
            )
        header = []  # a title
    if grid.delimiter == " " and units and len(units) != width:
        raise InputError(
            f"{grid.origin}: the row '{' '.join(units)}' does not give one unit for each of the "
            f"{width} columns. Write - for a column without a unit"
        )
    return [parse_heading(*pair) for pair in zip_longest(header, units, fillvalue="")]


def _known_names(row: list[str], names: Sequence[str]) -> int:
    headings = [parse_heading(cell) for cell in row]
    return sum(h.is_ordinal or any(map(h.answers_to, names)) for h in headings)


def _fits(header: list[str], width: int, grid: Grid) -> bool:
    return len(header) == width if grid.delimiter == " " else len(header) >= width


def _rejoined(words: list[str], width: int, names: Sequence[str]) -> list[str]:
    """Where spaces separate the columns, join each heading's words and its unit again."""
    ending_in_units = re.findall(r"(\S.*?[])])(?: |$)", " ".join(words))
    if len(ending_in_units) == width and words[-1].endswith(("]", ")")):
        return ending_in_units
    cells: list[str] = []
    for index, word in enumerate(words):
        too_many = len(cells) + len(words) - index > width
        if cells and too_many and _continues(cells[-1], word, names):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _continues(heading: str, word: str, names: Sequence[str]) -> bool:
    joined = parse_heading(f"{heading} {word}")
    return word.startswith(("[", "(")) or bool(joined.unit) or any(map(joined.answers_to, names))

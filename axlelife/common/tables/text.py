"""A CSV or other text file as rows of cells."""

import csv
import re
from collections.abc import Sequence

import numpy as np

from axlelife.common.errors import InputError
from axlelife.common.limits import MAX_LINE_LENGTH, MAX_SAMPLES
from axlelife.common.tables.cells import Cell, Notation, is_value
from axlelife.common.tables.delimiter import find_delimiter
from axlelife.common.tables.grid import HEAD_ROWS, trimmed
from axlelife.common.tables.stated import stated_form

# A spreadsheet's #N/A or #DIV/0! is no comment, and neither is its ### in a column of the data.
_COMMENT = re.compile(
    r"\s*(?!#[A-Z/0]+[!?]|#N/?[AVD]\b|#+[,;\t]+[^,;\t]|##+ +[-+]?[\d.,]+$)(#|%(?![,;\t])|//|```)"
)
_RULE = re.compile(r"\s*([-#=*_~])\1{2,}[,;\s]*")
_SPACED_CELL = re.compile(r'"[^"]*"|(?:\[[^\]]*\]|\([^)]*\)|[^ \t])+')


class TextGrid:
    def __init__(self, text: str, origin: str, mark: str | None, fewest_columns: int) -> None:
        if text.count("\n") > MAX_SAMPLES + HEAD_ROWS:
            raise InputError(f"{origin}: more than the limit of {MAX_SAMPLES:,} rows")
        self.origin = origin
        self.lines = text.rstrip().split("\n")
        if max(map(len, self.lines)) > MAX_LINE_LENGTH:
            raise InputError(
                f"{origin}: a row is longer than the limit of {MAX_LINE_LENGTH:,} characters. "
                "Write one sample to a row"
            )
        stated = stated_form(self.lines, origin)
        for index in stated.header_rows:
            self.lines[index] = "#"  # an empty comment
        self.mark, self.headings = stated.mark, stated.headings
        self.delimiter: str | None = stated.delimiter or find_delimiter(
            self.lines[:HEAD_ROWS], mark or self.mark, fewest_columns, origin
        )

    def __len__(self) -> int:
        return len(self.lines)

    def is_comment(self, index: int) -> bool:
        if _RULE.fullmatch(self.lines[index]):
            return self.delimiter is not None or not self._stands_for_sample(index)
        return bool(_COMMENT.match(self.lines[index]))

    def _stands_for_sample(self, index: int) -> bool:
        """In a single column, ### or --- before more numbers may be a value that was lost."""
        near = self.lines[index + 1 : index + HEAD_ROWS]
        after = next((line for line in near if line.strip() and not _RULE.fullmatch(line)), "")
        before = self.lines[index - 1] if index else ""
        in_comment = _COMMENT.match(before) and not _RULE.fullmatch(before)
        return is_value(after.strip()) and not _COMMENT.match(after) and not in_comment

    def row(self, index: int) -> list[Cell]:
        return trimmed([cell.strip() for cell in self._split(self.lines[index])])

    def _split(self, line: str) -> list[str]:
        if not _RULE.fullmatch(line) and (comment := _COMMENT.match(line)):  # it may be a header
            line = line[comment.end() :]
        if self.delimiter is None:
            cells = [line.strip().rstrip(";").strip('"')]
        elif self.delimiter == " ":
            cells = [cell.strip('"') for cell in _SPACED_CELL.findall(line)]
        elif '"' in line:
            cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        else:
            cells = line.split(self.delimiter)
        return cells

    def read_clean(
        self, start: int, columns: Sequence[int], notation: Notation
    ) -> list[np.ndarray] | None:
        lines = self.lines[start:]
        if notation.mark == ",":
            if self.delimiter == ",":
                return None
            lines = "\n".join(lines).replace(".", "?").replace(",", ".").split("\n")
        kinds = ["f8" if i in columns else "U1" for i in range(len(self._split(self.lines[start])))]
        try:
            table = np.loadtxt(
                lines,
                dtype=[(str(i), kind) for i, kind in enumerate(kinds)],
                delimiter=None if self.delimiter == " " else self.delimiter,
                comments=None,
                quotechar='"',
                ndmin=1,
            )
            values = [np.ascontiguousarray(table[str(i)]) for i in columns]
        except ValueError:
            return None
        complete = len(table) == len(lines) and all(np.isfinite(v).all() for v in values)
        has_comments = "U1" in kinds[:1] and np.isin(table["0"], list("#%/`")).any()
        has_labels = "U1" in kinds[:1] and len(np.unique(np.char.isalpha(table["0"]))) > 1
        spare = range(len(self.row(start)), len(kinds))  # after a delimiter that ends each row
        overflows = any((table[str(i)] != "").any() for i in spare)
        return values if complete and not (has_comments or has_labels or overflows) else None

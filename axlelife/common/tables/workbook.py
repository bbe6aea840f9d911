"""One sheet of an xlsx workbook as rows of cells."""

import io
import warnings
import zipfile
from collections.abc import Sequence
from itertools import islice
from typing import Any

from axlelife.common.errors import InputError
from axlelife.common.limits import MAX_COLUMNS, MAX_SAMPLES, MAX_WORKBOOK_BYTES
from axlelife.common.spelling import same_name
from axlelife.common.tables.cells import Cell, Notation, is_number
from axlelife.common.tables.grid import trimmed
from axlelife.common.tables.layout import HEAD_ROWS
from axlelife.common.tables.options import option


class SheetGrid:
    delimiter: str | None = None

    def __init__(self, content: bytes, origin: str, sheet: str | int | None) -> None:
        try:
            with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
                chosen = _choose_sheet(_open(content, origin).worksheets, sheet, origin)
                self.rows = _rows(chosen, MAX_SAMPLES + 1)
        except InputError:
            raise
        except Exception:  # openpyxl passes on whatever zipfile or its XML parser raises
            raise InputError(
                f"{origin}: this is not a readable xlsx workbook. Save it as xlsx or CSV"
            ) from None
        if len(self.rows) > MAX_SAMPLES:
            raise InputError(f"{origin}: more than the limit of {MAX_SAMPLES:,} rows")
        self.origin = f"{origin}, sheet '{chosen.title}'"

    def __len__(self) -> int:
        return len(self.rows)

    def is_comment(self, index: int) -> bool:
        return False

    def row(self, index: int) -> list[Cell]:
        return self.rows[index]

    def read_clean(self, start: int, columns: Sequence[int], notation: Notation) -> None:
        """A workbook has no faster way than cell by cell."""


def _open(content: bytes, origin: str) -> Any:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_WORKBOOK_BYTES:
            raise InputError(
                f"{origin}: unpacked, the workbook is larger than the limit of "
                f"{MAX_WORKBOOK_BYTES / 1e6:g} MB. Save the sheet as CSV"
            )
    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)


def _choose_sheet(sheets: list[Any], wanted: str | int | None, origin: str) -> Any:
    by_name = {sheet.title: sheet for sheet in sheets}
    if wanted is not None:
        if name := same_name(str(wanted), by_name):
            return by_name[name]
        if str(wanted).isdecimal() and 1 <= int(wanted) <= len(sheets):
            return sheets[int(wanted) - 1]
        raise InputError(f"{origin}: there is no sheet '{wanted}'. It has: {', '.join(by_name)}")
    filled = [s for s in sheets if any(any(map(is_number, row)) for row in _rows(s, HEAD_ROWS))]
    if len(filled) > 1:
        raise InputError(
            f"{origin}: several sheets hold numbers: {', '.join(s.title for s in filled)}. "
            f"Choose one with {option('sheet', 'NAME')}"
        )
    return (filled or sheets)[0]


def _rows(sheet: Any, most: int) -> list[list[Cell]]:
    sheet.reset_dimensions()  # some programs record a wrong size
    rows = islice(sheet.iter_rows(values_only=True), most)
    return [trimmed([_cell(value) for value in row[: MAX_COLUMNS + 1]]) for row in rows]


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()

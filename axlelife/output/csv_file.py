"""A table as a CSV file that a spreadsheet opens as data."""

import csv
import io
from typing import Any

from axlelife.output.table import Table

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_text(table: Table) -> str:
    """To be written as UTF-8. An infinite life is `inf`, and None is empty.

    Excel needs a byte-order mark to read anything but ASCII. Plain ASCII has none, for scripts.
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_cell(column.csv_heading) for column in table.columns)
    writer.writerows([_cell(row.get(c.key)) for c in table.columns] for row in table.rows)
    content = text.getvalue()
    return content if content.isascii() else f"\ufeff{content}"


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS):
        return f"'{value}"  # the apostrophe keeps a spreadsheet from running it
    return value.replace("\r", " ") if isinstance(value, str) else value

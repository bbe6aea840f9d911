"""The rows of numbers in a text FRD file, as every platform and locale writes them."""

import contextlib
import re

import numpy as np

from fatigue.arrays import Floats, Indices

FORMS_OF_NUMBERS = bytes.maketrans(b",D", b".E")  # a decimal comma, and Fortran's exponent
_KEY, _WIDTH = 3, 12  # the characters of " -1", and of a value
# Values touch, and on Windows an exponent has three digits, so a digit before a point begins the
# next value. Fortran drops the E before three digits.
_VALUE = re.compile(
    rb" *([-+]?(?:\d\.\d+(?:E[-+]\d{2,3}?(?=\d\.|\D|$)|[-+]\d{3}(?![\d.]))|NAN|INF(?:INITY)?))"
)
_LOST_E = re.compile(rb"(?<=\d)(?=[-+])")


def read_rows(text: bytes, count: int, width: int, label_width: int) -> tuple[Indices, Floats]:
    """The node number of each row, and its `width` values. Raises ValueError if any is amiss."""
    text = text.upper().translate(FORMS_OF_NUMBERS, b"\r")
    text = re.sub(rb" *\n -2 {%d}" % label_width, b"", text)  # a row goes on in the next line
    lines = [bare for line in text.split(b"\n") if (bare := line.rstrip())]
    if len(lines) != count:
        raise ValueError
    for read in (_in_columns, _by_exponents):
        with contextlib.suppress(ValueError):
            return read(lines, width, _KEY + label_width)
    # Other programs write any number of digits, and keep the values apart.
    words = text.replace(b"-", b" -").replace(b"E -", b"E-").split()
    table = np.array(words, dtype=np.float64).reshape(count, 2 + width)
    return table[:, 1].astype(np.int64), table[:, 2:]


def _in_columns(lines: list[bytes], width: int, start: int) -> tuple[Indices, Floats]:
    """The quick way, where every value has its twelve characters."""
    layout = [("key", f"S{_KEY}"), ("node", f"S{start - _KEY}"), ("values", f"S{_WIDTH}", (width,))]
    if set(map(len, lines)) != {start + _WIDTH * width}:
        raise ValueError
    rows = np.frombuffer(b"".join(lines), np.dtype(layout))
    return rows["node"].astype(np.int64), rows["values"].astype(np.float64)


def _by_exponents(lines: list[bytes], width: int, start: int) -> tuple[Indices, Floats]:
    values = []
    for line in lines:
        parts = _VALUE.split(line[start:])
        if len(parts) != 2 * width + 1 or any(parts[::2]):
            raise ValueError
        values += [word if b"E" in word else _LOST_E.sub(b"E", word) for word in parts[1::2]]
    nodes = np.array([int(line[_KEY:start]) for line in lines], dtype=np.int64)
    return nodes, np.array(values, dtype=np.float64).reshape(-1, width)

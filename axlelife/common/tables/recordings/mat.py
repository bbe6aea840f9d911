"""MATLAB files: through scipy up to version 7, and through h5py for version 7.3."""

import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from axlelife.common.spelling import folded
from axlelife.common.tables.recordings.channels import Channel, is_series

_DATA_FIELDS = "data", "value", "values", "y", "signal", "samples"


def read_mat(content: bytes, origin: str) -> list[Channel]:
    """Each vector is a channel, as is each column of a matrix, also within structs."""
    if content.startswith(b"MATLAB 7.3"):
        import h5py

        with h5py.File(io.BytesIO(content)) as file:
            variables = _from_hdf5(file, file)
    else:
        import scipy.io

        with warnings.catch_warnings(action="ignore"):  # about objects, which we do not read
            variables = scipy.io.loadmat(io.BytesIO(content), simplify_cells=True)
    return list(_channels(variables, ""))


def _channels(struct: dict[str, Any], group: str) -> Iterator[Channel]:
    for key, value in struct.items():
        if key.startswith("__"):
            continue
        if isinstance(value, dict):
            yield from _channels(value, f"{group}{key}.")
        elif isinstance(value, list):  # of structs, or a cell array
            items = {f"{key}({k})": item for k, item in enumerate(value, start=1)}
            yield from _channels(items, group)
        elif isinstance(value, np.ndarray) and is_series(value) and value.ndim <= 2:
            yield from _columns(key, value, struct, group)


def _columns(key: str, values: np.ndarray, struct: dict[str, Any], group: str) -> list[Channel]:
    """Samples run along the longer side of a matrix."""
    table = values.reshape(len(values), -1)
    columns = table.T if table.shape[0] >= table.shape[1] else table
    names, units = (_described(key, struct, word, len(columns)) for word in ("name", "unit"))
    if len(columns) == 1:
        channel = Channel(key, units[0], columns[0], group)
        if names[0]:
            return [replace(channel, name=names[0], group="")]
        if group and key.lower() in _DATA_FIELDS:  # the struct is the channel
            return [replace(channel, name=group.removesuffix("."), group="")]
        return [channel]
    return [
        Channel(name or f"{key}.{k}", unit, column, group)
        for k, (name, unit, column) in enumerate(zip(names, units, columns, strict=True), start=1)
    ]


def _described(key: str, struct: dict[str, Any], word: str, count: int) -> list[str]:
    """The name or unit of each column of a variable, from the text that stands beside it."""
    header = struct.get(re.sub("_Data$", "_Header", key))  # as catman writes
    texts = {folded(name): value for name, value in struct.items()}
    keys = [f"{folded(key)}{word}", f"{word}{folded(key)}"]
    if isinstance(header, dict):
        texts = {folded(name): value for name, value in header.items()}
    if folded(key) not in ("t", "time"):
        keys += [word, f"signal{word}", f"channel{word}"]
    for name in (spelled for each in keys for spelled in (each, f"{each}s")):
        words = np.ravel(np.asarray(texts.get(name, []), dtype=object)).tolist()
        if words and all(isinstance(each, str) or np.size(each) == 0 for each in words):
            words = [each if isinstance(each, str) else "" for each in words]
            if len(words) == count:
                return words
            if word == "unit":  # several that fit no columns stay together, as no known unit
                return [" or ".join(words)] * count
    return [""] * count


def _from_hdf5(item: Any, file: Any) -> Any:
    """A variable as scipy gives it for the older versions."""
    if hasattr(item, "keys"):
        return {key: _from_hdf5(item[key], file) for key in item if not key.startswith("#")}
    kind, values = item.attrs.get("MATLAB_class", b""), np.squeeze(item[()].T)
    kind = kind.decode() if isinstance(kind, bytes) else kind
    if item.attrs.get("MATLAB_empty"):
        return ""
    if kind == "char":
        return "".join(map(chr, values.ravel()))
    if values.dtype == object:
        return [_from_hdf5(file[reference], file) for reference in values.ravel()]
    # An object such as a table is stored as numbers that only point to its content.
    return None if "MATLAB_object_decode" in item.attrs or kind == "logical" else values

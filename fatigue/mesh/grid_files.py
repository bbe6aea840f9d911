"""VTU and XDMF files, through meshio."""

import contextlib
import io
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.sax.saxutils import unescape

import numpy as np

from fatigue.arrays import Floats, Indices
from fatigue.mesh.components import columns_by_name, from_matrix, split_component
from fatigue.mesh.stress_mesh import MeshFileError


@dataclass(frozen=True, eq=False)
class MeshFile:
    """A file's mesh and tensors. Those named in `unordered` have their columns as written."""

    points: Floats
    cells: dict[str, Indices]
    tensors: dict[str, Floats]
    unordered: frozenset[str] = frozenset()


def read_grid(path: Path) -> MeshFile:
    import meshio

    # meshio 5.3 knows these two cells, but leaves them out of one of its tables.
    meshio._mesh.topological_dimension.update(wedge15=3, pyramid13=3)
    is_vtu = path.suffix.lower() == ".vtu"
    try:
        with contextlib.redirect_stderr(io.StringIO()):  # what it warns of is checked below
            mesh = meshio.vtu.read(path) if is_vtu else _read_xdmf(path)
    except ImportError:
        raise MeshFileError(f"{path}: reading XDMF needs the package h5py: install it") from None
    except Exception as error:  # meshio lets through whatever a damaged file causes
        detail = f" ({error})" if str(error) else ""
        raise MeshFileError(
            f"{path}: this is not a whole {'VTU' if is_vtu else 'XDMF'} file{detail}. "
            "Export it again" + ("" if is_vtu else ", and keep its .h5 file beside it")
        ) from None
    markup = path.read_bytes().partition(b"<AppendedData")[0] if is_vtu else b""
    _require_all_cells(path, mesh, markup)
    tensors, unordered = _tensors(mesh.point_data, _component_names(markup))
    if not tensors:
        raise _no_stress(path, mesh)
    cells = {name: block.astype(np.int64) for name, block in mesh.cells_dict.items()}
    return MeshFile(np.asarray(mesh.points, dtype=np.float64), cells, tensors, unordered)


def _read_xdmf(path: Path) -> Any:
    """In a time series, the array `stress` becomes `stress.1`, `stress.2` and so on."""
    import meshio

    if not re.search(rb"CollectionType\s*=\s*.Temporal", path.read_bytes()):
        return meshio.xdmf.read(path)
    with meshio.xdmf.TimeSeriesReader(path) as series:
        points, cells = series.read_points_cells()
        steps = [series.read_data(step)[1] for step in range(series.num_steps)]
    arrays = {
        f"{name}.{number}": values
        for number, step in enumerate(steps, start=1)
        for name, values in step.items()
    }
    return meshio.Mesh(points, cells, point_data=arrays)


def _require_all_cells(path: Path, mesh: Any, markup: bytes) -> None:
    """A cell that meshio drops would leave a hole, and with it a false surface."""
    pieces = [int(count) for count in re.findall(rb"NumberOfCells\s*=\s*.\s*(\d+)", markup)]
    if len(pieces) > 1:
        raise MeshFileError(
            f"{path}: the mesh is in {len(pieces)} pieces, whose borders would be taken for "
            "surfaces. Merge them first, in ParaView with Clean to Grid"
        )
    if missing := max(sum(pieces) - sum(len(block) for block in mesh.cells), 0):
        raise MeshFileError(f"{path}: {missing} cells are of a type that cannot be read")


def _component_names(markup: bytes) -> dict[str, list[str]]:
    """The ComponentName attributes of a VTU file's point arrays, which meshio leaves out."""
    names = {}
    point_data = markup.partition(b"<PointData")[2].partition(b"</PointData")[0]
    for tag in re.findall(rb"<DataArray[^>]*>", point_data):
        pairs = re.findall(r"(\w+)\s*=\s*([\"'])(.*?)\2", tag.decode(errors="replace"))
        given = {key: unescape(value) for key, _, value in pairs}
        names[given.get("Name", "")] = [given.get(f"ComponentName{i}", "") for i in range(6)]
    return names


def _tensors(
    arrays: dict[str, Any], component_names: dict[str, list[str]]
) -> tuple[dict[str, Floats], frozenset[str]]:
    """Arrays of six or nine components, and sets of six scalars such as S11 to S23."""
    tensors, unordered = {}, set()
    scalars: dict[str, dict[str, Floats]] = {}
    for name, array in arrays.items():
        values = np.asarray(array, dtype=np.float64).reshape(len(array), -1)
        if values.shape[1] == 6:
            columns = columns_by_name(component_names.get(name, []))
            tensors[name] = values[:, columns] if columns else values
            unordered |= set() if columns else {name}
        elif values.shape[1] == 9 and (symmetric := from_matrix(values)) is not None:
            tensors[name] = symmetric
        elif values.shape[1] == 1 and (parts := split_component(name)):
            scalars.setdefault(parts[0] or "stress", {})[parts[1]] = values
    for name, group in scalars.items():
        if name not in tensors and (columns := columns_by_name(list(group))):
            tensors[name] = np.hstack(list(group.values()))[:, columns]
    return tensors, frozenset(unordered)


def _no_stress(path: Path, mesh: Any) -> MeshFileError:
    found = ", ".join(mesh.point_data) or "none"
    text = (
        f"{path}: no point array is a stress tensor: that needs six components, nine symmetric "
        f"ones, or six scalars such as S11 to S23. The point arrays are: {found}"
    )
    if mesh.cell_data:
        text += ". Cell arrays are not read: have the solver extrapolate its stress to the nodes"
    return MeshFileError(text)

"""XDMF files, with every grid and every function in them."""

import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from fatigue.arrays import Floats, Indices
from fatigue.mesh.stress_mesh import MeshFileError
from fatigue.mesh.tensors import Arrays, MeshFile

# By its code in a mixed topology: the names of a cell, ours, and its nodes. 0 nodes means any.
_CELLS = {
    1: ("polyvertex", "vertex", 0),
    2: ("polyline", "line", 0),
    3: ("polygon", "polygon", 0),
    4: ("triangle", "triangle", 3),
    5: ("quadrilateral", "quad", 4),
    6: ("tetrahedron", "tetra", 4),
    7: ("pyramid", "pyramid", 5),
    8: ("wedge", "wedge", 6),
    9: ("hexahedron", "hexahedron", 8),
    34: ("edge_3", "line3", 3),
    35: ("quadrilateral_9 quad_9", "quad9", 9),
    36: ("triangle_6 tri_6", "triangle6", 6),
    37: ("quadrilateral_8 quad_8", "quad8", 8),
    38: ("tetrahedron_10 tet_10", "tetra10", 10),
    39: ("pyramid_13", "pyramid13", 13),
    40: ("wedge_15", "wedge15", 15),
    41: ("wedge_18", "wedge18", 18),
    48: ("hexahedron_20 hex_20", "hexahedron20", 20),
    50: ("hexahedron_27 hex_27", "hexahedron27", 27),
}
_NUMBER_KINDS = {"float": "f", "int": "i", "uint": "u", "char": "i", "uchar": "u"}


def read_xdmf(path: Path) -> MeshFile:
    """In a time series, the array `stress` becomes `stress.1`, `stress.2` and so on."""
    try:
        return _Document(path).mesh_file()
    except MeshFileError as error:
        raise MeshFileError(f"{path}: {error}") from None
    except (ElementTree.ParseError, ValueError, LookupError, OSError, SyntaxError) as error:
        raise MeshFileError(
            f"{path}: this is not a whole XDMF file ({error}). Export it again, and keep its "
            ".h5 file beside it"
        ) from None


class _Document:
    def __init__(self, path: Path) -> None:
        self._folder, self._root = path.parent, ElementTree.parse(path).getroot()

    def mesh_file(self) -> MeshFile:
        """The mesh is that of the grids with arrays at nodes. Others only mark cells or faces."""
        grids = [grid for domain in self._root.iter("Domain") for grid in _grids(domain, 0)]
        if not grids:
            raise ValueError("it has no grid")
        nodal = [pair for pair in grids if any(map(_is_nodal, pair[0].findall("Attribute")))]
        parts = dict.fromkeys(self._mesh_parts(grid) for grid, _ in nodal or grids[:1])
        meshes = ((self._points(geometry), self._cells(topology)) for geometry, topology in parts)
        points, cells = next(meshes)
        if not all(_same_mesh(points, cells, *other) for other in meshes):
            raise MeshFileError(
                "its grids have different meshes. Export the stress on one whole, undeformed mesh"
            )
        times: dict[str, Arrays] = {}
        for grid, step in grids:
            for attribute in grid.findall("Attribute"):
                self._add(attribute, step, len(points), times)
        return MeshFile(points, cells, times)

    def _add(self, attribute: Element, step: int, nodes: int, times: dict[str, Arrays]) -> None:
        name = attribute.get("Name", "")
        if attribute.get("ItemType") == "FiniteElementFunction":
            raise MeshFileError(
                f"'{name}' is a checkpoint of a function space, not values at nodes. "
                "In FEniCS, use write in place of write_checkpoint"
            )
        values = self._values(attribute[0]).astype(np.float64)
        arrays = times.setdefault(f".{step}" if step else "", Arrays())
        if not _is_nodal(attribute):
            arrays.in_cells[name] = values
        elif name not in arrays.at_points:
            arrays.at_points[name] = values.reshape(nodes, -1)
        elif step:  # the series goes on in another collection
            self._add(attribute, step + 1, nodes, times)
        else:
            raise MeshFileError(f"two of its functions are named '{name}'. Name each differently")

    def _mesh_parts(self, grid: Element) -> tuple[Element, Element]:
        """A grid's geometry and topology: its own, or those of the grid that it includes."""
        pointers = " ".join(child.get("xpointer", "") for child in grid)
        named = re.search(r"Grid\[@Name=[\"'](.*?)[\"']\]", pointers)
        others = [g for g in self._root.iter("Grid") if named and g.get("Name") == named[1]]
        parts = []
        for tag in ("Geometry", "Topology"):
            found = [part for holder in (grid, *others, self._root) for part in holder.iter(tag)]
            parts.append(self._followed(found[0]))
        return parts[0], parts[1]

    def _points(self, geometry: Element) -> Floats:
        kind = geometry.get("GeometryType", geometry.get("Type", "XYZ")).upper()
        if kind == "X_Y_Z":
            return np.column_stack([self._values(item).ravel() for item in geometry]).astype(float)
        if kind not in ("XYZ", "XY"):
            raise MeshFileError(f"a geometry of type {kind} is not read. Export XYZ")
        return self._values(geometry[0]).reshape(-1, len(kind)).astype(np.float64)

    def _cells(self, topology: Element) -> dict[str, Indices]:
        kind = topology.get("TopologyType", topology.get("Type", "")).lower()
        known = [cell for cell in _CELLS.values() if kind in cell[0].split()]
        if not known and kind != "mixed":
            raise MeshFileError(f"{kind} cells cannot be used. Export linear or quadratic ones")
        nodes, base = self._values(topology[0]).astype(np.int64), int(topology.get("BaseOffset", 0))
        if not known:
            return {name: block - base for name, block in _mixed(nodes.ravel().tolist()).items()}
        return {known[0][1]: nodes.reshape(-1, known[0][2] or nodes.shape[-1]) - base}

    def _followed(self, element: Element) -> Element:
        """What an element refers to, or else the element."""
        reference = element.get("Reference")
        if reference is None:
            return element
        path = (element.text or "") if reference == "XML" else reference
        return self._root.findall(re.sub("^/Xdmf", ".", path.strip()))[0]

    def _values(self, item: Element) -> np.ndarray:
        item = self._followed(item)
        if (kind := item.get("ItemType", "Uniform")) != "Uniform":
            raise MeshFileError(f"data of the kind {kind} is not read. Export plain arrays")
        shape, text = [*map(int, item.attrib["Dimensions"].split())], (item.text or "").strip()
        form = item.get("Format", "XML").upper()
        if form == "XML":
            return np.array(text.split(), dtype=np.float64).reshape(shape)
        if form == "BINARY":
            number = item.get("NumberType", item.get("DataType", "Float")).lower()
            order = {"Big": ">", "Little": "<"}.get(item.get("Endian", ""), "=")
            size = item.get("Precision", "1" if "char" in number else "4")
            layout, start = f"{order}{_NUMBER_KINDS[number]}{size}", int(item.get("Seek", 0))
            return np.fromfile(self._beside(text), layout, np.prod(shape), "", start).reshape(shape)
        import h5py

        name, _, dataset = text.rpartition(":")
        with h5py.File(self._beside(name), "r") as file:
            values = np.asarray(file[dataset])
        if values.dtype.kind not in "biuf":
            raise MeshFileError(
                f"{dataset} is not real. Export its two parts, as real_S and imag_S"
            )
        return values.reshape(shape)

    def _beside(self, name: str) -> Path:
        """A file of data: where the XDMF file says, or else beside it."""
        file = self._folder / name.replace("\\", "/")
        return file if file.exists() else self._folder / file.name


def _grids(parent: Element, step: int) -> Iterator[tuple[Element, int]]:
    """Each grid that holds no others, with its place in a time series, or 0."""
    temporal = parent.get("CollectionType", "").lower() == "temporal"
    for number, grid in enumerate(parent.findall("Grid"), start=1):
        own_step = number if temporal else step
        yield from _grids(grid, own_step) if grid.findall("Grid") else [(grid, own_step)]


def _is_nodal(attribute: Element) -> bool:
    return attribute.get("Center", "Node").lower() == "node"


def _same_mesh(
    points: Floats, cells: dict[str, Indices], other_points: Floats, other: dict[str, Indices]
) -> bool:
    same_cells = cells.keys() == other.keys() and all(
        np.array_equal(block, other[name]) for name, block in cells.items()
    )
    return same_cells and np.array_equal(points, other_points)


def _mixed(numbers: list[int]) -> dict[str, Indices]:
    cells: dict[str, list[list[int]]] = {}
    at = 0
    while at < len(numbers):
        if numbers[at] not in _CELLS:
            raise MeshFileError(f"cells of type {numbers[at]} cannot be used")
        _, name, size = _CELLS[numbers[at]]
        if not size:  # the count follows the code
            at, size = at + 1, max(numbers[at + 1], 1)
            name += str(size)
        if at + size >= len(numbers):
            raise ValueError("its last cell is cut short")
        cells.setdefault(name, []).append(numbers[at + 1 : at + 1 + size])
        at += 1 + size
    return {name: np.array(rows, dtype=np.int64) for name, rows in cells.items()}

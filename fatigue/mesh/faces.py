"""The faces of solid cells that no other cell shares, each turned to face outward."""

from dataclasses import dataclass

import numpy as np

from fatigue.arrays import Floats, Indices

ABSENT = -1

# In VTK's node order: each shape's faces, in the order of their centre nodes, and its edges, in
# the order of their mid-nodes.
_SHAPES = {
    "tetra": ("012 013 123 203", "01 12 20 03 13 23"),
    "pyramid": ("0123 014 124 234 304", "01 12 23 30 04 14 24 34"),
    "wedge": ("0143 1254 2035 012 345", "01 12 20 34 45 53 03 14 25"),
    "hexahedron": ("0374 1265 0154 3267 0123 4567", "01 12 23 30 45 56 67 74 04 15 26 37"),
}
_NODES = {"tetra": 4, "pyramid": 5, "wedge": 6, "hexahedron": 8}
_NODES |= {"tetra10": 10, "pyramid13": 13, "wedge15": 15, "hexahedron20": 20}
_NODES |= {"wedge18": 18, "hexahedron27": 27}
_NOT_SOLID = ("vertex", "line", "triangle", "quad", "polygon", "expanded")


@dataclass(frozen=True, eq=False)
class Faces:
    """Triangles or quadrilaterals. Mid-node k follows corner k, and ABSENT marks a lacking node."""

    corners: Indices  # (faces, 3 or 4), anticlockwise as seen from outside
    mids: Indices
    centres: Indices  # (faces, 1)


def require_solids(points: Floats, cells: dict[str, Indices]) -> None:
    """Raises ValueError unless the mesh has solid cells, all of which can be used."""
    if unknown := [
        name for name in cells if name not in _NODES and not name.startswith(_NOT_SOLID)
    ]:
        raise ValueError(f"{unknown[0]} cells cannot be used. These can: {', '.join(_NODES)}")
    if not any(len(cells.get(name, ())) for name in _NODES):
        raise ValueError(
            "the mesh has no solid elements. Shells, beams and 2D models are not read, even where "
            "the solver has expanded them to bricks. Model the part with solid elements"
        )
    if points.ndim != 2 or points.shape[1] != 3 or not np.isfinite(points).all():
        raise ValueError("each node must have three finite coordinates")
    for name, block in cells.items():
        if block.size and not 0 <= block.min() <= block.max() < len(points):
            raise ValueError(f"a {name} cell names a node that the mesh lacks")


def nodes_beside_solids(cells: dict[str, Indices], kinds: tuple[str, ...]) -> Indices:
    """The nodes of the cells whose names start with one of `kinds`, that no solid has."""

    def nodes(names: list[str]) -> Indices:
        return np.concatenate([np.zeros(0, np.int64), *(cells[name].ravel() for name in names)])

    others = nodes([name for name in cells if name.startswith(kinds)])
    return np.setdiff1d(others, nodes([n for n in cells if n in _NODES])) if len(others) else others


def outer_faces(points: Floats, cells: dict[str, Indices]) -> tuple[Faces, Faces]:
    """The triangles and the quadrilaterals. A collapsed brick's face counts as what is left."""
    require_solids(points, cells)
    solids = [(name, block) for name, block in cells.items() if name in _NODES]
    slots = np.concatenate([_all_faces(name, block) for name, block in solids])
    insides = np.concatenate(
        [np.repeat(points[block].mean(axis=1), len(_slots(name)), axis=0) for name, block in solids]
    )
    outer = _unshared(slots[:, :4])
    slots, insides = slots[outer], insides[outer]
    edges = slots[:, :4] != np.roll(slots[:, :4], -1, axis=1)  # that have a length

    def with_corners(count: int) -> Faces:
        rows = edges.sum(axis=1) == count
        corners, mids = (slots[rows, k : k + 4][edges[rows]].reshape(-1, count) for k in (0, 4))
        return _outward(points, Faces(corners, mids, slots[rows, 8:]), insides[rows])

    return with_corners(3), with_corners(4)


def _slots(name: str) -> Indices:
    """For each face of a cell: 4 corners, 4 mid-nodes and a centre. A triangle repeats a corner."""
    shape = name.rstrip("0123456789")
    loops, edges = (text.split() for text in _SHAPES[shape])
    mid_of = {frozenset(edge): _NODES[shape] + k for k, edge in enumerate(edges)}
    rows = []
    for face, loop in enumerate(loops):
        corners = loop.ljust(4, loop[-1])
        pairs = zip(corners, corners[1:] + corners[0], strict=True)
        mids = [mid_of.get(frozenset(pair), ABSENT) for pair in pairs]
        rows.append([*map(int, corners), *mids, _NODES[shape] + len(edges) + face])
    slots = np.array(rows)
    return np.where(slots < _NODES[name], slots, ABSENT)


def _all_faces(name: str, block: Indices) -> Indices:
    padded = np.column_stack([block, np.full(len(block), ABSENT)])
    return padded[:, _slots(name)].reshape(-1, 9)


def _unshared(corners: Indices) -> Indices:
    """The faces with three different corners or more, whose corners no other face has."""
    keys = np.sort(corners, axis=1)
    keys[:, 1:][keys[:, 1:] == keys[:, :-1]] = ABSENT
    keys.sort(axis=1)
    order = np.lexsort(keys.T)
    differs = np.concatenate([[True], np.diff(keys[order], axis=0).any(axis=1), [True]])
    alone = order[differs[:-1] & differs[1:]]
    return np.sort(alone[keys[alone, 1] != ABSENT])


def _outward(points: Floats, faces: Faces, insides: Floats) -> Faces:
    """By where the cell lies, since solvers disagree on the sense in which nodes are listed."""
    places = points[faces.corners]
    middle = places.mean(axis=1)
    arms = places - middle[:, None]
    area = np.cross(arms, np.roll(arms, -1, axis=1)).sum(axis=1)
    curved = (faces.mids != ABSENT).all(axis=1, keepdims=True)
    middle = np.where(curved, (middle + points[faces.mids].mean(axis=1)) / 2, middle)
    inward = (np.sum(area * (middle - insides), axis=1) < 0)[:, None]
    return Faces(
        np.where(inward, faces.corners[:, ::-1], faces.corners),
        np.where(inward, np.roll(faces.mids[:, ::-1], -1, axis=1), faces.mids),
        faces.centres,
    )

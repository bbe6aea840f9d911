"""The assessed surface as a VTU file."""

import os
from pathlib import Path

import numpy as np

from fatigue.arrays import Floats, Indices
from fatigue.mesh.faces import ABSENT, Faces
from fatigue.mesh.life import MeshLives

INFINITE_LOG_LIFE = 15.0
_CELL_NAMES = {3: "triangle", 6: "triangle6", 4: "quad", 8: "quad8", 9: "quad9"}
# meshio cannot write a triangle with a centre node, so it is cut into six round that node.
_FAN = [[0, 3, 6], [3, 1, 6], [1, 4, 6], [4, 2, 6], [2, 5, 6], [5, 0, 6]]


def write_lives(path: str | os.PathLike[str], lives: MeshLives) -> None:
    """Write the whole surface, with NaN at the nodes that were not assessed.

    `log_life` is log10 of the repeats, from 0 to 15, which stands for an infinite life. `node` is
    the solver's number, and `hot_spot` is a spot's rank at its node and 0 elsewhere.
    """
    import meshio

    mesh, blocks = lives.mesh, [block for each in lives.surface.faces for block in _cells(each)]
    used = np.unique(np.concatenate([block.ravel() for block in blocks]))
    numbers = used if mesh.node_numbers is None else mesh.node_numbers[used]
    ranks = np.zeros(len(used), dtype=np.int32)
    for rank, spot in enumerate(lives.hot_spots, start=1):
        ranks[numbers == spot.node] = rank

    def spread(values: Floats) -> Floats:
        field = np.full((len(used), *values.shape[1:]), np.nan)
        field[np.searchsorted(used, lives.nodes)] = values
        return field

    fields = {
        "log_life": np.log10(np.clip(lives.repeats, 1, 10**INFINITE_LOG_LIFE)),
        "damage": lives.damage,
        "factor_of_strength": lives.factor_of_strength,
        "peak_stress": lives.peak_stress,
        "residual_traction": lives.residual_traction,
        "normal": lives.normals,
    }
    data = {name: spread(values) for name, values in fields.items()}
    cells = [(_CELL_NAMES[block.shape[1]], np.searchsorted(used, block)) for block in blocks]
    point_data = {**data, "node": numbers, "hot_spot": ranks}
    meshio.vtu.write(path, meshio.Mesh(mesh.points[used], cells, point_data=point_data))


def holds_lives(path: Path) -> bool:
    """Whether `write_lives` wrote a file."""
    with path.open("rb") as file:
        return any(b'Name="residual_traction"' in line for line in file)


def _cells(faces: Faces) -> list[Indices]:
    """The faces, in a block for each number of nodes."""
    nodes = np.hstack([faces.corners, faces.mids, faces.centres])
    sizes = (nodes != ABSENT).sum(axis=1)
    blocks = [nodes[sizes == size, :size] for size in np.unique(sizes)]
    return [block[:, _FAN].reshape(-1, 3) if block.shape[1] == 7 else block for block in blocks]

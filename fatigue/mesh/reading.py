"""Reading a mesh and its load cases from one result file or several."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fatigue.arrays import Floats
from fatigue.mesh.components import ORDERS, columns_by_order
from fatigue.mesh.faces import require_solids
from fatigue.mesh.frd import read_frd
from fatigue.mesh.grid_files import MeshFile, read_grid
from fatigue.mesh.stress_mesh import MeshFileError, StressMesh
from fatigue.mesh.surface import find_surface

File = str | os.PathLike[str]

_SUFFIXES = (".frd", ".vtu", ".xdmf", ".xmf")
_MUCH_BETTER = 0.75  # another order's residual traction, over that of the order given
_NOISE = 0.01


def read_mesh(files: File | Sequence[File], *, order: str | None = None) -> StressMesh:
    """Read solid elements and nodal stress from CalculiX FRD, VTU or XDMF.

    Each tensor array of a VTU or XDMF file is a load case under its own name, and each step of an
    FRD file is one. Several files must hold the same mesh: a load case is then named after its
    file, as `bending`, or as `bending.stress` if the file has several.

    order: of six components that the file does not name. It is `vtk` (xx, yy, zz, xy, yz, zx),
        `abaqus` (xy, zx, yz last), `voigt` (yz, zx, xy last), `upper` (xx, xy, zx, yy, yz, zz), or
        a list such as "xx,yy,zz,xy,xz,yz". It is never guessed.
    """
    paths = [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]
    if not paths or len({path.stem for path in paths}) < len(paths):
        raise ValueError("give one result file or more, each with a name of its own")
    meshes = [_read_one(path, order) for path in paths]
    first = meshes[0]
    if len(meshes) == 1:
        return first
    stress = {}
    for path, mesh in zip(paths, meshes, strict=True):
        if not _same_points(first.points, mesh.points):
            raise MeshFileError(
                f"{path}: its nodes are not those of {paths[0]}. Export every load case on the "
                "same, undeformed mesh"
            )
        for name, values in mesh.stress.items():
            stress[f"{path.stem}.{name}" if len(mesh.stress) > 1 else path.stem] = values
    warnings = tuple(text for mesh in meshes for text in mesh.warnings)
    return StressMesh(
        first.points, first.cells, stress, node_numbers=first.node_numbers, warnings=warnings
    )


def _same_points(first: Floats, other: Floats) -> bool:
    return first.shape == other.shape and np.abs(first - other).max() <= 1e-5 * np.abs(first).max()


def _read_one(path: Path, order: str | None) -> StressMesh:
    if path.suffix.lower() not in _SUFFIXES:
        raise MeshFileError(f"{path}: a result file must end in {', '.join(_SUFFIXES)}")
    try:
        with path.open("rb") as file:
            if not file.read(1):
                raise MeshFileError(f"{path}: the file is empty")
        found = read_frd(path) if path.suffix.lower() == ".frd" else read_grid(path)
    except OSError as error:
        raise MeshFileError(f"{path}: cannot be read: {error.strerror}") from None
    try:
        require_solids(found.points, found.cells)
    except ValueError as error:
        raise MeshFileError(f"{path}: {error}") from None
    return found if isinstance(found, StressMesh) else _in_our_order(path, found, order)


def _in_our_order(path: Path, grid: MeshFile, order: str | None) -> StressMesh:
    if not grid.unordered:
        return StressMesh(grid.points, grid.cells, grid.tensors)
    residuals = _residuals(grid, [*ORDERS, *([order] if order else [])])
    listing = ", ".join(f"{name} {value:.1%}" for name, value in residuals.items())
    evidence = f"The traction left on the surface, which should be small, is: {listing}"
    if order is None:
        choices = "; ".join(f"{name} is {components}" for name, components in ORDERS.items())
        raise MeshFileError(
            f"{path}: the file does not name the six components of '{min(grid.unordered)}'. "
            f"Give their order: {choices}. {evidence}"
        )
    best, warnings = min(residuals, key=lambda name: residuals[name]), []
    if residuals[best] < _MUCH_BETTER * residuals[order] - _NOISE:
        warnings.append(f"{path}: the components' order may be {best}, not {order}. {evidence}")
    columns = columns_by_order(order)
    stress = {
        name: values[:, columns] if name in grid.unordered else values
        for name, values in grid.tensors.items()
    }
    return StressMesh(grid.points, grid.cells, stress, warnings=tuple(warnings))


def _residuals(grid: MeshFile, orders: list[str]) -> dict[str, float]:
    """For each order, the traction over the stress, both summed over the surface."""
    surface = find_surface(grid.points, grid.cells)
    stress = np.nan_to_num([grid.tensors[name][surface.nodes] for name in grid.unordered])
    stress = stress.swapaxes(0, 1)
    size = np.linalg.norm(stress, axis=2).sum() or 1.0
    return {
        order: float(surface.traction(stress[..., columns_by_order(order)]).sum() / size)
        for order in orders
    }

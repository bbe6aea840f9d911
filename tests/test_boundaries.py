"""What each package may import, and that the light ways in stay light."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
OUTSIDE = {"benchmarks", "tests", "validation"}
TERMINAL = {"pydantic", "rich", "typer"}
FORBIDDEN = {
    "fea": {"axlelife", "fatigue", *TERMINAL, *OUTSIDE},
    "fatigue": {"axlelife", "fea", "gmsh", "pyvista", "vtk", *TERMINAL, *OUTSIDE},
    "axlelife": OUTSIDE,
}


def nodes_of(package):
    files = sorted((ROOT / package).rglob("*.py"))
    assert files
    return [(file, node) for file in files for node in ast.walk(ast.parse(file.read_bytes()))]


@pytest.mark.parametrize("package", FORBIDDEN)
def test_no_import_crosses_a_boundary(package):
    for file, node in nodes_of(package):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        names += [node.module or ""] if isinstance(node, ast.ImportFrom) else []
        assert not {name.partition(".")[0] for name in names} & FORBIDDEN[package], file


@pytest.mark.parametrize("package", [*FORBIDDEN, "benchmarks", "validation"])
def test_no_private_name_is_imported(package):
    for file, node in nodes_of(package):
        names = [alias.name for alias in node.names] if isinstance(node, ast.ImportFrom) else []
        assert not [name for name in names if name[0] == "_" and name[-2:] != "__"], file


@pytest.mark.parametrize("package", ["fea", "fatigue"])
def test_the_libraries_do_not_print(package):
    for file, node in nodes_of(package):
        assert not (isinstance(node, ast.Name) and node.id == "print"), file


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("from fatigue import *", "axlelife fea gmsh vtkmodules pyvista meshio"),
        ("import fatigue.shaft, fatigue.spectrum; from fatigue import Settings", "numba"),
        ("import axlelife.cli.main", "numpy pydantic scipy numba"),
        (
            "from axlelife.cli.main import app; app(['en', 'freight'], standalone_mode=False)",
            "scipy numba gmsh pint matplotlib",
        ),
    ],
)
def test_heavy_libraries_are_imported_late(code, absent):
    script = f"{code}\nimport sys\nprint(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", script], text=True, cwd=ROOT)
    loaded = set(output.splitlines()[-1].split())
    assert "sys" in loaded
    assert not loaded & set(absent.split())

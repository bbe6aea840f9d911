import builtins
import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import gmsh
import numpy as np
import pytest

from fea.bodies import Assembly, Body, PressFit
from fea.errors import MeshError
from fea.meshing import build_mesh
from fea.profile import Arc, Line
from tests.fea.shapes import STEEL, shaft_with_hub, tube


def grooved():
    """A quarter-circle groove pair of radius 5 under the middle of an overhanging hub."""
    outline = (
        Line((0, 0), (50, 0)),
        Line((50, 0), (50, 45)),
        Arc((50, 45), (45, 50), (50, 50)),
        Arc((45, 50), (50, 55), (50, 50)),
        Line((50, 55), (50, 100)),
        Line((50, 100), (0, 100)),
        Line((0, 100), (0, 0)),
    )
    bodies = Body("shaft", outline, STEEL, 0.3), tube(50, 70, 20, 103)
    return Assembly(bodies, (PressFit(1, 50, ((20, 45), (55, 100))),))


def test_the_elements_fill_the_outline():
    mesh = build_mesh(grooved())
    local, weights = np.polynomial.legendre.leggauss(3)
    points = np.array([(a, b) for a in local for b in local])
    areas = np.linalg.det(mesh.jacobians(points)) @ np.outer(weights, weights).ravel()
    assert areas.min() > 0
    assert np.bincount(mesh.cell_body, areas) == pytest.approx([5000 - 12.5 * math.pi, 20 * 83])
    assert len(np.unique(mesh.cells)) == len(mesh.points)


def test_nodes_match_across_a_fit_and_nowhere_else():
    mesh = build_mesh(grooved())
    (fit,) = mesh.interfaces
    assert (mesh.points[fit.shaft_nodes] == mesh.points[fit.hub_nodes]).all()
    assert set(mesh.node_body[fit.shaft_nodes]) == {0} and set(mesh.node_body[fit.hub_nodes]) == {1}
    y = mesh.points[fit.shaft_nodes, 1][fit.edges]
    assert np.sum(y[:, 2] - y[:, 0]) == pytest.approx(70)
    assert y[:, 1] == pytest.approx(y[:, [0, 2]].mean(axis=1))


def test_refine_two_halves_the_elements_in_a_notch():
    def on_arc(refine):
        points = build_mesh(grooved(), refine).points
        return np.sum(np.abs(np.hypot(*(points - 50).T) - 5) < 1e-6)

    assert on_arc(2) / on_arc(1) == pytest.approx(2, rel=0.1)


def test_a_hub_off_its_fit_is_named():
    bodies = tube(0, 50, 0, 100), tube(50, 70, 0, 30)
    with pytest.raises(MeshError, match="tube does not run along"):
        build_mesh(Assembly(bodies, (PressFit(1, 50, ((0, 60),)),)))


def test_any_thread_gives_the_same_mesh():
    with ThreadPoolExecutor(3) as pool:
        first, *others = pool.map(build_mesh, [shaft_with_hub()] * 3)
    assert all(np.array_equal(first.points, other.points) for other in others)


def test_a_callers_gmsh_session_is_left_alone():
    gmsh.initialize(interruptible=False)
    try:
        gmsh.model.add("theirs")
        build_mesh(shaft_with_hub())
        assert gmsh.model.getCurrent() == "theirs"
        assert gmsh.option.getNumber("Mesh.ElementOrder") == 1
    finally:
        gmsh.finalize()


def test_a_callers_gmsh_options_do_not_reach_the_mesh():
    theirs = {"Mesh.MeshSizeMin": 1 / 0.03, "Mesh.MeshSizeFromCurvature": 90, "Mesh.RandomSeed": 7}
    theirs |= {"Mesh.SecondOrderLinear": 1, "Geometry.Tolerance": 0.01}
    alone = build_mesh(shaft_with_hub())
    gmsh.initialize(interruptible=False)
    try:
        for name, value in theirs.items():
            gmsh.option.setNumber(name, value)
        gmsh.option.setString("Geometry.OCCTargetUnit", "M")
        assert np.array_equal(build_mesh(shaft_with_hub()).points, alone.points)
        assert {name: gmsh.option.getNumber(name) for name in theirs} == theirs
        assert gmsh.option.getString("Geometry.OCCTargetUnit") == "M"
    finally:
        gmsh.finalize()


def test_a_missing_library_names_its_package(monkeypatch):
    real = builtins.__import__

    def without_glu(name, *arguments):
        if name == "gmsh":
            raise OSError("libGLU.so.1: cannot open shared object file")
        return real(name, *arguments)

    monkeypatch.setattr(builtins, "__import__", without_glu)
    with pytest.raises(MeshError, match="in the package libglu1-mesa"):
        build_mesh(shaft_with_hub())


@pytest.mark.skipif(sys.platform == "win32", reason="it has no SIGPIPE")
def test_meshing_leaves_the_signal_handlers_alone():
    script = (
        "import os, signal\n"
        "from fea.meshing import build_mesh\n"
        "from tests.fea.shapes import shaft_with_hub\n"
        "signal.signal(signal.SIGTERM, lambda *_: print('caught'))\n"
        "build_mesh(shaft_with_hub())\n"
        "os.kill(os.getpid(), signal.SIGPIPE)\n"
        "os.kill(os.getpid(), signal.SIGTERM)\n"
    )
    root = Path(__file__).parents[2]
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root).split() == [b"caught"]

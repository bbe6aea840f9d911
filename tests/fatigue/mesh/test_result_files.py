"""Result files, against the closed form that data/bars.inp describes."""

import shutil
import subprocess
import sys
from pathlib import Path

import meshio
import numpy as np
import pytest
from pytest import approx

from fatigue.mesh.reading import read_mesh
from fatigue.mesh.stress_mesh import MeshFileError

DATA = Path(__file__).parent / "data"
AXES = np.array([[3, -6, 2], [6, 2, -3], [2, 3, 6]]) / 7
PULL = np.array([4, 9, 36, 6, 18, 12]) / 49  # c ⊗ c as xx, yy, zz, xy, yz, zx
WRITTEN = {
    "vtk": [0, 1, 2, 3, 4, 5],
    "abaqus": [0, 1, 2, 3, 5, 4],
    "voigt": [0, 1, 2, 4, 5, 3],
    "upper": [0, 3, 5, 1, 4, 2],
    "S33,S22,S11,S32,S21,S13": [2, 1, 0, 4, 3, 5],
}


@pytest.fixture
def bar(block, tmp_path):
    """Writes a skew bar in tension with the arrays that `fields` makes of its stress."""

    def write(name, fields, kind="brick"):
        points, cells = block(kind, (2, 2, 8), lambda unit: unit * [10, 10, 80] @ AXES)
        stress = np.tile(100 * PULL, (len(points), 1))
        meshio.write(tmp_path / name, meshio.Mesh(points, cells, point_data=fields(stress)))
        return tmp_path / name

    return write


def check_bars(mesh):
    a, b, _ = AXES @ mesh.points.T
    assert list(mesh.stress) == ["step1", "step2"]
    assert mesh.stress["step1"] == approx(np.outer(np.full(len(a), 100), PULL), abs=0.01)
    assert mesh.stress["step2"] == approx(np.outer(100 + 60 * a * (b < 50), PULL), abs=0.3)


def test_calculix_stress_is_the_closed_form():
    check_bars(read_mesh(DATA / "bars.frd"))


def test_calculix_elements_come_back_as_the_deck_has_them():
    """The deck's node order is Abaqus's, which for these elements is VTK's."""
    mesh = read_mesh(DATA / "bars.frd")
    text = (DATA / "bars.inp").read_text().replace(",\n", ", ").partition("*MATERIAL")[0]
    lines = [line for part in text.split("*ELEMENT")[1:] for line in part.splitlines()[1:]]
    written = sorted([int(word) for word in line.split(",")[1:]] for line in lines)
    assert sorted(r for c in mesh.cells.values() for r in mesh.node_numbers[c].tolist()) == written
    assert len(mesh.cells) == 6


@pytest.mark.skipif(not shutil.which("ccx"), reason="needs CalculiX")
def test_binary_frd(tmp_path):
    deck = (DATA / "bars.inp").read_text().replace("*EL FILE", "*NODE OUTPUT\nU\n*ELEMENT OUTPUT")
    (tmp_path / "bars.inp").write_text(deck)
    subprocess.run(["ccx", "bars"], cwd=tmp_path, check=True, capture_output=True)
    assert b"\0" in (tmp_path / "bars.frd").read_bytes()
    check_bars(read_mesh(tmp_path / "bars.frd"))


def test_frd_with_windows_line_ends(tmp_path):
    (tmp_path / "a.FRD").write_bytes((DATA / "bars.frd").read_bytes().replace(b"\n", b"\r\n"))
    check_bars(read_mesh(tmp_path / "a.FRD"))


def test_earlier_results_of_a_step_are_numbered(tmp_path):
    lines = (DATA / "bars.frd").read_text().splitlines()
    lines = [line.rstrip()[:-1] + "1" if "1PSTEP" in line else line for line in lines]
    (tmp_path / "a.frd").write_text("\n".join(lines))
    assert list(read_mesh(tmp_path / "a.frd").stress) == ["step1.1", "step1"]


@pytest.mark.parametrize("suffix", ["vtu", "xdmf"])
@pytest.mark.parametrize("order", WRITTEN)
def test_each_order_of_components(bar, suffix, order):
    mesh = read_mesh(bar(f"a.{suffix}", lambda s: {"S": s[:, WRITTEN[order]]}), order=order)
    assert (mesh.stress["S"][0], mesh.warnings) == (approx(100 * PULL), ())


def test_an_unnamed_order_is_never_guessed_and_a_wrong_one_is_noticed(bar):
    file = bar("a.vtu", lambda stress: {"S": stress[:, WRITTEN["abaqus"]]})
    with pytest.raises(MeshFileError, match=r"a\.vtu: .* does not name the six components of 'S'"):
        read_mesh(file)
    assert "may be abaqus, not vtk" in read_mesh(file, order="vtk").warnings[0]
    with pytest.raises(ValueError, match="must be one of"):
        read_mesh(file, order="xx,yy,zz,xy,xy,yz")


def test_components_that_name_themselves_need_no_order(bar):
    names = ["S11", "S22", "S33", "S12", "S13", "S23"]

    def fields(stress):
        written = stress[:, WRITTEN["abaqus"]]
        nine = stress[:, [0, 3, 5, 3, 1, 4, 5, 4, 2]]
        gradient = nine * np.tri(3).ravel()
        return {"six": written, "nine": nine, "gradient": gradient} | dict(
            zip(names, written.T, strict=True)
        )

    file = bar("a.vtu", fields)
    labels = " ".join(f'ComponentName{i}="{name}"' for i, name in enumerate(names))
    file.write_text(file.read_text().replace('Name="six"', f'Name="six" {labels}'))
    stress = read_mesh(file).stress
    assert set(stress) == {"six", "nine", "S"}
    assert [values[0] for values in stress.values()] == [approx(100 * PULL)] * 3


def test_a_vtu_that_vtk_wrote(tmp_path, block, kind):
    import pyvista

    points, cells = block(kind, (1, 1, 2))
    ((name, nodes),) = cells.items()
    code = meshio._vtk_common.meshio_to_vtk_type[name]
    rows = np.column_stack([np.full(len(nodes), nodes.shape[1]), nodes])
    grid = pyvista.UnstructuredGrid(rows.ravel(), [code] * len(nodes), points)
    grid["S"] = np.tile(PULL[::-1], (len(points), 1))
    for index, label in enumerate(["ZX", "YZ", "XY", "ZZ", "YY", "XX"]):
        grid.GetPointData().GetArray("S").SetComponentName(index, label)
    grid.save(tmp_path / "a.vtu")
    mesh = read_mesh(tmp_path / "a.vtu")
    assert (mesh.stress["S"][0], mesh.cells[name].shape) == (approx(PULL), nodes.shape)


def test_an_xdmf_time_series(block, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    points, cells = block("tetra10", (1, 1, 1))
    with meshio.xdmf.TimeSeriesWriter("a.xdmf") as writer:
        writer.write_points_cells(points, cells)
        for time in (1, 2):
            writer.write_data(time, point_data={"S": np.tile(time * PULL, (len(points), 1))})
    assert read_mesh("a.xdmf", order="vtk").stress["S.2"][0] == approx(2 * PULL)


def test_a_file_for_each_load_case(bar):
    files = [bar(f"{name}.vtu", lambda stress: {"S": stress}) for name in ("pull", "bend")]
    assert list(read_mesh(files, order="vtk").stress) == ["pull", "bend"]
    other = bar("other.vtu", lambda stress: {"S": stress}, "brick20")
    with pytest.raises(MeshFileError, match=r"other\.vtu: its nodes are not those of"):
        read_mesh([*files, other], order="vtk")


@pytest.mark.parametrize("suffix", ["frd", "vtu", "xdmf"])
def test_a_file_cut_anywhere_is_refused_by_name(bar, tmp_path, suffix, capsys):
    whole = DATA / "bars.frd" if suffix == "frd" else bar(f"a.{suffix}", lambda s: {"S": s})
    data, cut = whole.read_bytes(), tmp_path / f"cut.{suffix}"
    for length in np.linspace(0, len(data) - 6, 60).astype(int):
        cut.write_bytes(data[:length])
        with pytest.raises(MeshFileError, match=rf"cut\.{suffix}: "):
            read_mesh(cut, order="vtk")
    assert capsys.readouterr() == ("", "")


def test_wrong_files(bar, tmp_path):
    frd = (DATA / "bars.frd").read_text()
    (tmp_path / "deck.frd").write_text((DATA / "bars.inp").read_text())
    (tmp_path / "strain.frd").write_text(frd.replace("STRESS  ", "TOSTRAIN"))
    (tmp_path / "damaged.frd").write_text(frd.replace("E+01", "E+0x", 1))
    shell = meshio.Mesh(np.eye(3), {"triangle": [[0, 1, 2]]}, point_data={"S": np.ones((3, 6))})
    meshio.write(tmp_path / "shell.vtu", shell)
    bar("mises.vtu", lambda stress: {"mises": stress[:, 0]})
    bar("alone.xdmf", lambda stress: {"S": stress}).with_suffix(".h5").unlink()
    for name, message in {
        "deck.frd": "not a CalculiX FRD file",
        "strain.frd": r"no stress. Ask for S under \*EL FILE",
        "damaged.frd": "the block of nodes is damaged",
        "shell.vtu": "no solid elements",
        "mises.vtu": "The point arrays are: mises",
        "alone.xdmf": r"keep its \.h5 file",
        "absent.vtu": "No such file",
        "job.odb": "an Abaqus output database, and a result file must end in",
    }.items():
        with pytest.raises(MeshFileError, match=f"{name}: .*{message}"):
            read_mesh(tmp_path / name, order="vtk")


def test_nothing_heavy_is_imported_until_a_file_needs_it():
    code = (
        "import sys, fatigue.mesh.reading, fatigue.mesh.writing;"
        "assert not {'meshio', 'gmsh', 'vtkmodules', 'h5py'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)

"""`axlelife meshlife` on CalculiX's bars: 100 MPa of tension, and bending of 300 MPa on top."""

import json
from pathlib import Path

import meshio
import numpy as np
import openpyxl
import pytest
from pytest import approx

BARS = Path(__file__).parents[3] / "fatigue" / "mesh" / "data" / "bars.frd"
ON_TENSION = "--constant", "STEP1", "--cumulative"
# EA4T by a separate Neuber and Morrow calculation, for elastic ±300 and 100 ± 300 MPa.
REVERSED, WITH_MEAN = 785_400, 421_900


@pytest.fixture
def meshlife(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    return lambda *options: cli("meshlife", BARS, "--material", "EA4T", *options)


def test_channels_from_csv_and_xlsx_on_a_constant_case(meshlife):
    Path("load.csv").write_text("time;bend\n0,0;1,0\n0,5;-1,0\n")
    book = openpyxl.Workbook()
    for row in (["step2"], [1], [0.5], [-1]):
        book.active.append(row)
    book.save("load.xlsx")
    for channels in (["load.csv", "--column", "step2=bend"], ["load.xlsx"]):
        result = json.loads(meshlife(*ON_TENSION, "--channels", *channels, "--json").out)
        assert result["repeats"] == approx(WITH_MEAN, rel=0.02)
    written = meshio.read("bars-life.vtu").point_data
    assert 10 ** written["log_life"].min() == approx(result["repeats"])
    assert written["node"][written["hot_spot"] == 1] == [result["hot_spots"][0]["node"]]


def test_a_sequence_in_another_unit_and_a_region(meshlife):
    options = "--sequence", "step1,-step1", "--unit", "N/mm2", "--within", "x=90:", "--json"
    assert json.loads(meshlife(*options).out)["repeats"] is None
    result = json.loads(meshlife(*options, "--unit", "ksi", "--criterion", "stress-life").out)
    assert result["static_failure"] and "give --unit" in result["warnings"][-1]
    assert result["hot_spots"][0]["explanation"]["peak_stress"] == approx(689.5, rel=1e-3)
    assert np.min([spot["position"][0] for spot in result["hot_spots"]]) >= 90


def test_the_summary_ranks_and_explains(meshlife):
    Path("load.csv").write_text("step1\n3\n-3\n")
    done = meshlife("--channels", "load.csv", "--explain", "--hot-spots", "9")
    assert float(done.out.split()[1].replace(",", "")) == approx(REVERSED, rel=0.005)
    assert done.out.count("300 MPa") == 7  # a spot on each bar
    assert "no channel drives these load cases: step2" in done.err


def test_only_its_own_earlier_file_is_replaced(meshlife):
    Path("motion.vtu").write_text("<VTKFile/>")
    assert "did not write it" in meshlife("--sequence", "0,step2", "-o", "motion.vtu").err
    assert Path("motion.vtu").read_text() == "<VTKFile/>"
    assert [meshlife("--sequence", "0,step2").status for _ in range(2)] == [0, 0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "The load cases are: step1, step2"),
        (["--sequence", "0,step3"], "there is no load case 'step3'"),
        (["--sequence", "step2"], "the load never changes"),
        (["--sequence", "0,step2", "--cumulative"], "--cumulative needs --constant"),
        (["--sequence", "0,step2", "--within", "r=1:2"], "--within takes limits"),
        (["--sequence", "0,step2", "--unit", "kg"], "cannot be converted"),
        (["--sequence", "0,step2", "-o", "life.csv"], "must end in .vtu"),
        (["--sequence", "0,step2", "-o", "absent/life.vtu"], "cannot be written"),
        (["--sequence", "0,step2", "--torsion-limit", "200"], "is for the criterion findley"),
    ],
)
def test_refusals(meshlife, options, message):
    done = meshlife(*options)
    assert (done.status, done.out) == (2, "")
    assert message in done.err

import csv

import pytest

from axlelife.tools.study.file import read_study
from axlelife.tools.study.sweep_file import SweepFile


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def study_file(tmp_path):
    def write(text, name="study.toml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return name

    return write


@pytest.fixture
def sweep_file(study_file):
    return lambda text: read_study(SweepFile, study_file(text))


@pytest.fixture
def rows(tmp_path):
    def read(folder, name="sweep.csv"):
        with (tmp_path / folder / name).open(encoding="utf-8") as table:
            return list(csv.DictReader(table))

    return read


@pytest.fixture
def fit_study(sweep_file, tmp_path):
    """Two shapes, rolled on a coarse mesh, of a steel in a file. One friction lets the fit go."""
    (tmp_path / "steel.toml").write_text('based_on = "EA1T"\n')
    return sweep_file(f"""
        case = "freight"
        [set]
        axle.material = "{(tmp_path / "steel.toml").as_posix()}"
        fe = {{ refine = 0.4, sectors = 8, revolutions = 1 }}
        [[vary]]
        key = "wheels.friction"
        values = [0.1, 0.01, 0.15, 0.2]
        [[vary]]
        key = "axle.segments.wheel seat.fillet"
        values = [40, 60]
    """)

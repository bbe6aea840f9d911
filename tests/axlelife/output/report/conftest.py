"""Coarse runs that the tests of the report and of the field files share."""

from dataclasses import dataclass
from pathlib import Path

import pytest

from axlelife.common.progress import silent
from axlelife.input.case.loader import load
from axlelife.output.run_files import painter_for, write_run
from axlelife.pipeline import Analysis, analyse
from axlelife.results import Results

COARSE = {"fe.refine": 0.4, "fe.sectors": 12}


@dataclass
class Written:
    analysis: Analysis
    results: Results
    folder: Path

    @property
    def html(self):
        return (self.folder / "report.html").read_text(encoding="utf-8")


@pytest.fixture(scope="session")
def written(tmp_path_factory):
    """written("freight", {"fe.model": "3d"}) runs a case on a coarse mesh, and writes its files."""

    def write(case, overrides=None):
        with_axle = load(case).axle is not None
        analysis = analyse(load(case, overrides=(COARSE if with_axle else {}) | (overrides or {})))
        folder = tmp_path_factory.mktemp("run")
        with painter_for(analysis.case) as painter:
            return Written(analysis, write_run(analysis, folder, painter, silent), folder)

    return write


@pytest.fixture(scope="session")
def freight(written):
    return written("freight")


@pytest.fixture
def no_opengl(monkeypatch):
    """VTK may use X alone, and there is no X server."""
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.setenv("VTK_DEFAULT_OPENGL_WINDOW", "vtkXOpenGLRenderWindow")

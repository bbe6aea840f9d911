import shutil
import subprocess
import sys

import pytest

from axlelife.tools.view import Viewer


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_error_says_what_to_do(cli, freight, no_opengl):
    finished = cli("view", freight.folder)
    assert finished.status == 2
    assert "no display" in finished.err and "wheelset.pvd" in finished.err


@pytest.mark.parametrize(
    ("options", "choice"), [(["--step", "x"], "braking"), (["--field", "x"], "log_life")]
)
def test_an_unknown_choice_lists_the_known_ones(cli, freight, options, choice):
    finished = cli("view", freight.folder, *options)
    assert finished.status == 2 and choice in finished.err


def test_folders_without_fields_are_refused(cli, written, tmp_path):
    assert "no fields to show" in cli("view", written("crack-table").folder).err
    assert "axlelife run" in cli("view", tmp_path).err


def test_colours_are_scaled_by_the_axle_clear_of_seat_edges(freight):
    viewer = Viewer(freight.folder, step=None, field="von_mises")
    colouring = viewer.colouring()
    peak = max(notch.von_mises for notch in freight.results.fe.steps["braking"].notches)
    assert viewer.step == "braking"
    assert colouring.limits[1] == pytest.approx(peak, rel=0.03)
    assert colouring.values.max() > 1.2 * peak


WINDOW = """
import sys, pathlib, pyvista
from axlelife.tools.view import Viewer
viewer = Viewer(pathlib.Path(sys.argv[1]), step="fit", field="von_mises")
plotter = pyvista.Plotter(window_size=[300, 200])
viewer.attach(plotter)
plotter.show(interactive_update=True)
keys = plotter.iren.interactor
for key in ["Down"] * 10 + ["Right", "h"]:
    keys.SetKeySym(key)
    keys.KeyPressEvent()
print(viewer.step, viewer.field, plotter.bounds.z_max)
"""


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs Xvfb")
def test_keys_change_step_field_and_hubs_in_a_window(freight):
    command = ["xvfb-run", "-a", sys.executable, "-c", WINDOW, freight.folder]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.stdout.split() == ["motion", "stress_yy", "100.0"], done.stderr

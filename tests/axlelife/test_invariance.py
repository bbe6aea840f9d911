"""Changes to a case that must change no life. The examples are seeded."""

import csv

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import fatigue
from tests.axlelife import quick
from tests.axlelife.quick import PARIS, other_lives, sine, three_lives, write_table

AMPLITUDES = st.lists(st.integers(90, 190), min_size=3, max_size=12).map(lambda a: [200, *a])
GAUGE_Y = st.integers(-560, 560)
FEW = settings(max_examples=4)
ALL_STAGES = {"service": {}, "crack": {"law": PARIS, "initial_depths": [20]}}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("tables")


def uneven_axle(sign):
    """Freight, with another body fillet on each side, a mass and a rough zone. −1 mirrors it."""
    half = [s.model_dump(exclude_unset=True) for s in quick.load("freight").axle.segments]
    shapes = [*half[:3], half[3] | {"length": 1306}, *half[2::-1]]
    fillets = [15, 25, 40, 60, 25, 15][::sign]
    segments = [s | {"fillet": r} for s, r in zip(shapes, [*fillets, []], strict=True)]
    return {
        "axle.mirror": False,
        "axle.segments": segments,
        "sections": [],
        "loads.unsprung": [{"y": sign * 300, "mass": 400}],
        "surface": [{"y": sorted([sign * 500, sign * 650]), "roughness": 40}],
    }


@pytest.mark.slow
@FEW
@given(AMPLITUDES, GAUGE_Y)
def test_mirroring_the_axle_and_its_gauge_changes_no_life(folder, amplitudes, y):
    file = write_table(folder / "gauge.csv", "stress [MPa]", sine(amplitudes))
    lives = [
        three_lives(
            quick.run(
                "freight",
                ALL_STAGES,
                uneven_axle(sign),
                {"duty": {"signal": file, "gauge_y": sign * y}},
            )
        )
        for sign in (1, -1)
    ]
    # The two meshes are not each other's image. 3% of a life is 0.3% of the stress.
    assert lives[0] == approx(lives[1], rel=0.03)


@FEW
@given(AMPLITUDES, GAUGE_Y)
def test_mirroring_the_gauge_of_a_symmetric_axle_changes_no_life(folder, amplitudes, y):
    file = write_table(folder / "spectrum.csv", "amplitude,cycles", amplitudes, 1000)
    left, right = ({"duty": {"spectrum": file, "gauge_y": each}} for each in (y, -y))
    assert three_lives(quick.run("freight", ALL_STAGES, left)) == three_lives(
        quick.run("freight", ALL_STAGES, right)
    )


@FEW
@given(
    AMPLITUDES,
    st.sampled_from([("ksi", 6.894757293), ("µm/m", 0.206), ("%", 2060), ("kPa", 1e-3)]),
    st.sampled_from([("m", 1e3), ("in", 25.4)]),
)
def test_other_units_change_no_life(folder, amplitudes, stress, length):
    def lives(stress, length, distance):
        file = write_table(folder / "gauge.csv", f"s [{stress[0]}]", sine(amplitudes) / stress[1])
        duty = {"signal": file, "gauge_y": f"{-400 / length[1]} {length[0]}"}
        keys = {
            "duty": duty | {"block_distance": distance},
            "surface": {"roughness": f"{0.02 / length[1]} {length[0]}"},
            "wheels.interference": f"{0.26 / length[1]} {length[0]}",
        }
        return three_lives(quick.run("freight", ALL_STAGES, keys))

    assert lives(stress, length, "30 m") == approx(lives(("MPa", 1), ("mm", 1), 0.03), rel=1e-6)


@FEW
@given(AMPLITUDES, GAUGE_Y, st.floats(0, 8))
def test_a_signal_has_the_lives_of_its_own_rainflow_spectrum(folder, amplitudes, y, noise):
    signal = sine(amplitudes) + np.random.default_rng(1).normal(0, noise, 24 * len(amplitudes))
    cycles = fatigue.rainflow(signal, repeat=True)
    files = {
        "signal": write_table(folder / "gauge.csv", "stress [MPa]", signal),
        "spectrum": write_table(
            folder / "counted.csv", "amplitude,cycles", cycles.range / 2, cycles.count
        ),
    }
    measured, counted = (
        quick.run("freight", ALL_STAGES, {"duty": {key: file, "gauge_y": y, "block_distance": 1}})
        for key, file in files.items()
    )
    assert other_lives(measured) == approx(other_lives(counted), rel=1e-9)


@pytest.mark.slow
@settings(max_examples=2)
@given(st.lists(st.integers(80, 140), min_size=2, max_size=2, unique=True), st.integers(2, 60))
def test_a_sweep_responds_as_single_runs_do(tmp_path_factory, percents, roughness):
    from axlelife.tools.study.sweep import sweep
    from axlelife.tools.study.sweep_file import sweep_from_flags

    out, scales = tmp_path_factory.mktemp("sweep"), [percent / 100 for percent in percents]
    keys = {"surface": {"roughness": roughness}, "crack.initial_depths": [2]}
    vary = ["duty.load_scale={},{}".format(*scales)]
    study = sweep_from_flags(str(quick.CASES / "one-duty.toml"), vary, None)
    sweep(study, out, overrides=quick.COARSE | keys, workers=1)
    with (out / "sweep.csv").open(encoding="utf-8-sig") as table:
        for row, scale in zip(csv.DictReader(table), scales, strict=True):
            single = quick.run("one-duty.toml", keys, {"duty.load_scale": scale})
            swept = [row[f"{name}_life_km"] for name in ("duty", "service", "residual")]
            assert [*map(float, swept)] == approx(three_lives(single), rel=1e-8)
            assert float(row["en_safety"]) == approx(single.en.safety, rel=1e-8)

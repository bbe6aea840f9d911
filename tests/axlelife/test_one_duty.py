"""[duty] drives every life, and says the same as the older keys."""

import math

import numpy as np
import pytest
from pytest import approx

import axlelife
from axlelife.input.case.bundled import RELEASED_WITH
from axlelife.input.case.older_keys import DUTY_KEYS, SURFACE_KEYS, given_keys
from tests.axlelife import quick
from tests.axlelife.quick import ALL_STAGES, CASES, ROLLED, sine, three_lives

KM = 2 * math.pi * 460e-6  # a revolution of the freight wheel
P1, P2, Y1, Y2 = 161.32, 101.42, 63.06, 31.53  # kN, in the freight paper
MID_AXLE = 103.77  # MPa, by beam theory under those
SPECTRUM = str(CASES / "spectrum.csv")


@pytest.fixture
def table(tmp_path):
    return lambda heading, *columns: quick.write_table(tmp_path / "table.csv", heading, *columns)


@pytest.mark.slow
def test_one_duty_gives_the_lives_of_three_descriptions():
    one, three = (quick.run(f"{name}.toml") for name in ("one-duty", "three-descriptions"))
    assert one.service.km == approx(three.service.km, rel=0.02)
    assert [life.km for life in one.crack.lives] == approx(
        [life.km for life in three.crack.lives], rel=0.05
    )
    assert one.fatigue["duty"].km == approx(three.fatigue["mixed"].km, rel=0.1)
    assert one.fatigue["duty"].design_km == one.service.target_km == 3e6
    assert not any("more than once" in text for text in one.warnings)
    assert "by fatigue.blocks, service.spectrum, crack.spectrum" in three.warnings[0]


@pytest.mark.parametrize("kind", ["amplitudes", "signal", "forces", "blocks", "overload"])
def test_every_kind_of_loading_gives_the_lives_of_the_same_load_factors(kind, table):
    """One revolution in five at 1.68 times the loads of step motion, and the others at 1.4."""
    factors, cycles = np.array([1.68, 1.4]), np.array([40, 160])
    spectrum = {"spectrum": table("factor,cycles", factors, cycles)}
    expected = three_lives(quick.run("freight", ALL_STAGES, {"duty": spectrum}))
    if kind == "amplitudes":
        duty = {"spectrum": table("amplitude,cycles", MID_AXLE * factors, cycles), "gauge_y": 0}
    elif kind == "signal":
        strain = sine(MID_AXLE * np.repeat(factors, cycles)) / 206_000
        duty = {"signal": table("gauge", 40 + 1e6 * strain), "unit": "µm/m", "gauge_y": 0}
    elif kind == "forces":
        forces = (force * np.repeat(factors, 2) for force in (P1, P2, Y1, Y2))
        file = table("position,P1 [kN],P2 [kN],Y1 [kN],Y2 [kN]", [0, 40, 40, 200], *forces)
        duty = {"forces": file, "block_distance": 200 * KM}
    elif kind == "blocks":
        curve = {"kind": "curve", "heavy_side": "left"}
        pairs = zip(factors.tolist(), (cycles * KM).tolist(), strict=True)
        duty = {"blocks": [curve | {"vertical": k, "lateral": k, "distance": d} for k, d in pairs]}
    else:
        duty = {"overload": {"factor": 1.2, "every": 5}, "load_scale": 1.4}
    found = three_lives(quick.run("freight", ALL_STAGES, {"duty": duty}))
    assert max(expected) < 1e5
    # A life goes with about the tenth power of the load, so this is 0.4% of the stress.
    assert found == approx(expected, rel=0.04)


def test_straight_running_bends_each_place_by_its_own_moment():
    """Without lateral forces, the moment between the wheels is (P1 + P2)/2 × (b − s)."""
    duty = {"blocks": [{"kind": "straight", "distance": 1}]}
    service = quick.run("freight", {"service": {}, "duty": duty}).service
    body = next(place for place in service.places if place.name == "right body fillet")
    by_hand = (P1 + P2) / 2 * 1e3 * 250 / (math.pi * 175**3 / 32)
    assert body.levels[0].amplitude == approx(by_hand, rel=1e-3)


@pytest.mark.slow
def test_levels_between_the_solved_loads_have_the_life_of_a_solution_at_each(table):
    factors, cycles = [1.7, 1.55, 1.4, 1.2, 1.0, 0.7], [1, 10, 100, 1000, 5000, 20_000]
    curve = {"kind": "curve", "heavy_side": "left"}
    blocks = [
        curve | {"vertical": k, "lateral": k, "distance": n * KM}
        for k, n in zip(factors, cycles, strict=True)
    ]
    duties = {"spectrum": table("factor,cycles", factors, cycles)}, {"blocks": blocks}
    few, each = (quick.run("freight", ROLLED, {"duty": d}).fatigue["duty"] for d in duties)
    assert few.km == approx(each.km, rel=0.05)


@pytest.mark.parametrize("newer", [True, False])
def test_a_gauge_gives_the_same_life_on_either_side_of_a_symmetric_axle(newer, table):
    file, lives = table("stress [MPa]", sine([170] * 20)), []
    for y in (-450, 450):
        keys = {"duty": {"signal": file, "gauge_y": y}}
        if not newer:
            keys = {"fatigue.signals": [{"name": "duty", "gauge": file, "y": y}]}
        lives.append(quick.run("freight", keys).fatigue["duty"].km)
    assert lives[0] == lives[1] < 1e4


def test_the_axles_modulus_is_that_of_every_stage(table, tmp_path):
    (tmp_path / "steel.toml").write_text('based_on = "EA1T"\nyoungs_modulus = 215000\n')
    duty = {"duty": {"signal": table("strain [µm/m]", sine([800] * 20)), "gauge_y": 0}}
    in_case = {"axle.youngs_modulus": 215_000}
    in_file = {"axle.youngs_modulus": None, "axle.material": str(tmp_path / "steel.toml")}
    first, second = (quick.run("freight", ALL_STAGES, duty, steel) for steel in (in_case, in_file))
    assert three_lives(first) == three_lives(second)
    assert [c.value for c in first.constants if "youngs_modulus" in c.name] == [215_000]
    older = {"service": {"signal": duty["duty"]["signal"]}}
    assert quick.run("freight", older, in_case).service.km == approx(first.service.km)


def test_the_masses_follow_the_density(tmp_path):
    (tmp_path / "light.toml").write_text('based_on = "EA1T"\ndensity = 4500\n')
    keys = {"fe.enabled": False, "loads.wheelset_mass": None}
    steel, light = (
        quick.run("freight", keys, {"axle.material": name}).en.axle_load - 21_426
        for name in ("EA1T", str(tmp_path / "light.toml"))
    )
    assert light / steel == approx(4500 / 7850)


def test_residual_life_has_one_meaning(cli, tmp_path):
    results = axlelife.run(axlelife.load("crack-table"))
    cli("sweep", "crack-table", "--vary", "wheels.radius=420,460", "--workers=1", "-o", tmp_path)
    heading, row, _ = (tmp_path / "sweep.csv").read_text(encoding="utf-8-sig").splitlines()
    swept = float(dict(zip(heading.split(","), row.split(","), strict=False))["residual_life_km"])
    assert swept == approx(results.crack.residual.km) == approx(6.016 * 1909.1, rel=0.005)
    assert "11,500 km from a crack of 5 mm" in results.findings[0].text


@pytest.mark.parametrize(
    ("case", "keys", "topic"),
    [("residual-life", {}, "Residual life"), ("one-duty.toml", {"crack": None}, "Service life")],
)
def test_a_stage_that_needs_the_finite_elements_is_skipped_without_them(case, keys, topic):
    results = quick.run(case, keys, {"fe.enabled": False})
    assert (results.verdict, results.passed, results.crack) == ("incomplete", True, None)
    skipped = next(finding for finding in results.findings if finding.topic == topic)
    assert skipped.incomplete and "fe.enabled" in skipped.text


@pytest.mark.parametrize("key", ["crack.spectrum", "duty.spectrum"])
def test_stresses_without_headings_are_not_taken_as_load_factors(key, tmp_path):
    (tmp_path / "levels.csv").write_text("120,10\n80,1000\n50,100000\n")
    with pytest.raises(axlelife.InputError, match="in MPa"):
        axlelife.run(axlelife.load("crack-table", overrides={key: str(tmp_path / "levels.csv")}))


@pytest.mark.parametrize("column", ["amplitude", "cycles"])
@pytest.mark.parametrize("key", ["duty", "service", "fatigue.signals"])
def test_a_histogram_is_refused_as_a_signal(key, column):
    file = {"file": SPECTRUM, "column": column}
    value = [{"gauge": file, "y": -500}] if key == "fatigue.signals" else {"signal": file}
    with pytest.raises(axlelife.InputError, match="histogram"):
        quick.run("wagon.toml", {key: value})


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"crack.load_scale": 0.4}, r"crack.load_scale: \[duty\] gives the loading too"),
        ({"service.gauge_y": 0}, "service.gauge_y"),
        ({"fatigue.overload": {"factor": 2, "every": 5}}, "fatigue.overload"),
        ({"fatigue.design_cycles": 1e9}, "gives the design life too"),
        ({"service.target_life": 5e6}, "gives the design life too"),
        ({"surface": {"roughness": 6.3}, "service.roughness": 10}, "gives the roughness too"),
        ({"surface": {"roughness": 6.3}, "fatigue.surface_factor": 0.9}, "the roughness too"),
        ({"duty.signal": SPECTRUM}, "one loading, not spectrum and signal"),
        ({"duty.unit": "MPa"}, "unit acts only with signal"),
        ({"duty.spectrum": str(CASES / "spectrum-factors.csv")}, "need no gauge"),
        ({"duty.gauge_y": -750}, "under a hub"),
        ({"duty.gauge_y": -651.8}, "at a hub's edge"),
    ],
)
def test_what_is_said_twice_or_cannot_act_is_refused(keys, words):
    with pytest.raises(axlelife.InputError, match=words):
        quick.run("one-duty.toml", keys)


def test_an_older_key_may_repeat_the_duty():
    same = {"service.spectrum": SPECTRUM, "service.target_life": "3000000 km"}
    twice, once = (quick.run("one-duty.toml", keys, {"crack": None}) for keys in (same, {}))
    assert twice.service == once.service


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"fatigue.design_distance": 1e6}, "the design life is given twice"),
        ({"service.material": "EA4T"}, "the steel is given twice"),
        ({"service.roughness": 6, "fatigue.surface_factor": 0.8}, "the finish is given twice"),
    ],
)
def test_older_keys_that_disagree_are_warned_of(keys, words):
    results = quick.run("three-descriptions.toml", keys, {"fe.enabled": False})
    assert any(words in text for text in results.warnings)


@pytest.mark.parametrize("name", RELEASED_WITH)
def test_bundled_cases_use_the_newer_keys_and_still_take_the_older(name):
    assert not given_keys(axlelife.load(name), DUTY_KEYS | SURFACE_KEYS)
    key = f"{RELEASED_WITH[name]}.load_scale"
    case = axlelife.load(name, overrides={key: 0.5})
    assert case.duty is None and len(given_keys(case, DUTY_KEYS)) > 1

"""[[surface]] reaches every life, in its own zone only."""

import pytest
from pytest import approx

import axlelife
from axlelife.wheelset.setup import Setup
from tests.axlelife import quick
from tests.axlelife.quick import ALL_STAGES, CASES, three_lives

ROLLED_LAYER = str(CASES / "rolled.csv")
LOADED = ALL_STAGES | {"duty": {"load_scale": 1.4}}
# DIN 743's 1 − 0.22 lg Rz (lg(Rm/20) − 1), worked by hand for Rm = 550 MPa.
DIN_743 = {6.3: 0.9227, 25: 0.8649, 100: 0.8067}


def run(*zones, **keys):
    return quick.run("freight", LOADED, {"surface": list(zones)}, keys)


@pytest.mark.parametrize(("rz", "factor"), DIN_743.items())
def test_roughness_is_each_methods_own_factor(rz, factor):
    results = run({"roughness": rz})
    older = run(**{"fatigue.surface_factor": factor, "service.roughness": rz})
    assert results.surface[0].strength_factor == approx(factor, abs=5e-5)
    assert three_lives(results) == approx(three_lives(older), rel=1e-3)
    assert "unchecked" in [c.status for c in results.constants if "surface factor" in c.name]


def test_roughness_stands_in_for_marins_surface_factor():
    keys = {"fe.enabled": False, "en.stress_life": {}}
    machined, rough = (
        quick.run("freight", keys, {"surface": zones}).en.stress_life[0].endurance_limit
        for zones in ([], [{"roughness": 100}])
    )
    assert rough / machined == approx(DIN_743[100] / (4.51 * 550**-0.265), rel=1e-4)


def test_tension_is_each_methods_own_mean_stress(tmp_path):
    file = quick.write_table(tmp_path / "tension.csv", "depth,stress", [0, 5], [55, 0])
    plain, results = run(), run({"residual_stress": file})
    older = run(**{"fatigue.residual_stress": 55, "crack.residual_stress": file})
    assert three_lives(results)[::2] == approx(three_lives(older)[::2])
    limits = [each.service.places[0].endurance_limit for each in (results, plain)]
    assert limits[0] / limits[1] == approx(1 - 55 / 550)  # Goodman


def test_a_rolled_surface_lengthens_every_life_with_limited_credit():
    plain, rolled = run(), run({"residual_stress": ROLLED_LAYER})
    assert all(a > b for a, b in zip(three_lives(rolled), three_lives(plain), strict=True))
    assert (rolled.surface[0].residual_stress, rolled.surface[0].mean_stress) == (-500, -110)
    assert not rolled.fatigue["motion"].static_failure


def test_a_zone_changes_no_other_place():
    plain, rough = run(), run({"on": "journal fillet", "roughness": 25})
    assert three_lives(rough) == three_lives(plain)
    journals = [each.service.places[0].lives["haibach"].km for each in (rough, plain)]
    assert journals[0] < journals[1]


def test_beside_a_rolled_fillet_the_plain_body_decides():
    results = run({"on": "body fillet", "residual_stress": ROLLED_LAYER})
    assert results.crack.residual.place.startswith("body, y = ")
    assert any(place.name.startswith("body, y = ") for place in results.service.places)


def test_a_zone_on_the_right_alone_is_loaded_as_one_on_the_left():
    left, right = (
        run({"on": f"{side} body fillet", "roughness": 100}) for side in ("left", "right")
    )
    assert three_lives(right) == approx(three_lives(left), rel=0.03)
    assert right.fatigue["motion"].y > 0


def test_the_bore_is_its_own_zone():
    def factors(*zones):
        places = run(*zones, **{"axle.bore": 90}).fatigue["motion"].places
        return [
            min(p.factor_of_strength for p in places if name in p.place)
            for name in ("bore", "body")
        ]

    (bore, body), outside, inside = (
        factors(*zones) for zones in ([], [{"roughness": 100}], [{"on": "bore", "roughness": 100}])
    )
    assert outside[0] == bore and outside[1] < 0.9 * body
    assert inside[1] == body and inside[0] < 0.9 * bore


def test_the_shorter_zone_holds_for_each_property():
    zones = [
        {"on": "body fillet", "roughness": 4},
        {"roughness": 25},
        {"on": "body", "roughness": 10, "residual_stress": ROLLED_LAYER},
    ]
    state = Setup.of(quick.load("freight", {"surface": zones})).surface
    found = [state.at(y, "fatigue") for y in (-640, 0, 900)]
    assert [(each.roughness, each.surface_stress) for each in found] == [
        (4, -500),
        (10, -500),
        (25, 0),
    ]


def test_a_zone_under_a_hub_is_warned_of():
    results = run({"y": [-780, -720], "roughness": 25})
    assert any("holds no node" in text for text in results.warnings)


@pytest.mark.parametrize(
    ("zones", "keys", "words"),
    [
        ([{"on": "bdy", "roughness": 5}], {}, "Did you mean 'body'"),
        ([{"on": "bore", "roughness": 5}], {}, "has no bore"),
        ([{"y": [2000, 2100], "roughness": 5}], {}, "off the axle"),
        ([{"y": [100, -100], "roughness": 5}], {}, "from left to right"),
        ([{"on": "body"}], {}, "has no state"),
        ([{"residual_stress": -500}], {}, "columns depth and stress"),
        ([{"roughness": 5}, {"roughness": 6}], {}, "surface.0 gives it .* too"),
        ([{"residual_stress": ROLLED_LAYER}], {"service.hardening": 1.2}, "one treatment"),
    ],
)
def test_a_faulty_zone_is_refused(zones, keys, words):
    with pytest.raises(axlelife.InputError, match=words):
        run(*zones, **keys)

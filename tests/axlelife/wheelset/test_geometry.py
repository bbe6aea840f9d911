"""Expected values are worked out from the circle's equation, or by Pappus's theorem."""

import itertools
import math

import pytest

from axlelife.common.errors import InputError
from axlelife.input.case.loader import load
from axlelife.wheelset.geometry.build import build_wheelset
from fea.profile import Arc

JOURNAL, SEAT, BODY = (f"axle.segments.{name}" for name in ("journal", "wheel seat", "body"))
RING = {"name": "ring", "interference": 0.2, "y": 0}


def freight(changes=None):
    return build_wheelset(load("freight", overrides=changes))


def notch(wheelset, name):
    return next(each for each in wheelset.notches if each.name == name)


def chord(radius, height):
    return math.sqrt(2 * radius * height - height**2)


def tangent(arc, point):
    return math.atan2(point[1] - arc.centre[1], point[0] - arc.centre[0])


def test_a_mirrored_axle_has_one_body_and_two_of_the_rest():
    wheelset = freight()
    assert [s.name for s in wheelset.segments][2:5] == [
        "left wheel seat",
        "body",
        "right wheel seat",
    ]
    assert wheelset.ends == (-1095, 1095)
    for y in (1000, 905, 850, 640):
        assert wheelset.radius_at(-y) == pytest.approx(wheelset.radius_at(y))


def test_a_large_fillet_ends_at_the_corner():
    fillet = notch(freight(), "left body fillet")
    assert fillet.arcs[0].start == (100, -653)
    assert fillet.y == pytest.approx(-653 + chord(40, 12.5))
    assert freight().radius_at(fillet.y - 24) == pytest.approx(87.5 + 40 - 32)


def test_a_small_fillet_is_a_quarter_circle_under_a_flat_shoulder():
    wheelset = freight({f"{JOURNAL}.fillet": 5})
    (arc,) = notch(wheelset, "left journal fillet").arcs
    assert (*arc.start, *arc.end) == pytest.approx((65, -903, 70, -898))
    shoulder = wheelset.surface[wheelset.surface.index(arc) + 1]
    assert (shoulder.start, shoulder.end) == (arc.end, (80, -898))
    assert wheelset.radius_at(-898) == pytest.approx(70)


@pytest.mark.parametrize(("junction", "expected"), [(None, 187.5), (184, 184)])
def test_the_arcs_of_a_compound_fillet_are_tangent(junction, expected):
    changes = {f"{SEAT}.fillet": [75, 15], f"{SEAT}.fillet_junction": junction}
    first, second = notch(freight(changes), "right body fillet").arcs
    assert (first.radius, second.radius, 2 * first.end[0]) == pytest.approx((75, 15, expected))
    assert tangent(first, first.end) == pytest.approx(tangent(second, second.start))
    assert second.end == (100, 653)


def test_a_groove_under_a_hub_parts_its_contact():
    wheelset = freight(
        {f"{SEAT}.grooves": [{"radius": 10, "depth": 2, "position": 50, "width": 4}]}
    )
    left, right = wheelset.wheels
    assert [*left.contact[0], *left.contact[1]] == pytest.approx([-841.5, -799.5, -783.5, -653])
    assert right.contact[0] == pytest.approx((653, 783.5))
    assert notch(wheelset, "right wheel seat groove").diameter == 196


def test_a_fillet_rises_from_the_bottom_of_a_groove_at_its_shoulder():
    groove = {"radius": 40, "depth": 0.5, "at": "right"}
    wheelset = freight({f"{JOURNAL}.grooves": [groove]})
    undercut = notch(wheelset, "left journal groove")
    assert [arc.radius for arc in undercut.arcs] == pytest.approx([40, 15])
    assert (undercut.y, undercut.start) == pytest.approx((-913, -913 - chord(40, 0.5)))
    assert "left journal fillet" not in [each.name for each in wheelset.notches]


def test_a_groove_on_the_middle_is_not_doubled():
    wheelset = freight({f"{BODY}.grooves": [{"radius": 20, "depth": 3, "at": "right"}]})
    assert [n.y for n in wheelset.notches if n.kind == "groove"] == [0]


def test_an_axle_written_out_equals_the_mirrored_one():
    half = [s.model_dump(exclude_defaults=True) for s in load("freight").axle.segments]
    right = [half[2] | {"fillet": 25}, half[1] | {"fillet": 15}, half[0] | {"fillet": []}]
    segments = [*half[:3], half[3] | {"length": 1306, "fillet": 40}, *right]
    assert freight({"axle.mirror": False, "axle.segments": segments}) == freight()


def test_a_wheel_by_dimensions_overhangs_as_told():
    changes = {"wheels.outline": None, "wheels.hub_length": 180, "wheels.overhang": 5}
    left, right = freight(changes).wheels
    assert sorted(y for radius, y in left.outline if radius == 100) == [-828, -648]
    assert right.contact == ((653, 828),)
    assert max(radius for radius, _ in left.outline) == 460


def test_a_hub_without_a_mass_weighs_what_its_shape_does():
    ring = freight({"hubs": [RING | {"hub_diameter": 250, "hub_length": 80}]}).hubs[2]
    assert ring.mass == pytest.approx(7.85e-6 * math.pi / 4 * (250**2 - 175**2) * 80)
    assert ring.contact == ((-40, 40),)


def test_hubs_may_touch():
    rings = [RING | {"name": name, "y": y, "hub_length": 80} for name, y in (("a", 0), ("b", 80))]
    assert [hub.name for hub in freight({"hubs": rings}).hubs[2:]] == ["a", "b"]


def test_the_motor_bogie_contour_is_closed_and_made_of_true_arcs():
    surface = build_wheelset(load("motor-bogie")).surface
    assert all(a.end == b.start for a, b in itertools.pairwise(surface))
    arcs = [curve for curve in surface if isinstance(curve, Arc)]
    assert sorted({round(math.dist(arc.end, arc.centre), 6) for arc in arcs}) == [8, 15, 25, 40, 75]


DEEP = {"radius": 5, "depth": 8}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"axle.segments.collar.fillet": 200}, "'collar fillet' is 87.2 mm long"),
        ({f"{BODY}.grooves": [DEEP | {"position": 20}]}, "overlap by"),
        ({f"{BODY}.grooves": [DEEP | {"position": 100}, DEEP | {"position": 110}]}, "knife edge"),
        ({f"{SEAT}.grooves": [DEEP | {"at": "right"}]}, "no shoulder at that end"),
        ({f"{JOURNAL}.fillet": None}, "journal.fillet: missing"),
        ({f"{BODY}.fillet": 10}, "the last segment ends at the middle"),
        ({f"{BODY}.diameter": 200}, "the same diameter"),
        ({f"{SEAT}.fillet": [75, 15], f"{SEAT}.fillet_junction": 210}, "can meet only between"),
        ({"axle.bore": 130}, "breaks through the wall at 'journal'"),
        ({"wheels.spacing": 1200}, "off its seat"),
        ({"wheels.spacing": 1310}, "off its seat|runs into"),
        ({"wheels.seat": "weel seat"}, "Did you mean 'wheel seat'"),
        ({"wheels.interference": None}, "wheels.interference: missing"),
        ({"wheels.interference_range": [0.3, 0.4]}, "hold the interference"),
        ({"wheels.radius": 420}, "rolling circle is not on the wheel"),
        ({f"{SEAT}.diameter": 190}, "must have the nominal 95 mm"),
        ({"wheels.outline": [[100, -90], [100, 90], [460, -60], [460, 60]]}, "crosses itself"),
        ({"bearings.spacing": 1720}, "off the journal"),
        ({"bearings.length": 400}, "past the axle's end"),
        ({"hubs": [RING, RING | {"name": "other", "y": 50}]}, "'other' runs into 'ring'"),
        ({"hubs": [RING, RING | {"name": "twin"}]}, "'twin' runs into 'ring'"),
        ({"hubs": [RING, RING | {"y": 300}]}, "'ring' is taken"),
        ({"hubs": [RING | {"y": 600, "hub_length": 100, "overhang": -500}]}, "hubs.ring"),
        (
            {
                "hubs": [
                    RING | {"y": 600, "outline": [[87.5, -40], [87.5, 40], [99, 40], [99, -40]]}
                ]
            },
            "runs into a shoulder",
        ),
        ({"hubs": [RING | {"y": -950, "hub_length": 40}]}, "runs into a bearing"),
        ({"hubs": [RING | {"y": None, "seat": "collar"}]}, "there are two"),
    ],
)
def test_impossible_geometry_is_refused_by_name(changes, words):
    with pytest.raises(InputError, match=words):
        freight(changes)


def test_problems_are_listed_together_and_once():
    with pytest.raises(InputError, match="has 3 problems"):
        freight({"axle.bore": 140, "wheels.radius": 420, "axle.segments.collar.fillet": 200})

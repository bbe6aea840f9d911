"""Likely mistakes are named, and one shape gets one result however it is typed."""

import pytest
from pytest import approx

from axlelife.stages.en.stage import assess
from axlelife.wheelset.geometry.build import build_wheelset
from tests.axlelife import quick

SEAT = "axle.segments.wheel seat"


def sheet(case, keys=None):
    loaded = quick.load(case, keys or {})
    return assess(loaded, build_wheelset(loaded))


@pytest.mark.parametrize("case", ["wagon.toml", "freight", "coach"])
def test_a_sound_case_gets_no_warning(case):
    assert not [text for text in sheet(case).warnings if "EN 13260 range" not in text]


@pytest.mark.parametrize(
    ("case", "keys", "words"),
    [
        ("wagon.toml", {"brake": None}, "has no brake"),
        ("coach.toml", {"hubs.outer disc.kind": None}, "outer disc is named like a disc"),
        ("coach.toml", {"hubs.0.kind": None, "hubs.0.name": "A"}, "shaped like a gear or brake"),
        ("metro-drive-forgotten.toml", {}, 'Give kind = "gear"'),
        ("wagon.toml", {"wheels.radius": 920}, "write radius = 460"),
        ("wagon.toml", {f"{SEAT}.fillet": [15, 75]}, "usually means [75, 15]"),
        (
            "wagon.toml",
            {"wheels.interference": 0.15, "wheels.interference_range": None},
            "on the diameter: 0.3",
        ),
        ("coach.toml", {"hubs.mid disc.interference": 0.12}, "mid disc: an interference of 0.12"),
        ("wagon.toml", {"axle.segments.body.diameter": 190}, "only 1.079 times"),
        ("wagon.toml", {"wheels.overhang": 0}, "does not overhang"),
        ("wagon.toml", {"wheels.overhang": -5}, "does not overhang"),
    ],
)
def test_the_likely_mistake_is_named(case, keys, words):
    assert any(words in text for text in sheet(case, keys).warnings)


def test_saying_that_there_is_none_silences_the_warning():
    assert not sheet("wagon.toml", {"brake": {"kind": "none"}}).warnings
    other = sheet("coach.toml", {"hubs.outer disc.kind": "other"})
    assert not any("has no kind" in text for text in other.warnings)


def test_a_free_groove_between_seats_has_the_bodys_limit():
    segment, groove = sheet("coach.toml"), sheet("coach-groove.toml")
    assert groove.safety == approx(segment.safety, rel=2e-3)
    assert [s.kind for s in groove.sections if "groove" in s.name] == ["body", "body"]
    given = sheet("coach-groove.toml", {f"{SEAT}.grooves.0.kind": "seat"})
    assert given.safety < 0.7 * segment.safety


@pytest.mark.parametrize("flat", [0.5, 20, 42, 44, 80])
def test_a_neck_has_the_same_safety_as_a_segment_and_as_a_groove(flat):
    length = flat + 300**0.5 + (20**2 - 8.5**2) ** 0.5  # the flanks rise by 10 and 11.5 mm
    body = {"axle.segments.body.length": 337 + 90 - length}
    segment = sheet("coach.toml", body | {"axle.segments.groove.length": length})
    keys = {f"{SEAT}.length": 180 + length, f"{SEAT}.grooves.0.width": flat}
    groove = sheet("coach-groove.toml", body | keys)
    least = [
        min(s.safety for s in each.sections if "groove" in s.name) for each in (segment, groove)
    ]
    assert least[0] == approx(least[1], rel=1e-6)

"""Properties of seeded random wheelsets: geometry, equilibrium and a complete sheet."""

import contextlib
import itertools
import math
import random

import numpy as np
import pytest

from axlelife.common.codec import to_json
from axlelife.common.errors import InputError
from axlelife.input.case.loader import load
from axlelife.stages.en.curve import stress_curve
from axlelife.stages.en.stage import assess
from axlelife.wheelset.geometry.build import build_wheelset
from axlelife.wheelset.loads.statics import section_moments
from axlelife.wheelset.loads.steps import load_steps
from fea.profile import Arc

BRAKES = ["none", "blocks-one-side", "blocks-both-sides", "axle-discs", "wheel-discs"]


def random_segment(rng, name, kind, length, diameter):
    radii = [rng.uniform(2, 60) for _ in range(rng.choice([1, 1, 2]))]
    segment = {"name": name, "kind": kind, "length": length, "diameter": diameter, "fillet": radii}
    if rng.random() < 0.2:
        place = rng.choice([{"position": rng.uniform(0.1, 0.9) * length}, {"at": "right"}])
        segment["grooves"] = [{"radius": rng.uniform(2, 30), "depth": rng.uniform(0.1, 6)} | place]
    return segment


def random_case(seed):
    rng = random.Random(seed)
    between = rng.uniform
    left, right = (
        [
            ("journal", "journal", 210, between(110, 140)),
            ("collar", "seat", 70, between(150, 170)),
            ("wheel seat", "seat", 190, between(190, 220)),
        ]
        for _ in range(2)
    )
    mirror = rng.random() < 0.5
    body = ("body", "body", 650 if mirror else 1300, between(150, 185))
    segments = [
        random_segment(rng, *row) for row in [*left, body, *([] if mirror else right[::-1])]
    ]
    del segments[-1]["fillet"]
    hub = {"interference": between(0.1, 0.3), "hub_length": between(60, 120), "radius": 320}
    brakes = [
        {
            "kind": kind,
            "force": between(1e4, 8e4),
            "friction": between(0.1, 0.4),
            "radius": 250,
            "offset": between(-40, 40),
        }
        for kind in rng.sample(BRAKES, rng.choice([1, 2]))
    ]
    changes = {
        "axle": {
            "material": "EA4T",
            "mirror": mirror,
            "bore": rng.choice([0, 60]),
            "segments": segments,
        },
        "bearings": {"spacing": between(2020, 2080), "length": 120},
        "wheels": {
            "radius": between(380, 550),
            "spacing": between(1460, 1540),
            "interference": 0.25,
        },
        "hubs": [
            hub
            | {
                "name": "disc",
                "kind": "disc",
                "y": between(300, 500),
                "mirror": rng.random() < 0.5,
            },
            hub | {"name": "gear", "kind": "gear", "y": between(-150, 150)},
        ],
        "loads.axle_type": rng.choice(["non-guiding", "guiding", "powered"]),
        "loads.journal_mass": between(5e3, 25e3),
        "loads.unsprung": [{"y": between(-1000, 1000), "mass": between(10, 300)}],
        "brake": brakes,
        "traction": {
            "torque": between(1e6, 2e7),
            "pitch_radius": between(200, 320),
            "helix_angle": between(-20, 20),
            "pinion_angle": between(-180, 180),
            "left_share": rng.random(),
        },
        "sections": None,
    }
    return load("freight", overrides=changes)


@pytest.fixture(scope="module")
def samples():
    built = []
    for case in map(random_case, range(60)):
        with contextlib.suppress(InputError):
            built.append((case, build_wheelset(case)))
    assert len(built) >= 20
    return built


def test_the_contour_runs_unbroken_from_end_to_end(samples):
    for _, wheelset in samples:
        surface = wheelset.surface
        assert (surface[0].start[1], surface[-1].end[1]) == wheelset.ends
        assert all(a.end == b.start for a, b in itertools.pairwise(surface))
        assert all(c.end[1] >= c.start[1] - 1e-9 and c.length > 1e-6 for c in surface)
        for arc in (curve for curve in surface if isinstance(curve, Arc)):
            assert math.dist(arc.end, arc.centre) == pytest.approx(arc.radius)
            radius, y = arc.point(0.5)
            assert wheelset.radius_at(y) == pytest.approx(radius)


def test_every_step_is_in_equilibrium(samples):
    for (case, wheelset), side in itertools.product(samples, ["left", "right"]):
        for loads in load_steps(case, wheelset, side).values():
            forces = np.array([each.force for each in loads])
            points = np.array([(each.point[0], each.y, each.point[1]) for each in loads])
            moment = np.cross(points, forces).sum(axis=0)
            moment[1] += sum(each.torque for each in loads)
            assert np.abs(forces.sum(axis=0)).max() < 1e-6
            assert np.abs(moment).max() < 1e-3
            assert np.abs(section_moments(loads, wheelset.ends[1], spread=True)).max() < 1e-3


def test_no_point_of_a_cylinder_is_worse_than_the_critical_section(samples):
    for case, wheelset in samples[:12]:
        result = assess(case, wheelset)
        to_json(result)
        y = np.linspace(*wheelset.ends, 150)
        for step in load_steps(case, wheelset):
            curve = stress_curve(case, wheelset, y, step)
            usage = (curve.equivalent / curve.permissible)[curve.k == 1]
            assert usage.max() <= result.required_safety / result.safety + 1e-9

"""Checks that the parts of a wheelset leave room for each other."""

import itertools

from axlelife.wheelset.geometry import polygon
from axlelife.wheelset.geometry.layout import without_side
from axlelife.wheelset.geometry.parts import (
    TOLERANCE,
    Bearing,
    Hub,
    Notch,
    Segment,
    radius_at,
    segment_at,
)
from fea.profile import Curve

_LEAST_WALL = 1.0  # mm
_RING_CORNER = 2.0  # mm: how high a fillet may rise under the rounded corner of a bearing's ring


def bore_problems(bore: float, parts: tuple[Segment | Notch, ...]) -> list[str]:
    thinnest = min(parts, key=lambda part: part.diameter)
    if thinnest.diameter - bore >= 2 * _LEAST_WALL:
        return []
    name = without_side(thinnest.name)
    if not bore:
        return [f"axle.segments: '{name}' cuts through the axle. Reduce its depth"]
    return [
        f"axle.bore: a bore of {bore:g} mm breaks through the wall at '{name}', whose diameter "
        f"is {thinnest.diameter:g} mm"
    ]


def knife_edges(surface: tuple[Curve, ...]) -> list[str]:
    """Where two upright flanks stand back to back with no steel between them."""
    return [
        f"axle.segments: two notches meet in a knife edge at y = {rising.end[1]:g}. Move them apart"
        for rising, falling in itertools.pairwise(surface)
        if abs(falling.end[1] - rising.start[1]) < TOLERANCE
        and rising.start[0] < rising.end[0] > falling.end[0]
    ]


def bearing_problems(
    bearing: Bearing, segments: tuple[Segment, ...], surface: tuple[Curve, ...]
) -> list[str]:
    start, end = bearing.y - bearing.length / 2, bearing.y + bearing.length / 2
    if start < segments[0].start or end > segments[-1].end:
        return [
            f"bearings: they reach {max(-start, end):g} mm from the middle, past the axle's end at "
            f"{segments[-1].end:g}. Check spacing, length and axle.mirror"
        ]
    journal = segment_at(segments, bearing.y)
    name = without_side(journal.name)
    if journal.kind != "journal" and any(s.kind == "journal" for s in segments):
        return [f"bearings.spacing: the bearing is off the journal: it lies on '{name}'"]
    rise = max(radius_at(surface, y) for y in (start, end)) - journal.diameter / 2
    if start < journal.start or end > journal.end or rise > _RING_CORNER:
        return [
            f"bearings: the bearing is off the journal: its {bearing.length:g} mm run past the "
            f"cylinder of '{name}'. Check spacing and length"
        ]
    return []


def rail_problems(hubs: list[tuple[str, Hub]], wheel_radius: float) -> list[str]:
    """A hub that reaches below the top of the rail."""
    return [
        f"{key}: its radius of {hub.outer_radius:g} mm exceeds the wheel's {wheel_radius:g} mm. "
        "Is it a diameter?"
        for key, hub in hubs
        if hub.kind != "wheel" and hub.outer_radius > wheel_radius
    ]


def hub_problems(
    hubs: list[tuple[str, Hub]], surface: tuple[Curve, ...], bearings: tuple[Bearing, ...]
) -> list[str]:
    """`hubs` pairs each hub with its key in the case."""
    axle = polygon.under(surface, 0.0)
    problems = []
    for key, hub in hubs:
        if polygon.overlap(hub.outline, axle):
            problems.append(
                f"{key}: the hub runs into a shoulder or fillet of the axle. Shorten or move it"
            )
        bore = polygon.spans_at(hub.outline, hub.bore_radius)
        reach = max(abs(bore[0][0]), abs(bore[-1][1]))
        inner, outer = (abs(bearings[0].y) + side * bearings[0].length / 2 for side in (-1, 1))
        if reach > inner and min(abs(bore[0][0]), abs(bore[-1][1]), abs(hub.y)) < outer:
            problems.append(f"{key}: the hub runs into a bearing. Shorten or move one of them")
    for (_, first), (key, second) in itertools.combinations(hubs, 2):
        if first.name == second.name or second.name == "axle":
            problems.append(f"{key}.name: '{second.name}' is taken. Choose another name")
        elif polygon.overlap(first.outline, second.outline):
            problems.append(f"{key}: '{second.name}' runs into '{first.name}'. Move or narrow one")
    return problems

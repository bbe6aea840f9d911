"""Plane geometry of closed outlines in (radius, y)."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

from axlelife.wheelset.geometry.parts import TOLERANCE, Span, joined
from fea.profile import Curve, Line, Point

Polygon = Sequence[Point]

_CHORDS = 24  # that stand for one arc
_INSET = 1e-3  # mm: bodies that overlap by less than this only touch


def edges(polygon: Polygon) -> Iterator[tuple[Point, Point]]:
    return itertools.pairwise([*polygon, polygon[0]])


def tidy(points: Iterable[Point]) -> tuple[Point, ...]:
    """The outline anticlockwise, with no point repeated."""
    given = list(points)
    kept = [a for a, b in edges(given) if math.dist(a, b) > TOLERANCE] or given[:1]
    area = sum(r0 * y1 - r1 * y0 for (r0, y0), (r1, y1) in edges(kept))
    return tuple(kept if area > 0 else reversed(kept))


def under(surface: Sequence[Curve], bore_radius: float) -> tuple[Point, ...]:
    """The half-section between a contour and its bore, with chords for arcs."""
    points = [(bore_radius, surface[0].start[1]), surface[0].start]
    for curve in surface:
        count = 1 if isinstance(curve, Line) else _CHORDS
        points += [curve.point((index + 1) / count) for index in range(count)]
    return tidy([*points, (bore_radius, surface[-1].end[1])])


def revolved_volume(polygon: Polygon) -> float:
    """The volume swept round the axis, by Pappus's theorem."""
    moment = sum((r0 + r1) * (r0 * y1 - r1 * y0) for (r0, y0), (r1, y1) in edges(polygon))
    return math.pi * abs(moment) / 3


def spans_at(polygon: Polygon, radius: float) -> list[Span]:
    """The spans of y where the outline runs along this radius."""
    along = [(a, b) for a, b in edges(polygon) if a[0] == b[0] == radius]
    return joined([(min(a[1], b[1]), max(a[1], b[1])) for a, b in along])


def crossings(polygon: Polygon, y: float) -> list[float]:
    """The radii at which the plane y cuts the outline, in rising order."""
    return sorted(
        r0 + (r1 - r0) * (y - y0) / (y1 - y0)
        for (r0, y0), (r1, y1) in edges(polygon)
        if (y0 <= y) != (y1 <= y)
    )


def distance(polygon: Polygon, point: Point) -> float:
    """From a point to the nearest edge."""
    return min(_distance_to_edge(point, edge) for edge in edges(polygon))


def crosses_itself(polygon: Polygon) -> bool:
    """Whether two edges cross, or a corner touches an edge that is not its own."""
    sides = list(edges(polygon))
    if len(sides) < 3 or any(_cross(a, b) for a, b in itertools.combinations(sides, 2)):
        return True
    return any(
        _distance_to_edge(corner, side) < TOLERANCE
        for at, corner in enumerate(polygon)
        for index, side in enumerate(sides)
        if index not in (at, (at - 1) % len(sides))
    )


def overlap(first: Polygon, second: Polygon) -> bool:
    """Whether two anticlockwise outlines share area. Touching is not overlapping."""
    ours, theirs = _edges_near(first, second), _edges_near(second, first)
    return (
        any(_cross(a, b) for a in ours for b in theirs)
        or any(_holds(second, _just_inside(edge)) for edge in ours)
        or any(_holds(first, _just_inside(edge)) for edge in theirs)
    )


def _edges_near(polygon: Polygon, other: Polygon) -> list[tuple[Point, Point]]:
    low, high = min(y for _, y in other), max(y for _, y in other)
    return [(a, b) for a, b in edges(polygon) if min(a[1], b[1]) <= high and max(a[1], b[1]) >= low]


def _holds(polygon: Polygon, point: Point) -> bool:
    return sum(radius < point[0] for radius in crossings(polygon, point[1])) % 2 == 1


def _just_inside(edge: tuple[Point, Point]) -> Point:
    (r0, y0), (r1, y1) = edge
    scale = _INSET / math.dist(*edge)
    return (r0 + r1) / 2 - scale * (y1 - y0), (y0 + y1) / 2 + scale * (r1 - r0)


def _cross(first: tuple[Point, Point], second: tuple[Point, Point]) -> bool:
    return _parts(first, second) and _parts(second, first)


def _parts(edge: tuple[Point, Point], points: tuple[Point, Point]) -> bool:
    """Whether the edge's line has one point clearly on each side."""
    (r0, y0), (r1, y1) = edge
    offsets = [((r1 - r0) * (y - y0) - (y1 - y0) * (r - r0)) / math.dist(*edge) for r, y in points]
    return min(offsets) < -TOLERANCE and max(offsets) > TOLERANCE


def _distance_to_edge(point: Point, edge: tuple[Point, Point]) -> float:
    (r0, y0), (r1, y1) = edge
    along = ((point[0] - r0) * (r1 - r0) + (point[1] - y0) * (y1 - y0)) / math.dist(*edge) ** 2
    return math.dist(point, Line(*edge).point(min(1.0, max(0.0, along))))

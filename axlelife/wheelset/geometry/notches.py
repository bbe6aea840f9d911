"""The fillets and grooves of the axle, and the contour that runs through them."""

import itertools
import math
from dataclasses import replace

from axlelife.wheelset.geometry import polygon
from axlelife.wheelset.geometry.layout import Cut, Piece, Transition, unique_names, without_side
from axlelife.wheelset.geometry.parts import TOLERANCE, Flank, Hub, Notch, Segment, Side
from fea.profile import Arc, Curve, Line, Point

_DIRECTION: dict[Side, int] = {"left": -1, "right": 1}


class Misfit(ValueError):
    """A part that cannot be made as the case describes it. The message starts with its key."""


def find_notches(pieces: list[Piece], loaded: float, problems: list[str]) -> tuple[Notch, ...]:
    """All notches from left to right. Only beyond ±`loaded` may a shoulder be sharp."""
    for piece, following in itertools.pairwise(pieces):
        problems += _shoulder_problems(piece, following, loaded)
    notches: list[Notch] = []
    for index, piece in enumerate(pieces):
        neighbours: dict[Side, Segment | None] = {
            "left": pieces[index - 1].segment if index else None,
            "right": pieces[index + 1].segment if index + 1 < len(pieces) else None,
        }
        try:
            notches += _notches_of(piece, neighbours)
        except Misfit as misfit:
            problems.append(str(misfit))
    names = unique_names([(notch.name, notch.y) for notch in notches])
    return tuple(replace(notch, name=name) for notch, name in zip(notches, names, strict=True))


def with_free_grooves(
    notches: tuple[Notch, ...], pieces: list[Piece], hubs: list[Hub]
) -> tuple[Notch, ...]:
    """A groove between seats that no hub covers is a free surface, and has the body's limit.

    It is then judged as the same shape is when it is typed as a segment of the kind body.
    """
    segments = tuple(piece.segment for piece in pieces)
    covered = [span for hub in hubs for span in polygon.spans_at(hub.outline, hub.bore_radius)]
    given = {
        piece.segment for piece in pieces if any(cut.table.kind == "seat" for cut in piece.cuts)
    }

    def is_free(notch: Notch) -> bool:
        sides = [s for s in segments if s.start < notch.end + 1e-3 and notch.start < s.end + 1e-3]
        between_seats = all(side.kind == "seat" for side in sides) and notch.segment not in given
        under_hub = any(start <= notch.y <= end for start, end in covered)
        return notch.kind == "groove" and notch.zone == "seat" and between_seats and not under_hub

    return tuple(replace(notch, zone="body") if is_free(notch) else notch for notch in notches)


def contour(segments: tuple[Segment, ...], notches: tuple[Notch, ...]) -> tuple[Curve, ...]:
    """The outer surface from left to right. Each curve starts exactly where the last one ends."""
    stations: list[Point | Arc] = []
    for segment in segments:
        own = [notch for notch in notches if notch.segment == segment]
        if not (own and own[0].left and own[0].start < segment.start + TOLERANCE):
            stations.append((segment.diameter / 2, segment.start))
        for notch in own:
            stations += [notch.left.top] if notch.left else []
            stations += notch.arcs
            stations += [notch.right.top] if notch.right else []
        if not (own and own[-1].right and own[-1].end > segment.end - TOLERANCE):
            stations.append((segment.diameter / 2, segment.end))
    return _connected(stations)


def _connected(stations: list[Point | Arc]) -> tuple[Curve, ...]:
    curves: list[Curve] = []
    here = stations[0].start if isinstance(stations[0], Arc) else stations[0]
    for station in stations:
        start = station.start if isinstance(station, Arc) else station
        if math.dist(here, start) > TOLERANCE:
            curves.append(Line(here, start))
            here = start
        if isinstance(station, Arc):
            curves.append(replace(station, start=here))
            here = station.end
    return tuple(curves)


def _shoulder_problems(piece: Piece, following: Piece, loaded: float) -> list[str]:
    transition, y = piece.right, piece.segment.end
    assert transition is not None
    step = following.segment.diameter - piece.segment.diameter
    if step == 0 and transition.radii:
        return [f"{transition.key}.fillet: the next segment has the same diameter. Remove it"]
    thinner, side = (piece, "right") if step > 0 else (following, "left")
    undercut = any(cut.place == side for cut in thinner.cuts)
    if step and not transition.radii and not undercut and abs(y) < loaded:
        return [
            f"{transition.key}.fillet: missing. The shoulder at its right-hand end would be a "
            "sharp corner, whose stress has no bound. Give the radius"
        ]
    return []


def _notches_of(piece: Piece, neighbours: dict[Side, Segment | None]) -> list[Notch]:
    notches = [_groove(piece, cut, neighbours) for cut in piece.cuts]
    for side, transition in zip(_DIRECTION, (piece.left, piece.right), strict=True):
        neighbour = neighbours[side]
        thicker = neighbour is not None and neighbour.diameter > piece.segment.diameter
        undercut = any(cut.place == side for cut in piece.cuts)
        if neighbour and thicker and transition and transition.radii and not undercut:
            notches.append(_fillet(piece.segment, side, neighbour, transition))
    notches.sort(key=lambda notch: notch.y)
    _check_room(piece, notches)
    return _told_apart(notches, piece.segment)


def _told_apart(notches: list[Notch], segment: Segment) -> list[Notch]:
    """The two fillets of a segment on one side of the axle become its outer and inner one."""
    fillets = sorted((n for n in notches if n.kind == "fillet"), key=lambda n: abs(n.y))
    if len(fillets) < 2 or segment.start < 0 < segment.end:
        return notches
    base = without_side(segment.name)
    names = {fillets[0]: f"{base} inner fillet", fillets[1]: f"{base} outer fillet"}
    return [replace(notch, name=names.get(notch, notch.name)) for notch in notches]


def _fillet(segment: Segment, side: Side, neighbour: Segment, transition: Transition) -> Notch:
    flank = _flank_to(
        (neighbour.diameter / 2, _end(segment, side)), segment.diameter / 2, side, transition
    )
    name = f"{without_side(segment.name)} fillet"
    flanks = (flank, None) if side == "left" else (None, flank)
    return Notch(name, segment.kind, segment, *flanks)


def _groove(piece: Piece, cut: Cut, neighbours: dict[Side, Segment | None]) -> Notch:
    table, segment = cut.table, piece.segment
    surface, bottom = segment.diameter / 2, segment.diameter / 2 - table.depth
    plain = Transition(piece.key, (table.radius,), None)
    flanks: dict[Side, Flank] = {}
    if isinstance(cut.place, str):
        side, neighbour = cut.place, neighbours[cut.place]
        if neighbour is None or neighbour.diameter < segment.diameter:
            raise Misfit(
                f"{piece.key}.grooves: there is no shoulder at that end for the groove to run "
                "into. Place it with position"
            )
        fillet = piece.left if side == "left" else piece.right
        shape = fillet if fillet and fillet.radii else plain
        flanks[side] = _flank_to((neighbour.diameter / 2, _end(segment, side)), bottom, side, shape)
        middle = flanks[side].root[1] - _DIRECTION[side] * table.width / 2
    else:
        middle = cut.place
    for side, direction in _DIRECTION.items():
        if side not in flanks:
            root = bottom, middle + direction * table.width / 2
            flanks[side] = _flank_from(root, surface, side, plain)
    name = table.name or f"{without_side(segment.name)} groove"
    return Notch(name, table.kind or segment.kind, segment, flanks["left"], flanks["right"])


def _end(segment: Segment, side: Side) -> float:
    return segment.start if side == "left" else segment.end


def _flank_to(top: Point, root_radius: float, side: Side, shape: Transition) -> Flank:
    """The flank that ends in the plane of a shoulder."""
    reach = _flank_from((root_radius, 0.0), top[0], side, shape).top[1]
    flank = _flank_from((root_radius, top[1] - reach), top[0], side, shape)
    last = replace(flank.arcs[-1], end=(flank.arcs[-1].end[0], top[1]))
    return Flank(flank.root, (*flank.arcs[:-1], last), top)


def _flank_from(root: Point, top_radius: float, side: Side, shape: Transition) -> Flank:
    """Tangent arcs that rise from a level root until they reach the top or stand upright."""
    direction, slope, here = _DIRECTION[side], 0.0, root
    arcs = []
    for radius, goal in zip(shape.radii, _goals(root[0], top_radius, shape), strict=True):
        centre = here[0] + radius * math.cos(slope), here[1] - direction * radius * math.sin(slope)
        height = goal if goal < centre[0] + TOLERANCE else centre[0]
        slope = math.acos((centre[0] - height) / radius)
        arcs.append(Arc(here, (height, centre[1] + direction * radius * math.sin(slope)), centre))
        here = arcs[-1].end
    return Flank(root, tuple(arcs), (top_radius, here[1]))


def _goals(root: float, top: float, shape: Transition) -> list[float]:
    """The radius from the axis at which each arc is to end."""
    if len(shape.radii) == 1:
        return [top]
    if shape.junction is None:
        return [min((root + top) / 2, root + shape.radii[0] * (1 - math.sqrt(0.5))), top]
    highest = min(top, root + shape.radii[0])
    if not root + 0.01 <= shape.junction / 2 <= highest - 0.01:
        raise Misfit(
            f"{shape.key}.fillet_junction: the arcs can meet only between the diameters "
            f"{2 * root:g} and {2 * highest:g} mm, not at {shape.junction:g}"
        )
    return [shape.junction / 2, top]


def _check_room(piece: Piece, notches: list[Notch]) -> None:
    segment = piece.segment
    for notch in notches:
        beyond = max(segment.start - notch.start, notch.end - segment.end)
        if beyond > TOLERANCE:
            raise Misfit(
                f"{piece.key}: '{notch.name}' is {notch.end - notch.start:.1f} mm long and runs "
                f"{beyond:.2f} mm out of the segment. Lengthen the segment or reduce the radius"
            )
    for first, second in itertools.pairwise(notches):
        if first.end - second.start > TOLERANCE:
            raise Misfit(
                f"{piece.key}: '{first.name}' and '{second.name}' overlap by "
                f"{first.end - second.start:.2f} mm. Lengthen the segment or reduce a radius"
            )

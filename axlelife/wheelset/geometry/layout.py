"""The case's segments laid out along the whole axle, with the right half mirrored if asked."""

import itertools
from collections import Counter
from dataclasses import dataclass, replace

from axlelife.input.case import wheelset as tables
from axlelife.wheelset.geometry.parts import TOLERANCE, Segment, Side


@dataclass(frozen=True)
class Transition:
    """The fillet that the case gives at a shoulder. `key` is its segment's place in the case."""

    key: str
    radii: tuple[float, ...]
    junction: float | None  # a diameter


@dataclass(frozen=True)
class Cut:
    """A groove, placed either by the y of its middle or at an end of its segment."""

    table: tables.Groove
    place: float | Side

    def mirrored(self) -> "Cut":
        if isinstance(self.place, str):
            return replace(self, place="left" if self.place == "right" else "right")
        return replace(self, place=-self.place)


@dataclass(frozen=True)
class Piece:
    """A segment with all that shapes it. `key` is its place in the case."""

    key: str
    segment: Segment
    cuts: tuple[Cut, ...]
    left: Transition | None
    right: Transition | None

    def mirrored(self) -> "Piece":
        segment = replace(self.segment, start=-self.segment.end, end=-self.segment.start)
        cuts = tuple(cut.mirrored() for cut in reversed(self.cuts))
        return Piece(self.key, segment, cuts, left=self.right, right=self.left)


def lay_out(axle: tables.Axle, problems: list[str]) -> list[Piece]:
    """The pieces from left to right, under unique names."""
    pieces = _as_written(axle)
    if axle.segments[-1].fillet:
        where = "the middle" if axle.mirror else "the end"
        problems.append(
            f"{pieces[-1].key}.fillet: the last segment ends at {where} of the axle, where there "
            "is no shoulder. A fillet belongs to the segment on the left of its shoulder"
        )
    pieces[-1] = replace(pieces[-1], right=None)
    if axle.mirror:
        *outer, last = pieces
        pieces = [*outer, _across_middle(last), *(piece.mirrored() for piece in reversed(outer))]
    places = [(p.segment.name, (p.segment.start + p.segment.end) / 2) for p in pieces]
    names = unique_names(places)
    return [
        replace(piece, segment=replace(piece.segment, name=name))
        for piece, name in zip(pieces, names, strict=True)
    ]


def with_journals(pieces: list[Piece], bearing: float, wheel: float) -> list[Piece]:
    """On an axle with no journal, a `body` becomes one if it holds a bearing but no wheel.

    `bearing` and `wheel` are their distances from the middle.
    """

    def is_journal(s: Segment) -> bool:
        outboard = s.start > wheel or s.end < -wheel
        return (
            s.kind == "body" and outboard and any(s.start < y < s.end for y in (-bearing, bearing))
        )

    if any(piece.segment.kind == "journal" for piece in pieces):
        return pieces
    return [
        replace(p, segment=replace(p.segment, kind="journal")) if is_journal(p.segment) else p
        for p in pieces
    ]


def length_remark(axle: tables.Axle) -> str:
    """For a part that misses its seat: most often a segment's length is at fault."""
    length = sum(table.length for table in axle.segments)
    if not axle.mirror:
        return f"The segments add up to {length:g} mm"
    return (
        f"The segments add up to {length:g} mm, so the axle is {2 * length:g} mm long: with "
        f"axle.mirror, the length of the last, '{axle.segments[-1].name}', is given to the middle"
    )


def unique_names(places: list[tuple[str, float]]) -> list[str]:
    """Names for things at given y: a shared name gains its side, and then a number."""
    uses = Counter(name for name, _ in places)
    sided = [
        f"{side_of(y)} {name}" if uses[name] > 1 and abs(y) > TOLERANCE else name
        for name, y in places
    ]
    names: list[str] = []
    for name in sided:
        numbered = (f"{name} {n}" for n in itertools.count(1) if f"{name} {n}" not in sided + names)
        names.append(next(numbered) if sided.count(name) > 1 else name)
    return names


def side_of(y: float) -> Side:
    return "left" if y < 0 else "right"


def without_side(name: str) -> str:
    return name.removeprefix("left ").removeprefix("right ")


def _as_written(axle: tables.Axle) -> list[Piece]:
    length = sum(table.length for table in axle.segments)
    y = -length if axle.mirror else -length / 2
    pieces: list[Piece] = []
    for table in axle.segments:
        key = f"axle.segments.{table.name}"
        cuts = tuple(Cut(g, g.at or y + (g.position or 0.0)) for g in table.grooves)
        segment = Segment(table.name, table.kind, y, round(y + table.length, 9), table.diameter)
        left = pieces[-1].right if pieces else None
        pieces.append(
            Piece(key, segment, cuts, left, Transition(key, table.fillet, table.fillet_junction))
        )
        y = segment.end
    return pieces


def _across_middle(half: Piece) -> Piece:
    """The last segment and its image as one. A groove on the middle is its own image."""
    cuts = [replace(cut, place=0.0) if cut.place == "right" else cut for cut in half.cuts]
    images = [c.mirrored() for c in cuts if isinstance(c.place, str) or abs(c.place) > TOLERANCE]
    segment = replace(half.segment, end=-half.segment.start)
    return Piece(half.key, segment, (*cuts, *reversed(images)), half.left, half.left)

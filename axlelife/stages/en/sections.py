"""Where the axle is checked: the sections that the geometry calls for, and the named ones."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from axlelife.input.case.en import Section
from axlelife.stages.en.concentration import Raiser
from axlelife.wheelset.geometry import polygon
from axlelife.wheelset.geometry.parts import (
    TOLERANCE,
    Flank,
    Hub,
    Notch,
    Segment,
    Wheelset,
    Zone,
    common,
    cylinders,
)

_PAST_CHAMFER = 10.0  # mm from a seat's edge, where the hub's diameter is read
_NARROW_NECK = 0.25  # of the diameter: two fillets closer than this are one groove
_SHOULDER = 2.0  # a flank more than this many times as high as the one that it faces


@dataclass(frozen=True)
class SectionPlace:
    """A place to check. Of several with one name, the sheet lists the worst."""

    name: str
    y: float
    diameter: float
    zone: Zone
    raisers: tuple[Raiser, ...] = ()
    fixed_k: float | None = None  # given by the case, or taken from the foot of a notch
    automatic: bool = True
    in_bore: bool = False

    @property
    def raiser(self) -> Raiser | None:
        """The one that sets K."""
        return max(self.raisers, key=lambda each: each.factor(self.diameter), default=None)

    def k(self, diameter: float | None = None) -> float:
        """K, or what it becomes if the section is turned down to `diameter`."""
        worn = min(diameter or self.diameter, self.diameter)
        return self.fixed_k or max((each.factor(worn) for each in self.raisers), default=1.0)


def automatic_places(wheelset: Wheelset, load_planes: Iterable[float]) -> list[SectionPlace]:
    """Each notch, each hub's edges and load plane, and the candidates for each cylinder's worst.

    MR is convex between loads, so on a cylinder it is greatest at an end or under a load.
    """
    planes = sorted(set(load_planes))
    places = [place for notch in wheelset.notches for place in _notch_places(wheelset, notch)]
    places += [place for hub in wheelset.hubs for place in _hub_places(wheelset, hub)]
    for segment in wheelset.segments:
        places += _cylinder_places(wheelset, segment, planes)
    if wheelset.bore_radius:
        places += [SectionPlace("bore", p.y, p.diameter, p.zone, in_bore=True) for p in places]
    return places


def named_place(wheelset: Wheelset, section: Section) -> SectionPlace:
    found = place_at(wheelset, section.y)
    return replace(
        found,
        name=section.name,
        diameter=section.diameter or found.diameter,
        zone=section.kind or found.zone,
        raisers=() if section.k else found.raisers,
        fixed_k=section.k or found.fixed_k,
        automatic=False,
    )


def place_at(wheelset: Wheelset, y: float) -> SectionPlace:
    """Any y, on its own diameter. Within a notch, K is that at the foot of the arc there."""
    diameter = 2 * wheelset.radius_at(y)
    holding = [n for n in wheelset.notches if n.start - TOLERANCE <= y <= n.end + TOLERANCE]
    fitted = _is_fitted(wheelset, y)
    if holding:
        notch = min(holding, key=lambda each: each.diameter)
        if not fitted or diameter < 2 * max(f.top[0] for f in notch.flanks) - 1e-3:
            passed = [p for p in _notch_places(wheelset, notch) if _reached(p.y, y, notch)]
            foot = max(passed, key=lambda place: place.diameter)
            return SectionPlace("", y, diameter, notch.zone, foot.raisers, fixed_k=foot.k())
    return SectionPlace("", y, diameter, _zone_at(wheelset, wheelset.segment_at(y), y))


def _reached(foot: float, y: float, notch: Notch) -> bool:
    """Whether the foot of an arc is in the notch's bottom, or on the way from there to y."""
    roots = [flank.root[1] for flank in notch.flanks]
    return min(y, *roots) - TOLERANCE <= foot <= max(y, *roots) + TOLERANCE


def _is_fitted(wheelset: Wheelset, y: float) -> bool:
    seats = (span for hub in wheelset.hubs for span in hub.contact)
    return any(start - TOLERANCE <= y <= end + TOLERANCE for start, end in seats)


def _zone_at(wheelset: Wheelset, segment: Segment, y: float) -> Zone:
    """Under a hub or a bearing the surface frets, so the body's limit never applies there."""
    if segment.kind != "body":
        return segment.kind
    if any(abs(y - b.y) <= b.length / 2 + TOLERANCE for b in wheelset.bearings):
        return "journal"
    return "seat" if _is_fitted(wheelset, y) else "body"


def _notch_places(wheelset: Wheelset, notch: Notch) -> list[SectionPlace]:
    """The foot of each arc. A narrow neck takes the greater K of its two flanks."""
    places = []
    for flank in notch.flanks:
        facing = _facing_flank(wheelset, notch, flank)
        raisers: tuple[Raiser, ...] = (_raiser(wheelset, flank, facing),)
        if facing:
            raisers = (*raisers, _raiser(wheelset, facing, flank))
        places.append(SectionPlace(notch.name, flank.root[1], notch.diameter, notch.zone, raisers))
        for arc in flank.arcs[1:]:
            second = Raiser("fillet", round(arc.radius, 6), raisers[0].larger)
            radius, y = arc.start
            name = f"{notch.name}, second arc"
            places.append(SectionPlace(name, y, 2 * radius, notch.zone, (second,)))
    return places


def _facing_flank(wheelset: Wheelset, notch: Notch, flank: Flank) -> Flank | None:
    """The other side of a narrow neck, whether that was typed as a groove or as a segment."""
    others = [notch]
    if notch.kind == "fillet":
        others = [n for n in wheelset.notches if n.segment == notch.segment and n.kind == "fillet"]
    gap = _NARROW_NECK * notch.diameter
    flanks = (each for other in others for each in other.flanks if each is not flank)
    return next((each for each in flanks if abs(each.root[1] - flank.root[1]) < gap), None)


def _raiser(wheelset: Wheelset, flank: Flank, facing: Flank | None) -> Raiser:
    """A flank of a narrow neck is a groove's, unless it is a shoulder that the groove runs into."""
    rise = flank.top[0] - flank.root[0]
    in_groove = facing and rise <= _SHOULDER * (facing.top[0] - facing.root[0])
    radius = round(flank.arcs[0].radius, 6)
    return Raiser("groove" if in_groove else "fillet", radius, _larger_diameter(wheelset, flank))


def _larger_diameter(wheelset: Wheelset, flank: Flank) -> float:
    """D: that of a hub which ends within its own wall thickness of the flank, else the step's."""
    radius, y = flank.top
    diameters = [2 * radius]
    for hub in wheelset.hubs:
        for start, end in hub.contact if abs(hub.bore_radius - radius) < TOLERANCE else ():
            inset = min(_PAST_CHAMFER, (end - start) / 2)
            edge, inside = (start, start + inset) if y > flank.root[1] else (end, end - inset)
            outer = polygon.crossings(hub.outline, inside)[1]
            if abs(edge - y) <= outer - radius:
                diameters.append(2 * outer)
    return max(diameters)


def _hub_places(wheelset: Wheelset, hub: Hub) -> list[SectionPlace]:
    ends = sorted((y for span in hub.contact for y in span), reverse=hub.y > 0)
    first, last = ("left", "right") if hub.y == 0 else ("outer", "inner")
    labels = [f"{first} edge", *(f"edge {n}" for n in range(2, len(ends))), f"{last} edge"]
    spots = dict(zip(labels, ends, strict=True))
    if any(start < hub.y < end for start, end in hub.contact):
        spots["load plane"] = hub.y
    zone = _zone_at(wheelset, hub.seat, ends[-1])
    return [
        SectionPlace(f"{hub.name}, {label}", y, hub.seat.diameter, zone)
        for label, y in spots.items()
    ]


def _cylinder_places(
    wheelset: Wheelset, segment: Segment, planes: list[float]
) -> list[SectionPlace]:
    plain = cylinders(wheelset.surface, segment.diameter / 2)
    return [
        SectionPlace(segment.name, y, segment.diameter, _zone_at(wheelset, segment, y))
        for start, end in common(plain, [(segment.start, segment.end)])
        for y in (start, *(plane for plane in planes if start < plane < end), end)
    ]

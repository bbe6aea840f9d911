"""The forces of the masses in motion, by EN 13103 and EN 13104."""

from dataclasses import dataclass

from axlelife.input.case.loads import Loads
from axlelife.input.standard import Standard
from axlelife.wheelset.geometry import polygon
from axlelife.wheelset.geometry.parts import Side, Wheelset, mass_of
from axlelife.wheelset.loads.statics import AXLE, Load, reactions
from axlelife.wheelset.loads.supports import on_journal, on_tread

GRAVITY = 9.81  # m/s²


@dataclass(frozen=True)
class Applied:
    """The journal forces P and the rails' lateral forces Y. Index 1 is the heavier side."""

    P1: float
    P2: float
    Y1: float
    Y2: float


def journal_mass(table: Loads, standard: Standard) -> float:
    """m1. Where only forces are given, it is the mass that would cause their sum."""
    if table.journal_mass is not None:
        return table.journal_mass
    assert table.P1 is not None and table.P2 is not None
    return (table.P1 + table.P2) / (2 * standard["vertical"] * GRAVITY)


def axle_mass(wheelset: Wheelset) -> float:
    """Of the bare axle."""
    section = polygon.under(wheelset.surface, wheelset.bore_radius)
    return mass_of(polygon.revolved_volume(section), wheelset.material)


def wheelset_mass(table: Loads, wheelset: Wheelset) -> float:
    """m2, as given or else from the parts."""
    if table.wheelset_mass is not None:
        return table.wheelset_mass
    carried = [hub.mass for hub in wheelset.hubs] + [part.mass for part in table.unsprung]
    return axle_mass(wheelset) + sum(carried)


def wheel_load(table: Loads, wheelset: Wheelset, standard: Standard) -> float:
    """P = (m1 + m2) g / 2."""
    return (journal_mass(table, standard) + wheelset_mass(table, wheelset)) * GRAVITY / 2


def running_forces(table: Loads, wheelset: Wheelset, standard: Standard) -> Applied:
    """P1, P2 = (0.625 ± c h1/b) m1 g and Y1, Y2 by the type of axle, or as the case gives them."""
    if table.cg_height is None:
        return Applied(table.P1 or 0.0, table.P2 or 0.0, table.Y1 or 0.0, table.Y2 or 0.0)
    kind = "non_guiding" if table.axle_type == "non-guiding" else "guiding"
    weight = journal_mass(table, standard) * GRAVITY
    vertical = standard["vertical"]
    transfer = standard[f"{kind}_transfer"] * table.cg_height / wheelset.bearings[1].y
    factors = (
        vertical + transfer,
        vertical - transfer,
        standard[f"{kind}_y1"],
        standard[f"{kind}_y2"],
    )
    return Applied(*(factor * weight for factor in factors))


def starting_forces(table: Loads, standard: Standard) -> Applied:
    weight = journal_mass(table, standard) * GRAVITY
    keys = "starting_vertical", "starting_vertical", "starting_y1", "starting_y2"
    return Applied(*(standard[key] * weight for key in keys))


def unsprung_loads(table: Loads, wheelset: Wheelset, standard: Standard) -> list[Load]:
    """The forces Fi, each adding to the bending: up between the wheels and down outside them."""
    masses = [(hub.name, hub.y, hub.mass, 0.0) for hub in wheelset.hubs[2:]]
    for part in table.unsprung:
        carriers = [h.name for h in wheelset.hubs if h.contact[0][0] <= part.y <= h.contact[-1][1]]
        body, spread = (carriers[0], 0.0) if carriers else (AXLE, part.length)
        masses.append((body, part.y, part.mass, spread))
    loads = []
    for body, y, mass, spread in masses:
        upward = 1 if abs(y) < wheelset.wheels[1].y else -1
        force = upward * mass * GRAVITY * standard["unsprung_acceleration"]
        loads.append(Load(body, y, (0.0, 0.0, force), spread=spread))
    return loads


def mass_loads(
    wheelset: Wheelset, applied: Applied, unsprung: list[Load], heavy_side: Side
) -> list[Load]:
    """The balanced set: P1 with H, P2, Y1 with Q1 and Y2 with Q2, in this order, then the Fi."""
    inward = 1 if heavy_side == "left" else -1
    heavy_bearing, light_bearing = wheelset.bearings[::inward]
    heavy, light = wheelset.wheels[::inward]
    journals = [
        on_journal(heavy_bearing, (0.0, inward * (applied.Y2 - applied.Y1), -applied.P1)),
        on_journal(light_bearing, (0.0, 0.0, -applied.P2)),
    ]

    def rails(q1: float, q2: float) -> list[Load]:
        return [
            on_tread(wheelset, heavy, (0.0, inward * applied.Y1, q1)),
            on_tread(wheelset, light, (0.0, -inward * applied.Y2, q2)),
        ]

    first, second = reactions(journals + rails(0.0, 0.0) + unsprung, heavy.y, light.y)
    return journals + rails(first[2], second[2]) + unsprung

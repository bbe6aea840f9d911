"""The places where a crack is assumed, each with its stress intensities."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from axlelife.common.errors import InputError
from axlelife.common.spelling import same_name, suggestion
from axlelife.common.tables import Column
from axlelife.input.case.crack import CrackTable
from axlelife.input.case.root import Case
from axlelife.input.schema.table_file import TableFile
from axlelife.stages.wall import Walls, WallStress
from fatigue.arrays import Floats
from fatigue.crack.influence import DEEPEST, GREATEST_RELATIVE_DEPTH, RoundSection
from fatigue.crack.path import Crack
from fatigue.crack.surface import SurfaceCrack
from fatigue.crack.tabulated import TabulatedCrack
from fatigue.crack.weight import StressProfile

DEPTH = Column("depth", "mm", aliases=("a", "crack_depth"))
_K_COLUMNS = (DEPTH, Column("bending", "MPa·√m"), Column("press_fit", "MPa·√m", optional=True))
_RESIDUAL_COLUMNS = (DEPTH, Column("stress", "MPa", aliases=("residual_stress",)))
_NO_STRESS = StressProfile(np.zeros(1), np.zeros(1))


@dataclass(frozen=True)
class Site:
    crack: Crack
    final_depth: float
    wall: WallStress | None = None  # None with a table of K
    warnings: tuple[str, ...] = ()


@contextmanager
def blaming(place: object) -> Iterator[None]:
    """Turn the refusal of a value into an input error that names where it came from."""
    try:
        yield
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None


def find_sites(case: Case, table: CrackTable, walls: Walls | None) -> list[Site]:
    """The user's table, or the named place, or else every notch."""
    residual, warnings = read_residual_stress(table.residual_stress)
    if table.stress_intensity:
        crack = _tabulated(table, table.stress_intensity, residual)
        sites = [Site(crack, table.final_depth or float(crack.stations()[-1]), None, warnings)]
    elif walls is None:
        raise InputError(
            f"{case.origin}: crack: K needs a source. Give a table as stress_intensity, or an "
            "[axle] for the finite-element model"
        )
    else:
        sites = [_in_wall(table, wall, residual, warnings) for wall in _walls(case, table, walls)]
    for site in sites:
        _check_depths(case.origin, table, site)
    return sites


def read_residual_stress(file: TableFile | None) -> tuple[StressProfile, tuple[str, ...]]:
    if file is None:
        return _NO_STRESS, ()
    columns = file.read_columns(_RESIDUAL_COLUMNS)
    with blaming(columns.origin):
        profile = StressProfile(columns["depth"], columns["stress"])
        if np.abs(profile.stress).max() > 2000:
            raise ValueError("no steel holds a residual stress above 2000 MPa. Give it in MPa")
    if profile.stress[-1] >= 0:
        return profile, ()
    return profile, (
        f"The residual stress ends at {profile.depth[-1]:g} mm in compression, and is taken to "
        "stay so below. That lengthens the life: add the depth at which it fades.",
    )


def _tabulated(table: CrackTable, file: TableFile, residual: StressProfile) -> TabulatedCrack:
    columns = file.read_columns(_K_COLUMNS)
    press_fit = columns["press_fit"] if "press_fit" in columns else np.zeros(len(columns))
    with blaming(columns.origin):
        crack = TabulatedCrack(columns["depth"], table.load_scale * columns["bending"], press_fit)
    if table.diameter is None:
        return crack
    section = RoundSection(table.diameter / 2, bore_radius=table.bore / 2)
    given = crack.fresh(crack.stations())
    if given.depth[-1] > section.wall:
        raise InputError(f"{columns.origin}: its depths go beyond the wall, {section.wall:g} mm")
    added = _residual_intensity(section, residual, table.aspect_ratio, given.depth)
    return TabulatedCrack(given.depth, given.bending[:, 0], given.static[:, 0] + added)


def _residual_intensity(
    section: RoundSection, residual: StressProfile, aspect_ratio: float, depths: Floats
) -> Floats:
    crack = SurfaceCrack(section, _NO_STRESS, residual, aspect_ratio=aspect_ratio)
    return crack.fresh(depths).static[:, DEEPEST]


def _walls(case: Case, table: CrackTable, walls: Walls) -> list[WallStress]:
    if table.y is not None:
        with blaming(f"{case.origin}: crack.y"):
            return [walls.at(table.place or f"y = {table.y:g}", table.y)]
    notches = walls.notches()
    if table.place is None:
        if not notches:
            raise InputError(f"{case.origin}: crack: the axle has no notch. Give the crack's y")
        return list(notches)
    names = [place.name for place in notches] + [section.name for section in case.sections]
    if (name := same_name(table.place, names)) is None:
        raise InputError(
            f"{case.origin}: crack.place: there is no notch or section '{table.place}'. "
            f"{suggestion(table.place, names)}"
        )
    sections = [walls.at(name, section.y) for section in case.sections if section.name == name]
    return sections or [notch for notch in notches if notch.name == name]


def _in_wall(
    table: CrackTable, wall: WallStress, residual: StressProfile, warnings: tuple[str, ...]
) -> Site:
    section = RoundSection(wall.radius, bore_radius=wall.bore_radius)
    crack = SurfaceCrack(
        section,
        StressProfile(wall.depth, table.load_scale * wall.bending),
        StressProfile(wall.depth, wall.press_fit) + residual,
        aspect_ratio=table.aspect_ratio,
    )
    final = table.final_depth or min(2 * wall.radius / 3, GREATEST_RELATIVE_DEPTH * section.wall)
    if final > section.wall:
        final, inside = section.wall, "bore" if wall.bore_radius else "axis"
        warnings += (f"The life ends where the crack reaches the {inside}, {final:.1f} mm deep.",)
    return Site(crack, final, wall, warnings)


def _check_depths(origin: str, table: CrackTable, site: Site) -> None:
    least, greatest = site.crack.stations()[[0, -1]]
    if min(table.initial_depths) < least or site.final_depth > greatest:
        raise InputError(
            f"{origin}: crack: the table of K runs from {least:g} to {greatest:g} mm, and is not "
            "extrapolated. Keep initial_depths and final_depth within it, or add rows"
        )
    if max(table.initial_depths) >= site.final_depth:
        where = f" at {site.wall.name}" if site.wall else ""
        raise InputError(
            f"{origin}: crack.initial_depths: each must be less than the final depth, which is "
            f"{site.final_depth:.4g} mm{where}"
        )

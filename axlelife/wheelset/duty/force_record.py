"""A record of measured forces, as the journal and lateral forces at each place along the track."""

from dataclasses import dataclass

import numpy as np

from axlelife.common.errors import InputError
from axlelife.common.tables import Column, Columns
from axlelife.input.schema.table_file import TableFile
from axlelife.wheelset.loads.masses import Applied
from axlelife.wheelset.loads.sets import LoadParts, LoadSet
from fea.mesh import Floats

CHANNELS = "P1", "P2", "Y1", "Y2", "brake"

_COLUMNS = (
    *(Column(name, "N", optional=True) for name in ("P1", "P2", "Q1", "Q2", "Y1", "Y2")),
    Column("brake", optional=True),
    Column("position", None, aliases=("distance",), optional=True),
)
_PLAUSIBLE = 0.02, 10  # the mean vertical force, over that of the case
_MOST_BRAKE = 10
_MOST_ROWS = 1_000_000


@dataclass(frozen=True)
class ForceRecord:
    origin: str
    values: Floats  # (samples, CHANNELS)
    places: Floats  # of the samples, from 0 to 1
    warnings: tuple[str, ...]


def loads_at(sample: Floats, parts: LoadParts) -> LoadSet:
    """The balanced loads of one row of a record, with the case's unsprung forces and torque."""
    *forces, brake = sample.tolist()
    return (
        *parts.masses(Applied(*forces)),
        *parts.added("motion", 1),
        *parts.added("braking", brake),
    )


def read_forces(file: TableFile, parts: LoadParts) -> ForceRecord:
    """`parts` are those with the left side the heavier, which makes 1 the left and 2 the right."""
    table = file.read_columns(_COLUMNS)
    vertical = [name for name in ("P1", "P2", "Q1", "Q2") if name in table]
    if vertical not in (["P1", "P2"], ["Q1", "Q2"]):
        raise InputError(
            f"{table.origin}: give the columns P1 and P2, the forces on the journals, or else Q1 "
            f"and Q2, the wheel loads. Found: {', '.join(vertical) or 'none of them'}"
        )
    if not 2 <= len(table) <= _MOST_ROWS:
        raise InputError(
            f"{table.origin}: a record may have 2 to {_MOST_ROWS:,} rows, not {len(table):,}"
        )
    names = *vertical, *CHANNELS[2:]
    values = np.column_stack([table.values.get(name, np.zeros(len(table))) for name in names])
    _check_vertical(table, vertical, parts)
    _check_brake(table, parts)
    if "Q1" in table:
        values[:, :2] = _journal_forces(values[:, :4], parts)
    unread = f"{table.origin}: these columns are not read: {', '.join(table.ignored)}"
    warnings = [unread] if table.ignored else []
    if absent := [name for name in ("Y1", "Y2") if name not in table]:
        warnings.append(
            f"{table.origin}: there is no {' or '.join(absent)}, so it is taken as zero"
        )
    return ForceRecord(table.origin, values, _places(table), tuple(warnings))


def _check_vertical(table: Columns, names: list[str], parts: LoadParts) -> None:
    nominal = parts.applied("motion")
    usual = (nominal.P1 + nominal.P2) / 2
    for name in names:
        if not _PLAUSIBLE[0] < (mean := table[name].mean()) / usual < _PLAUSIBLE[1]:
            raise InputError(
                f"{table.origin}: {name} is {mean:.4g} N on average, and the case's about "
                f"{usual:.0f} N. Give the whole force with its static part, positive, and in N or "
                f"with its unit in the heading: {name} [kN]"
            )


def _check_brake(table: Columns, parts: LoadParts) -> None:
    brake = table.values.get("brake", np.zeros(1))
    if brake.any() and "braking" not in parts.steps:
        raise InputError(f"{table.origin}: the record brakes, but the case has no [brake]")
    if len(wrong := np.flatnonzero((brake < 0) | (brake > _MOST_BRAKE))):
        raise InputError(
            f"{table.where(wrong[0])}: brake is {brake[wrong[0]]:g}. It is a multiple of the "
            "case's brake force: 0 when released, and 1 when full"
        )


def _journal_forces(measured: Floats, parts: LoadParts) -> Floats:
    """P1 and P2 from Q1, Q2, Y1 and Y2, by the equilibrium of the wheelset."""

    def wheel_loads(forces: Floats, unsprung: float) -> Floats:
        rails = parts.masses(Applied(*forces.tolist()), unsprung)[2:4]
        return np.array([load.force[2] for load in rails])

    effects = np.array([wheel_loads(unit, 0) for unit in np.eye(4)])
    rest = measured[:, :2] - measured[:, 2:] @ effects[2:] - wheel_loads(np.zeros(4), 1)
    return rest @ np.linalg.inv(effects[:2])


def _places(table: Columns) -> Floats:
    if "position" not in table:
        return np.linspace(0, 1, len(table))
    run = table["position"] - table["position"][0]
    places = run / run[-1] if run[-1] else run
    if len(back := np.flatnonzero(np.diff(places) < 0)) or not run[-1]:
        row = back[0] + 1 if len(back) else -1
        raise InputError(f"{table.where(row)}: the position must move on, and in one direction")
    return places

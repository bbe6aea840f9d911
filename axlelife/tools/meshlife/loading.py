"""The history of `axlelife meshlife`: which load cases act, and how much of each at a time."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from axlelife.common.errors import InputError
from axlelife.common.spelling import same_name
from axlelife.common.tables import Column, read_columns
from axlelife.common.units import conversion_factor
from fatigue.arrays import Floats
from fatigue.mesh.stress_mesh import CaseFacts, StressMesh

Channels = dict[str, Floats]


def load_case(mesh: StressMesh, name: str) -> str:
    """The mesh's own spelling of a load case."""
    if found := name.strip() if name.strip() in mesh.stress else same_name(name, mesh.stress):
        return found
    first, second = (same_name(f"{name.strip()}.{k}", mesh.stress) for k in (1, 2))
    if first and not second:  # a time series of one
        return first
    raise InputError(f"there is no load case '{name}'. There are: {listing(mesh)}")


def listing(mesh: StressMesh) -> str:
    """The load cases, and why any of them cannot be used."""
    refusals = {name: mesh.facts_of(name).refusal.partition(". ")[0] for name in mesh.stress}
    return ", ".join(f"{name} ({why})" if why else name for name, why in refusals.items())


def read_channels(
    file: Path, mesh: StressMesh, constant: str | None, **reading: Any
) -> tuple[Channels, list[str]]:
    """A column for each load case that varies, and warnings. `reading` goes to `read_columns`."""
    names = [name for name in mesh.stress if name != constant]
    if not names:
        raise InputError(f"'{constant}' is the only load case, so there is none left to vary")
    wanted = [Column(name, None, optional=len(names) > 1) for name in names]
    table = read_columns(file, wanted, **reading)
    warnings = []
    if table.ignored:
        warnings.append(f"{table.origin}: these columns drive nothing: {', '.join(table.ignored)}")
    if idle := [name for name in names if name not in table and not mesh.facts_of(name).refusal]:
        warnings.append(f"no channel drives these load cases: {', '.join(idle)}")
    return table.values, warnings


def sequence_channels(sequence: str, mesh: StressMesh) -> Channels:
    """Each of the named load cases in turn. `0` is no load, and `-name` is a case reversed."""
    states = [state.strip() for state in sequence.split(",")]
    channels: Channels = {}
    for sample, state in enumerate(states):
        if state != "0":
            name = load_case(mesh, state.removeprefix("-"))
            factor = -1.0 if state.startswith("-") else 1.0
            channels.setdefault(name, np.zeros(len(states)))[sample] = factor
    return channels


def require_variation(channels: Channels) -> None:
    if not any(np.ptp(values) for values in channels.values()):
        raise InputError(
            "the load never changes, so there is no cycle. Give two different states or more, "
            "such as --sequence 0,step1"
        )


def prepared(mesh: StressMesh, unit: str, included: str | None) -> StressMesh:
    """The stress in MPa, and with the load case `included` taken off all the others."""
    factor = conversion_factor(unit, "MPa")
    held = mesh.stress[included] if included else 0.0
    stress = {
        name: factor * (values if name == included else values - held)
        for name, values in mesh.stress.items()
    }
    facts = {name: _prepared_facts(mesh, name, factor, included) for name in mesh.facts}
    return replace(mesh, stress=stress, facts=facts)


def _prepared_facts(mesh: StressMesh, name: str, factor: float, included: str | None) -> CaseFacts:
    facts = mesh.facts_of(name)
    if facts.imaginary is not None:
        if included:
            return CaseFacts("a harmonic response, which holds no other. Leave out --cumulative")
        return replace(facts, imaginary=factor * facts.imaginary)
    if included and name != included and facts.strain is not None:
        held = mesh.facts_of(included).strain
        return replace(facts, strain=None if held is None else facts.strain - held)
    return facts


def in_box(points: Floats, box: str) -> NDArray[np.bool_]:
    """The points within limits such as "x=10:90,z=:0"."""
    inside = np.ones(len(points), dtype=bool)
    try:
        for part in box.lower().split(","):
            axis, limits = part.split("=")
            low, high = (text.strip() for text in limits.split(":"))
            along = points[:, ["x", "y", "z"].index(axis.strip())]
            inside &= (along >= float(low or "-inf")) & (along <= float(high or "inf"))
    except ValueError:
        raise InputError(f"--within takes limits such as x=10:90,z=:0, not '{box}'") from None
    return inside

"""What `axlelife meshlife` finds."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from axlelife.common.provenance import Constant

if TYPE_CHECKING:
    from fatigue.mesh.life import MeshSpot


@dataclass(frozen=True)
class MeshLife:
    repeats: float  # the shortest life
    damage: float  # of one repeat, there
    factor_of_strength: float  # the least of all nodes
    design_repeats: float
    static_failure: bool
    nodes: int  # that were assessed
    load_cases: tuple[str, ...]  # that vary
    constant: str | None
    material: str
    criterion: str
    plane: str
    hot_spots: "tuple[MeshSpot, ...]"  # separate ones, worst first
    warnings: tuple[str, ...]
    constants: tuple[Constant, ...]

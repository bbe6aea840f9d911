"""A solid mesh with the nodal stress of each load case."""

from dataclasses import KW_ONLY, dataclass, field

from fatigue.arrays import Floats, Indices

MODE_SHAPE = "a mode shape, whose stress has no scale. Solve for the response to the load"


class MeshFileError(ValueError):
    """A result file that cannot be read. The message names the file."""


@dataclass(frozen=True, eq=False)
class CaseFacts:
    """What a file says of a load case, besides its stress. The tensors are (nodes, 6)."""

    refusal: str = ""  # why it cannot be used: the words that follow "the load case is"
    imaginary: Floats | None = None  # of a harmonic response, whose stress is the real part
    strain: Floats | None = None  # the solver's own
    equivalent_plastic_strain: Floats | None = None  # (nodes,)
    plastic_strain: Floats | None = None  # added up from that by the flow rule


@dataclass(frozen=True, eq=False)
class StressMesh:
    """`cells` go by meshio's names, such as `tetra10`, and index `points` in VTK's node order."""

    points: Floats  # (nodes, 3)
    cells: dict[str, Indices]
    # By load case: (nodes, 6) as xx, yy, zz, xy, yz, zx. NaN at nodes that the file leaves out.
    stress: dict[str, Floats]
    _: KW_ONLY
    node_numbers: Indices | None = None  # as the solver numbers them; by default from 0
    warnings: tuple[str, ...] = ()
    facts: dict[str, CaseFacts] = field(default_factory=dict)  # internal: `read_mesh` fills it

    def facts_of(self, case: str) -> CaseFacts:
        return self.facts.get(case, CaseFacts())

"""Lives from a run in which the material yields, and whose stress is therefore not elastic.

Its strains are used. The criteria take elastic stress and apply Neuber's rule, so each node gets
the elastic history from which that rule gives back the run's strains. The local stress then
follows the material's cyclic curve, as it would in a test under strain control.
"""

import numpy as np
from numpy.typing import NDArray

from fatigue.arrays import Floats
from fatigue.compiled import kernel
from fatigue.mesh.components import deviator, von_mises
from fatigue.mesh.stress_mesh import CaseFacts
from fatigue.multiaxial.material import FatigueMaterial
from fatigue.multiaxial.neuber import (
    LOCAL_ROWS,
    MEMORY_COLUMNS,
    STRAIN_COS,
    STRAIN_MEAN,
    STRAIN_SIN,
    NeuberRule,
    follow_neuber,
    notch_of,
)

_LEAST_PLASTIC_STRAIN = 1e-6
_OTHER_MODULUS = 0.12  # the share of the elastic strain that another steel's modulus may explain
_LEAST_YIELD = 0.2  # of the tensile strength: below it, a large strain is a soft material's
_ITERATIONS = 400
_SETTLED, _TOLERATED = 1e-4, 0.02  # the error in strain, over the greatest range of strain


def has_yielded(stress: Floats, facts: CaseFacts, material: FatigueMaterial) -> NDArray[np.bool_]:
    """At each node: by the plastic strain, or else by a strain that is too large for the stress."""
    if facts.equivalent_plastic_strain is not None:
        return facts.equivalent_plastic_strain > _LEAST_PLASTIC_STRAIN
    if facts.strain is None or material.youngs_modulus is None:
        return np.zeros(len(stress), dtype=bool)
    elastic = _elastic_strain(stress, material)
    excess = facts.strain - elastic
    # Plastic strain keeps the volume. The strain of a softer material does not.
    plastic = von_mises(excess)
    keeps_volume = np.abs(excess[:, :3].sum(axis=1)) < 0.2 * plastic
    loaded = von_mises(stress) > _LEAST_YIELD * material.tensile_strength
    return (plastic > _OTHER_MODULUS * von_mises(elastic)) & keeps_volume & loaded


def strain_of(stress: Floats, facts: CaseFacts, material: FatigueMaterial) -> Floats:
    """The mechanical strain. The change of volume is the stress's, which leaves out any heat's."""
    elastic = _elastic_strain(stress, material)
    if facts.strain is not None:
        return elastic + deviator(facts.strain - elastic)
    return elastic if facts.plastic_strain is None else elastic + facts.plastic_strain


def elastic_equivalent(strain: Floats, material: FatigueMaterial) -> Floats:
    """The elastic stress for a repeated history of strain in the surface.

    Both are (nodes, samples, 3) as xx, yy, xy, and the shear strain is the tensor's.
    """
    rule, nu = notch_of(material), material.poissons_ratio
    stiffness = rule.modulus / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, 1 - nu]])
    memory = np.empty((strain.shape[1] + 2, MEMORY_COLUMNS))
    local, found = np.empty((LOCAL_ROWS, strain.shape[1])), np.empty(strain.shape)
    elastic, scale = np.ascontiguousarray(strain @ stiffness / 2), np.ptp(strain, axis=1).max()
    for _ in range(_ITERATIONS):
        _local_strains(rule, elastic, memory, local, found)
        error = np.abs(strain - found).max()
        if error <= _SETTLED * scale:
            break
        # Neuber's strain grows at most with the square of the elastic stress, so half of the
        # secant step never overshoots.
        size, stiff = (np.linalg.norm(s, axis=2).max(axis=1) for s in (elastic, found @ stiffness))
        secant = np.divide(size, stiff, out=np.ones(len(strain)), where=stiff > 0)
        elastic += secant[:, None, None] / 2 * ((strain - found) @ stiffness)
    if not error <= _TOLERATED * scale:
        raise ValueError(
            "the run has yielded, and its strains cannot be followed by the material's cyclic "
            "curve. Solve it elastically"
        )
    return elastic


def _elastic_strain(stress: Floats, material: FatigueMaterial) -> Floats:
    nu, shape = material.poissons_ratio, deviator(stress)
    return ((1 + nu) * shape + (1 - 2 * nu) * (stress - shape)) / material.require("youngs_modulus")


@kernel
def _local_strains(
    rule: NeuberRule, elastic: Floats, memory: Floats, local: Floats, strain: Floats
) -> None:
    for node in range(len(elastic)):
        follow_neuber(rule, elastic[node], (0.0, 0.0, 0.0), 1.0, memory, local)
        for sample in range(elastic.shape[1]):
            strain[node, sample, 0] = local[STRAIN_MEAN, sample] + local[STRAIN_COS, sample]
            strain[node, sample, 1] = local[STRAIN_MEAN, sample] - local[STRAIN_COS, sample]
            strain[node, sample, 2] = local[STRAIN_SIN, sample]

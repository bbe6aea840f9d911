"""The steel's constants for the similarity theory, each from the best source that the case has."""

from dataclasses import dataclass

import numpy as np

from axlelife.common.provenance import Constant
from axlelife.input.case.service import Service
from axlelife.input.materials import Material
from axlelife.stages.service.specimens import fit_specimen_table, read_failures
from fatigue.arrays import Floats
from fatigue.similarity.kogaev import SpecimenFit

KOGAEV = "Kogaev's rule for steels, recalled and unchecked"
_ANISOTROPY = ((600, 0.9), (900, 0.86), (1200, 0.83), (np.inf, 0.8))  # up to a tensile strength


@dataclass(frozen=True, eq=False)
class Steel:
    """`failures` holds the amplitudes and cycles of specimens whose limit is `tests_limit`."""

    material: Material
    tensile_strength: float
    fit: SpecimenFit
    anisotropy: float
    failures: tuple[Floats, Floats] | None
    tests_limit: float
    constants: tuple[Constant, ...]


def find_steel(service: Service, material: Material) -> Steel:
    """A key of [service] beats the specimens, which beat the material, which beats an estimate."""
    strength = material.require("tensile_strength", "[service]")
    limit, sensitivity = _estimates(strength.value)
    limit = material.get("endurance_limit") or limit
    sensitivity = material.get("similarity_sensitivity") or sensitivity
    if service.specimens:
        fit = fit_specimen_table(service.specimens)
        source = f"fitted to {service.specimens.file.name}"
        limit = Constant("smooth_limit", fit.smooth_limit, "MPa", "user", source)
        sensitivity = Constant("sensitivity", fit.sensitivity, "", "user", source)
    limit = given("smooth_limit", service.smooth_limit, "MPa") or limit
    sensitivity = given("sensitivity", service.sensitivity) or sensitivity
    anisotropy = given("anisotropy", service.anisotropy) or _anisotropy(strength.value)
    return Steel(
        material=material,
        tensile_strength=strength.value,
        fit=SpecimenFit(limit.value, sensitivity.value),
        anisotropy=anisotropy.value,
        failures=read_failures(service.tests) if service.tests else None,
        tests_limit=service.tests_limit or limit.value,
        constants=(strength, limit, sensitivity, anisotropy),
    )


def given(name: str, value: float | None, unit: str = "") -> Constant | None:
    return None if value is None else Constant(name, value, unit, "user", "[service]")


def _estimates(strength: float) -> tuple[Constant, Constant]:
    limit = (0.55 - 1e-4 * strength) * strength
    sensitivity = max(0.025, 0.211 - 1.43e-4 * strength)
    return (
        Constant("smooth_limit", limit, "MPa", "estimated", f"(0.55 − 0.0001 Rm) Rm: {KOGAEV}"),
        Constant("sensitivity", sensitivity, "", "estimated", f"0.211 − 0.000143 Rm: {KOGAEV}"),
    )


def _anisotropy(strength: float) -> Constant:
    value = next(factor for top, factor in _ANISOTROPY if strength <= top)
    if 600 < strength <= 900:
        return Constant("anisotropy", value, "", "sourced", "Kibakov et al. 2024, above 600 MPa")
    return Constant("anisotropy", value, "", "unchecked", KOGAEV)

"""The S-N curve of one place: its endurance limit by the similarity theory, its slope and knee."""

from axlelife.common.errors import InputError, blaming
from axlelife.common.provenance import Constant
from axlelife.input.case.service import Service
from axlelife.stages.service.places import Field, Place
from axlelife.stages.service.steel import KOGAEV, Steel, given
from axlelife.wheelset.surface import COMPRESSION_CREDIT, USUAL_ROUGHNESS
from fatigue.similarity.kogaev import (
    fit_shifted_curve,
    part_limit,
    roughness_factor,
    similarity_criterion,
)
from fatigue.spectrum import KneeCurve

_KNEE = Constant("knee", 2e6, "cycles", "estimated", KOGAEV)
_LEAST_SLOPE = 3.0  # that of a cracked part; the estimate falls below it at a severe notch


def part_curve(
    service: Service, steel: Steel, place: Place, field: Field
) -> tuple[KneeCurve, tuple[Constant, ...]]:
    """The nominal curve under one Kt and gradient, and the constants that it rests on."""
    limit, constants = _reversed_limit(service, steel, place, field)
    slope, knee = _slope_and_knee(service, steel, place, limit)
    mean = used_mean(service, steel, place)
    goodman = 1 - mean / steel.tensile_strength
    if goodman <= 0:
        raise InputError(
            f"service.sections.{place.name}: the mean stress, {mean:.4g} MPa, reaches the "
            f"tensile strength, {steel.tensile_strength:g} MPa"
        )
    if place.finish.surface_stress < 0:
        constants += (COMPRESSION_CREDIT,)
    curve = KneeCurve(endurance_limit=goodman * limit, slope=slope.value, knee=knee.value)
    return curve, (*constants, slope, knee)


def used_mean(service: Service, steel: Steel, place: Place) -> float:
    """The residual stress that counts and, if asked for, the press fit's tensile mean stress."""
    from_fit = max(0.0, place.mean) if service.mean_stress else 0.0
    return from_fit + place.finish.mean_stress(steel.tensile_strength)


def _reversed_limit(
    service: Service, steel: Steel, place: Place, field: Field
) -> tuple[float, tuple[Constant, ...]]:
    section = place.section
    if own := given(f"endurance_limit at {place.name}", section.endurance_limit, "MPa"):
        return own.value * place.to_nominal, (own,)
    rz, hardening = _roughness(service, place), _setting(service, place, "hardening")
    if hardening and hardening.value > 1 and place.finish.surface_stress < 0:
        raise InputError(
            f"service: at '{place.name}', hardening and the residual stress of [[surface]] would "
            "both credit one treatment. Say it once: remove hardening"
        )
    limit = part_limit(
        steel.fit,
        field.kt,
        similarity_criterion(place.diameter, field.relative_gradient),
        roughness=roughness_factor(steel.tensile_strength, rz.value),
        anisotropy=steel.anisotropy,
        hardening=hardening.value if hardening else 1.0,
    )
    return limit, (rz, hardening) if hardening else (rz,)


def _roughness(service: Service, place: Place) -> Constant:
    own, shared = place.section.roughness, place.finish.roughness
    if own and place.wall and shared not in (None, own, service.roughness):
        raise InputError(
            f"service.sections.{place.name}.roughness: [[surface]] gives it too, and differently. "
            "Say it once: remove this key"
        )
    name = "roughness" if not own and shared == service.roughness else f"roughness at {place.name}"
    rz = own or shared
    return Constant(name, rz, "µm", "user", "the case") if rz else USUAL_ROUGHNESS


def _slope_and_knee(
    service: Service, steel: Steel, place: Place, limit: float
) -> tuple[Constant, Constant]:
    slope, knee = _setting(service, place, "slope"), _setting(service, place, "knee", "cycles")
    if slope and knee:
        return slope, knee
    name = f"slope at {place.name}"
    if steel.failures is None or service.tests is None:
        estimate = (5 + steel.tensile_strength / 80) * min(1.0, limit / steel.fit.smooth_limit)
        source = f"(5 + Rm / 80) times the part's limit over the specimen's: {KOGAEV}"
        estimated = Constant(name, max(_LEAST_SLOPE, estimate), "", "estimated", source)
        return slope or estimated, knee or _KNEE
    with blaming(f"{service.tests.file}, for '{place.name}'"):
        m, cycles = fit_shifted_curve(
            *steel.failures, specimen_limit=steel.tests_limit, limit=limit
        )
    source = f"fitted to {service.tests.file.name}"
    return (
        slope or Constant(name, m, "", "user", source),
        knee or Constant(f"knee at {place.name}", cycles, "cycles", "user", source),
    )


def _setting(service: Service, place: Place, key: str, unit: str = "") -> Constant | None:
    own = given(f"{key} at {place.name}", getattr(place.section, key), unit)
    return own or given(key, getattr(service, key), unit)

"""Service life at every place of a case."""

from collections.abc import Iterator

from axlelife.common.errors import InputError
from axlelife.common.provenance import Constant
from axlelife.input.case.root import Case
from axlelife.input.case.service import Service
from axlelife.input.materials import find_material
from axlelife.stages.service.lives import curves, levels, lives, low_cycle_warning
from axlelife.stages.service.loading import carry, check_spectra
from axlelife.stages.service.places import Place, find_places
from axlelife.stages.service.result import Concentration, PlaceLife, ServiceResult
from axlelife.stages.service.steel import Steel, find_steel
from axlelife.stages.service.strength import part_curve, used_mean
from axlelife.stages.wall import Walls
from axlelife.wheelset.duty.spectrum import Spectrum
from axlelife.wheelset.geometry.parts import Wheelset
from fatigue.similarity.kogaev import similarity_criterion
from fatigue.spectrum import KneeCurve, blocks_to_failure


def assess(case: Case, wheelset: Wheelset | None, walls: Walls | None) -> ServiceResult:
    """The life at each notch of `walls`, and at each section that [service] lists."""
    try:
        if case.service is None or case.wheels is None:
            raise InputError("service life needs the tables [service] and [wheels]")
        return _assess(case.service, 2 * case.wheels.radius, wheelset, walls)
    except InputError as error:
        raise InputError(f"{case.origin}: {error}") from None


def check_input(case: Case, service: Service, wheelset: Wheelset) -> None:
    """Refuse a steel or a file that `assess` would, before the finite elements are solved."""
    try:
        check_spectra(service, _steel(service, wheelset))
    except InputError as error:
        raise InputError(f"{case.origin}: {error}") from None


def _steel(service: Service, wheelset: Wheelset | None) -> Steel:
    if service.material:
        return find_steel(service, find_material(service.material))
    if wheelset:
        return find_steel(service, wheelset.material)
    raise InputError("service.material: missing. Without an [axle], name the steel here")


def _assess(
    service: Service, wheel_diameter: float, wheelset: Wheelset | None, walls: Walls | None
) -> ServiceResult:
    steel = _steel(service, wheelset)
    places = find_places(service, wheelset, walls)
    loading = carry(service, places, steel, wheelset, walls)
    results, warnings, constants = [], list(loading.warnings), list(steel.constants)
    for place, spectrum in zip(places, loading.spectra, strict=True):
        curve, used = part_curve(service, steel, place, place.fields[place.source])
        block_km = service.block_distance or spectrum.km(wheel_diameter)
        results.append(_place_life(service, steel, place, spectrum, curve, block_km))
        doubts = low_cycle_warning(curve, spectrum, results[-1].lives["haibach"])
        warnings += [
            f"{place.name}: {text}" for text in (*doubts, *_yields(steel, place, spectrum))
        ]
        constants += used
    warnings += _general_doubts(service, wheelset, constants)
    if wheelset and not walls:
        warnings.append("without the FE model, service life covers the listed sections only")
    critical = min(results, key=lambda result: result.lives["haibach"].km)
    life, target = critical.lives["haibach"], service.target_life
    return ServiceResult(
        critical=critical.name,
        km=life.km,
        years=life.years,
        target_km=target,
        passed=None if target is None else life.km >= target,
        damage_sum=service.damage_sum,
        places=tuple(results),
        warnings=tuple(warnings + list(_shorter_on_duplex(results, life.km))),
        constants=tuple(dict.fromkeys(constants)),
    )


def _place_life(
    service: Service,
    steel: Steel,
    place: Place,
    spectrum: Spectrum,
    curve: KneeCurve,
    block_km: float,
) -> PlaceLife:
    concentrations = {}
    for source, field in place.fields.items():
        other, _ = part_curve(service, steel, place, field)
        blocks = blocks_to_failure(
            other, spectrum.levels, spectrum.cycles, damage_sum=service.damage_sum
        )
        theta = similarity_criterion(place.diameter, field.relative_gradient)
        concentrations[source] = Concentration(
            *field, theta, other.endurance_limit, blocks * block_km
        )
    return PlaceLife(
        name=place.name,
        y=place.y,
        diameter=place.diameter,
        basis="nominal",
        source=place.source,
        concentrations=concentrations,
        mean=used_mean(service, place),
        endurance_limit=curve.endurance_limit,
        slope=curve.slope,
        knee=curve.knee,
        block_cycles=spectrum.total,
        block_km=block_km,
        lives=lives(
            curve,
            spectrum,
            block_km,
            damage_sum=service.damage_sum,
            yearly_km=service.yearly_distance,
            target_km=service.target_life,
        ),
        levels=levels(curve, spectrum),
        curves=curves(curve),
    )


def _yields(steel: Steel, place: Place, spectrum: Spectrum) -> Iterator[str]:
    peak = place.kt * spectrum.highest + abs(place.mean)
    strength = steel.material.get("yield_strength")
    if strength and peak > strength.value:
        yield (
            f"the local stress reaches {peak:.0f} MPa, above the yield strength of "
            f"{strength.value:g} MPa; the method is elastic"
        )


def _general_doubts(
    service: Service, wheelset: Wheelset | None, constants: list[Constant]
) -> Iterator[str]:
    if any(c.status == "estimated" and c.name.startswith("slope") for c in constants):
        yield (
            "the S-N slope is estimated from the tensile strength, and can move a life by orders "
            "of magnitude. Give slope and knee, or tests"
        )
    if wheelset and wheelset.bore_radius and service.concentration == "formula":
        yield 'the formulas for Kt are those of a solid bar; use concentration = "fe"'


def _shorter_on_duplex(results: list[PlaceLife], haibach_km: float) -> Iterator[str]:
    worst = min(results, key=lambda result: result.lives["duplex"].km)
    km = worst.lives["duplex"].km
    if km < haibach_km * (1 - 1e-9):
        yield f"{worst.name}: the duplex curve gives {km:.3g} km, less than Haibach's life"

"""Carrying the spectrum from the gauge to each place, in proportion to their reference stresses."""

from dataclasses import dataclass, replace

from axlelife.common.errors import InputError
from axlelife.input.case.service import PlaceSettings, Service
from axlelife.stages.service.places import Place, free_surface
from axlelife.stages.service.steel import Steel
from axlelife.stages.wall import Walls
from axlelife.wheelset.duty.spectrum import Spectrum, count_signal, read_spectrum
from axlelife.wheelset.geometry.parts import Wheelset

_LEAST_GAUGE_STRESS = 1.0  # MPa
_LIKE_A_FACTOR = 10.0  # a highest amplitude below this many MPa


@dataclass(frozen=True)
class Loading:
    """The nominal amplitudes at each place, in the order of the places."""

    spectra: tuple[Spectrum, ...]
    warnings: tuple[str, ...]


def carry(
    service: Service,
    places: list[Place],
    steel: Steel,
    wheelset: Wheelset | None,
    walls: Walls | None,
) -> Loading:
    """Amplitudes become factors on the gauge's reference stress, and those scale each place's."""
    warnings: list[str] = []
    shared = _read(service, service, steel, warnings)
    if shared and shared.kind == "amplitude":
        gauge = _gauge_stress(service, wheelset, walls, warnings)
        shared = replace(shared.scaled(1 / gauge), kind="factor") if gauge else shared
    spectra = []
    for place in places:
        own = _read(service, place.section, steel, warnings)
        spectrum = _at_place(place, own, shared)
        spectrum.check_below(steel.tensile_strength, "the tensile strength", f"'{place.name}'")
        spectra.append(spectrum)
    return Loading(tuple(spectra), tuple(warnings))


def check_spectra(service: Service, steel: Steel) -> None:
    """Read every spectrum and signal of the table, for the errors alone."""
    for table in (service, *service.sections):
        _read(service, table, steel, [])


def _read(
    service: Service, table: PlaceSettings, steel: Steel, warnings: list[str]
) -> Spectrum | None:
    if table.spectrum:
        spectrum = read_spectrum(table.spectrum).scaled(service.load_scale)
    elif table.signal:
        modulus = steel.material.get("youngs_modulus")
        spectrum = count_signal(table.signal, youngs_modulus=modulus.value if modulus else None)
        spectrum = spectrum.scaled(service.load_scale)
        if service.block_distance is None:
            warnings.append(
                f"{table.signal.file.name} is taken to cover {spectrum.revolutions:,.0f} "
                "revolutions, one for each large cycle. Give block_distance if it is known"
            )
    else:
        return None
    if spectrum.kind == "amplitude":
        spectrum.check_below(steel.tensile_strength, "the tensile strength")
        if spectrum.highest < _LIKE_A_FACTOR:
            warnings.append(
                f"the highest amplitude of {spectrum.origin} is only {spectrum.highest:.3g} MPa. "
                "If the levels are load factors, head their column 'factor'"
            )
    return spectrum


def _gauge_stress(
    service: Service, wheelset: Wheelset | None, walls: Walls | None, warnings: list[str]
) -> float | None:
    """What the gauge reads under the reference load: the local amplitude, where FE gives it."""
    if service.gauge_stress is not None or (walls is None and service.gauge_y is None):
        return service.gauge_stress
    y = service.gauge_y or 0.0
    amplitude = free_surface("service.gauge_y", y, wheelset, walls).amplitude
    if amplitude < _LEAST_GAUGE_STRESS:
        raise InputError(
            f"service.gauge_y: the axle carries next to no stress at y = {y:g}, so nothing can be "
            "scaled from there. Give the gauge's true place"
        )
    if service.gauge_y is None:
        warnings.append("the amplitudes are taken as measured at mid-axle. Give gauge_y if not")
    return amplitude


def _at_place(place: Place, own: Spectrum | None, shared: Spectrum | None) -> Spectrum:
    key, spectrum = f"service.sections.{place.name}", own or shared
    if spectrum is None:
        raise InputError(f"service.spectrum: missing. '{place.name}' has none of its own")
    if spectrum.kind == "factor":
        if place.nominal is None:
            raise InputError(
                f"{key}.stress: missing. It carries the spectrum here: give the section's "
                "amplitude under the reference load"
            )
        return replace(spectrum.scaled(place.nominal), kind="amplitude")
    if own is None and place.nominal is not None:
        raise InputError(
            f"service.gauge_stress: missing. To carry the amplitudes to '{place.name}', give the "
            "amplitude at the gauge under the same load as the section's stress"
        )
    return spectrum.scaled(place.to_nominal)

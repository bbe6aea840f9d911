"""Conversion of the units that people write to the ones that we compute in."""

import contextlib
import functools
import re
import unicodedata
from typing import Any

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_NAME = r"(?:[^\W\d]+|%|°)"
_POWER = r"(?:\^-?\d(?:\.\d+)?)?"
_UNIT = re.compile(rf"(?:1|{_NAME}{_POWER})(?: ?[*/ ] ?{_NAME}{_POWER}){{0,5}}")
# Spellings that pint does not know, or reads otherwise: to it, Nm is a count of yarn, and mPa a
# thousandth of a pascal.
_SPELLINGS = {
    "mpa": "MPa",
    "gpa": "GPa",
    "kpa": "kPa",
    "pa": "Pa",
    "kn": "kN",
    "n": "N",
    "kg": "kg",
    "km": "km",
    "mm": "mm",
    "ksi": "ksi",
    "psi": "psi",
    "nmm": "N*mm",
    "knm": "kN*m",
    "knmm": "kN*mm",
    "microstrain": "ppm",
    "με": "ppm",
    "μe": "ppm",
    "ue": "ppm",
    "μstrain": "ppm",
    "ustrain": "ppm",
    "strain": "dimensionless",
    "cycle": "dimensionless",
    "cycles": "dimensionless",
    "°": "degree",
}


def stress_factor(unit: str, youngs_modulus: float | None) -> float | None:
    """What turns a stress, or with a modulus a strain, into MPa. None for any other unit."""
    for wanted, factor in (("MPa", 1.0), ("", youngs_modulus)):
        if factor is not None:
            with contextlib.suppress(ValueError):
                return factor * conversion_factor(unit, wanted)
    return None


def conversion_factor(unit: str, wanted: str) -> float:
    """What a value in `unit` is multiplied by to be in `wanted`. A pure number's unit is "".

    Raises ValueError for a unit that is unknown or that measures something else.
    """
    given, target = _spelled_for_pint(unit), _spelled_for_pint(wanted)
    if given == target:
        return 1.0
    if not _is_unit(unit):
        raise ValueError(f"'{unit}' is not a known unit")
    # Root units keep the radian, so that an angle is told from a pure number.
    (size, root), (goal_size, goal_root) = map(_registry().get_root_units, (given, target))
    if root != goal_root:
        raise ValueError(f"'{unit}' cannot be converted to {wanted or 'a pure number'}")
    return float(f"{size / goal_size:.15g}")


def _is_unit(text: str) -> bool:
    spelled = _spelled_for_pint(text)
    if len(spelled) > 60 or not _UNIT.fullmatch(spelled):
        return False
    try:
        _registry().Unit(spelled)
    except (AttributeError, TypeError, ValueError):  # the bases of pint's errors
        return False
    return True


def _spelled_for_pint(unit: str) -> str:
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda power: "^" + power[0].translate(_SUPERSCRIPTS), unit)
    text = unicodedata.normalize("NFKC", text).strip().replace("**", "^")
    if text in ("", "-", "–", "1"):
        return "dimensionless"
    text = re.sub(r"[·⋅×]|(?<=[A-Za-z])[.-](?=[A-Za-z])", "*", text)
    text = re.sub(r"(?:√|sqrt) ?\(?([A-Za-z]+)\)?", r"*\1^0.5", text)
    text = re.sub(r"\^?\(?([13])[/⁄]2\)?", lambda half: f"^{int(half[1]) / 2}", text)
    text = re.sub(r"(?<=[A-Za-z])(\d)", r"^\1", text)
    text = re.sub(r"(?i)(?<=mpa)(?=m)", "*", text)
    text = re.sub(r"[ *]+", "*", re.sub(r" */ *", "/", text))
    return re.sub(_NAME, lambda name: _respelled(name[0]), text)


def _respelled(name: str) -> str:
    if name in ("Nm", "NM"):
        return "N*m"
    if name in ("ton", "tons"):  # pint's ton is the short one, 907 kg
        return "tonne"
    return _SPELLINGS.get(name.lower(), name)


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()

"""Conversions are checked against the definitions of the units."""

from typing import Annotated, Literal

import pytest
from pydantic import TypeAdapter, ValidationError

from axlelife.input.schema import quantities as q


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (q.Mass, "21.4 t", 21_400),
        (q.Mass, "21.4 tons", 21_400),
        (q.Length, "0.175m", 175),
        (q.Length, "260 µm", 0.26),
        (q.Length, "260 um", 0.26),
        (q.Length, "−2 in", -50.8),
        (q.Length, "10 mil", 0.254),
        *((q.Length, t, 222.25) for t in ("8 3/4 in", '8.75"', '8-3/4"', "8¾″", "8.75 in.")),
        (q.Length, "3/4 in", 19.05),
        (q.Length, "-1 1/2 in", -38.1),
        (q.Length, "4' 8 1/2\"", 1435.1),
        (q.Mass, "1000 lbs", 453.59237),
        (q.Mass, "1 kip", 453.59237),
        (q.Force, "1000 lb", 453.59237 * 9.80665),
        (q.Force, "1 kips", 453.59237 * 9.80665),
        (q.Moment, "1000 ft-lb", 453.59237 * 9.80665 * 304.8),
        (q.Stress, "1000 lb/in²", 6.894757293),
        (q.Length, "1e3", 1000),
        (q.Force, "82.8 KN", 82_800),
        (q.Force, "1.5 MN", 1.5e6),
        (q.Stress, "206 GPa", 206_000),
        (q.Stress, "200 mpa", 200),
        (q.Stress, "200 N/mm2", 200),
        (q.Stress, "1 ksi", 6.894757293),
        (q.Moment, "12 kNm", 12e6),
        (q.Moment, "12 Nm", 12e3),
        (q.Moment, "12 N.m", 12e3),
        (q.Moment, "12 kN m", 12e6),
        (q.Distance, "100 miles", 160.9344),
        (q.Density, "7.85 g/cm³", 7850),
        (q.StressIntensity, "6.5 MPa√m", 6.5),
        (q.StressIntensity, "1 ksi*sqrt(in)", 6.894757293 * 0.0254**0.5),
        (q.Angle, "20°", 20),
        (q.Angle, "1 rad", 57.29577951),
    ],
)
def test_units(kind, text, value):
    assert TypeAdapter(kind).validate_python(text) == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        (q.Length, "5 kg", "cannot be converted to mm"),
        (q.Length, "5 blobs2go", "not a known unit"),
        (q.Length, "5 m**9**9**9", "not a known unit"),
        (q.Length, "1,5 m", "decimal point"),
        (q.Length, "1 500 mm", "thousands"),
        (q.Length, "nan", "not a quantity"),
        (q.Force, "22 t", "cannot be converted to N"),
        (q.Angle, "5 %", "cannot be converted"),
    ],
)
def test_bad_quantities(kind, text, message):
    with pytest.raises(ValidationError, match=message):
        TypeAdapter(kind).validate_python(text)


@pytest.mark.parametrize("kind", [q.Length, q.Length | None])
def test_an_implausible_value_names_the_likely_unit(kind):
    adapter = TypeAdapter(Annotated[kind, q.plausible(20, 800)])
    assert adapter.validate_python("0.8 m") == 800
    with pytest.raises(ValidationError, match=r'20 to 800 mm. If it is in m, write "0.175 m"'):
        adapter.validate_python(0.175)


def test_caseless_names():
    adapter = TypeAdapter(Annotated[Literal["non-guiding", "powered"] | None, q.Caseless])
    assert adapter.validate_python("Non Guiding") == "non-guiding"
    assert adapter.validate_python(None) is None
    with pytest.raises(ValidationError, match="Did you mean 'powered'"):
        adapter.validate_python("powerd")

import itertools
from typing import get_args

import pytest

from axlelife.common.errors import InputError
from axlelife.input.materials import find_material
from axlelife.stages.fatigue.material import fatigue_material
from fatigue.multiaxial.life import assess
from fatigue.multiaxial.material import SNCurve
from fatigue.multiaxial.settings import Criterion, Settings


def statuses(steel, settings=None, **options):
    _, constants = fatigue_material(find_material(steel), settings, **options)
    return {constant.name.removeprefix(f"{steel} "): constant.status for constant in constants}


@pytest.mark.parametrize(
    ("steel", "criterion"), list(itertools.product(["EA4T", "EA1N"], get_args(Criterion)))
)
def test_the_axle_steels_serve_every_criterion(steel, criterion):
    settings = Settings(criterion=criterion)
    material, _ = fatigue_material(find_material(steel), settings)
    lives = assess([[100, 0, 0], [-100, 0, 0]], material, settings=settings, design_repeats=1e7)
    limit = material.endurance_limit or (
        material.fatigue_strength_coefficient * 2e7**material.fatigue_strength_exponent
    )
    # Basquin's line at 1e7 cycles, but for the little plastic strain that is left there.
    assert 100 * lives.factor_of_strength == pytest.approx(limit, rel=0.03)


def test_estimated_and_unchecked_constants_keep_their_mark():
    assert statuses("EA4T")["fatigue_strength_exponent"] == "sourced"
    assert statuses("EA1N")["fatigue_strength_exponent"] == "estimated"
    assert statuses("EA4T", Settings(criterion="fatemi-socie"))["fatemi_socie_k"] == "unchecked"
    assert statuses("EA4T", Settings(criterion="findley"))["torsion_endurance_limit"] == "estimated"


def test_only_the_constants_in_use_are_listed():
    curve = SNCurve.basquin(900, -0.1)
    settings = Settings(criterion="stress-life", mean_stress="soderberg")
    assert set(statuses("EA4T", settings, sn_curve=curve)) == {"tensile_strength", "yield_strength"}


def test_a_missing_constant_is_named(tmp_path):
    file = tmp_path / "steel.toml"
    file.write_text("tensile_strength = 600\nyoungs_modulus = 210000\n")
    with pytest.raises(InputError, match=r"no cyclic_strength_coefficient.*brown-miller"):
        fatigue_material(find_material(file))

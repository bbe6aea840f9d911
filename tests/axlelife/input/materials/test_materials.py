import re
from pathlib import Path

import pytest

from axlelife.common.errors import InputError
from axlelife.input.case.loader import load
from axlelife.input.materials import bundled_materials, find_material


@pytest.fixture
def file(tmp_path):
    def write(text):
        path = tmp_path / "steel.toml"
        path.write_text(text, encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize("name", bundled_materials())
def test_every_bundled_constant_has_its_own_source(name):
    material = find_material(name.swapcase().replace(" ", "-"))
    assert material.name == material.grade == name
    for constant in material.constants.values():
        assert constant.status != "user"
        assert ".toml" not in constant.source


def test_ea4t_gives_the_cyclic_yield_strength_of_nwe_table_4():
    steel = find_material("EA4T")
    strength = steel.require("cyclic_strength_coefficient", "the test").value
    exponent = steel.require("cyclic_hardening_exponent", "the test").value
    assert strength * 0.002**exponent == pytest.approx(385.2, abs=0.2)


def test_strain_life_constants_of_ea1n_are_marked_as_estimates():
    constant = find_material("EA1N").get("fatigue_strength_coefficient")
    assert (constant.value, constant.unit, constant.status) == (1.5 * 550, "MPa", "estimated")


def test_the_documented_material_file(file):
    page = Path(__file__).parents[4] / "docs" / "input-files.md"
    example = re.findall(r"```toml\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)[-1]
    steel = find_material(file(example))
    assert (steel.name, steel.grade) == ("EA1N, heat 4711", "EA1N")
    assert steel.get("youngs_modulus").value == 208_000
    assert steel.get("tensile_strength").source == "Mill certificate 4711"
    assert steel.get("endurance_limit").source == "Test report 12"
    assert steel.get("endurance_limit").status == "user"
    assert steel.get("yield_strength").status == "unchecked"
    assert steel.get("fatigue_strength_coefficient").value == 1.5 * 610


def test_nothing_is_estimated_unasked_and_a_missing_constant_is_named(file):
    steel = find_material(file("tensile_strength = 600\nyoungs_modulus = 2e5"))
    with pytest.raises(InputError, match="no cyclic_hardening_exponent, which Neuber's rule needs"):
        steel.require("cyclic_hardening_exponent", "Neuber's rule")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("youngs_modulus = 206", 'write "206 GPa"'),
        ("fatigue_strength_exponent = 0.069", "outside the plausible range"),
        ("tensile_strenght = 600", "Did you mean 'tensile_strength'"),
        ("tensile_strength = { value = true }", "tensile_strength: must be a number, not true"),
        ("density = { value = 7850, sorce = 'x' }", r": density\.sorce: unknown key"),
        ("tensile_strength = 500\nyield_strength = 600", "above tensile_strength"),
        ("based_on = 'EA7'", "not a bundled steel"),
        ("estimate_strain_life = true\ntensile_strength = 600", "no youngs_modulus"),
        ("", "no constants"),
    ],
)
def test_bad_material_files(file, text, message):
    with pytest.raises(InputError, match=message):
        find_material(file(text))


def test_a_case_finds_and_checks_its_material_file(file, tmp_path, cli):
    cli("new", tmp_path / "axle.toml")
    overrides = {"axle.material": "steel.toml"}
    path = file("based_on = 'EA4T'")
    assert load(tmp_path / "axle.toml", overrides=overrides).axle.material == str(path.resolve())
    file("density = 7.85")
    with pytest.raises(InputError, match=r"axle\.material: .*steel\.toml: density"):
        load(tmp_path / "axle.toml", overrides=overrides)

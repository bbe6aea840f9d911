import json
from pathlib import Path

import pytest
from pytest import approx

TABLE_5 = Path(__file__).parents[4] / "cases" / "spectrum-section-1.csv"
CURVE = ["--endurance-limit", 150.7, "--slope", 11.53, "--knee", 1.488e6, "--wheel-diameter", 840]


def test_kibakov_section_1_as_json(cli):
    """Kibakov et al. 2024, Tables 7 to 9, recomputed without the rounding of C."""
    data = json.loads(cli("spectrum", TABLE_5, *CURVE, "--json").out)
    assert set(data) == {"basquin", "haibach", "duplex"}
    assert [data["basquin"][key] for key in ("blocks", "cycles", "km")] == [None] * 3
    for model, blocks in (("haibach", 26_664), ("duplex", 415_731)):
        life = [data[model][key] for key in ("blocks", "cycles", "km")]
        assert life == approx([blocks, blocks * 723_430, blocks * 1909], rel=1e-3)
        assert sum(level["share"] for level in data[model]["levels"]) == approx(1)


def test_load_factors_years_and_target_follow_the_closed_form(cli, tmp_path):
    (tmp_path / "k.csv").write_text("factor,cycles\n2,1488\n")
    extra = ["--stress", 75.35, "--block-distance", 10, "--damage-sum", 0.5]
    extra += ["--yearly-distance", 1000, "--target-life", 500, "--json"]
    life = json.loads(cli("spectrum", tmp_path / "k.csv", *CURVE, *extra).out)["haibach"]
    assert (life["km"], life["years"], life["load_factor"]) == approx((5000, 5, 10 ** (1 / 11.53)))


def test_a_signal_gives_the_life_of_its_cycles(cli, tmp_path):
    (tmp_path / "s.csv").write_text("stress\n" + "150.7\n-150.7\n" * 10)
    data = json.loads(cli("spectrum", tmp_path / "s.csv", *CURVE, "--signal", "--json").out)
    assert data["haibach"]["blocks"] == approx(148_800)


def test_the_terminal_leads_with_haibach(cli):
    out = cli("spectrum", TABLE_5, *CURVE).out
    assert out.index("26,700") < out.index("infinite") < out.index("416,000")


@pytest.mark.parametrize(
    ("rows", "extra", "words"),
    [
        ("amplitude,cycles\n100,-5\n", [], "negative"),
        ("amplitude,cycles\n100,0\n", [], "empty"),
        ("amplitude,cycles\n900,5\n", [], "tensile strength"),
        ("amplitude,cycles\n450,5\n", ["--tensile-strength", 400], "tensile strength"),
        ("amplitude,cycles\n650,5\n", ["--material", "steel 45"], "640"),
        ("factor,cycles\n1,5\n", [], "--stress"),
        ("amplitude,cycles\n100,5\n", ["--slope", -5], "above 1"),
        ("amplitude,cycles\n100,5\n", ["--knee", "nan"], "--knee"),
        ("amplitude,cycles\n100,5\n", ["--wheel-diameter", 0.84], "mm"),
    ],
)
def test_bad_input_has_status_2(cli, tmp_path, rows, extra, words):
    (tmp_path / "s.csv").write_text(rows)
    finished = cli("spectrum", tmp_path / "s.csv", *CURVE, *extra, "--json")
    assert (finished.status, finished.out) == (2, "")
    assert words in finished.err


def test_a_low_cycle_level_is_warned_of(cli, tmp_path):
    (tmp_path / "s.csv").write_text("amplitude,cycles\n300,5\n")
    assert "10,000" in cli("spectrum", tmp_path / "s.csv", *CURVE).err

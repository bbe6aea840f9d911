import json

import pytest


def test_json_holds_the_agreed_names(cli):
    done = cli("en", "motor-bogie", "--json")
    data = json.loads(done.out)
    assert list(data["forces"]) == ["P1", "P2", "Y1", "Y2", "H", "Q1", "Q2"]
    section = data["sections"][0]
    assert {"name", "y", "diameter", "k", "moment", "bore_stress", "permissible"} <= set(section)
    assert section["safety"] == pytest.approx(section["fatigue_limit"] / section["stress"])
    assert (data["passed"], done.status) == (True, 0)
    assert "warning: left wheel" in done.err


def test_the_sheet_leads_with_the_verdict_and_keeps_names_as_text(cli):
    done = cli("en", "freight", "--set", "sections.S4.name=[red]S4")
    assert done.out.splitlines()[1].startswith("EN 13103: passed")
    assert "Critical section: [red]S4" in done.out
    assert "required safety" in " ".join(done.out.split())


def test_stress_life_is_shown_only_when_asked_for(cli):
    assert "Goodman" in cli("en", "locomotive").out
    assert "Goodman" not in cli("en", "freight").out


@pytest.mark.parametrize(
    ("setting", "words"),
    [("loads.journal_mass=25 t", "FAILED"), ("wheels.interference=0.02", "does NOT hold")],
)
def test_only_check_turns_a_failure_into_status_1(cli, setting, words):
    done = cli("en", "freight", "--set", setting)
    assert (done.status, words in done.out) == (0, True)
    assert cli("en", "freight", "--set", setting, "--check").status == 1
    assert cli("en", "freight", "--check").status == 0


def test_a_case_without_an_axle_is_bad_input(cli):
    done = cli("en", "crack-table")
    assert (done.status, done.out) == (2, "")
    assert "axle: missing" in done.err

import pickle
import random
import re
import subprocess
import sys
import tomllib

import numpy as np
import pytest
import tomli_w

from axlelife.common.errors import InputError
from axlelife.input.case.bundled import bundled_cases
from axlelife.input.case.loader import load, parse_overrides, to_toml, with_overrides
from axlelife.input.case.writer import files_of

FREIGHT = bundled_cases()["freight"].read_text(encoding="utf-8")


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "case.toml"
        path.write_bytes(text.encode(encoding))
        return path

    return write


def refusal(case, **keywords):
    with pytest.raises(InputError) as caught:
        load(case, **keywords)
    return str(caught.value)


@pytest.mark.parametrize("name", bundled_cases())
def test_bundled_cases_survive_toml_pickle_and_empty_overrides(name, file):
    case = load(name.upper())
    assert load(file(to_toml(case))).model_dump() == case.model_dump()
    assert pickle.loads(pickle.dumps(case)) == case
    assert with_overrides(case, {}) == case


def test_paths_are_relative_to_the_case(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    case = load("crack-table")
    assert {path.parent for path in files_of(case)} == {case.folder}
    assert '"crack-table-k.csv"' in to_toml(case, folder=case.folder)
    assert "there is no file" in refusal("crack-table", overrides={"crack.spectrum": "none.csv"})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(file, encoding):
    text = re.sub(r'title = ".*"', 'title = "Güterwagen"', to_toml(load("freight")))
    case = load(file(text.replace("\n", "\r\n"), encoding))
    assert case.title == "Güterwagen"
    assert case.axle == load("freight").axle


def test_another_code_page_is_declared_or_warned_of(file, caplog):
    text = FREIGHT.replace("Freight axle, 22.5 t", "Ось вагона")
    assert load(file("# encoding: cp1251\n" + text, "cp1251")).title == "Ось вагона"
    assert caplog.text == ""
    assert load(file(text, "cp1251")).axle == load("freight").axle
    assert "read as Windows-1252" in caplog.text


def test_all_problems_are_listed_with_their_keys(file):
    text = FREIGHT.replace("journal_mass = 21426", "journal_mass = 22.5")
    text = text.replace("interference = 0.26", "interference = 260")
    text = text.replace("diameter = 175 }", "diameter = 0.175 }").replace("radius =", "raduis =")
    text = text.replace("bore = 0", "bore = false").replace("cg_height = 1900", "cg_height = nan")
    text = text.replace('"EA1T"', '"EA9X"').replace("y = -750", "")
    path = file(text.replace("[bearings]\nspacing = 2000\nlength = 160", ""))
    head, *lines = refusal(path).split("\n  ")
    problems = dict(line.split(": ", 1) for line in lines)
    assert head == f"{path} has 9 problems:"
    assert problems["loads.journal_mass"].endswith('write "22.5 t"')
    assert problems["wheels.interference"].endswith('write "260 µm"')
    assert problems["axle.segments.body.diameter"].endswith('write "0.175 m"')
    assert problems["wheels.raduis"] == "unknown key. Did you mean 'radius'?"
    assert problems["axle.bore"] == "must be a number, not false"
    assert problems["loads.cg_height"] == "must be a finite number, not nan"
    assert "EA1N, EA1T, EA4T" in problems["axle.material"]
    assert problems["sections.S3.y"].startswith("missing")
    assert "needs [bearings]" in problems["bearings"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "nothing to compute"),
        ("[wheels]\nradius = 460", "nothing to compute"),
        ("format = 2\n[novelty]", "Install a newer axlelife"),
        ("[bearings]\nspacing = 2000\nlength = 160", r"\[bearings\] without \[axle\]"),
        ("[crack]", r"needs \[wheels\]"),
        ("[wheels]\nradius = 460\ntitle = 'x'", "belongs at the top"),
        ("[wheels]\nradius = 460\ncg_height = 1", r"belongs in \[loads\]"),
        ("[Wheels]\nradius = 460", "Did you mean 'wheels'"),
        ("\n[wheels]\nradius = 460,5", r"line 3.*\n.*460,5\n.*decimal point"),
        ("[wheels]\nradius = 460 mm", "Quote a value with its unit"),
        ("title = “x”", "straight quotes"),
        ("title = Axle", "Put text in quotes"),
        ("title = 'a'\ntitle = 'b'\n", "given twice"),
        ("x = " + "[" * 5000, "nested too deeply"),
        ("#" * 1_000_001, "limit of 1 MB"),
    ],
    ids=lambda value: value[:30],
)
def test_explanations(file, text, message):
    assert re.search(message, refusal(file(text)))


def test_an_unknown_case_lists_the_bundled_ones():
    assert "freight" in refusal("fraight")


def test_overrides():
    settings = [
        "axle.segments.body.diameter=180",
        "axle.segments.wheel_seat.fillet=[75, 15]",
        "axle.segments.0.fillet = 12",
        "axle.material=ea4t",
        "brake.force=90 kN",
        "en.required_safety=1.4",
        "title=a = b",
    ]
    overrides = parse_overrides(settings)
    case = load("freight", overrides=overrides)
    assert case.axle.segments[3].diameter == 180
    assert [segment.fillet for segment in case.axle.segments[:3]] == [(12,), (25,), (75, 15)]
    assert (case.axle.material, case.title) == ("EA4T", "a = b")
    assert (case.brake[0].force, case.en.required_safety) == (90_000, 1.4)
    assert with_overrides(load("freight"), overrides) == case


def test_overrides_take_numpy_values_and_none_removes():
    case = load("freight", overrides={"wheels.friction": np.float32(0.5), "brake": None})
    assert (case.wheels.friction, case.brake) == (0.5, ())


@pytest.mark.parametrize(
    ("key", "message"),
    [
        ("axle.segments.bodi.diameter", "Did you mean 'body'"),
        ("axle.segments.9.diameter", "numbered from 0"),
        ("wheels.radius.left", "single value"),
        ("wheels.frction", "Did you mean 'friction'"),
    ],
)
def test_bad_overrides(key, message):
    assert message in refusal("freight", overrides={key: 1})


def test_a_setting_needs_a_value():
    with pytest.raises(InputError, match="KEY=VALUE"):
        parse_overrides(["fe.model"])


def test_several_brakes_must_be_told_apart(file):
    disc = '\n[[brake]]\nkind = "Wheel discs"\nforce = 3e4\nfriction = 0.35\nradius = 300\n'
    path = file(FREIGHT.replace("[brake]", "[[brake]]") + disc)
    assert load(path, overrides={"brake.1.force": 4e4}).brake[1].force == 4e4
    assert "numbered from 0" in refusal(path, overrides={"brake.force": 4e4})


def _slots(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from _slots(node[key])


@pytest.mark.parametrize("name", bundled_cases())
def test_any_damaged_case_loads_or_is_refused_in_plain_words(name, file):
    rng = random.Random(name)
    whole = to_toml(load(name))
    junk = [True, -1, 0, 1e300, 10**400, float("inf"), "", "x", "5 kg", "a\0", [], [[]], {}, [{}]]
    for _ in range(100):
        data = tomllib.loads(whole)
        node, key = rng.choice(list(_slots(data)))
        node[key] = rng.choice(junk)
        try:
            case = load(file(tomli_w.dumps(data)))
        except InputError as error:
            assert not re.search(r"Input should|Value error|valid |function-|\w\[", str(error))
        else:
            assert with_overrides(case, {}) == case


def test_plain_numbers_do_not_load_the_unit_library():
    code = (
        "import sys; from axlelife.input.case.loader import load; "
        "load('freight'); sys.exit('pint' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0

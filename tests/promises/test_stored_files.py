"""A case and a result of format 1 load in every later version. Never regenerate those files.

The result is that of the case, with each long list cut short.
"""

import json
import math
import tomllib
from dataclasses import dataclass
from pathlib import Path

import pytest

import axlelife
from axlelife.common.codec import from_data, to_data
from axlelife.input.case.writer import to_toml
from axlelife.output.csv_file import csv_text
from axlelife.output.tables.files import csv_tables

FOLDER = Path(__file__).parent / "format-1"


def assert_holds(now, stored, where="the file"):
    """`now` has all that was stored. It may have further keys."""
    if isinstance(stored, dict):
        for key, value in stored.items():
            assert key in now, f"{where}.{key}"
            assert_holds(now[key], value, f"{where}.{key}")
    elif isinstance(stored, list):
        for index, pair in enumerate(zip(now, stored, strict=True)):
            assert_holds(*pair, f"{where}[{index}]")
    else:
        assert now == stored, where


def test_stored_results_load_whole():
    results = axlelife.load_results(FOLDER)
    assert_holds(to_data(results), json.loads((FOLDER / "results.json").read_bytes()))
    assert results.en.stress_life and results.fe.fits and results.service.places
    assert results.crack.inspection and results.crack.lives[0].detection
    assert results.fatigue["braking"].hot_spot.loops


def test_a_stored_case_loads_whole_and_means_the_same():
    case = axlelife.load(FOLDER / "case.toml")
    stored = tomllib.loads(axlelife.load_results(FOLDER).case)
    assert_holds(tomllib.loads(to_toml(case, folder=case.folder)), stored)


def test_every_csv_file_keeps_its_columns():
    tables = csv_tables(axlelife.run(axlelife.load(FOLDER / "case.toml")))
    for line in (FOLDER / "csv-columns.txt").read_text(encoding="utf-8").splitlines():
        name, columns = line.split(": ")
        assert csv_text(tables[name]).startswith(columns), name


@dataclass(frozen=True)
class Later:
    km: float
    years: float | None = None


def test_a_field_that_was_added_takes_its_default_and_an_unknown_one_is_passed_over():
    assert from_data(Later, {"km": None, "colour": "red"}) == Later(math.inf, None)


def test_an_infinity_that_would_read_back_as_none_is_not_written():
    with pytest.raises(ValueError, match=r"Later\.years"):
        to_data(Later(1.0, math.inf))

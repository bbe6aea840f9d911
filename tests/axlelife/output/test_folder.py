"""Results are replaced whole or not at all, and nothing of anyone else's is lost."""

import csv
import io
import json
from pathlib import Path

import pytest

from axlelife.common.errors import InputError
from axlelife.output.csv_file import csv_text
from axlelife.output.folder import LIST_NAME, staging
from axlelife.output.table import data_table


def write(folder, files):
    with staging(folder) as new:
        for name, text in files.items():
            (new / name).parent.mkdir(exist_ok=True)
            (new / name).write_text(text)


def content(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != LIST_NAME)
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


FIRST = {"results.json": "1", "a.csv": "1", "turn/0.vtu": "1"}


def test_stale_files_go_and_foreign_ones_stay(tmp_path):
    write(tmp_path, FIRST)
    (tmp_path / "notes.csv").write_text("mine")
    write(tmp_path, {"results.json": "2"})
    assert content(tmp_path) == {"results.json": "2", "notes.csv": "mine"}
    assert not (tmp_path / "turn").exists()


def test_a_foreign_file_with_one_of_our_names_is_kept(tmp_path):
    (tmp_path / "a.csv").write_text("mine")
    with pytest.warns(UserWarning, match="kept as a.kept-1.csv"):
        write(tmp_path, {"a.csv": "1"})
    assert content(tmp_path) == {"a.csv": "1", "a.kept-1.csv": "mine"}


@pytest.mark.parametrize("failure", [KeyboardInterrupt, InputError])
def test_an_interrupted_run_leaves_the_earlier_results(tmp_path, failure):
    write(tmp_path, FIRST)
    with pytest.raises(failure), staging(tmp_path) as new:
        (new / "results.json").write_text("half")
        raise failure
    assert content(tmp_path) == FIRST


@pytest.mark.parametrize("failing", range(7))
def test_a_move_that_fails_puts_everything_back(tmp_path, monkeypatch, failing):
    write(tmp_path, FIRST)
    real, calls = Path.replace, iter(range(100))

    def replace(source, target):
        if next(calls) == failing:
            raise PermissionError(13, "in use")
        return real(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(InputError, match="in use"):
        write(tmp_path, {"results.json": "2", "a.csv": "2"})
    assert content(tmp_path) == FIRST


def test_a_failed_first_run_leaves_no_folder(tmp_path):
    with pytest.raises(InputError), staging(tmp_path / "a" / "b"):
        raise InputError
    assert not list(tmp_path.iterdir())


def test_a_damaged_list_cannot_name_files_elsewhere(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "other.txt").write_text("mine")
    (tmp_path / "out" / LIST_NAME).write_text(json.dumps(["../other.txt"]))
    write(tmp_path / "out", {"a.csv": "1"})
    assert (tmp_path / "other.txt").read_text() == "mine"


def test_a_file_in_place_of_the_folder_is_explained(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(InputError, match="Choose another folder"):
        write(tmp_path / "out", FIRST)


def test_names_stay_text_in_csv():
    rows = [{"name": name, "y": -1.5} for name in ("=1+1", 'a,"b"\nc', "@x")]
    read = list(csv.reader(io.StringIO(csv_text(data_table(rows)))))
    assert read[1:] == [["'=1+1", "-1.5"], ['a,"b"\nc', "-1.5"], ["'@x", "-1.5"]]

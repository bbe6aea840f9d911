"""Results are replaced whole or not at all, and nothing of anyone else's is lost."""

import csv
import errno
import io
import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from axlelife.common.errors import InputError
from axlelife.output.csv_file import csv_text
from axlelife.output.folder import LIST_NAME, staging
from axlelife.output.table import data_table
from axlelife.output.writing import write_whole


def write(folder, files, command="run", inputs=()):
    with staging(folder, command, inputs) as new:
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
    named = r"(results\.json|a\.csv|0\.vtu|-files): cannot be written: in use.*kept in .*new-1"
    with pytest.raises(InputError, match=named):
        write(tmp_path, {"results.json": "2", "a.csv": "2"})
    kept = {"results.new-1/results.json": "2", "results.new-1/a.csv": "2"}
    assert content(tmp_path) == FIRST | kept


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


def test_excel_is_told_the_encoding_of_names_that_need_it():
    assert csv_text(data_table([{"name": "галтель"}])).encode().startswith(b"\xef\xbb\xbfname")
    assert csv_text(data_table([{"name": "fillet"}])) == "name\nfillet\n"


SWEEP = {"sweep.csv": "s", "sweep.html": "s"}


def test_each_command_replaces_only_its_own_files(tmp_path):
    write(tmp_path, FIRST)
    write(tmp_path, SWEEP, "sweep")
    assert content(tmp_path) == FIRST | SWEEP
    write(tmp_path, {"results.json": "2"})
    assert content(tmp_path) == {"results.json": "2"} | SWEEP


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("files", "owner"), [(FIRST, "run"), (SWEEP, "sweep"), ({"optimised.toml": "o"}, "optimise")]
)
def test_the_list_of_version_0_1_0_keeps_its_owner(tmp_path, files, owner):
    write(tmp_path, files)
    (tmp_path / LIST_NAME).write_text(json.dumps(sorted(files), indent=0))
    write(tmp_path, {"other": "x"}, "sweep" if owner == "run" else "run")
    assert content(tmp_path) == files | {"other": "x"}
    write(tmp_path, {"new": "y"}, owner)
    assert content(tmp_path) == {"other": "x", "new": "y"}


def test_an_input_is_neither_removed_nor_moved(tmp_path):
    write(tmp_path, FIRST)
    inputs = [tmp_path / "a.csv", tmp_path / "turn" / ".." / "turn" / "0.vtu"]
    with pytest.warns(UserWarning, match="a.csv is an input"):
        write(tmp_path, {"results.json": "2", "a.csv": "2"}, inputs=inputs)
    assert content(tmp_path) == FIRST | {"results.json": "2", "a.new-1.csv": "2"}


def test_commands_share_a_folder_and_keep_their_inputs(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("axlelife.tools.study.sweep_page.sweep_page", lambda result: "page")
    light = "--set", "fe.enabled=false", "--set", "output.report=false", "-o", "out"
    cli("new", "freight", "out/optimised.toml")
    Path("out", LIST_NAME).write_text('["optimised.toml"]')
    assert cli("run", "out/optimised.toml", *light).status == 0
    ran = content(Path("out"))
    assert cli("sweep", "freight", "--vary", "axle.bore=0", "--workers", 1, *light).status == 0
    assert {"optimised.toml", "results.json"} <= set(ran)
    assert ran.items() <= content(Path("out")).items()
    Path("again.toml").write_text(
        'case = "out/optimised.toml"\nminimise = "mass"\n'
        '[[vary]]\nkey = "axle.bore"\nlow = 0\nhigh = 50\n'
    )
    assert "optimised.toml: this is an input file" in cli("optimise", "again.toml", *light).err


def test_writers_to_one_folder_take_turns(tmp_path):
    def writer(mark):
        write(tmp_path, {"results.json": mark, "a.csv": mark, f"only-{mark}.csv": mark})

    with ThreadPoolExecutor(4) as pool:
        for _ in range(15):
            list(pool.map(writer, "1234"))
            mark = content(tmp_path)["results.json"]
            assert sorted(path.name for path in tmp_path.iterdir()) == sorted(
                [LIST_NAME, "a.csv", f"only-{mark}.csv", "results.json"]
            )
            assert set(content(tmp_path).values()) == {mark}


KILLED = """
import itertools, os, pathlib, sys
from axlelife.output.folder import staging
real, calls = pathlib.Path.replace, itertools.count()
pathlib.Path.replace = lambda *p: os._exit(9) if next(calls) == int(sys.argv[2]) else real(*p)
with staging(pathlib.Path(sys.argv[1])) as new:
    for name in ("results.json", "a.csv", "b.csv"):
        (new / name).write_text("2")
"""


@pytest.mark.parametrize("moves", [1, 4, 7])
def test_after_a_kill_in_the_swap_the_next_run_restores_the_old_files(tmp_path, moves):
    write(tmp_path, FIRST)
    assert subprocess.run([sys.executable, "-c", KILLED, tmp_path, str(moves)]).returncode == 9
    assert "results.json" not in content(tmp_path)
    with pytest.warns(UserWarning, match="restored"):
        write(tmp_path, SWEEP, "sweep")
    assert content(tmp_path) == FIRST | SWEEP


def test_files_that_a_killed_version_0_1_0_held_are_named(tmp_path):
    held = tmp_path / ".axlelife-writing-99999999-x" / "old"
    held.mkdir(parents=True)
    (held / "results.json").write_text("1")
    with pytest.warns(UserWarning, match="are in .*earlier.kept-1"):
        write(tmp_path, {"results.json": "2"})
    assert content(tmp_path) == {"results.json": "2", "earlier.kept-1/results.json": "1"}


def test_on_a_full_disk_the_results_are_kept_elsewhere(cli, tmp_path, monkeypatch):
    real = Path.write_text

    def write_text(path, text, *arguments, **keywords):
        if path.name == "en_fits.csv" and path.is_relative_to(tmp_path / "out"):
            raise OSError(errno.ENOSPC, "No space left on device", str(path))
        return real(path, text, *arguments, **keywords)

    write(tmp_path / "out", FIRST)
    monkeypatch.setattr(Path, "write_text", write_text)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    light = "--set", "fe.enabled=false", "--set", "output.report=false"
    done = cli("run", "freight", *light, "-o", tmp_path / "out")
    kept = re.search(r"out.en_fits.csv: cannot be written: No space.*kept in (.*)", done.err)
    assert (done.status, content(tmp_path / "out")) == (2, FIRST)
    assert {"results.json", "en_fits.csv"} <= set(content(Path(kept[1])))


def test_results_get_ordinary_permissions(tmp_path):
    before = os.umask(0o022)
    try:
        with staging(tmp_path) as new:
            assert new.parent.stat().st_mode & 0o777 == 0o755  # whose rights Windows passes on
        write(tmp_path, FIRST)
        write_whole(tmp_path / "deck.inp", "text")
    finally:
        os.umask(before)
    modes = {(path.is_dir(), path.stat().st_mode & 0o777) for path in tmp_path.rglob("*")}
    assert modes == {(True, 0o755), (False, 0o644)}

import pytest

from axlelife.input.case.bundled import bundled_cases
from axlelife.input.case.loader import load
from axlelife.input.case.writer import files_of


@pytest.mark.parametrize("name", bundled_cases())
def test_each_example_stands_alone_in_a_new_folder(cli, tmp_path, name):
    target = tmp_path / "new" / "axle.toml"
    assert cli("new", name, target).status == 0
    assert "#" in target.read_text(encoding="utf-8")
    assert {target, *files_of(load(target))} == set(target.parent.iterdir())


def test_the_default_example_is_freight(cli, tmp_path):
    cli("new", tmp_path / "axle.toml")
    assert load(tmp_path / "axle.toml").axle == load("freight").axle


@pytest.mark.parametrize("taken", ["axle.toml", "crack-table-k.csv"])
def test_nothing_is_overwritten_or_half_written(cli, tmp_path, taken):
    (tmp_path / taken).write_text("mine")
    assert cli("new", "crack-table", tmp_path / "axle.toml").status == 2
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {taken: "mine"}


def test_two_cases_share_unchanged_data_files(cli, tmp_path):
    assert [cli("new", "crack-table", tmp_path / n).status for n in ("a.toml", "b.toml")] == [0, 0]


def test_wrong_arguments(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "crack-table, freight" in cli("new", "tram", "axle.toml").err
    assert "name the file" in cli("new", "freight").err
    assert list(tmp_path.iterdir()) == []

"""Changing a case's values by dotted key, as `--set` does."""

import copy
import tomllib
from collections.abc import Iterable, Mapping
from typing import Any

from axlelife.common.errors import InputError
from axlelife.common.spelling import same_name, suggestion


def parse_overrides(settings: Iterable[str]) -> dict[str, Any]:
    """Keys and values from KEY=VALUE. A value is read as TOML if it can be, else as text."""
    overrides = {}
    for setting in settings:
        key, equals, text = (part.strip() for part in setting.partition("="))
        if not (key and equals and text):
            raise InputError(f"--set {setting}: write KEY=VALUE, such as fe.refine=2")
        try:
            overrides[key] = tomllib.loads(f"value = {text}")["value"]
        except (ValueError, RecursionError):
            overrides[key] = text
    return overrides


def apply_overrides(
    data: dict[str, Any], overrides: Mapping[str, Any]
) -> tuple[dict[str, Any], list[str]]:
    """A changed copy of a file's data, and a line for each key that could not be set.

    An item of a list is picked by its index from 0 or by its name. The only table in a list needs
    neither. None removes a key.
    """
    changed, problems = copy.deepcopy(data), []
    for key, value in overrides.items():
        try:
            _assign(changed, key.split("."), _as_toml_data(value))
        except InputError as error:
            problems.append(f"{key}: cannot be set: {error}")
    return changed, problems


def _as_toml_data(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _as_toml_data(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_toml_data(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _assign(node: Any, path: list[str], value: Any) -> None:
    slot: Any
    step, *rest = path
    if isinstance(node, list):
        slot, rest = _item_of(node, path)
    elif step == "0" and rest:  # a single table that stands for a list of one
        return _assign(node, rest, value)
    else:
        slot = step
        if step not in node:
            node[step] = {}
    if rest:
        if not isinstance(node[slot], dict | list):
            raise InputError(f"'{step}' is a single value, so it has no '{rest[0]}'")
        _assign(node[slot], rest, value)
    elif value is None:
        del node[slot]
    else:
        node[slot] = value


def _item_of(items: list[Any], path: list[str]) -> tuple[int, list[str]]:
    """The index that the start of the path picks, and the rest of the path."""
    step, *rest = path
    if step.isdecimal() and int(step) < len(items):
        return int(step), rest
    names = [str(item.get("name", "")) if isinstance(item, dict) else "" for item in items]
    for length in range(len(path), 0, -1):  # a name may hold dots
        if name := same_name(".".join(path[:length]), names):
            if names.count(name) > 1:
                raise InputError(f"several items are named '{name}'. Pick one by its index")
            return names.index(name), path[length:]
    if len(items) == 1 and isinstance(items[0], dict) and not step.isdecimal() and not rest:
        return 0, path
    advice = f" {suggestion(step, filter(None, names))}" if any(names) else ""
    raise InputError(
        f"the list has no item '{step}'. Its {len(items)} are numbered from 0.{advice}"
    )

"""A whole run for the terminal, verdict first, and as CSV tables."""

from types import ModuleType
from typing import Any

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from axlelife.output.summaries import crack, en, service
from axlelife.output.summaries import fatigue as durability
from axlelife.output.summaries import fe as model
from axlelife.output.terminal import doubtful_lines
from axlelife.results import Finding, Results
from axlelife.verdict import headline

_MARKS = {True: ("pass", "green"), False: ("FAIL", "bold red"), None: ("    ", "")}


def summary(results: Results) -> RenderableType:
    lines: list[RenderableType] = [Text(results.title, style="bold")] if results.title else []
    lines.append(Text(headline(results), style="bold" if results.passed else "bold red"))
    lines.append(_findings(results.findings))
    lines += [module.summary(part) for module, part in _parts(results)]
    return Group(*lines, *doubtful_lines(results.constants))


def csv_tables(results: Results) -> dict[str, list[dict[str, Any]]]:
    tables = [module.csv_tables(part) for module, part in _parts(results)]
    return {name: rows for each in tables for name, rows in each.items()}


def _findings(findings: tuple[Finding, ...]) -> Table:
    rows = Table.grid(padding=(0, 2))
    for finding in findings:
        rows.add_row(Text(*_MARKS[finding.passed]), Text(f"{finding.topic}: {finding.text}"))
    return rows


def _parts(results: Results) -> list[tuple[ModuleType, Any]]:
    parts = [
        (durability, results.fatigue),
        (en, results.en),
        (model, results.fe),
        (service, results.service),
        (crack, results.crack),
    ]
    return [(module, part) for module, part in parts if part]

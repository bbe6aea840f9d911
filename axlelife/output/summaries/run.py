"""A whole run in the terminal."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from axlelife.output.summaries import details
from axlelife.output.summaries.en import en_details
from axlelife.output.terminal import Part, doubtful_lines, page
from axlelife.results import Finding, Results
from axlelife.verdict import headline

_MARKS = {True: ("pass", "green"), False: ("FAIL", "bold red"), None: ("    ", "")}


def summary(results: Results) -> RenderableType:
    lines: list[Part] = [Text(results.title, style="bold")] if results.title else []
    lines.append(Text(headline(results), style="bold" if results.passed else "bold red"))
    lines += [_findings(results.findings), *_details(results)]
    return page(*lines, *doubtful_lines(results.constants))


def _findings(findings: tuple[Finding, ...]) -> Table:
    rows = Table.grid(padding=(0, 2))
    for finding in findings:
        rows.add_row(Text(*_MARKS[finding.passed]), Text(f"{finding.topic}: {finding.text}"))
    return rows


def _details(results: Results) -> Iterator[Part]:
    if results.en:
        yield from en_details(results.en)
    if results.fe:
        yield from details.fe_details(results.fe)
    if results.fatigue:
        yield from details.fatigue_details(results.fatigue)
    if results.service:
        yield from details.service_details(results.service)
    if results.crack:
        yield from details.crack_details(results.crack)

"""The first page, which can be signed: title block, verdict, life table and open warnings."""

from typing import Any

from axlelife.common.provenance import doubtful
from axlelife.input.case.title_block import TitleBlock
from axlelife.output.marks import mark_of
from axlelife.output.tables.life import duty_lines, shown_methods
from axlelife.results import Results
from axlelife.verdict import headline, shown_findings

# What fits on one A4 page, in characters of findings and warnings. Each takes a line or more.
_ROOM, _LINE = 3600, 110
_ROW_CLASSES = {"FAIL": "failing", "OPEN": "open"}


def context(results: Results) -> dict[str, Any]:
    findings = [(mark_of(finding), finding) for finding in shown_findings(results)]
    room = _ROOM - sum(_size(finding.text) + _LINE for _, finding in findings)
    warnings = []
    for text in results.warnings:
        room -= _size(text)
        warnings += [text] if room >= 0 else []
    return {
        "title": results.title or "Axle assessment",
        "results": results,
        "document": {key: results.document.get(key, "") for key in TitleBlock.model_fields},
        "headline": headline(results),
        "findings": findings,
        "row_classes": _ROW_CLASSES,
        "life_table": shown_methods(results.life) if results.life else None,
        "duty_lines": duty_lines(results.life) if results.life else [],
        "warnings": warnings,
        "doubtful": len(doubtful(results.constants)),
    }


def _size(text: str) -> int:
    return _LINE * (1 + len(text) // _LINE)

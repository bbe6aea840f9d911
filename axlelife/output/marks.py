"""The mark in front of each finding, in the terminal and the report."""

from axlelife.results import Finding


def mark_of(finding: Finding) -> str:
    """OPEN makes the verdict incomplete. A dash is a figure for which the case sets no limit."""
    if finding.passed is None:
        return "OPEN" if finding.incomplete else "–"
    return "pass" if finding.passed else "FAIL"

"""The first screen: the verdict, the critical place, the safety and the life."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from axlelife.common.figures import life
from axlelife.common.provenance import doubtful
from axlelife.results import Results
from axlelife.stages.crack.result import CrackResult, residual_life
from axlelife.stages.en.result import EnResult, critical_section
from axlelife.stages.fatigue.result import StepLife, critical_duty
from axlelife.stages.service.result import ServiceResult
from axlelife.verdict import headline


class Card(NamedTuple):
    topic: str
    value: str
    detail: str


def context(results: Results) -> dict[str, Any]:
    checked = any(finding.passed is not None for finding in results.findings)
    return {
        "title": results.title or "Axle assessment",
        "results": results,
        "headline": headline(results),
        "outcome": ("passed" if results.passed else "failed") if checked else "",
        "cards": list(_cards(results)),
        "doubtful": len(doubtful(results.constants)),
    }


def _cards(results: Results) -> Iterator[Card]:
    if results.en:
        yield from _strength(results.en)
    if results.fatigue:
        yield from _fatigue(results.fatigue)
    if results.service:
        yield _service(results.service)
    if results.crack:
        yield _crack(results.crack)


def _strength(en: EnResult) -> Iterator[Card]:
    critical = critical_section(en)
    where = f"y = {critical.y:z.0f} mm, diameter {critical.diameter:.4g} mm"
    yield Card("Critical section by EN 13103", critical.name, where)
    yield Card("Safety by EN 13103", f"{en.safety:z.3f}", f"{en.required_safety:g} is required")


def _fatigue(lives: dict[str, StepLife]) -> Iterator[Card]:
    worst = lives[critical_duty(lives)]
    yield Card("Critical place in fatigue", worst.place, f"y = {worst.y:z.0f} mm, in {worst.step}")
    yield Card(
        "Life to a crack",
        "static failure" if worst.static_failure else _distance(worst.km),
        f"factor of strength {worst.factor_of_strength:.2f}; duty: {worst.duty}",
    )


def _service(service: ServiceResult) -> Card:
    years = "" if service.years is None else f", {life(service.years)} years"
    return Card("Service life", _distance(service.km), f"at {service.critical}{years}")


def _crack(crack: CrackResult) -> Card:
    first = residual_life(crack)
    if first.outcome == "arrest":
        return Card("Residual life", "infinite", "the crack arrests")
    place = f" at {first.place}" if first.place else ""
    detail = f"from a crack of {first.initial_depth:g} mm{place}"
    return Card("Residual life", _distance(first.km), detail)


def _distance(km: float) -> str:
    return life(km) + ("" if math.isinf(km) else " km")

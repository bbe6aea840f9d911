"""The verdict on a run: one finding for each thing that it checked."""

import math
from collections.abc import Iterable, Iterator

from axlelife.common.figures import life
from axlelife.results import Finding, Results, Verdict
from axlelife.stages.crack.result import CrackResult, residual_life
from axlelife.stages.en.fit import off_standard
from axlelife.stages.en.result import EnResult, critical_section
from axlelife.stages.fatigue.result import StepLife, critical_duty
from axlelife.stages.fe.result import FeResult
from axlelife.stages.fe.steps import split_name
from axlelife.stages.service.result import ServiceResult
from axlelife.stages.skipping import Gap

STRENGTH_TOPIC, FITS_TOPIC = "EN 13103", "Press fits"


def findings(
    en: EnResult | None,
    fe: FeResult | None,
    fatigue: dict[str, StepLife],
    service: ServiceResult | None,
    crack: CrackResult | None,
    gaps: Iterable[Gap] = (),
) -> tuple[Finding, ...]:
    found = [_strength(en), _fits(en, fe)] if en else []
    found += [_fatigue(fatigue)] if fatigue else []
    found += [_service(service)] if service else []
    found += _crack(crack) if crack else []
    return (*found, *(Finding(gap.topic, None, gap.text, incomplete=True) for gap in gaps))


def verdict_of(found: Iterable[Finding]) -> Verdict:
    found = list(found)
    if any(finding.passed is False for finding in found):
        return "failed"
    judged = any(finding.passed for finding in found)
    return "passed" if judged and not any(f.incomplete for f in found) else "incomplete"


def headline(results: Results) -> str:
    if failed := [finding.topic for finding in results.findings if finding.passed is False]:
        return f"FAILED: {', '.join(failed)}"
    if results.verdict == "incomplete":
        gaps = [finding.topic for finding in results.findings if finding.incomplete]
        return f"INCOMPLETE, not judged: {', '.join(gaps) or 'the case sets no limit to meet'}"
    unjudged = [finding.topic for finding in results.findings if finding.passed is None]
    return f"PASSED (not judged: {', '.join(unjudged)})" if unjudged else "PASSED"


def _strength(en: EnResult) -> Finding:
    y = critical_section(en).y
    text = (
        f"least safety {en.safety:.3f}, of {en.required_safety:g} required, at {en.critical} "
        f"(y = {y:.0f} mm)"
    )
    return Finding(STRENGTH_TOPIC, en.passed, text)


def _fits(en: EnResult, fe: FeResult | None) -> Finding:
    loose = [fit.name for fit in en.fits if not fit.holds]
    loose += [fit.name for fit in (fe.fits if fe else ()) if not fit.holds]
    if loose:
        names = ", ".join(dict.fromkeys(loose))
        return Finding(FITS_TOPIC, False, f"too loose at the least interference: {names}")
    if walking := _creeping(fe, "motion"):
        text = (
            f"{', '.join(walking)} creeps on its seat in motion, so no life below can be relied on"
        )
        return Finding(FITS_TOPIC, False, text)
    creeping = _creeping(fe, "braking", "starting")
    yielding = [fit.name for fit in en.fits if not fit.elastic]
    remarks = {
        "the hub yields at {}": yielding,
        "{} creeps in braking or starting": creeping,
        "the interference or press force is outside EN 13260 at {}": [
            fit.name for fit in en.fits if off_standard(fit)
        ],
    }
    text = "all hold their thrust and torque"
    if said := [words.format(", ".join(names)) for words, names in remarks.items() if names]:
        text += f", but {'; '.join(said)}: see the warnings"
    return Finding(FITS_TOPIC, None if yielding or creeping else True, text)


def _creeping(fe: FeResult | None, *kinds: str) -> list[str]:
    steps = [step for name, step in fe.steps.items() if split_name(name)[0] in kinds] if fe else []
    return list(dict.fromkeys(seat.name for step in steps for seat in step.seats if seat.creep))


def _fatigue(fatigue: dict[str, StepLife]) -> Finding:
    worst = fatigue[critical_duty(fatigue)]
    lasts = f"a crack after {life(worst.km)} km ({life(worst.cycles)} cycles)"
    if worst.static_failure:
        lasts = "static failure"
    elif math.isinf(worst.cycles):
        lasts = "infinite life, with the least margin"
    text = (
        f"{lasts} at {worst.place} (y = {worst.y:.0f} mm) in step {worst.step}; factor of strength "
        f"{worst.factor_of_strength:.2f} for a design life of {life(worst.design_km)} km"
    )
    return Finding("Fatigue", all(each.passed for each in fatigue.values()), text)


def _service(service: ServiceResult) -> Finding:
    years = "" if service.years is None else f" ({life(service.years)} years)"
    text = f"{life(service.km)} km{years} at {service.critical}, on Haibach's curve"
    target = f", for a target of {life(service.target_km)} km" if service.target_km else ""
    return Finding("Service life", service.passed, text + target)


def _crack(crack: CrackResult) -> Iterator[Finding]:
    residual = residual_life(crack)
    start = f"a crack of {residual.initial_depth:g} mm ({crack.residual_basis})"
    place = f" at {residual.place}" if residual.place else ""
    text = f"{life(residual.km)} km from {start}{place}"
    if residual.outcome == "arrest":
        text = f"infinite, since {start} arrests"
    if crack.target_km:
        text += f", for a target of {life(crack.target_km)} km"
    yield Finding(
        "Residual life", residual.km >= crack.target_km if crack.target_km else None, text
    )
    if (plan := crack.inspection) and plan.interval_km:
        outcome = "meets" if plan.passed else "misses"
        text = f"every {life(plan.interval_km)} km {outcome} the target chance of {plan.target:g}"
        yield Finding("Inspection", plan.passed, text)

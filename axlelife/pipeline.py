"""Run all that a case has tables for. Each stage is imported when it is needed."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from axlelife import __version__
from axlelife.common.progress import Progress, silent
from axlelife.input.case.root import Case
from axlelife.input.case.writer import to_toml
from axlelife.results import FORMAT, Results
from axlelife.stages.en import stage as en_stage
from axlelife.stages.fatigue.result import StepLife
from axlelife.verdict import findings
from axlelife.wheelset.geometry.build import build_wheelset
from axlelife.wheelset.geometry.parts import Wheelset

if TYPE_CHECKING:
    from axlelife.stages.en.result import EnResult
    from axlelife.stages.fatigue.stage import Assessed
    from axlelife.stages.fe.discrete import ModelCache
    from axlelife.stages.fe.solution import Solution
    from axlelife.stages.fe.stage import Solved


@dataclass(frozen=True)
class Analysis:
    """The results, and the fields behind them that only the VTU files and the report show."""

    case: Case
    results: Results
    wheelset: Wheelset | None
    solution: "Solution | None" = None
    lives: "dict[str, Assessed]" = field(default_factory=dict)


def analyse(
    case: Case, *, cache: "ModelCache | None" = None, progress: Progress = silent
) -> Analysis:
    wheelset = build_wheelset(case) if case.axle else None
    en = en_stage.assess(case, wheelset) if wheelset else None
    solved = None
    lives: dict[str, Assessed] = {}
    fatigue: dict[str, StepLife] = {}
    if wheelset and en and case.fe.enabled:
        _check_input(case, wheelset)
        solved, lives, fatigue = _finite_elements(case, wheelset, en, cache, progress)
    fe, walls = (solved.result, solved.walls) if solved else (None, None)
    service = crack = None
    if case.service:
        from axlelife.stages.service import stage as service_stage

        progress("service life")
        service = service_stage.assess(case, wheelset, walls)
    if case.crack:
        from axlelife.stages.crack import stage as crack_stage

        progress("crack growth")
        crack = crack_stage.assess(case, walls)
    parts = [
        part for part in (en, *(each.result for each in lives.values()), service, crack) if part
    ]
    found = findings(en, fe, fatigue, service, crack)
    warnings = [*(fe.warnings if fe else ()), *(text for part in parts for text in part.warnings)]
    warnings += _scale_warnings(case)
    results = Results(
        format=FORMAT,
        version=__version__,
        title=case.title,
        passed=all(finding.passed is not False for finding in found),
        findings=found,
        en=en,
        fe=fe,
        fatigue=fatigue,
        service=service,
        crack=crack,
        warnings=tuple(dict.fromkeys(warnings)),
        constants=tuple(dict.fromkeys(constant for part in parts for constant in part.constants)),
        case=to_toml(case, folder=case.folder),
    )
    return Analysis(case, results, wheelset, solved.solution if solved else None, lives)


def _scale_warnings(case: Case) -> list[str]:
    """Where one spectrum stands for different loads in [service] and in [crack]."""
    service, crack = case.service, case.crack
    if not (service and crack and crack.spectrum) or service.load_scale == crack.load_scale:
        return []
    spectra = [table.spectrum for table in (service, *service.sections) if table.spectrum]
    if not any((s.file, s.sheet) == (crack.spectrum.file, crack.spectrum.sheet) for s in spectra):
        return []
    return [
        f"{crack.spectrum.file.name} is read with service.load_scale = {service.load_scale:g} and "
        f"with crack.load_scale = {crack.load_scale:g}, so the two lives are for different loads. "
        "Give both the same, unless that is meant"
    ]


def _check_input(case: Case, wheelset: Wheelset) -> None:
    """Read the files of the later stages now, so that a fault in one does not cost a solution."""
    if case.fatigue.enabled and (case.fatigue.signals or case.fatigue.sn_curve):
        from axlelife.stages.fatigue import stage as durability_stage

        durability_stage.check_input(case, wheelset)
    if case.service:
        from axlelife.stages.service import stage as service_stage

        service_stage.check_input(case, case.service, wheelset)
    if case.crack:
        from axlelife.stages.crack import stage as crack_stage

        crack_stage.check_input(case.crack)


def _finite_elements(
    case: Case, wheelset: Wheelset, en: "EnResult", cache: "ModelCache | None", progress: Progress
) -> "tuple[Solved, dict[str, Assessed], dict[str, StepLife]]":
    from threadpoolctl import threadpool_limits

    from axlelife.stages.fe import stage as model_stage
    from axlelife.stages.fe.discrete import ModelCache

    # The matrices are small and many: threads inside BLAS would only wait for each other.
    with threadpool_limits(1, user_api="blas"):
        solved = model_stage.assess(case, wheelset, en, cache or ModelCache(), progress)
        if not case.fatigue.enabled:
            return solved, {}, {}
        from axlelife.stages.fatigue import stage as durability_stage

        lives = durability_stage.assess(case, solved.solution, progress)
        return solved, lives, durability_stage.worse_sides(lives, solved.solution)

"""What a sweep found."""

from dataclasses import dataclass
from typing import Any

from axlelife.tools.study.keys import Key
from axlelife.tools.study.outcome import Outcome, Response


@dataclass(frozen=True)
class Variant:
    number: int  # from 1
    values: tuple[Any, ...]  # of the sweep's keys
    outcome: Outcome


@dataclass(frozen=True)
class Sensitivity:
    """`share` of a response's variance, from 0 to 1, that one key accounts for on its own."""

    key: str
    share: float
    correlation: float | None  # of ranks; None if the key's values are not numbers
    within_chance: bool  # for samples: a key with no effect could show as much


@dataclass(frozen=True)
class Percentile:
    """`low` and `high` are 95% confidence bounds: 0 and infinite where the sample gives none."""

    percent: float
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Spread:
    """One response over the variants."""

    response: Response
    least: float
    greatest: float
    infinite: int  # variants
    unknown: int  # variants that did not give it
    sensitivities: tuple[Sensitivity, ...]  # greatest first; none if it does not vary
    percentiles: tuple[Percentile, ...]  # for samples, of safeties and lives


@dataclass(frozen=True)
class SweepResult:
    version: str
    title: str
    passed: bool  # every variant was solved, and failed no check
    design: str  # grid, table or samples
    keys: tuple[Key, ...]
    variants: tuple[Variant, ...]
    reused: int  # variants taken from an earlier run
    spreads: tuple[Spread, ...]
    failing_share: tuple[float, float] | None  # for samples: its 95% confidence bounds
    warnings: tuple[str, ...]
    case: str  # as TOML

    @property
    def unsolved(self) -> list[Variant]:
        return [variant for variant in self.variants if not variant.outcome.solved]

    @property
    def failing(self) -> list[Variant]:
        return [variant for variant in self.variants if variant.outcome.failed_checks]

    @property
    def incomplete(self) -> list[Variant]:
        return [variant for variant in self.variants if variant.outcome.verdict == "incomplete"]

    def column(self, response: Response) -> list[float | None]:
        return [variant.outcome.responses.get(response.column) for variant in self.variants]

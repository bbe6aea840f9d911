"""Percentiles and sensitivities that stay true with infinite lives and unsolved variants.

A response is a number from 0 to infinity, or None for a variant that did not give it.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import stats

from axlelife.tools.study.keys import is_number, value_text

CONFIDENCE = 0.95
_TAIL = (1 - CONFIDENCE) / 2
_ROUND_OFF = 1e-9


def percentile(sample: Sequence[float | None], percent: float) -> tuple[float, float, float]:
    """The percentile of the known values, and the low and high end of its confidence interval.

    The interval is that of order statistics, which holds for any distribution: the count of
    independent draws below the true percentile is binomial. An unknown value counts as 0 for the
    low end and as infinite for the high end. With too few samples, an end is 0 or infinite.
    """
    known = sorted(value for value in sample if value is not None)
    unknown, share = len(sample) - len(known), percent / 100
    below = stats.binom(len(sample), share)
    low_rank, high_rank = int(below.ppf(_TAIL)), int(below.ppf(1 - _TAIL)) + 1
    low = known[low_rank - unknown - 1] if low_rank > unknown else 0.0
    high = known[high_rank - 1] if high_rank <= len(known) else math.inf
    return known[math.ceil(percent * len(known) / 100) - 1], low, high


def samples_for_bounds(percent: float) -> int:
    """The least sample that gives the percentile both ends of its interval."""
    return math.ceil(math.log(_TAIL) / math.log(max(percent, 100 - percent) / 100))


def share_bounds(count: int, unknown: int, total: int) -> tuple[float, float]:
    """Clopper and Pearson's interval of a share, whichever way the unknown ones would fall."""
    low = stats.binomtest(count, total).proportion_ci(CONFIDENCE).low
    return float(low), float(stats.binomtest(count + unknown, total).proportion_ci(CONFIDENCE).high)


def varies(values: Sequence[float]) -> bool:
    return bool(values) and not math.isclose(min(values), max(values), rel_tol=_ROUND_OFF)


def main_effect(levels: Sequence[Any], responses: Sequence[float]) -> float:
    """The share of the responses' variance that lies between the means of the levels.

    On a full grid it is Sobol's first-order index. If a response is infinite, ranks are used.
    """
    values = np.array(responses) if np.isfinite(responses).all() else stats.rankdata(responses)
    groups = defaultdict(list)
    for level, value in zip(levels, values - values.mean(), strict=True):
        groups[value_text(level)].append(value)
    between = sum(len(group) * np.mean(group) ** 2 for group in groups.values())
    return float(between / (len(values) * values.var()))


def rank_correlation(values: Sequence[Any], responses: Sequence[float]) -> float | None:
    """Spearman's, in which infinite lives tie at the top. None unless the values are numbers."""
    if not all(map(is_number, values)) or not varies(values):
        return None
    return float(np.corrcoef(stats.rankdata(values), stats.rankdata(responses))[0, 1])


def chance_share(count: int) -> float:
    """The squared rank correlation that a key with no effect exceeds in one study of 20."""
    return min(1.0, float(stats.norm.isf(_TAIL)) ** 2 / max(count - 1, 1))

import math

import numpy as np
import pytest
from scipy import stats

from axlelife.tools.study import statistics

INF = math.inf


def test_the_median_of_100_lies_between_the_40th_and_the_61st():
    """The ranks of the tables of the sign test, at 95%."""
    assert statistics.percentile(list(range(100, 0, -1)), 50) == (50, 40, 61)


@pytest.mark.parametrize("percent", [5, 50, 95])
def test_bounds_cover_the_true_percentile_even_if_the_worst_variants_are_unsolved(percent):
    random, true = np.random.default_rng(1), -math.log(1 - percent / 100)  # of an exponential
    covered = 0
    for _ in range(200):
        sample = [None if x < 0.02 else INF if x > 4 else x for x in random.exponential(size=150)]
        _, low, high = statistics.percentile(sample, percent)
        covered += low <= true <= high
    assert covered >= 0.93 * 200


def test_the_5th_percentile_has_a_low_bound_from_72_samples():
    """0.95 to the power n falls below 2.5% at n = 72."""
    assert statistics.samples_for_bounds(5) == statistics.samples_for_bounds(95) == 72
    assert statistics.percentile(range(1, 72), 5)[1] == 0
    assert statistics.percentile(range(1, 73), 5)[1] == 1
    assert statistics.percentile(range(1, 72), 95)[2] == INF
    assert statistics.percentile(range(1, 73), 95)[2] == 72


def test_infinite_lives_are_the_longest_and_are_not_dropped():
    assert statistics.percentile([*range(1, 46), *[INF] * 55], 50) == (INF, 40, INF)


def test_unsolved_variants_widen_both_bounds():
    assert statistics.percentile([*range(1, 91), *[None] * 10], 50) == (45, 30, 61)


def test_no_failure_in_n_samples_bounds_the_share_by_the_closed_form():
    assert statistics.share_bounds(0, 0, 80) == pytest.approx((0, 1 - 0.025 ** (1 / 80)))
    assert statistics.share_bounds(0, 80, 80) == (0, 1)


def test_main_effects_of_a_sum_are_the_variances_of_its_terms():
    a, b = np.array([(a, b) for a in (-1, 0, 1) for b in (-1, 1)]).T
    response = 3 * a**2 + b  # variances 2 and 1, and no trend in a
    assert statistics.main_effect(a.tolist(), response) == pytest.approx(2 / 3)
    assert statistics.main_effect(b.tolist(), response) == pytest.approx(1 / 3)
    assert statistics.main_effect(["x", "x", "y", "y"], [5.0, 5.0, INF, INF]) == pytest.approx(1)


def test_rank_correlation_is_scipys_with_infinite_lives_as_ties():
    x, noise = np.random.default_rng(2).normal(size=(2, 50))
    life = np.where(x + noise > 0.5, INF, x + noise)
    expected = stats.spearmanr(x, np.minimum(life, 1e9)).statistic
    assert statistics.rank_correlation(x.tolist(), life) == pytest.approx(expected)

"""The probability of failure, against a closed form and a seeded Monte Carlo."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

from fatigue.reliability import ScatteredLife, combined_scatter
from fatigue.spectrum import KneeCurve

LIMIT, KNEE, SLOPE, SCATTER = 307.3, 1.2e6, 9.2, 0.026
CURVE = KneeCurve(endurance_limit=LIMIT, slope=SLOPE, knee=KNEE)


def at_one_level(amplitude):
    return ScatteredLife(CURVE, SCATTER, np.array([amplitude]), np.ones(1))


@pytest.mark.parametrize("cycles", [1e4, 1e5, 3e5, 1e6])
def test_above_the_limit_life_is_lognormal(cycles):
    """lg N is normal about the median life, with the slope times the scatter as its deviation."""
    median = KNEE * (LIMIT / 380) ** SLOPE
    expected = norm.cdf(math.log10(cycles / median) / (SLOPE * SCATTER))
    assert at_one_level(380).probability(cycles) == approx(expected, rel=1e-5)


def test_past_the_knee_a_part_fails_if_its_limit_is_below_the_stress():
    life = at_one_level(270)
    assert life.probability(1e9) == approx(norm.cdf(math.log10(270 / LIMIT) / SCATTER))
    assert life.blocks() == life.blocks(0.02) == math.inf


@pytest.mark.parametrize("load_variation", [0, 0.08])
def test_a_spectrum_against_monte_carlo(load_variation):
    amplitudes, counts = np.array([300.0, 260, 200, 150]), np.array([50.0, 2e3, 1e5, 3e6])
    random, size = np.random.default_rng(3), 400_000
    limits = LIMIT * 10 ** random.normal(0, SCATTER, size)
    loads = random.lognormal(0, math.sqrt(math.log(1 + load_variation**2)), size)
    assert loads.std() / loads.mean() == approx(load_variation, abs=1e-3)
    ratio = np.outer(loads / limits, amplitudes)
    damage = (counts / KNEE * ratio ** np.where(ratio >= 1, SLOPE, 2 * SLOPE - 1)).sum(axis=1)
    lives = np.where(ratio.max(axis=1) > 1, 0.5 / damage, np.inf)

    scatter = combined_scatter(SCATTER, load_variation)
    life = ScatteredLife(CURVE, scatter, amplitudes, counts, damage_sum=0.5)
    for blocks in (400, 1000, 1e5):
        share = np.mean(lives < blocks)
        assert share > 1e-3
        assert life.probability(blocks) == approx(share, abs=4 * math.sqrt(share / size))
    assert life.blocks(0.01) == approx(np.quantile(np.minimum(lives, 1e30), 0.01), rel=0.03)

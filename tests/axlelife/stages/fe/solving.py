"""Solve a bundled case with overrides, once for all the tests that ask for it."""

import functools

import axlelife
from axlelife.pipeline import analyse

COARSE = {"fe.refine": 0.4, "fe.sectors": 12, "fe.revolutions": 0}
NO_LIFE = {"fatigue.enabled": False}


def solved(name, overrides=None):
    return _solved(name, tuple((overrides or {}).items()))


@functools.lru_cache(maxsize=3)
def _solved(name, overrides):
    return analyse(axlelife.load(name, overrides=dict(overrides)))


def notches(analysis, step):
    return {notch.name: notch for notch in analysis.results.fe.steps[step].notches}

"""Whole runs on a coarse, standing model, which is kept for as long as the shape is the same."""

from pathlib import Path

import numpy as np

import axlelife
from axlelife.pipeline import analyse
from axlelife.stages.fe.discrete import ModelCache

CASES = Path(__file__).parent / "cases"
COARSE = {"fe.refine": 0.4, "fe.sectors": 8, "fe.revolutions": 0}
ROLLED = {"fe.revolutions": None}
PARIS = {"kind": "paris", "c": 1e-11, "n": 3}
# With a loading, these give all three lives.
ALL_STAGES = {"service": {}, "crack": {"law": PARIS, "initial_depths": [2]}}
_CACHE = ModelCache()


def load(case, *overrides):
    """`case` is a bundled case, or a file of the folder `cases` beside this one."""
    case = CASES / case if str(case).endswith(".toml") else case
    merged = {key: value for each in overrides for key, value in each.items()}
    return axlelife.load(case, overrides=merged)


def run(case, *overrides):
    return analyse(load(case, COARSE, *overrides), cache=_CACHE).results


def three_lives(results):
    """In km: strain-life, life under the spectrum, and residual life."""
    return results.fatigue.get("duty", results.fatigue["motion"]).km, *other_lives(results)


def other_lives(results):
    return results.service.km, results.crack.residual.km


def write_table(file, heading, *columns):
    rows = np.column_stack(np.broadcast_arrays(*columns))
    np.savetxt(file, rows, delimiter=",", header=heading, comments="", encoding="utf-8")
    return str(file)


def sine(amplitudes, samples=24):
    """One revolution at each amplitude."""
    return np.outer(amplitudes, np.sin(np.arange(samples) * 2 * np.pi / samples)).ravel()

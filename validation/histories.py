"""Other solvers' results against a closed form, and Nwe's load scheme beside the rolling axle."""

import itertools
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from axlelife.input.case.loader import load
from axlelife.pipeline import analyse
from axlelife.stages.fe.discrete import ModelCache
from fatigue.mesh.reading import read_mesh
from validation.row import Row

_BARS = Path(__file__).parent.parent / "tests" / "fatigue" / "mesh" / "data" / "bars.frd"
_NWE_CYCLES = {"motion": 8.05e5, "braking": 4.06e5}
_SCALES = 1, 1.6  # the case's own, and a round one at which both schemes give finite lives
_NOT_THE_SAME = "The paper's drawing and signals were not at hand, and its scaling is not stated"


def rows() -> list[Row]:
    return [*_calculix_rows(), *_scheme_rows()]


def _calculix_rows() -> list[Row]:
    stress = read_mesh(_BARS).stress["step1"]
    exact = {"xy": 6, "yz": 18, "zx": 12}
    return [
        Row(
            "A CalculiX result file",
            f"Shear stress {name} of skew bars in tension, at the node that differs most, MPa",
            "100 MPa along (2, 3, 6)/7",
            100 * share / 49,
            float(column[np.abs(column - 100 * share / 49).argmax()]),
        )
        for (name, share), column in zip(exact.items(), stress.T[3:], strict=True)
    ]


def _scheme_rows() -> Iterator[Row]:
    cache, source = ModelCache(), "Nwe and Pimsarn 2023"
    for scale, scheme in itertools.product(_SCALES, ("unit-loads", "rolling")):
        overrides = {"fatigue.scheme": scheme, "fatigue.load_scale": scale}
        lives = analyse(load("motor-bogie", overrides=overrides), cache=cache).results.fatigue
        table, how = "Motor bogie axle by two load schemes", f"{scheme}, load scale {scale:g}"
        for step, printed in _NWE_CYCLES.items():
            life = lives[step]
            note = f"At the {life.place}; factor of strength {life.factor_of_strength:.2f}. "
            yield Row(
                table,
                f"Cycles in {step}: {how}",
                source,
                printed,
                life.cycles,
                note + _NOT_THE_SAME,
            )
        if math.isfinite(lives["motion"].cycles):
            ratio = lives["braking"].cycles / lives["motion"].cycles
            printed = _NWE_CYCLES["braking"] / _NWE_CYCLES["motion"]
            yield Row(table, f"Life with braking over life without: {how}", source, printed, ratio)

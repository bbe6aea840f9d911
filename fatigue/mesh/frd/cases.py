"""What each result of an FRD file is: a static state, a harmonic response or a mode shape."""

import contextlib
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from fatigue.arrays import Floats
from fatigue.mesh.components import deviator, von_mises
from fatigue.mesh.frd.blocks import FrdResult, read_blocks
from fatigue.mesh.frd.expanded import set_apart_expanded
from fatigue.mesh.stress_mesh import MODE_SHAPE, CaseFacts, MeshFileError, StressMesh

_STATIC, _FREQUENCY, _BUCKLING = 0, 2, 4  # kinds of analysis
_ASK_FOR_STRAIN = "Ask for S, ME and PEEQ under *EL FILE in every step"
_YIELD_STRESS = re.compile(rb"(?im)^\* *PLASTIC\b.*\n(?:\*\*.*\n)*\s*([\d.e+]+)")
_NOT_ELASTIC = re.compile(rb"(?im)^\* *(PLASTIC|DEFORMATION *PLASTICITY|CREEP|USER *MATERIAL)\b")


def read_frd(path: Path) -> StressMesh:
    """The load cases are `step1`, `step2` and so on, each at the end of its step.

    Where a step has several results, the earlier ones are `step2.1`, `step2.2` and so on.
    """
    frd = read_blocks(path)
    results = [result for result in frd.results if result.stress is not None]
    if not results:
        raise MeshFileError(f"{path}: it holds no stress. Ask for S under *EL FILE in each step")
    totals, seen = Counter(result.step for result in results), Counter[int]()
    stress, facts, yielding = {}, {}, _Yielding(_deck_beside(path))
    for result in results:
        seen[result.step] += 1
        last = seen[result.step] == totals[result.step]
        name = f"step{result.step}" if last else f"step{result.step}.{seen[result.step]}"
        assert result.stress is not None
        stress[name], facts[name] = result.stress, _facts(result, yielding)
    warnings = []
    if yielding.cannot_be_told(results):
        warnings.append(
            f"{path}: the run is non-linear, and holds no strain. Its stress is taken as elastic, "
            f"so the life is too long if the steel has yielded. {_ASK_FOR_STRAIN}"
        )
    cells = set_apart_expanded(frd.cells, frd.numbers)
    return StressMesh(
        frd.points, cells, stress, node_numbers=frd.numbers, warnings=tuple(warnings), facts=facts
    )


def _facts(result: FrdResult, yielding: "_Yielding") -> CaseFacts:
    if result.analysis == _BUCKLING and result.value != 0:  # 0 is the state under the load itself
        return CaseFacts(f"a buckling mode: {MODE_SHAPE}")
    if result.analysis == _FREQUENCY or (result.has_mode_number and result.analysis > _FREQUENCY):
        return CaseFacts(f"a natural vibration: {MODE_SHAPE}")
    if result.imaginary is not None:
        return CaseFacts(imaginary=result.imaginary)
    if result.is_complex:
        return CaseFacts("a harmonic response without the imaginary part of its stress")
    return yielding.follow(result)


def _deck_beside(path: Path) -> bytes:
    with contextlib.suppress(OSError):
        return path.with_suffix(".inp").read_bytes()
    return b""


class _Yielding:
    """Follows the plastic strain through the results of a run, in their order."""

    def __init__(self, deck: bytes) -> None:
        self._known_elastic = b"*ELASTIC" in deck.upper() and not _NOT_ELASTIC.search(deck)
        self._yield_stress = np.inf
        with contextlib.suppress(ValueError):
            self._yield_stress = min(map(float, _YIELD_STRESS.findall(deck)))
        self._equivalent: Floats | float = 0.0
        self._tensor: Floats | float = 0.0
        self._greatest_stress = 0.0
        self._lost = ""  # why the plastic strain is not known from here on

    def follow(self, result: FrdResult) -> CaseFacts:
        assert result.stress is not None
        size, equivalent = von_mises(np.nan_to_num(result.stress)), result.equivalent_plastic_strain
        self._greatest_stress = max(self._greatest_stress, size.max())
        if equivalent is not None:
            self._flow(result.stress, size, np.nan_to_num(equivalent))
        elif np.any(self._equivalent) or size.max() >= 0.99 * self._yield_stress:
            self._lost = "the file holds no strain for it"
        facts = CaseFacts(strain=result.strain, equivalent_plastic_strain=equivalent)
        if result.strain is not None:
            return facts
        if self._lost:
            refusal = f"not elastic: the material has yielded, and {self._lost}. {_ASK_FOR_STRAIN}"
            return CaseFacts(refusal)
        if isinstance(self._tensor, float):
            return facts
        return replace(facts, plastic_strain=self._tensor)

    def _flow(self, stress: Floats, size: Floats, equivalent: Floats) -> None:
        """Prandtl and Reuss: plastic strain grows along the deviator of the stress."""
        growth = equivalent - self._equivalent
        if growth.max() > 0 and size[growth > growth.max() / 2].min() < 0.4 * self._greatest_stress:
            self._lost = "it was unloaded again before a result was stored"
        share = np.divide(1.5 * growth, size, out=np.zeros_like(size), where=size > 0)
        self._tensor = self._tensor + share[:, None] * deviator(stress)
        self._equivalent = equivalent

    def cannot_be_told(self, results: list[FrdResult]) -> bool:
        """Whether a static run took several increments, and nothing says if it has yielded."""
        blind = (r for r in results if r.strain is None and r.equivalent_plastic_strain is None)
        stepped = any(result.analysis == _STATIC and result.increment > 1 for result in blind)
        return stepped and not self._known_elastic and np.isinf(self._yield_stress)

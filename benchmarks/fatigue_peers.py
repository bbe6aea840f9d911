"""Rainflow, Neuber's rule and one point's life, each beside its peer."""

import numpy as np

from axlelife.input.materials import find_material
from axlelife.stages.fatigue.material import fatigue_material
from benchmarks.figure import Figure, best_time
from fatigue.counting import rainflow
from fatigue.multiaxial.life import assess
from fatigue.multiaxial.neuber import neuber

STEEL, _ = fatigue_material(find_material("EA4T"))


def measure() -> list[Figure]:
    return [_rainflow(), _neuber(), _point()]


def _faster(name: str, ours: float, peer: str, theirs: float, at_least: float) -> Figure:
    beside = f"{ours * 1e3:.3g} ms against {theirs * 1e3:.3g} ms for {peer}"
    return Figure(name, theirs / ours, "times faster", at_least=at_least, beside=beside)


def _rainflow() -> Figure:
    from pylife.stress.rainflow import FourPointDetector, FullRecorder

    signal = np.random.default_rng(0).normal(size=2_000_000)
    ours = best_time(lambda: rainflow(signal))
    theirs = best_time(lambda: FourPointDetector(recorder=FullRecorder()).process(signal))
    return _faster("Rainflow with indices, 2e6 samples", ours, "pyLife", theirs, 2)


def _neuber() -> Figure:
    from pylife.materiallaws.notch_approximation_law import ExtendedNeuber

    elastic = np.random.default_rng(0).uniform(50, 900, 100_000)
    curve = STEEL.youngs_modulus, STEEL.cyclic_strength_coefficient, STEEL.cyclic_hardening_exponent
    law = ExtendedNeuber(*curve, K_p=1e6)  # no limit load: the classical rule
    ours, theirs = best_time(lambda: neuber(elastic, STEEL)), best_time(lambda: law.stress(elastic))
    return _faster("Neuber's rule, 1e5 values", ours, "pyLife", theirs, 3)


def _point() -> Figure:
    from lcf.criticalplane import search_critical_plane_tensor

    phase = np.radians(np.arange(0, 360, 10))
    axial, shear, zero = 300 * np.sin(phase), 150 * np.sin(phase + 1), np.zeros(36)
    stress, strain = np.column_stack([axial, zero, shear]), axial / 206_000
    ours = best_time(lambda: assess(stress, STEEL), repeats=200)
    theirs = best_time(
        lambda: search_critical_plane_tensor(
            parameter="brown_miller",
            eps_xx=strain,
            eps_yy=-0.3 * strain,
            eps_zz=-0.3 * strain,
            gamma_xy=2.6 * shear / 206_000,
            gamma_yz=zero,
            gamma_zx=zero,
        ),
        repeats=20,
    )
    peer = "lcf-strain-life's plane search alone"
    return _faster("Brown-Miller life of a 36-sample point", ours, peer, theirs, 100)

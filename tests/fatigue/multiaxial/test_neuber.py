import numpy as np
import pytest
from scipy.optimize import brentq

from fatigue.multiaxial import node
from fatigue.multiaxial.loading import BlockSequence
from fatigue.multiaxial.neuber import neuber
from fatigue.multiaxial.settings import Settings


def local_history(stress, material):
    """Local [sxx, syy, sxy] and [exx, eyy, exy, ezz], a row a sample."""
    job = node.make_job(BlockSequence(stress), material, Settings(), 0)
    node.load(job, np.ascontiguousarray(stress), (0.0, 0.0, 0.0), 1.0)
    mean, cos, sin, out, s_mean, s_cos, s_sin = job.work.local
    return (
        np.column_stack([s_mean + s_cos, s_mean - s_cos, s_sin]),
        np.column_stack([mean + cos, mean - cos, sin, out]),
    )


def by_root_finding(elastic, material):
    def strain(stress):
        ratio = stress / material.cyclic_strength_coefficient
        return stress / material.youngs_modulus + ratio ** (1 / material.cyclic_hardening_exponent)

    stress = brentq(lambda s: s * strain(s) - elastic**2 / material.youngs_modulus, 0, 2 * elastic)
    return np.array([stress, strain(stress)])


@pytest.mark.parametrize("elastic", [1e-3, 1, 100, 300, 600, 5000, 1e5, 1e8])
def test_first_loading_solves_neubers_equation(ea4t, elastic):
    expected = by_root_finding(elastic, ea4t)
    assert np.array(neuber(elastic, ea4t)) == pytest.approx(expected, rel=1e-6)
    assert np.array(neuber(-elastic, ea4t)) == pytest.approx(-expected, rel=1e-6)


def test_first_loading_equals_pylife(ea4t):
    from pylife.materiallaws.notch_approximation_law import ExtendedNeuber

    # With no limit load, K_p → ∞, the extended rule is the classical one.
    law = ExtendedNeuber(206_000, 806.3, ea4t.cyclic_hardening_exponent, K_p=1e6)
    elastic = np.linspace(50, 900, 18)
    assert neuber(elastic, ea4t)[0] == pytest.approx(law.stress(elastic, rtol=1e-9), rel=1e-5)


def test_no_stress_gives_no_strain_and_a_gap_is_refused(ea4t):
    assert neuber([0.0], ea4t) == ([0], [0])
    with pytest.raises(ValueError, match="finite"):
        neuber([1, np.nan], ea4t)


def test_uniaxial_branches_follow_masing_and_remember(ea4t, axial):
    def branch(elastic_range):
        return 2 * by_root_finding(elastic_range / 2, ea4t)

    top = by_root_finding(400, ea4t)
    expected = [
        top,
        top - branch(500),
        top - branch(500) + branch(300),
        top - branch(650),  # the inner loop has closed, and the outer branch goes on
        -top,
    ]
    stress, strain = local_history(axial(400, -100, 200, -250, -400), ea4t)
    assert np.column_stack([stress[:, 0], strain[:, 0]]) == pytest.approx(np.array(expected), 1e-6)
    assert stress[:, 1:] == pytest.approx(0, abs=1e-9)


def test_shear_obeys_the_rule_in_von_mises_terms(ea4t):
    stress, strain = local_history(np.array([[0, 0, 250.0], [0, 0, -250]]), ea4t)
    equivalent, total = by_root_finding(250 * 3**0.5, ea4t)
    elastic = equivalent / 206_000
    assert stress[0, 2] == pytest.approx(equivalent / 3**0.5)
    assert strain[0, 2] == pytest.approx((1.3 * elastic + 1.5 * (total - elastic)) / 3**0.5)


def test_the_tensor_rule_equals_a_stack_of_discrete_mroz_surfaces(ea4t, histories):
    """Mróz's rule as published: the largest sphere left behind is dragged towards the next."""
    radii = np.linspace(0, 1000, 2001)
    shares = np.diff(neuber(radii, ea4t)[0]) / np.diff(radii)
    to_vector = np.array([[1, 3**0.5, 0], [1, -(3**0.5), 0], [0, 0, 2 * 3**0.5]]) / 2
    elastic = histories(1, nodes=2, samples=12)[0]
    centres, expected = np.zeros((len(radii), 3)), []
    for point in np.tile(elastic @ to_vector, (2, 1)):
        holder = np.argmax(np.linalg.norm(point - centres, axis=1) <= radii)
        centres[:holder] = point + np.outer(radii[:holder] / radii[holder], centres[holder] - point)
        expected.append(shares @ -np.diff(centres, axis=0))
    ours = local_history(elastic, ea4t)[0] @ to_vector
    assert np.abs(ours - elastic @ to_vector).max() > 20  # it does yield
    assert ours == pytest.approx(np.array(expected[len(elastic) :]), abs=0.5)


def test_plastic_strain_keeps_the_volume(ea4t, histories):
    stress, strain = local_history(histories(2)[0], ea4t)
    swelling = (1 - 2 * 0.3) * (stress[:, 0] + stress[:, 1]) / 206_000
    assert strain[:, [0, 1, 3]].sum(axis=1) == pytest.approx(swelling, abs=1e-15)


def test_samples_on_straight_lines_change_nothing(ea4t, histories):
    for elastic in histories(3, nodes=6):
        between = 0.7 * elastic + 0.3 * np.roll(elastic, -1, axis=0)
        dense = np.stack([elastic, between], axis=1).reshape(-1, 3)
        assert local_history(dense, ea4t)[0][::2] == pytest.approx(local_history(elastic, ea4t)[0])

"""The VTU and PVD files, as VTK itself reads them."""

import meshio
import numpy as np
import pytest
import pyvista

from axlelife.wheelset.loads.statics import section_moments

MID_RADIUS = 87.5  # of the freight axle's body


@pytest.fixture(scope="module", params=["axisymmetric", "3d"])
def run(request, written, freight):
    settings = {"fe.model": "3d", "fe.revolutions": 0, "output.report": False}
    return written("freight", settings) if request.param == "3d" else freight


@pytest.fixture(scope="module")
def braking(run):
    return pyvista.read(run.folder / "braking.vtu")


def frames(file):
    reader = pyvista.get_reader(file)
    for time in reader.time_values:
        reader.set_active_time_value(time)
        yield time, reader.read()[0]


def beam_stress(run, points):
    """σyy = N/A + Mx z/I − Mz x/I, and the shear of torsion τ = T r/J, on the solid body."""
    x, y, z = points.T.astype(float)
    moments = section_moments(run.analysis.solution.steps["braking"].loads, y)
    inertia = np.pi * MID_RADIUS**4 / 4
    axial = moments.axial / (np.pi * MID_RADIUS**2) + (moments.mx * z - moments.mz * x) / inertia
    twist = -moments.my / (2 * inertia)
    return axial, twist * z, -twist * x


def test_collection_opens_the_steps_by_name(run):
    steps = list(frames(run.folder / "wheelset.pvd"))
    for (time, grid), name in zip(steps, ("braking", "motion", "fit"), strict=True):
        assert grid.field_data[f"step: {name}"] == [time]
    assert len({tuple(sorted(grid.point_data)) for _, grid in steps}) == 1
    assert np.isnan(steps[-1][1]["log_life"]).all()


def test_bodies_are_numbered_and_named(braking):
    bodies = [braking.field_data[f"body: {name}"][0] for name in ("left wheel", "right wheel")]
    y = braking.points[braking.cells_dict[29], 1].mean(axis=1)
    middles = [y[braking["body"] == body].mean() for body in bodies]
    assert middles == pytest.approx([-750, 750], abs=30)


def test_tensor_is_in_the_order_of_vtk(run, braking):
    """XX, YY, ZZ, XY, YZ, XZ against beam theory. Transverse shear adds up to 1.3 MPa."""
    middle = np.abs(braking.points[:, 1]) < 200
    xx, yy, zz, xy, yz, xz = braking["stress"][middle].T
    axial, torsion_xy, torsion_yz = beam_stress(run, braking.points[middle])
    assert np.abs(axial).max() > 100 and np.abs(torsion_xy).max() > 14
    assert yy == pytest.approx(axial, abs=2.5)
    assert xy == pytest.approx(torsion_xy, abs=1.5)
    assert yz == pytest.approx(torsion_yz, abs=2)
    assert np.abs([xx, zz, xz]).max() < 2.5
    equivalent = np.sqrt(axial**2 + 3 * (torsion_xy**2 + torsion_yz**2))
    assert braking["von_mises"][middle] == pytest.approx(equivalent, abs=3)


def test_cells_are_quadratic_with_positive_volumes(run, braking):
    """The Jacobian by VTK's own shape functions, and the volume by Pappus's rule."""
    assert set(braking.celltypes) == {pyvista.CellType.TRIQUADRATIC_HEXAHEDRON}
    cell, (places, weights) = braking.GetCell(0), np.polynomial.legendre.leggauss(3)
    corners, volumes = braking.points[braking.cells_dict[29]].astype(float), 0
    for index in np.ndindex(3, 3, 3):
        slopes = [0.0] * 81
        cell.InterpolateDerivs((places[list(index)] + 1) / 2, slopes)
        jacobians = np.linalg.det(np.reshape(slopes, (3, 27)) @ corners)
        assert jacobians.min() > 0
        volumes += jacobians * weights[list(index)].prod() / 8
    radius, y = np.transpose(run.analysis.wheelset.hubs[0].outline)
    after = np.roll(radius, -1)
    wheel = np.pi / 3 * np.sum((radius**2 + radius * after + after**2) * (np.roll(y, -1) - y))
    assert volumes[braking["body"] == 1].sum() == pytest.approx(abs(wheel), rel=0.005)


def test_mid_nodes_lie_where_vtk_expects_them(braking):
    """In radius, y and angle, each node is where its parametric place says: also on the axis."""
    local = np.reshape(braking.GetCell(0).GetParametricCoords(), (27, 3))
    shares = np.where(local[None, :8] == 1, local[:, None], 1 - local[:, None]).prod(axis=2)
    x, y, z = np.moveaxis(braking.points[braking.cells_dict[29]].astype(float), -1, 0)
    radius = np.hypot(x, z)
    section = np.stack([radius, y], axis=-1)
    size = np.ptp(section, axis=1).max(axis=1)[:, None]
    assert (np.linalg.norm(shares @ section[:, :8] - section, axis=2) < 0.12 * size).all()
    angle = np.angle((z + 1j * x) / (z + 1j * x)[:, 26:])
    expected = (1 - 2 * local[:, 2]) * angle.max(axis=1, where=radius > 0, initial=0)[:, None]
    assert (radius == 0).any()
    assert np.abs(angle - expected)[radius > 0].max() < 1e-4


def test_contact_and_life_fields_agree_with_the_results(run, braking):
    fit = pyvista.read(run.folder / "fit.vtu")
    on_seat = np.flatnonzero(fit["contact_pressure"] > 0)
    middle = on_seat[np.abs(fit.points[on_seat, 1] - run.results.fe.fits[0].y).argmin()]
    assert np.hypot(*fit.points[on_seat][:, ::2].T) == pytest.approx(100, abs=1e-3)
    assert fit["contact_pressure"][middle] == pytest.approx(
        run.results.fe.fits[0].mid_pressure, 0.03
    )
    life, worst = run.results.fatigue["braking"], np.nanargmin(braking["factor_of_strength"])
    assert braking["factor_of_strength"][worst] == pytest.approx(life.factor_of_strength)
    assert braking.points[worst, 1] == pytest.approx(life.y, abs=1e-3)


def test_file_opens_on_the_life_and_has_a_stress_that_no_singularity_scales(run, braking):
    assert braking.point_data.active_scalars_name == "factor_of_strength"  # life is infinite
    peak = max(notch.von_mises for notch in run.results.fe.steps["braking"].notches)
    assert braking["von_mises_capped"].max() == pytest.approx(peak, rel=0.03)
    assert braking["von_mises"].max() > 1.2 * peak


def test_meshio_reads_the_file_too(run, braking):
    assert np.array_equal(
        meshio.read(run.folder / "braking.vtu").point_data["stress"], braking["stress"]
    )


def test_the_stress_travels_once_round_the_axle(run):
    """A material point at the angle θ is at θ + t after turning by t, and has beam stress there."""
    played = list(frames(run.folder / "revolution.pvd"))
    assert [time for time, _ in played] == list(range(0, 360, 30))
    for time, skin in played:
        middle = np.abs(skin.points[:, 1]) < 200
        x, y, z = skin.points[middle].T
        turned = (z + 1j * x) * np.exp(1j * np.radians(time))
        axial, *_ = beam_stress(run, np.column_stack([turned.imag, y, turned.real]))
        assert skin["stress_along"][middle] == pytest.approx(axial, abs=2.5)


def test_revolution_starts_from_the_state_of_its_step(run, braking):
    _, skin = next(frames(run.folder / "revolution.pvd"))
    free = np.flatnonzero(np.abs(skin.points[:, 1]) < 640)[::7]  # the body and its fillets
    same = [braking.find_closest_point(point) for point in skin.points[free]]
    assert skin["displacement"][free] == pytest.approx(braking["displacement"][same], abs=1e-4)
    assert skin["von_mises"][free] == pytest.approx(braking["von_mises"][same], abs=0.1)


def test_report_can_be_left_out(run):
    assert (run.folder / "report.html").exists() == run.analysis.case.output.report

import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose

from course_lib import gauss
from course_lib.orbit import MU_EARTH, Elements, Equinoctial, frame_rsw, frame_tnw

GEO = Elements(42164, 0, 0, 0, 0, 1, MU_EARTH)
METHODS = [
    (gauss.rates_rsw, frame_rsw),
    (gauss.rates_tnw, frame_tnw),
    (gauss.changes_by_geometry, frame_tnw),
]


@pytest.mark.parametrize(("rates", "frame"), METHODS)
def test_rates_are_the_reference_gradients_by_velocity(rates, frame, reference):
    orbit, case = reference
    found = np.array(rates(orbit, *np.eye(3))) @ frame(case["r"], case["v"])
    size = np.linalg.norm(case["d_elements_dv"], axis=1, keepdims=True)
    assert_allclose(found / size, case["d_elements_dv"] / size, rtol=0, atol=1e-10)


def test_the_rotation_between_the_frames(orbits, rng):
    R, S = rng.normal(size=(2, 500))
    radial, transverse, _ = np.moveaxis(frame_rsw(*orbits.state()), 1, 0)
    force = R[:, None] * radial + S[:, None] * transverse
    T, N, _ = np.einsum("nkj,nj->kn", frame_tnw(*orbits.state()), force)
    assert_allclose(gauss.tnw_from_rsw(orbits, R, S), (T, N), atol=1e-13)
    assert_allclose(gauss.rsw_from_tnw(orbits, T, N), (R, S), atol=1e-13)


@pytest.mark.parametrize("e", [0, 0.5])
@pytest.mark.parametrize("i", [0, 0.7, 2.4, np.pi])
def test_equinoctial_rates_match_central_differences(e, i, rng):
    orbit = Elements(1.7, e, i, *rng.uniform(0, 6, (3, 50)), 2.0)
    (r, v), force = orbit.state(), rng.normal(size=(3, 50))
    dv = 1e-6 * np.einsum("kn,nkj->nj", force, frame_rsw(r, v))
    ahead, behind = (
        np.array(dataclasses.astuple(Equinoctial.from_state(r, v + s * dv, 2.0))[:6])
        for s in (1, -1)
    )
    assert_allclose(gauss.rates_equinoctial(orbit, *force), (ahead - behind) / 2e-6, atol=5e-8)


@pytest.mark.parametrize("rates", [method for method, _ in METHODS])
@pytest.mark.parametrize("change", [{}, {"i": 1}, {"e": 0.1}, {"e": 0.1, "i": np.pi}])
def test_undefined_rates_point_to_the_equinoctial_form(rates, change):
    with pytest.raises(ValueError, match="equinoctial"):
        rates(GEO.replace(**change), 1e-9, 1e-9, 1e-9)


@pytest.mark.parametrize("rates", [method for method, _ in METHODS])
def test_a_plane_problem_needs_no_node(rates):
    assert rates(GEO.replace(e=0.1), 1, 2, 0) == rates(GEO.replace(e=0.1, i=1), 1, 2, 0)


def test_every_rate_takes_the_broadcast_shape():
    rates = gauss.rates_rsw(GEO.replace(e=[[0.1], [0.2]], i=1), [1, 2, 3], 0, 0)
    assert {np.shape(rate) for rate in rates} == {(2, 3)}
    with pytest.raises(ValueError, match="transverse is nan"):
        gauss.rates_rsw(GEO.replace(e=0.1), 0, np.nan, 0)

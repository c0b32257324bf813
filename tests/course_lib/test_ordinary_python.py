"""Results can be copied, pickled, sent to another process, and put in a DataFrame."""

import copy
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
import pytest

from course_lib import gauss, moon, orbit, poisson, satellite
from course_lib.orbit import MU_EARTH, Elements, Equinoctial

ORBIT = Elements(9000, 0.2, 0.5, 0.3, 0.7, 1.0, MU_EARTH)
ORBITS = ORBIT.after([0, 100, 200])
THRUST = satellite.Forces(False, False, False, extra=gauss.force_tnw(1e-8))
TLE = """1 28626U 05008A   06176.46683397 -.00000205  00000-0  10000-3 0  2190
2 28626   0.0019 286.9433 0000335  13.7918  55.6504  1.00270176  4891"""
COPIERS = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]


def run(**options):
    return satellite.keep_station(0.5, days=4, model="averaged", **options)


RESULTS = {
    # How to make each, and a use of it that gives numbers or text.
    "Elements": (lambda: ORBITS, lambda x: x.state()),
    "Equinoctial": (lambda: Equinoctial.from_classical(ORBITS), lambda x: x.state()),
    "force_tnw": (lambda: gauss.force_tnw(1, 2, 3), lambda x: x(0, *ORBIT.state())),
    "force_rsw": (lambda: gauss.force_rsw(1, 2, 3), lambda x: x(0, *ORBIT.state())),
    "Rates": (lambda: gauss.rates_rsw(ORBIT, 1, 2, 3), repr),
    "EquinoctialRates": (lambda: gauss.rates_equinoctial(ORBIT, 1, 2, 3), repr),
    "geometry": (lambda: (gauss.empty_focus(ORBIT), gauss.focus_shift(ORBIT, 1)), repr),
    "symbolic_gradients": (poisson.symbolic_gradients, repr),
    "Field": (lambda: satellite.egm96(4), lambda x: x.acceleration([7000, 1, 2])),
    "Forces": (lambda: THRUST, lambda x: x.extra(0, *ORBIT.state())),
    "Burn": (lambda: satellite.Burn(1, 2, duration=3), repr),
    "Spherical": (lambda: satellite.to_spherical(*ORBIT.state()), repr),
    "equilibria": (satellite.equilibrium_longitudes, repr),
    "seasons": (lambda: satellite.eclipse_seasons(2026), repr),
    "disturbing_function": (lambda: satellite.disturbing_function("J22", 4), lambda x: x(ORBIT)),
    "element_rate": (lambda: satellite.element_rate("a", "J2").part("short-period"), repr),
    "element_change": (lambda: satellite.element_change("e", "J22").on(ORBIT), repr),
    "hansen_series": (lambda: satellite.hansen_series(3, 2), lambda x: x(0.1, 1)),
    "anomaly_series": (lambda: satellite.anomaly_series("f - M", 3), lambda x: x(0.1, 1)),
    "bessel_series": (lambda: satellite.bessel_series(1, 5), lambda x: x(0.1)),
    "beta_series": (lambda: satellite.beta_series(1, 5), lambda x: x(0.1)),
    "inclination_function": (lambda: satellite.inclination_function("J22", 2), repr),
    "Catalogue": (lambda: satellite.read_catalogue(TLE), lambda x: x.find(28626).state),
    "Run": (lambda: run(forces=satellite.Forces(extra=gauss.force_rsw(1e-12))), repr),
    "Estimate": (lambda: run(inclined=True).estimates[-1], lambda x: x.forecast([9e4])),
    "Ephemeris": (lambda: moon.ephemeris([2451545.0, 2451546.0]), repr),
    "Position": (lambda: moon.apparent_sun(2451545.0), repr),
    "working": (lambda: moon.working(2451545.0), repr),
    "Series": (lambda: moon.solar_terms().longitude, len),
    "Solution": (moon.solar_terms, lambda x: x.c),
    "nutation": (lambda: moon.rigid_earth_nutation(moon.solar_terms()), len),
    "VariationOrbit": (lambda: moon.variation_orbit(0.08), lambda x: x.position(1)),
    "OrbitalParameters": (lambda: moon.PARAMETERS["ILE"], repr),
    "fundamental_arguments": (lambda: moon.fundamental_arguments(2451545.0), repr),
    "de440_sample": (moon.de440_sample, repr),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", RESULTS)
def test_it_survives_pickling(name):
    make, use = RESULTS[name]
    made = make()
    right = use(made)  # This also fills any caches.
    assert np.array_equal(use(pickle.loads(pickle.dumps(made))), right)


@pytest.mark.slow
def test_a_process_pool_takes_forces_and_returns_an_impact():
    force, falling = gauss.force_tnw(1e-8), ORBIT.replace(e=0.4, mean_anomaly=3).state()
    with pytest.raises(satellite.Impact) as here:
        satellite.propagate(*falling, 9000, "cowell", forces=THRUST)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        found = pool.submit(gauss.integrate_elements, ORBIT, force, [1, 9]).result()
        there = pool.submit(
            satellite.propagate, *falling, 9000, "cowell", forces=THRUST
        ).exception()
    assert found == gauss.integrate_elements(ORBIT, force, [1, 9])
    assert (type(there), there.time, str(there)) == (here.type, here.value.time, str(here.value))


@pytest.mark.parametrize("copier", COPIERS)
@pytest.mark.parametrize("original", [ORBITS, Equinoctial.from_classical(ORBITS)], ids=type)
def test_a_copy_of_elements_is_read_only(copier, original):
    copied = copier(original)
    assert copied == original
    for name in copied.to_dict():
        with pytest.raises(ValueError, match="read-only"):
            getattr(copied, name)[0] = 0


def test_a_length_changes_nothing_else():
    assert len(ORBITS) == 3
    assert all([ORBIT, ORBITS, ORBITS[:0]])
    assert np.ndim(ORBITS) == np.ndim(ORBIT) == 0
    assert np.asarray(ORBITS).item() is ORBITS
    for things in ([ORBITS, ORBITS[:2]], [ORBIT, ORBIT]):
        assert all(a is b for a, b in zip(np.array(things), things, strict=True))
    with pytest.raises(TypeError, match="single orbit"):
        len(ORBIT)
    with pytest.raises(ValueError, match="give a real number"):
        orbit.solve_kepler(ORBITS, 0.1)


@pytest.mark.parametrize("shape", [(), (4,), (2, 3)])
def test_dataframes(shape):
    steps = np.arange(np.prod(shape), dtype=float).reshape(shape)
    places, orbits = moon.ephemeris(2451545 + steps), ORBIT.after(steps)
    for thing, column in (
        (places, "declination"),
        (orbits, "mean_anomaly"),
        (Equinoctial.from_classical(orbits), "mean_longitude"),
    ):
        table = pd.DataFrame(thing.to_dict())
        assert list(table) == list(thing.__dataclass_fields__)
        assert np.array_equal(table[column], np.ravel(getattr(thing, column)))

"""A value that carries a unit is converted or refused, and never just stripped."""

import datetime
import pickle
import warnings

import astropy.units as u
import ephem
import numpy as np
import pandas as pd
import pint
import pytest
import quantities as pq
import unyt
import xarray as xr
from astropy.constants import GM_earth, R_earth
from astropy.table import Column, MaskedColumn
from astropy.time import TimeDelta
from astropy.utils.masked import Masked
from skyfield.units import Angle, Distance, Velocity

from course_lib import dates, gauss, moon, orbit, poisson, satellite
from course_lib.orbit import MU_EARTH, Elements, Equinoctial
from course_lib.satellite import EGM96, Burn, Field, Forces, Harmonic, Station, propagate
from courseware import grade

PINT = pint.UnitRegistry()
LIBRARIES = {
    "astropy": lambda x, unit: np.asarray(x) * u.Unit(unit),
    "pint": PINT.Quantity,
    "unyt": lambda x, unit: x * unyt.Unit(unit),
    "quantities": pq.Quantity,
    "xarray": lambda x, unit: xr.DataArray(x, attrs={"units": unit}),
}
# xarray has only labels, and course_lib knows only the common ones.
OTHER_LABEL = {"m**2/kg": "km**2/kg", "": "m/km"}

R, V = np.array([7000.0, 0, 0]), np.array([0, 7.6, 0])
GEOSTATIONARY = np.array([42164.0, 0, 0]), np.array([0, 3.0747, 0.01])
ORBIT = Elements(9000, 0.2, 0.5, 0.3, 0.7, 1.0, MU_EARTH)
STATION = Station(0.5, days=3)
HOURS = 3600.0 * np.arange(24)
ON_STATION = STATION.position(HOURS, np.zeros((24, 3)))
ESTIMATE = satellite.Estimate(STATION, 0.0, np.array([1e-3, 2e-9, 0, 0, 0, 0]), 1e-12 * np.eye(6))
SERIES = moon.Series("sin", ["l"], [[1], [2]], [100.0, 3.0], [10.0, 0.0])
ALONE = {"sun": False, "moon": False, "radiation": False}

OTHER = {
    "rad": "deg",
    "deg": "rad",
    "arcsec": "deg",
    "km": "m",
    "s": "day",
    "day": "hour",
    "km/s": "au/day",
    "km/s**2": "m/s**2",
    "km**2/s**2": "m**2/s**2",
    "km**3/s**2": "m**3/s**2",
    "rad/s": "deg/day",
    "m**2/kg": "cm**2/g",
    "": "percent",
}


def no_force(t, r, v):
    return np.zeros(3)


def tidal_potential(t, r, v):
    return 1e-9 * t * r[0]


def flat_state(result):
    return result.state() if isinstance(result, Elements) else result


CALLS = {
    # The call, then each argument's plain value and its unit.
    "Elements": (
        lambda *x: Elements(*x, MU_EARTH).state(),
        [(9000, "km"), (0.2, ""), (0.5, "rad"), (0.3, "rad"), (0.7, "rad"), (1, "rad")],
    ),
    "Equinoctial": (
        lambda a, ex, L: Equinoctial(a, ex, 0, 0, 0, L, MU_EARTH).state(),
        [(9000, "km"), (0.1, ""), (1, "rad")],
    ),
    "from_state": (lambda r, v: Elements.from_state(r, v, MU_EARTH).a, [(R, "km"), (V, "km/s")]),
    "after": (lambda t: ORBIT.after(t).mean_anomaly, [(500, "s")]),
    "at": (lambda f: ORBIT.at(f).mean_anomaly, [(2, "rad")]),
    "replace": (lambda a, i: ORBIT.replace(a=a, i=i).state(), [(8000, "km"), (1, "rad")]),
    **{
        name: (getattr(orbit, name), [(2, "rad"), (0.3, "")])
        for name in orbit.__all__
        if "_from_" in name or name == "solve_kepler"
    },
    "frame_pqr": (orbit.frame_pqr, [(1, "rad")] * 3),
    "frame_rsw": (orbit.frame_rsw, [(R, "km"), (V + 1, "km/s")]),
    "frame_tnw": (orbit.frame_tnw, [(R, "km"), (V + 1, "km/s")]),
    **{
        f"{f.__name__} {unit}": (lambda *x, f=f: f(ORBIT, *x), [(1e-3, unit)] * count)
        for f, count, units in (
            (gauss.rates_rsw, 3, ("km/s", "km/s**2")),
            (gauss.rates_tnw, 3, ("km/s", "km/s**2")),
            (gauss.rates_equinoctial, 3, ("km/s**2",)),
            (gauss.rsw_from_tnw, 2, ("km/s**2",)),
            (gauss.tnw_from_rsw, 2, ("km/s",)),
            (gauss.focus_shift, 2, ("km/s",)),
            (gauss.plane_tilt, 1, ("km/s",)),
            (gauss.changes_by_geometry, 3, ("km/s",)),
            (gauss.changes_by_impulse, 3, ("km/s",)),
        )
        for unit in units
    },
    "node_triangle": (gauss.node_triangle, [(0.5, "rad")] * 3),
    "integrate_cartesian": (
        lambda g, t: gauss.integrate_cartesian(ORBIT, lambda *_: g, t),
        [([1e-6, 0, 0], "km/s**2"), ([200], "s")],
    ),
    "integrate_cartesian (r, v)": (
        lambda r, v, t: gauss.integrate_cartesian((r, v), no_force, t, mu=MU_EARTH),
        [(R, "km"), (2 * V, "km/s"), ([200], "s")],
    ),
    **{
        f"{f.__name__} max_step": (
            lambda step, f=f, g=g: flat_state(f(ORBIT, g, 5, max_step=step)),
            [(3, "s")],
        )
        for f, g in (
            (gauss.integrate_cartesian, no_force),
            (gauss.integrate_elements, no_force),
            (poisson.integrate_lagrange, tidal_potential),
            (poisson.integrate_canonical, tidal_potential),
        )
    },
    "propagate max_step": (lambda step: propagate(R, V, 9, "cowell", max_step=step), [(3, "s")]),
    **{
        f.__name__: (lambda r, v, f=f: f(r, v, "2026-01-01", "gcrs"), [(R, "km"), (V, "km/s")])
        for f in (satellite.from_frame, satellite.to_frame)
    },
    "integrate_elements": (
        lambda g, t: gauss.integrate_elements(ORBIT, lambda *_: g, t).state(),
        [([1e-6, 0, 0], "km/s**2"), ([20], "s")],
    ),
    "partials": (
        lambda size, t: poisson.partials(ORBIT, lambda t, o: size * (t * o.e), t),
        [(1e-3, "km**2/s**2"), (5, "s")],
    ),
    "integrate_lagrange": (
        lambda t: poisson.integrate_lagrange(ORBIT, tidal_potential, t).a,
        [(5, "s")],
    ),
    "integrate_canonical": (
        lambda t: poisson.integrate_canonical(ORBIT, tidal_potential, t),
        [(5, "s")],
    ),
    "delaunay": (lambda r, v: poisson.delaunay(r, v, MU_EARTH), [(R, "km"), (V + 1, "km/s")]),
    "propagate": (
        lambda r, v, t, angle: propagate(r, v, t, "closed-form", rotation_angle=angle),
        [(GEOSTATIONARY[0], "km"), (GEOSTATIONARY[1], "km/s"), ([86400], "s"), (1, "rad")],
    ),
    "extra": (
        lambda g: propagate(
            *GEOSTATIONARY, [600], "cowell", forces=Forces(**ALONE, extra=lambda *_: g)
        ),
        [([0, 1e-6, 0], "km/s**2")],
    ),
    "mean_elements": (
        lambda r, v, angle: satellite.mean_elements(r, v, rotation_angle=angle).state(),
        [(GEOSTATIONARY[0], "km"), (GEOSTATIONARY[1], "km/s"), (1, "rad")],
    ),
    "synchronous_state": (
        lambda east, i, node, drift: satellite.synchronous_state(east, i, raan=node, drift=drift),
        [(1, "rad"), (0.1, "rad"), (2, "rad"), (1e-7, "rad/s")],
    ),
    "to_rotating": (satellite.to_rotating, [(R, "km"), (V, "km/s"), (1, "rad")]),
    "from_rotating": (satellite.from_rotating, [(R, "km"), (V, "km/s"), (1, "rad")]),
    "to_spherical": (satellite.to_spherical, [(R, "km"), (V, "km/s")]),
    "from_spherical": (
        lambda *x: satellite.from_spherical(x),
        [(7e3, "km"), (1, "rad"), (0.5, "rad"), (1, "km/s"), (1e-3, "rad/s"), (1e-4, "rad/s")],
    ),
    "ground_track": (
        lambda r, t, angle: satellite.ground_track(r, t, rotation_angle=angle),
        [(R + 9, "km"), (900, "s"), (1, "rad")],
    ),
    "longitude_acceleration": (satellite.longitude_acceleration, [(1, "rad"), (0.2, "rad")]),
    "libration_period": (satellite.libration_period, [(1, "rad"), (0.2, "rad")]),
    "equilibrium_longitudes": (satellite.equilibrium_longitudes, [(0.3, "rad")]),
    "Field": (
        lambda *x: Field(*x, EGM96.harmonics).potential(R) * Field(*x).synchronous_radius,
        [(MU_EARTH, "km**3/s**2"), (6378, "km"), (7e-5, "rad/s")],
    ),
    "Field.acceleration": (EGM96.acceleration, [(R, "km")]),
    "Field.potential": (EGM96.potential, [(R, "km")]),
    "from_j": (lambda J, east: Harmonic.from_j(2, 2, J, east).S, [(1e-6, ""), (0.3, "rad")]),
    "Formula": (
        lambda t, angle: satellite.element_rate("a", "J22", 4)(ORBIT, t, rotation_angle=angle),
        [(900, "s"), (1, "rad")],
    ),
    "PoissonSeries": (satellite.hansen_series(3, 2), [(0.1, ""), (1, "rad")]),
    "integrated": (
        lambda turns: satellite.element_rate("a", "J22").series.integrated(turns)(0.01, 1.0),
        [(2.5, "")],
    ),
    "Polynomial": (satellite.inclination_function("J22", 2), [(0.1, ""), (1, "rad")]),
    "sunlight": (satellite.sunlight, [([-42164, 6400, 0], "km"), ([1.5e8, 0, 0], "km")]),
    "sun_earth_angle": (satellite.sun_earth_angle, [(R, "km"), ([0, 1.5e8, 0], "km")]),
    "Forces": (
        lambda area, r: Forces(area_to_mass=area).acceleration(r, "2026-01-01"),
        [(0.5, "m**2/kg"), (GEOSTATIONARY[0], "km")],
    ),
    "Burn": (
        lambda *x: list(vars(Burn(*x)).values()),
        [(900, "s"), *[(1e-3, "km/s")] * 3, (60, "s")],
    ),
    "Thrusters": (
        lambda *x: list(vars(satellite.Thrusters(*x)).values()),
        [(0.02, ""), (0.01, "rad")],
    ),
    "keep_station": (
        lambda east, days, box, noise: (
            satellite.keep_station(east, days=days, box=box, noise=noise, model="averaged").r
        ),
        [(0.5, "rad"), (2, "day"), (2e-3, "rad"), (1e-4, "rad")],
    ),
    "Station.when_at": (STATION.when_at, [(1, "rad"), (900, "s")]),
    "Station.advance": (lambda t0, t: STATION.advance(np.zeros(6), t0, t), [(9, "s"), (9e4, "s")]),
    "Station.offsets": (lambda t: STATION.offsets(np.zeros(6), 0.0, t), [(HOURS, "s")]),
    "Station.partials": (STATION.partials, [(HOURS, "s"), (900, "s")]),
    "Station.locate": (STATION.locate, [(HOURS + 60, "s"), (ON_STATION + 9, "km")]),
    "read_sensors": (
        lambda t, r, noise: satellite.read_sensors(STATION, t, r, noise).earth,
        [(HOURS, "s"), (ON_STATION, "km"), (1e-4, "rad")],
    ),
    "forecast": (ESTIMATE.forecast, [(HOURS, "s")]),
    "uncertainty": (ESTIMATE.uncertainty, [(HOURS, "s")]),
    "hold_box": (lambda box: satellite.hold_box(ESTIMATE, box)[0].size, [(1.2e-3, "rad")]),
    "Series": (
        lambda size, phase, x: moon.Series("sin", ["l"], [[1]], size, phase).evaluate({"l": x}),
        [([100], "arcsec"), (10, "deg"), (1, "rad")],
    ),
    "truncated": (lambda smallest: len(SERIES.truncated(smallest)), [(5, "arcsec")]),
    "with_term": (
        lambda size, phase: SERIES.with_term(size, phase, l=3).evaluate({"l": 1.0}),
        [(5, "arcsec"), (20, "deg")],
    ),
    "OrbitalParameters": (
        lambda x: moon.PARAMETERS["ILE"].replace(sine_parallax_arcsec=x).sine_parallax_arcsec,
        [(3400, "arcsec")],
    ),
    "VariationOrbit": (lambda D: moon.variation_orbit(0.08).position(D).imag, [(1, "rad")]),
    "figure_constant": (moon.figure_constant, [(0.0033, ""), (0.0034, "")]),
}


def flat(result):
    return np.concatenate(
        [np.ravel(x) for x in (result if isinstance(result, tuple) else [result])]
    )


def with_one_changed(name, change):
    call, arguments = CALLS[name]
    for k, (value, unit) in enumerate(arguments):
        values = [np.array(x, float)[()] for x, _ in arguments]
        values[k] = change(np.array(value, float)[()], unit)
        yield lambda values=values: flat(call(*values))


def in_another_unit(library, value, unit):
    """Each library converts the value itself, since their values of the au differ slightly."""
    given = LIBRARIES[library]
    if library == "xarray":
        label = OTHER_LABEL.get(unit, OTHER[unit])
        return given(u.Unit(unit).to(label, value), label)
    if library == "quantities":
        return given(value, unit).rescale(OTHER[unit])
    return given(value, unit).to(OTHER[unit])


def is_quick(name, library):
    """The quick tests try astropy on every call, and the other libraries on a few."""
    return library == "astropy" or name in ("Elements", "from_state", "after", "Field", "Burn")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "library"),
    [
        pytest.param(name, library, marks=() if is_quick(name, library) else pytest.mark.slow)
        for name in CALLS
        for library in LIBRARIES
    ],
)
def test_each_argument_is_converted(name, library):
    right = next(with_one_changed(name, lambda value, unit: value))()
    given = LIBRARIES[library]
    for call in with_one_changed(name, given):
        assert np.array_equal(call(), right)
    for call in with_one_changed(name, lambda value, unit: in_another_unit(library, value, unit)):
        assert call() == pytest.approx(right, rel=1e-8, abs=1e-12 * abs(right).max())


@pytest.mark.parametrize("name", [name for name in CALLS if "frame_rsw" != name != "frame_tnw"])
def test_a_unit_of_the_wrong_kind_is_refused(name):
    direction_only = {"ground_track": 0, "Station.locate": 1}.get(name)
    for k, call in enumerate(with_one_changed(name, lambda value, unit: value * u.kg)):
        if k != direction_only:
            with pytest.raises(ValueError, match="is in kg"):
                call()


@pytest.mark.parametrize("name", [name for name in CALLS if name != "partials"])
def test_a_mask_is_refused_unless_it_hides_nothing(name):
    right = next(with_one_changed(name, lambda value, unit: value))()
    for call in with_one_changed(name, lambda value, unit: np.ma.array(value, mask=False)):
        assert np.array_equal(call(), right)
    for call in with_one_changed(name, lambda value, unit: np.ma.array(value, mask=True)):
        with pytest.raises(ValueError, match="masked entries"):
            call()


@pytest.mark.parametrize(
    "hidden",
    [
        [1.0, np.ma.masked],
        [np.ma.array([1.0, 2.0], mask=[0, 1])],
        Masked([1.0, 2.0] * u.rad, mask=[0, 1]),
        MaskedColumn([1.0, 2.0], mask=[0, 1], unit="deg"),
        np.ma.array([1.0, 2.0] * u.deg, mask=[0, 1]),
        PINT.Quantity(np.ma.array([1.0, 2.0], mask=[0, 1]), "deg"),
    ],
)
def test_other_masks(hidden):
    with pytest.raises(ValueError, match="masked entries"):
        orbit.solve_kepler(hidden, 0.1)


@pytest.mark.parametrize(
    "degree",
    [
        1 * u.deg,
        [1 * u.deg],
        [[60] * u.arcmin],
        np.array([1 * u.deg, None], object)[:1],
        Column([1.0], unit="deg"),
        MaskedColumn([1.0], unit="deg"),
        Masked([1.0] * u.deg),
        np.ma.array([1.0] * u.deg),
        pd.Series([1 * u.deg], dtype=object),
        Angle(degrees=1.0),
        ephem.degrees("1"),
    ],
)
def test_one_degree(degree):
    assert np.ravel(ORBIT.replace(i=degree).i) == pytest.approx([np.pi / 180], rel=1e-12)


@pytest.mark.parametrize(
    "month",
    [
        [30] * u.day,
        [datetime.timedelta(days=30)],
        np.array([30], "m8[D]"),
        [np.timedelta64(720, "h")],
        np.array([np.timedelta64(30, "D")], object),
        pd.to_timedelta(["30D"]),
        pd.Series(pd.to_timedelta(["30D"])),
        TimeDelta([30], format="jd"),
    ],
)
def test_thirty_days(month):
    right = propagate(*GEOSTATIONARY, [30 * 86400.0], "closed-form")[0]
    assert propagate(*GEOSTATIONARY, month, "closed-form")[0] == pytest.approx(right, abs=1e-6)


@pytest.mark.parametrize("vague", [np.timedelta64(1, "M"), np.datetime64("2020"), ephem.Date(4e4)])
def test_a_time_that_is_not_a_fixed_interval_is_refused(vague):
    with pytest.raises(ValueError, match="^dt is"):
        ORBIT.after(vague)


@pytest.mark.parametrize("mu", [MU_EARTH, MU_EARTH * u.km**3 / u.s**2])
@pytest.mark.parametrize(
    "state",
    [
        (R * u.km, (V * u.km / u.s).to("au/day")),
        ([7000 * u.km, 0 * u.m, 0], V * u.km / u.s),
        (Distance(km=R), Velocity(km_per_s=V)),
    ],
)
def test_a_state_in_mixed_units(state, mu):
    by_energy = 1 / (2 / 7000 - 7.6**2 / MU_EARTH)
    assert Elements.from_state(*state, mu).a == pytest.approx(by_energy, rel=1e-12)
    assert round(by_energy, 1) == 7101.9


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("mu_has_unit", [True, False])
@pytest.mark.parametrize(("length", "time"), [("m", "s"), ("au", "day"), ("earthRad", "min")])
def test_consistent_units_keep_their_answer_and_are_remembered(length, time, mu_has_unit):
    r = (R * u.km).to(length)
    v = (V * u.km / u.s).to(f"{length}/{time}")
    mu = (2 * MU_EARTH * u.km**3 / u.s**2).to(f"{length}3/{time}2")
    found = Elements.from_state(r, v, mu if mu_has_unit else mu.value)
    plain = Elements.from_state(r.value, v.value, mu.value)
    assert found == plain

    second = (1 * u.s).to_value(time)
    dv = (1 * u.m / u.s).to_value(v.unit)
    larger = (8000 * u.km).to_value(length)
    derivations = (
        lambda o: o,
        lambda o: o.replace(e=[0.1, 0.2])[1],
        lambda o: Equinoctial.from_classical(o).classical(),
        lambda o: gauss.apply_impulse(o, dv),
        lambda o: gauss.integrate_elements(o, no_force, [second]),
        lambda o: o.replace(a=(8000 * u.km)) if o is found else o.replace(a=larger),
        lambda o: poisson.integrate_lagrange(o.replace(i=1), lambda t, o: 0.0, [second]),
        lambda o: pickle.loads(pickle.dumps(o)),
    )
    for derive in derivations:
        right = derive(plain).after(9 * second).mean_anomaly
        assert derive(found).after(9 * u.s).mean_anomaly == pytest.approx(right, rel=1e-12)


@pytest.mark.filterwarnings("error")
def test_the_suns_gm_shows_its_units():
    in_days = Elements(1, 0, 0, 0, 0, 0, 0.01720209895**2)
    in_years = Elements(1, 0, 0, 0, 0, 0, 4 * np.pi**2)
    assert in_days.after(0.25 * u.yr).mean_anomaly == pytest.approx(np.pi / 2, rel=1e-4)
    assert in_years.after(365.25 / 4 * u.day).mean_anomaly == pytest.approx(np.pi / 2)


@pytest.mark.parametrize(
    ("call", "conversion"),
    [
        (lambda: Elements.from_state(R * u.km, V * u.km / u.s, GM_earth), 'mu.to("km**3/s**2")'),
        (lambda: Elements(2 * u.au, 0, 0, 0, 0, 0, GM_earth), 'mu.to("AU**3/s**2")'),
        (lambda: Elements.from_state(R * u.km, V * u.m / u.s, 1e-3), 'v.to("km/s")'),
        (lambda: Elements(1, 0, 0, 0, 0, 0, 1).after(1 * u.day), 'dt.to("s").value'),
        (lambda: Elements(1, 0, 0, 0, 0, 0, 1).after(datetime.timedelta(1)), "dt.total_seconds()"),
        (lambda: gauss.apply_impulse(ORBIT.replace(mu=5), 1 * u.m / u.s), 'tangential.to("km/s")'),
        (lambda: gauss.force_tnw(PINT("1 m/s**2")), '.to("km/s**2").magnitude'),
        (lambda: poisson.gradients_of(np.cross, R * u.km, V * u.m / u.s), 'v.to("km/s")'),
        (lambda: satellite.synchronous_state(0, drift=1e-8 * u.Hz), 'drift.to("rad/s")'),
        (
            lambda: satellite.element_rate("a", "J2")(
                Elements(2 * R_earth, 0.1, 1, 0, 0, 0, GM_earth)
            ),
            'a.to("km")',
        ),
    ],
)
def test_an_uncertain_unit_is_refused_and_the_error_shows_how_to_convert_it(call, conversion):
    with pytest.raises(ValueError) as refusal:
        call()
    assert conversion in str(refusal.value)


def test_seconds_with_an_unknown_mu_are_accepted_with_a_warning():
    titan = Elements(4000, 0, 0, 0, 0, 0, 8978.14)
    with pytest.warns(UserWarning, match="give mu its unit"):
        assert titan.after(90 * u.s) == titan.after(90)


def test_a_field_in_metres_is_not_given_kilometres():
    in_metres = Field(GM_earth.value, R_earth.value, EGM96.rotation_rate)
    assert in_metres.potential(R * u.km) == pytest.approx(GM_earth.value / 7e6)


def test_an_unknown_library_is_refused_too():
    class Measured(float):
        units = "furlong"

    with pytest.raises(ValueError, match="is in furlong"):
        ORBIT.replace(a=Measured(9000))


def test_radians_in_a_speed_do_no_harm():
    with warnings.catch_warnings(action="error"):
        spun = (R * u.km * (7.6 / 7000 * u.rad / u.s))[[1, 0, 2]]
        assert Elements.from_state(R * u.km, spun, MU_EARTH).a == pytest.approx(7101.9, abs=0.1)


def test_a_position_and_velocity_take_the_units_of_mu():
    right, _ = gauss.integrate_cartesian((R, 2 * V), no_force, 600, mu=GM_earth.to_value("km3/s2"))
    state = 1e3 * R * u.m, 2e3 * V * u.m / u.s
    r, _ = gauss.integrate_cartesian(state, no_force, 10 * u.min, mu=GM_earth)
    assert r == pytest.approx(1e3 * right)


def test_a_right_answer_with_its_unit_still_passes():
    assert grade("raise-apogee", 1.65 * u.m / u.s).status == "correct"


def test_a_new_mu_is_put_in_the_units_of_the_a_that_stays():
    in_km = MU_EARTH * u.km**3 / u.s**2
    in_metres = ORBIT.replace(a=9e6 * u.m, mu=in_km.si)
    assert ORBIT.replace(mu=in_km.si).period == pytest.approx(ORBIT.period)
    assert in_metres.replace(mu=in_km).period == pytest.approx(ORBIT.period)
    assert ORBIT.replace(mu=in_km.to("km3/day2")).period == pytest.approx(ORBIT.period / 86400)


def test_an_asteroid_is_not_taken_for_the_sun():
    mu = 2.96e-4  # km³/s², and also the Sun's in au³/day²
    assert Elements(30 * u.km, 0, 0, 0, 0, 0, mu) == Elements(30, 0, 0, 0, 0, 0, mu)
    assert Elements((1 * u.au).to("km"), 0, 0, 0, 0, 0, mu).a == pytest.approx(1)


def with_attributes(series, **attributes):
    series.attrs.update(attributes)
    return series


def test_a_unit_that_is_only_a_label():
    for degree in (
        xr.DataArray([1.0], attrs={"unit": "deg"}),
        xr.DataArray([1.0], attrs={"units": "Degrees"}),
        xr.Variable("x", [1.0], attrs={"units": "deg"}),
        with_attributes(pd.Series([1.0]), units="deg"),
        Column([1.0], unit="degrees"),
    ):
        assert ORBIT.replace(i=degree).i == pytest.approx([np.pi / 180])
    assert ORBIT.after(xr.DataArray(1.0, attrs={"units": "hours"})) == ORBIT.after(3600)


@pytest.mark.parametrize("label", ["m/s**2", "m/s^2", "m/s2", "m s-2", "m s**-2", "metres / s / s"])
def test_spellings_of_a_compound_label(label):
    found = gauss.rates_rsw(ORBIT, xr.DataArray(1.0, attrs={"units": label}), 0, 0)
    assert found == pytest.approx(gauss.rates_rsw(ORBIT, 1e-3, 0, 0), rel=1e-12)


@pytest.mark.parametrize("label", ["M", "ms", "10 s", "1/s", "s2", "days since 2000-01-01", "1"])
def test_a_label_that_is_not_certainly_a_time_is_refused(label):
    with pytest.raises(ValueError, match=f"^dt is in {label},"):
        ORBIT.after(xr.DataArray(1.0, attrs={"units": label}))


@pytest.mark.parametrize("library", ["pint", "unyt", "quantities"])
def test_xarray_may_hold_another_librarys_values(library):
    degree = xr.DataArray(LIBRARIES[library](np.array([1.0]), "deg"))
    assert ORBIT.replace(i=degree).i == pytest.approx([np.pi / 180])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("library", LIBRARIES)
def test_an_orbit_remembers_the_units_of_each_library(library):
    given = LIBRARIES[library]
    found = Elements(given(2.0, "au"), 0.1, 1, 0, 0, 0, given(5.0, "au**3/day**2"))
    plain = Elements(2.0, 0.1, 1, 0, 0, 0, 5.0)
    assert found == plain
    later = found.at(1.0).after(given(12.0, "hour"))
    assert later.mean_anomaly == pytest.approx(plain.at(1.0).after(0.5).mean_anomaly)
    with pytest.raises(ValueError, match="^dt is in (kg|kilogram),"):
        found.after(given(1.0, "kg"))


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_julian_date_in_days_of_each_library(library):
    assert dates.julian_date(LIBRARIES[library](2451545.0, "day")) == 2451545.0
    with pytest.raises(ValueError, match="not an instant"):
        dates.julian_date(LIBRARIES[library](2451545.0, "s"))


@pytest.mark.parametrize("integrate", [poisson.integrate_lagrange, poisson.integrate_canonical])
def test_a_disturbing_function_is_given_orbits_that_know_their_units(integrate):
    def disturbing(t, elements):
        assert elements.after(1 * u.hour) == elements.after(1 / 24)
        raise InterruptedError  # one call is enough

    start = Elements(2 * u.au, 0.1, 1, 0, 0, 0, 5 * u.au**3 / u.day**2)
    with pytest.raises(InterruptedError):
        integrate(start, disturbing, 1e-3)


@pytest.mark.parametrize("e", [Column([0.1], unit="---"), pd.Series([0.1], index=["unit"])])
def test_what_only_looks_like_a_unit(e):
    assert ORBIT.replace(e=e).e == [0.1]


def test_unusual_numpy_times():
    assert ORBIT.after(np.timedelta64(10**18, "as")) == ORBIT.after(1)
    with pytest.raises(ValueError, match="^dt is .* a date"):
        ORBIT.after([np.datetime64("2020-01-01"), 1.0])


def test_readings_and_estimates_of_ones_own():
    readings = satellite.read_sensors(STATION, HOURS, ON_STATION, 1e-4)
    in_hours = readings._replace(times=np.arange(24) * u.hour)
    right = satellite.determine_orbit(STATION, readings, 1e-4).elements
    assert satellite.determine_orbit(STATION, in_hours, 1e-4).elements == pytest.approx(right)
    assert satellite.Estimate(STATION, 1 * u.hour, right, np.eye(6)).time == 3600

    hidden = readings._replace(earth=np.ma.masked_greater(readings.earth, 0.9))
    with pytest.raises(ValueError, match="readings.earth has masked"):
        satellite.determine_orbit(STATION, hidden, 1e-4)

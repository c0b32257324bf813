import csv
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from course_lib.moon import PARAMETERS, Series, solar_terms, solve_main_problem, variation_orbit
from course_lib.moon.solver import main_problem
from course_lib.moon.solver.polynomials import POLYNOMIALS
from course_lib.orbit import Elements

ARCSEC = np.pi / 648000
DELAUNAY = ("l", "lp", "F", "D")


class SunAndMoon:
    """A solution as Cartesian motion, with n = 1 and G(E + M) = 1."""

    def __init__(self, solution):
        self.s, p = solution, solution.parameters
        self.rates = np.array([solution.c, p.m, solution.g, 1]) / (1 + p.m)
        self.moon_share = p.mass_ratio / (1 + p.mass_ratio)
        distance = (1 - 2 * self.moon_share) / p.alpha1
        self.sun = Elements(
            distance, p.sun_eccentricity, 0, 0, -2.1 - 0.7, 0.7, self.rates[1] ** 2 * distance**3
        )
        self.sun_mass = self.sun.mu / (1 + 1 / 328900.5)

    def moon(self, t):
        """Summed here in double precision, so that it can be differenced."""
        s, angles = self.s, np.array([0.3, 0.7, 1.9, 2.1]) + np.multiply.outer(t, self.rates)
        lon, lat, par = (
            getattr(np, x.trig)(angles @ x.multiples.T) @ x.amplitude
            for x in (s.longitude, s.latitude, s.sine_parallax)
        )
        r = s.parameters.sine_parallax_arcsec / (par * s.mean_inverse_distance)
        lon, lat = t + ARCSEC * lon, ARCSEC * lat
        return np.stack(
            [r * np.cos(lat) * np.cos(lon), r * np.cos(lat) * np.sin(lon), r * np.sin(lat)], -1
        )

    def acceleration(self, r, sun):
        def towards(d):
            return d / np.linalg.norm(d, axis=-1, keepdims=True) ** 3

        tide = towards(sun - (1 - self.moon_share) * r) - towards(sun + self.moon_share * r)
        return self.sun_mass * tide - towards(r)

    def imbalance(self):
        t, weights = np.linspace(0, 3000, 200), np.array([2, -27, 270, -490, 270, -27, 2]) / 180
        curvature = sum(
            w * self.moon(t + 0.04 * k) for k, w in zip(range(-3, 4), weights, strict=True)
        )
        return abs(
            curvature / 0.04**2 - self.acceleration(self.moon(t), self.sun.after(t).state()[0])
        ).max()


def test_the_stored_terms_satisfy_the_equations_of_motion():
    assert SunAndMoon(solar_terms()).imbalance() < 1e-8


def test_they_follow_the_three_bodies_for_a_year():
    """Here the Sun is a third body, free to move, and not a fixed ellipse."""
    sky = SunAndMoon(solar_terms())
    steps = 0.02 * np.arange(-3, 4)
    velocity = np.array([-1, 9, -45, 0, 45, -9, 1]) @ sky.moon(steps) / (60 * 0.02)

    def rates(t, y):
        r, v, sun, sun_v = y.reshape(4, 3)
        lines = sun - (1 - sky.moon_share) * r, sun + sky.moon_share * r
        shares = sky.moon_share, 1 - sky.moon_share
        back = sum(k * d / np.linalg.norm(d) ** 3 for k, d in zip(shares, lines, strict=True))
        return np.concatenate([v, sky.acceleration(r, sun), sun_v, -sky.sun.mu * back])

    t = np.linspace(0, 2 * np.pi * 13.4, 100)
    start = np.concatenate([sky.moon(0.0), velocity, *sky.sun.state()])
    path = solve_ivp(rates, t[[0, -1]], start, "DOP853", t, rtol=1e-13, atol=1e-13).y[:3].T
    assert np.linalg.norm(path - sky.moon(t), axis=1).max() < 0.02 * ARCSEC


@pytest.mark.slow
def test_a_fresh_coarse_solution_agrees(capsys):
    fresh, stored = solve_main_problem(PARAMETERS["Table"], "coarse"), solar_terms()
    assert "unknowns" in capsys.readouterr().err
    for name in ("longitude", "latitude", "sine_parallax"):
        terms = getattr(stored, name).truncated(1e-3)
        found = [
            getattr(fresh, name).coefficient(**dict(zip(DELAUNAY, k, strict=True)))
            for k in terms.multiples
        ]
        assert_allclose(found, terms.amplitude, rtol=0, atol=0.05)


def test_the_coefficients_that_the_paper_quotes():
    """Brown's and Eckert's own errors set the bounds: theirs are not exact solutions."""
    s = solar_terms()
    assert s.longitude.coefficient(l=1) == pytest.approx(22639.5, abs=1e-6)
    assert s.longitude.coefficient(l=1, D=-2) == pytest.approx(-4586.427, abs=0.02)
    assert s.longitude.coefficient(D=1) == pytest.approx(-125.154, abs=0.002)
    assert s.longitude.coefficient(l=2, F=-2) == pytest.approx(-1.372, abs=0.001)
    assert s.latitude.coefficient(l=-1, lp=-1, F=1, D=2) == pytest.approx(8.8909, abs=0.0003)
    assert s.sine_parallax.coefficient(l=1, D=-2) == pytest.approx(34.311569, abs=0.0002)
    assert s.sine_parallax.coefficient() == 3422.7


def test_table_3():
    rows = list(
        csv.DictReader(
            (Path(__file__).parents[2] / "data/inoue-table3.csv").read_text().splitlines()
        )
    )
    light_time = 6378.160 / 299792.5 / 86400 / 36525  # centuries
    rates = {name: ARCSEC * POLYNOMIALS[name][1] * light_time for name in DELAUNAY}
    assert len(rows) == 98
    for row in rows:
        series = getattr(solar_terms(), row["coordinate"]).derivative(**rates)
        found = 1e8 * series.coefficient(**{name: int(row[name]) for name in DELAUNAY})
        assert found == pytest.approx(float(row["amplitude_printed_1e-8_arcsec"]), abs=1)


@pytest.mark.slow
@pytest.mark.parametrize("change", [{"m": 0.06}, {"m": 0.09, "longitude_amplitude_arcsec": 30000}])
def test_other_moons(change):
    solution = solve_main_problem(PARAMETERS["IAU 64"].replace(**change), "coarse", progress=False)
    assert SunAndMoon(solution).imbalance() < 2e-5


def test_with_no_eccentricities_it_is_hills_orbit():
    plain = PARAMETERS["ILE"].replace(
        longitude_amplitude_arcsec=0, latitude_amplitude_arcsec=0, sun_eccentricity=0, alpha1=0
    )
    solution, hill = solve_main_problem(plain, "fine", progress=False), variation_orbit(plain.m)
    D = np.linspace(0, 3, 9)
    found = solution.longitude.evaluate({"l": 1, "lp": 1, "F": 1, "D": D})
    # Hill's Sun has all the mass of the system, which is three parts in a million more.
    assert_allclose(
        found * ARCSEC, np.angle(hill.position(D) / np.exp(1j * D)), rtol=5e-6, atol=1e-11
    )
    assert (solution.c, solution.g) == pytest.approx((hill.c, hill.g), abs=1e-7)
    assert isinstance(solution.latitude, Series) and len(solution.latitude) == 0


def test_it_never_returns_an_unconverged_answer(monkeypatch):
    with pytest.raises(ValueError, match="resonance"):
        solve_main_problem(
            PARAMETERS["ILE"].replace(m=0.19, longitude_amplitude_arcsec=1.5e5), "coarse"
        )
    monkeypatch.setattr(main_problem, "MOST_UNKNOWNS", 500)
    with pytest.raises(ValueError, match="too slowly"):
        solve_main_problem(PARAMETERS["ILE"], "coarse")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"mass_ratio": 81.3}, "not E/M"),
        ({"m": 0}, "no Sun"),
        ({"m": 13}, "0.0808"),
        ({"alpha1": np.nan}, "nan"),
    ],
)
def test_bad_parameters(change, cause):
    with pytest.raises(ValueError, match=cause):
        PARAMETERS["ILE"].replace(**change)

"""Work that would take too long is refused, and slow work shows a progress bar."""

from fractions import Fraction
from math import comb

import numpy as np
import pytest

from course_lib import gauss, moon, poisson, satellite
from course_lib._support import progress
from course_lib.dates import calendar_date
from course_lib.orbit import Elements
from course_lib.satellite import Burn, propagate

DAY, YEAR = 86400.0, 31557600.0
RING = satellite.synchronous_state(1.0, 0.1, e=0.01)
ORBIT = Elements(1, 0.2, 0.5, 0, 0, 0, 1)
THRUST = gauss.force_tnw(1e-9)


@pytest.mark.parametrize(
    ("call", "argument"),
    [
        (lambda: satellite.hansen_series(3, 2, order=1000), "order"),
        (lambda: satellite.hansen_series(10**400, 2), "power"),
        (lambda: satellite.hansen_series(3, -(10**400)), "multiple"),
        (lambda: satellite.anomaly_series("f - M", 1000), "order"),
        (lambda: satellite.bessel_series(0, 10**6), "order"),
        (lambda: satellite.beta_series(1, 10**6), "order"),
        (lambda: satellite.disturbing_function("J22", 1000), "order"),
        (lambda: satellite.element_change("a", "J22", 1000), "order"),
        *(
            (lambda method=method: propagate(*RING, [0, -1e6 * YEAR], method), "times")
            for method in ("matsushima", "closed-form", "averaged", "cowell")
        ),
        (lambda: propagate(*RING, 1e6 * DAY, "cowell"), "times"),
        (lambda: propagate(*RING, 1e6 * DAY, "cowell", burns=[Burn(1e5 * DAY)]), "times"),
        (lambda: propagate(*RING, 200 * YEAR, start="2026-01-01"), "times"),
        (lambda: satellite.keep_station(0.5, days=1e6), "days"),
        (lambda: satellite.eclipse_seasons(10**9), "year"),
        (lambda: gauss.integrate_cartesian(ORBIT, THRUST, 1e9), "times"),
        (lambda: gauss.integrate_elements(ORBIT, THRUST, 1e9), "times"),
        (lambda: poisson.integrate_lagrange(ORBIT, lambda t, o: o.e, 1e9), "times"),
        (lambda: poisson.integrate_canonical(ORBIT, lambda t, o: o.e, 1e9), "times"),
        (lambda: moon.Series("sin", ["l"], [[1]], [1.0], power=10**9), "power"),
        (lambda: calendar_date(2451545.0, decimals=10**9), "decimals"),
        (lambda: moon.Series("sin", ["l"], [[1]], [1.0]).to_text(decimals=10**9), "decimals"),
    ],
)
def test_past_a_limit_the_argument_is_named(call, argument):
    with pytest.raises(ValueError, match=rf"^{argument} (\(at index \d\) )?is "):
        call()


@pytest.mark.parametrize("form", ["{} = 1", "[{}]", "x = {{ {} = 1 }}"])
@pytest.mark.parametrize("part", ["a", '"a"', " '' "])
def test_a_key_of_very_many_parts(tmp_path, form, part):
    (path := tmp_path / "deep.toml").write_text("\n" + form.format(".".join([part] * 190_000)))
    with pytest.raises(ValueError, match="deep.toml: line 2 has a key of more than 32"):
        moon.read_theory(path)


def test_a_series_table_has_a_limit(tmp_path):
    with open(path := tmp_path / "large.txt", "wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(ValueError, match="larger than 50 MB"):
        moon.Series.read(path)


LONG_WORK = {
    "integrating": lambda: propagate(*RING, DAY, "cowell"),
    "short-period terms": lambda: propagate(*RING, DAY),
    "keeping station": lambda: satellite.keep_station(0.5, days=4, model="averaged"),
    "expanding": lambda: satellite.anomaly_series("f - M", 3),
    "the Moon": lambda: moon.ephemeris(2451545.0 + np.arange(3)),
    "the Sun": lambda: satellite.sun_position(2451545.0 + np.arange(3)),
}


def test_the_highest_degree_is_within_reach():
    """On a polar orbit, the factor of exp(ilψ) in P_l(sin ψ) is ±C(2l, l)/4ˡ."""
    F = satellite.inclination_function((60, 0), 60)
    assert F.terms[0, 0, 0] == Fraction(comb(120, 60), 4**60)


@pytest.mark.parametrize("title", LONG_WORK)
def test_progress_shows_once_work_is_long(title, monkeypatch, capsys):
    monkeypatch.setattr(progress, "DELAY", np.inf)
    LONG_WORK[title]()
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(progress, "DELAY", 0.0)
    LONG_WORK[title]()
    out, err = capsys.readouterr()
    assert f"{title}:   0%" in err
    assert out == ""

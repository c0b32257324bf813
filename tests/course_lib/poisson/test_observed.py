"""The secular rates against real satellites, and the reader of the tables that hold them."""

import numpy as np
import pytest
from scipy.optimize import brentq

from course_lib.gauss import integrate_cartesian
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements
from course_lib.poisson import lagrange_rates
from courseware import datasets as reader
from courseware import observations

J2, J4 = 1.08263e-3, -1.62e-6
DAY = 86400
SUN = 360 / 365.2422  # degrees a day


def oblateness(t, r, v):
    return MU_EARTH * J2 * EARTH_RADIUS**2 / (2 * (r @ r) ** 1.5) * (1 - 3 * r[2] ** 2 / (r @ r))


@pytest.fixture(scope="module")
def observed():
    return observations("precession-rates")


@pytest.fixture(scope="module")
def theory(observed):
    """Lagrange's rates from the full J2 term, averaged over a revolution, in degrees a day."""
    a, e, i = (observed[name][:, None] for name in ("a_km", "e", "inclination_deg"))
    one_revolution = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    rates = lagrange_rates(
        Elements(a, e, np.radians(i), 0.3, 0.7, one_revolution, MU_EARTH), oblateness
    )
    return {
        "node_deg_per_day": DAY * np.degrees(rates.raan.mean(axis=1)),
        "perigee_deg_per_day": DAY * np.degrees(rates.argp.mean(axis=1)),
    }


@pytest.mark.parametrize(
    ("column", "floor"), [("node_deg_per_day", 0.001), ("perigee_deg_per_day", 0.009)]
)
def test_every_object_turns_at_the_first_order_rate(observed, theory, column, floor):
    assert len(observed) == 35
    assert theory[column] == pytest.approx(observed[column], rel=3.1e-3, abs=floor)


@pytest.mark.parametrize(
    ("column", "measured"), [("node_deg_per_day", 1.0840e-3), ("perigee_deg_per_day", 1.0842e-3)]
)
def test_the_observations_give_j2(observed, theory, column, measured):
    ratio = theory[column] @ observed[column] / (theory[column] @ theory[column])
    assert ratio * J2 == pytest.approx(measured, abs=5e-8)


def test_the_slowest_perigee_is_at_the_critical_inclination(observed):
    slowest = observed[np.argmin(abs(observed["perigee_deg_per_day"]))]
    assert slowest["inclination_deg"] == pytest.approx(np.degrees(np.arctan(2)), abs=0.01)


def node_rate(inclination, j4):
    """By Newton's law, in degrees a day, for an orbit that crosses the equator 14.3 times a day."""

    def force(t, r, v):
        size = np.sqrt(r @ r)
        s, q = r[2] / size, EARTH_RADIUS / size
        outward = J2 * q**2 * (7.5 * s**2 - 1.5) + j4 * q**4 * (315 * s**4 - 210 * s**2 + 15) / 8
        northward = -3 * J2 * q**2 * s - j4 * q**4 * (35 * s**3 - 15 * s) / 2
        return MU_EARTH / size**2 * (outward * r / size + [0, 0, northward])

    period = DAY / 14.3

    def after_a_period(a):
        start = Elements(a, 0, np.radians(inclination), 0, 0, 0, MU_EARTH)
        return integrate_cartesian(start, force, period)[0]

    x, y, _ = after_a_period(brentq(lambda a: after_a_period(a)[2], 7150, 7200, xtol=1e-4))
    return np.degrees(np.arctan2(y, x)) * DAY / period


@pytest.mark.parametrize(("j4", "inclination"), [(0, 98.551), (J4, 98.569)])
def test_sentinel_2_follows_the_sun_where_chapter_07_says(j4, inclination):
    at_the_node = brentq(lambda i: node_rate(i, j4) - SUN, 98.4, 98.7, xtol=1e-4)
    short_period_term = (
        0.0054  # The osculating inclination is this much below its mean at the node.
    )
    assert at_the_node + short_period_term == pytest.approx(inclination, abs=0.002)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(reader, "located", lambda name: tmp_path)
    return tmp_path


def test_a_table_may_have_text_blanks_and_spaces_in_its_headings(folder):
    text = '# a note, with a comma\nobject,Syncom 2\n"A, #1",\n\n7,-1.5\n'
    (folder / "mixed.csv").write_text(text, encoding="utf-8")
    table = observations("mixed")
    assert table["object"].tolist() == ["A, #1", "7"]
    assert table["Syncom 2"] == pytest.approx([np.nan, -1.5], nan_ok=True)


def test_a_short_row_is_named(folder):
    (folder / "short.csv").write_text("object,e\nA,0.1\nB\n", encoding="utf-8")
    with pytest.raises(ValueError, match="2 columns, but the row that begins 'B' has 1"):
        observations("short")


@pytest.mark.parametrize("name", ["precession", "precession-rates.csv", "solar", None])
def test_an_unknown_name_is_told_the_known_ones(name):
    with pytest.raises(ValueError, match="precession-rates"):
        observations(name)


def test_changing_a_table_does_not_change_the_next_reading():
    observations("precession-rates")["e"] = 0
    assert observations("precession-rates")["e"].min() > 0

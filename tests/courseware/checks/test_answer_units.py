"""An answer that carries a unit is converted to the unit that the question asks for."""

import datetime

import astropy.units as u
import numpy as np
import pint
import pytest

from courseware import Evidence, exercise, finding, grade
from courseware.checks.answer_units import UNITS

pytestmark = pytest.mark.usefixtures("forget_what_the_test_registers")


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("geostationary-radius", 42164170 * u.m),
        ("geostationary-radius", pint.Quantity(26199.6, "mile")),
        ("injection-heights", (87532.5 * u.m, 40442.7461)),
        ("injection-heights", [87532.5, 40442746.1] * u.m),
        ("dart-impact", (-2.8478e-3 * u.m / u.s, 3.2 * u.percent, 3.4417)),
        ("ion-spiral", datetime.timedelta(days=207)),
        ("sun-synchronous", np.radians(98.544) * u.rad),
        ("pulsar-mass", (2.8287 * u.solMass).to(u.kg)),
        ("moon-recedes", 3.8 * u.cm / u.yr),
        ("station-reboost", 0.01351 * u.km / u.s),
        ("node-period", 18.7042 * 365.25 * u.day),
        ("circular-speed", lambda height: np.sqrt(3.986e14 / (6378e3 + 1e3 * height)) * u.m / u.s),
    ],
)
def test_a_right_answer_in_another_unit(name, answer):
    assert grade(name, answer).status == "correct"


def test_the_right_number_in_a_wrong_unit():
    assert grade("geostationary-radius", 42164 * u.m).status == "wrong"
    assert "asks for a value in km" in grade("geostationary-radius", 42164 * u.kg).advice
    assert "2 value(s)" in grade("dart-impact", (1 * u.m / u.s, 1)).advice


@pytest.mark.parametrize("name", [name for name in UNITS if name])
def test_the_size_of_each_unit(name):
    unit = UNITS[name]
    right = u.Unit(unit.name.replace("century", "hyr")).to(unit.si)
    assert unit.size == pytest.approx(right, rel=1e-6)


def test_an_exercise_that_names_no_unit_says_that_it_ignored_one():
    exercise("my-length", lambda case: 2.0)
    assert grade("my-length", 2 * u.km).status == "correct"
    assert "unit was ignored" in grade("my-length", 2000 * u.m).advice
    with pytest.raises(ValueError, match="answer_unit has 'furlong'"):
        exercise("my-race", lambda case: 2.0, answer_unit="furlong")


def test_a_finding_and_its_evidence():
    evidence = Evidence("the angle (°)", "the range (km)", lambda x: np.sin(np.radians(2 * x)))
    finding("my-throw", lambda case: 45, within=1, evidence=evidence, answer_unit="°")
    angles = np.linspace(0.1, 1.4, 12) * u.rad
    answer = np.pi / 4 * u.rad, angles, 1000 * np.sin(2 * angles) * u.m
    assert grade("my-throw", answer).status == "correct"

"""The exercises of chapter 05."""

import numpy as np

from course_lib import gauss
from course_lib._support.arrays import Real
from course_lib.gauss import node_triangle, plane_tilt, rates_rsw
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements
from courseware.checks.cases import orbits
from courseware.checks.exercise import Case, exercise


def tilted(size: float) -> list[Case]:
    return [Case(**vars(s), tilt=size * (k + 1)) for k, s in enumerate(orbits())]


def first_order(s: Case) -> tuple[float, float]:
    change = rates_rsw(s.orbit, 0, 0, s.tilt * s.h / s.r)
    return float(change.i), float(change.raan)


exercise(
    "node-and-inclination",
    first_order,
    arguments="i psi tilt",
    cases=lambda: tilted(1e-6),
    parts=("Δi", "ΔΩ"),
    tolerance=1e-3,
    without=(gauss,),
    mistakes={
        "The law of sines gives sin i ΔΩ: divide by sin i.": (
            lambda s: (s.tilt * np.cos(s.psi), s.tilt * np.sin(s.psi))
        ),
        "Sine and cosine have changed places. At the node, ψ = 0, only i changes.": (
            lambda s: (s.tilt * np.sin(s.psi), s.tilt * np.cos(s.psi) / np.sin(s.i))
        ),
    },
)

exercise(
    "misprint-tilt",
    lambda s: plane_tilt(s.orbit, s.dv),
    arguments="a e f mu dv",
    cases=orbits,
    tolerance=1e-4,
    as_given=lambda s: s.dv / s.r,
    without=(gauss,),
    mistakes={
        "That divides by the whole speed. The radial part lies along the hinge and does not "
        "resist: use v_S = h/r.": lambda s: s.dv / s.v,
        "That is the speed on a circle of radius r. On an ellipse, v_S = h/r.": (
            lambda s: s.dv / np.sqrt(s.mu / s.r)
        ),
        "That is the speed on a circle of radius a. On an ellipse, v_S = h/r.": (
            lambda s: s.dv / (s.n * s.a)
        ),
        "That divides by h. The transverse speed is h/r.": lambda s: s.dv / s.h,
    },
)

exercise(
    "exact-inclination",
    lambda s: s.i + node_triangle(s.i, s.psi, s.tilt).i,
    arguments="i psi tilt",
    cases=lambda: tilted(0.2),
    without=(gauss,),
    mistakes={
        "That is the first-order answer. These tilts are large: use the law of cosines.": (
            lambda s: s.i + s.tilt * np.cos(s.psi)
        ),
        "That is the triangle's inner angle at K′, which is π − i′.": (
            lambda s: np.pi - s.i - node_triangle(s.i, s.psi, s.tilt).i
        ),
        "The second term has the wrong sign: at the node the answer must be i + δ.": (
            lambda s: s.i + node_triangle(s.i, s.psi, -s.tilt).i
        ),
        "That is cos i′. Take its arccos.": (
            lambda s: np.cos(s.i + node_triangle(s.i, s.psi, s.tilt).i)
        ),
        "That is the change; the new inclination i′ is wanted.": (
            lambda s: node_triangle(s.i, s.psi, s.tilt).i
        ),
    },
)

GEOSTATIONARY_SPEED = np.sqrt(MU_EARTH / 42164)

exercise(
    "north-south-budget",
    lambda s: 15 * 1e3 * GEOSTATIONARY_SPEED * np.radians(0.85),
    tolerance=0.01,
    mistakes={
        "That is for one year; the satellite must last fifteen.": (
            lambda s: 1e3 * GEOSTATIONARY_SPEED * np.radians(0.85)
        ),
        "The tilt went in as degrees. Δv = v δ needs radians.": (
            lambda s: 15 * 1e3 * GEOSTATIONARY_SPEED * 0.85
        ),
    },
    remark="That is 46 m/s a year, and most of the fuel that such a satellite burns on station.",
)


def apogee_burn(i_deg: float) -> float:
    """The impulse from the transfer orbit's apogee to the geostationary orbit, km/s."""
    low, high = EARTH_RADIUS + 250, 42164
    a, e = (low + high) / 2, (high - low) / (high + low)
    _, arriving = Elements(a, e, np.radians(i_deg), 0, 0, np.pi, MU_EARTH).state()
    _, wanted = Elements(high, 0, 0, 0, 0, np.pi, MU_EARTH).state()
    return float(np.linalg.norm(wanted - arriving))


def turn_alone(speed: float) -> float:
    return 2 * speed * np.sin(np.radians(28.5) / 2)


exercise(
    "combined-burn",
    lambda s: apogee_burn(28.5),
    within=0.006,
    asked="to three figures",
    mistakes={
        "That only makes the orbit circular. The plane must turn as well.": (
            lambda s: apogee_burn(0)
        ),
        "28.5 went into the cosine as it stands. Convert it with np.radians.": (
            lambda s: apogee_burn(np.degrees(np.arccos(np.cos(28.5))))
        ),
        "That is the sum of the two velocities. The burn is their difference.": (
            lambda s: apogee_burn(180 - 28.5)
        ),
        "The two burns are not at right angles. Draw the old and new velocities, and join their "
        "tips.": lambda s: np.hypot(
            apogee_burn(0), turn_alone(GEOSTATIONARY_SPEED - apogee_burn(0))
        ),
        "That is two burns, one after the other. Subtract the velocities as vectors.": (
            lambda s: apogee_burn(0) + turn_alone(GEOSTATIONARY_SPEED - apogee_burn(0))
        ),
        "That is two burns, with the turn made at full speed. Subtract the velocities as "
        "vectors.": lambda s: apogee_burn(0) + turn_alone(GEOSTATIONARY_SPEED),
    },
    remark="The turn adds only 0.36 km/s to a burn that was needed anyway.",
)

CAPE, LATE = np.radians(28.5), np.radians(40)
"""An inclination, and the angle past the node at which the burn is made."""


def after_tilt(tilt: Real) -> Real:
    """The new inclination, in degrees."""
    return np.degrees(CAPE + node_triangle(CAPE, LATE, tilt).i)


def flattest() -> tuple[float, float]:
    """The least inclination and its tilt, in degrees, from a search over all tilts."""
    tilts = np.linspace(-90, 90, 18001)
    inclinations = np.asarray(after_tilt(np.radians(tilts)))
    return float(inclinations.min()), float(tilts[inclinations.argmin()])


exercise(
    "late-burn",
    lambda s: flattest(),
    parts=("the least inclination", "the tilt"),
    within=0.1,
    asked="to 0.1°",
    mistakes={
        "That is first order, and this tilt is large. The new plane must still contain the body, "
        "which is not on the equator.": lambda s: (0.0, np.degrees(-CAPE / np.cos(LATE))),
        "That tilt is the best only at the node. Here, find the δ that makes (5.3) greatest.": (
            lambda s: (after_tilt(-CAPE), np.degrees(-CAPE))
        ),
        "A positive tilt here would steepen the orbit. The push must be against the pole.": (
            lambda s: np.abs(flattest())
        ),
        "The inclination is right. But the tilt is not the change of i, for the node moves too.": (
            lambda s: (flattest()[0], flattest()[0] - np.degrees(CAPE))
        ),
    },
    remark="Compare that inclination with the satellite's latitude.",
)

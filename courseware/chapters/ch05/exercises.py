"""The exercises of chapter 05."""

from functools import cache

import numpy as np

import course_lib.orbit
from course_lib import gauss
from course_lib._support.arrays import Array, Real, wrap, wrap_signed
from course_lib.gauss import node_triangle, rates_rsw
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements, frame_rsw, true_from_eccentric
from courseware.checks.cases import orbits
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 5.1: the least inclination after a burn away from the node

INCLINATION = np.radians(28.5)  # the inclination after a launch due east from Cape Canaveral
BURN_PSI = np.radians(40)  # the argument of latitude of the burn


def after_tilt(tilt: Real) -> Real:
    """The new inclination, in degrees."""
    return np.degrees(INCLINATION + node_triangle(INCLINATION, BURN_PSI, tilt).i)


def least_inclination() -> tuple[float, float]:
    """The least inclination and its tilt, in degrees, from a search over all tilts."""
    tilts = np.linspace(-90, 90, 18001)
    inclinations = np.asarray(after_tilt(np.radians(tilts)))
    return float(inclinations.min()), float(tilts[inclinations.argmin()])


exercise(
    "late-burn",
    lambda s: least_inclination(),
    parts=("the least inclination", "the tilt"),
    within=0.1,
    asked="to 0.1°",
    mistakes={
        "That is first order, and this tilt is large. The new plane must still contain the body, "
        "which is not on the equator.": lambda s: (
            0.0,
            np.degrees(-INCLINATION / np.cos(BURN_PSI)),
        ),
        "That tilt is the best only at the node. Here, find the δ that makes (5.3) greatest.": (
            lambda s: (after_tilt(-INCLINATION), np.degrees(-INCLINATION))
        ),
        "A positive tilt here would steepen the orbit. The push must be against the pole.": (
            lambda s: np.abs(least_inclination())
        ),
        "The inclination is right. But the tilt is not the change of i, for the node moves too.": (
            lambda s: (least_inclination()[0], least_inclination()[0] - np.degrees(INCLINATION))
        ),
    },
    remark="Compare that inclination with the satellite's latitude.",
    answer_unit="°",
)


# Exercise 5.2: a plane change combined with the apogee burn

GEOSTATIONARY_SPEED = np.sqrt(MU_EARTH / 42164)


def apogee_burn(i_deg: float) -> float:
    """The impulse from the transfer orbit's apogee to the geostationary orbit, km/s."""
    low, high = EARTH_RADIUS + 250, 42164
    a, e = (low + high) / 2, (high - low) / (high + low)
    _, arriving = Elements(a, e, np.radians(i_deg), 0, 0, np.pi, MU_EARTH).state()
    _, wanted = Elements(high, 0, 0, 0, 0, np.pi, MU_EARTH).state()
    return float(np.linalg.norm(wanted - arriving))


def plane_change_cost(speed: float) -> float:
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
            apogee_burn(0), plane_change_cost(GEOSTATIONARY_SPEED - apogee_burn(0))
        ),
        "That is two burns, one after the other. Subtract the velocities as vectors.": (
            lambda s: apogee_burn(0) + plane_change_cost(GEOSTATIONARY_SPEED - apogee_burn(0))
        ),
        "That is two burns, with the turn made at full speed. Subtract the velocities as "
        "vectors.": lambda s: apogee_burn(0) + plane_change_cost(GEOSTATIONARY_SPEED),
    },
    remark="The turn adds only 0.36 km/s to a burn that was needed anyway.",
    answer_unit="km/s",
)


# Exercise 5.3: the mean rates of i and Ω under a constant normal force

ANOMALIES = np.linspace(0, 2 * np.pi, 256, endpoint=False)
"""Equal steps of an anomaly, which give a very accurate mean of a smooth periodic function."""


@cache
def with_omega() -> list[Case]:
    return [Case(**vars(s), omega=s.argp) for s in orbits()]


def mean_rates(s: Case, samples: Elements) -> Array:
    """The rates of i and Ω under a constant W, averaged over these points of the orbit."""
    rates = rates_rsw(samples, 0, 0, s.W)
    return np.array([np.mean(rates.i), np.mean(rates.raan)])


def time_average(s: Case) -> Array:
    return mean_rates(s, s.orbit.replace(mean_anomaly=ANOMALIES))


derivation(
    "steady-tilt",
    time_average,
    symbols="a e eta n i omega W mu p h argp",
    cases=with_omega,
    parts=("the mean rate of i", "the mean rate of Ω"),
    mistakes={
        "That is the mean over f. The body lingers near apocentre: average over M.": (
            lambda s: mean_rates(s, s.orbit.at(ANOMALIES))
        ),
        "That is the mean over u. Equal times are equal steps of M, and dM = (1 − e cos u) du.": (
            lambda s: mean_rates(s, s.orbit.at(true_from_eccentric(ANOMALIES, s.e)))
        ),
        "One term of the integral is lost or has the wrong sign. In (cos u − e)(1 − e cos u), "
        "both −e and −e cos²u survive.": lambda s: time_average(s) / 3,
        "The rate of the node has sin i underneath.": lambda s: time_average(s) * [1, np.sin(s.i)],
        "Those are the changes in one revolution. Divide by the period, 2π/n.": (
            lambda s: time_average(s) * s.orbit.period
        ),
        "That is the integral over a revolution of M. For the mean, divide by 2π.": (
            lambda s: time_average(s) * 2 * np.pi
        ),
        "cos ψ and sin ψ average to nothing on a circle, but here r and the speed vary too.": (
            lambda s: np.zeros(2)
        ),
    },
    remark="Put in the numbers of the question, and compare with Newton's law.",
)


# Exercise 5.4: the burn that takes an orbit into a given plane

PLANE_CHANGES = (
    # a, e, i, Ω, ω, μ, the true anomaly of the cheaper crossing of the planes, and the tilt
    (1.5, 0.4, 0.6, 0.8, 1.1, 2.0, 2.2, 0.5),
    (2.3, 0.7, 2.2, 2.5, 0.3, 3.0, 4.1, -0.8),
    (0.8, 0.15, 1.1, 4.0, 5.2, 0.7, 2.9, -0.3),
    (3.1, 0.55, 0.3, 5.5, 4.4, 1.6, 3.7, 1.9),
)


@cache
def plane_change_cases() -> list[Case]:
    """Each new plane is the result of a known burn."""
    cases = []
    for a, e, i, raan, argp, mu, f, tilt in PLANE_CHANGES:
        orbit = Elements(a, e, i, raan, argp, 0.0, mu).at(f)
        position, velocity = orbit.state()
        _, forward, pole = frame_rsw(position, velocity)
        burn = (velocity @ forward) * ((np.cos(tilt) - 1) * forward + np.sin(tilt) * pole)
        new = Elements.from_state(position, velocity + burn, mu)
        given = {"a": a, "e": e, "i": i, "raan": raan, "argp": argp, "mu": mu}
        wanted = {"f": f, "tilt": tilt, "dv": np.linalg.norm(burn)}
        cases.append(Case(orbit=orbit, new_i=new.i, new_raan=new.raan, **given, **wanted))
    return cases


def transverse_speed(s: Case, f: float) -> float:
    return np.sqrt(s.mu * s.orbit.semi_latus_rectum) / s.orbit.at(f).radius


def burn_at(s: Case, f: float, tilt: float) -> tuple[Real, float]:
    return wrap(f), 2 * transverse_speed(s, f) * abs(np.sin(tilt / 2))


def along_vector_product(s: Case, sense: int) -> tuple[Real, float]:
    """The burn at the crossing to which old pole × new pole points, or at the opposite one."""
    return burn_at(s, s.f if sense * s.tilt > 0 else s.f + np.pi, s.tilt)


def cheaper_crossing(s: Case, f: float) -> tuple[Real, float]:
    """The cheaper burn, if the planes are taken to cross at the true anomalies f and f + π."""
    return burn_at(s, f if np.cos(f) < 0 else f + np.pi, s.tilt)


def by_arccosine(s: Case, sense: int) -> tuple[Real, float]:
    """The burn, if ψ is found by arccos from old pole × new pole, or from its opposite."""
    psi = np.arccos(sense * np.sign(s.tilt) * np.cos(s.f + s.argp))
    return cheaper_crossing(s, psi - s.argp)


exercise(
    "plane-to-plane",
    lambda s: (s.f, s.dv),
    arguments="a e i raan argp mu new_i new_raan",
    cases=plane_change_cases,
    parts=("f", "Δv"),
    tolerance=1e-5,
    turns=True,
    without=(gauss, course_lib.orbit),
    mistakes={
        "That always takes the end of the hinge to which the poles' vector product points. "
        "Sometimes the other end is cheaper.": lambda s: along_vector_product(s, 1),
        "That picks the end of the hinge by the order of the poles. Compare the costs at the "
        "two ends.": lambda s: along_vector_product(s, -1),
        "That is the dearer end of the hinge. A turn is cheaper where the body is farther away.": (
            lambda s: burn_at(s, s.f + np.pi, s.tilt)
        ),
        "That angle is ψ, counted from the node. The true anomaly is ψ − ω.": (
            lambda s: (wrap(s.f + s.argp), s.dv)
        ),
        "You have found ψ, counted from the node, and used it as f. Subtract ω before you "
        "choose the end.": lambda s: cheaper_crossing(s, s.f + s.argp),
        "An arccosine cannot tell ψ from −ψ. Use np.arctan2, with both components of the hinge.": (
            lambda s: by_arccosine(s, 1)
        ),
        "An arccosine puts the hinge north of the equator, even when it points south. Use "
        "np.arctan2.": lambda s: by_arccosine(s, -1),
        "That turns the whole velocity. The radial part lies along the hinge: use v_S = h/r.": (
            lambda s: (s.f, 2 * s.orbit.speed * abs(np.sin(s.tilt / 2)))
        ),
        "v_S δ is the cost of a small tilt. These are large: use (5.7).": (
            lambda s: (s.f, transverse_speed(s, s.f) * abs(s.tilt))
        ),
        "A push along W alone, as in (5.1), also stretches the ellipse. Use (5.7).": (
            lambda s: (s.f, transverse_speed(s, s.f) * np.tan(abs(s.tilt)))
        ),
        "The tilt is not the change of i, for the node moves too. It is the angle between the "
        "poles.": lambda s: burn_at(s, s.f, s.new_i - s.i),
        "An arcsine cannot give a tilt of more than 90°. Use the poles' scalar product.": (
            lambda s: burn_at(s, s.f, np.arcsin(np.sin(s.tilt)))
        ),
    },
    remark="With one burn you cannot choose the hinge, only which end of it to use.",
)


# Exercise 5.5: splitting a plane change between two burns

LOW_RADIUS, HIGH_RADIUS = EARTH_RADIUS + 250, 42164.0
TOTAL_TURN = 28.5
"""In degrees. Below, ``turn`` is the part of it that one burn makes, also in degrees."""


def burn_at_apsis(radius: float, mean_anomaly: float, turn: Real) -> Array:
    """The Δv in km/s between a circle and the transfer orbit, whose planes differ by ``turn``."""
    a, e = (LOW_RADIUS + HIGH_RADIUS) / 2, (HIGH_RADIUS - LOW_RADIUS) / (HIGH_RADIUS + LOW_RADIUS)
    _, on_circle = Elements(radius, 0, 0, 0, 0, mean_anomaly, MU_EARTH).state()
    tilt = np.abs(wrap_signed(np.radians(turn)))
    _, on_transfer = Elements(a, e, tilt, 0, 0, mean_anomaly, MU_EARTH).state()
    return np.linalg.norm(on_transfer - on_circle, axis=-1)


def first_burn(turn: Real) -> Array:
    return burn_at_apsis(LOW_RADIUS, 0.0, turn)


def second_burn(turn: Real) -> Array:
    return burn_at_apsis(HIGH_RADIUS, np.pi, turn)


def total(turn: Real) -> Array:
    return first_burn(turn) + second_burn(TOTAL_TURN - turn)


def with_separate_turn(turn: float) -> Array:
    """The total cost, if the plane of the low circle is changed by a separate burn."""
    turning = 2 * np.sqrt(MU_EARTH / LOW_RADIUS) * np.sin(np.radians(turn) / 2)
    return turning + first_burn(0.0) + second_burn(TOTAL_TURN - turn)


@cache
def best_split() -> tuple[float, float]:
    turns = np.linspace(0, TOTAL_TURN, 5701)
    totals = total(turns)
    return float(turns[totals.argmin()]), float(totals.min())


finding(
    "share-the-turn",
    lambda s: best_split(),
    parts=("the best turn", "the least total"),
    within=(0.05, 0.001),
    asked="to 0.05° and 0.001 km/s",
    mistakes={
        "That leaves all the turning to the apogee. Look closely at the first few degrees.": (
            lambda s: (0.0, total(0.0))
        ),
        "That is the turn made at apogee. Give the one at perigee.": (
            lambda s: (TOTAL_TURN - best_split()[0], best_split()[1])
        ),
    },
    evidence=Evidence(
        x="the turn made at perigee (°)",
        y="the total cost (km/s)",
        measure=total,
        allowed=(0, TOTAL_TURN),
        covers=(0.5, 9.5),
        least=20,
        within=0.001,
        mistakes={
            "That pays for the turn at perigee as a burn of its own. Make it one impulse with "
            "the burn that raises the apogee.": with_separate_turn,
            "The second burn has only the rest of the 28.5° to turn.": (
                lambda turn: first_burn(turn) + second_burn(TOTAL_TURN)
            ),
            "The shares have changed places. The turn that you vary is the one at perigee.": (
                lambda turn: total(TOTAL_TURN - turn)
            ),
            "That is the second burn alone. Add the first.": (
                lambda turn: second_burn(TOTAL_TURN - turn)
            ),
            "The turns went into the cosine as degrees. Convert them with np.radians.": (
                lambda turn: (
                    first_burn(np.degrees(turn)) + second_burn(np.degrees(TOTAL_TURN - turn))
                )
            ),
        },
    ),
    remark="That saves 24 m/s, for nothing but pointing the rocket a little to one side.",
    answer_unit=("°", "km/s"),
)

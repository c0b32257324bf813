"""The exercises of chapter 04."""

from functools import cache

import numpy as np

import course_lib.orbit
from course_lib import gauss
from course_lib._support.arrays import Array
from course_lib.gauss import apply_impulse, empty_focus, focus_shift, rates_tnw
from course_lib.orbit import Elements
from courseware.checks.cases import earth_orbit, orbits
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 4.1: the orbit of a bag thrown from the space station

STATION_RADIUS = 6798.0  # km
THROW = 0.2e-3  # km/s


def depths() -> Array:
    """The depth of a bag's perigee below the station, in m, if thrown downward and backward."""
    circle = earth_orbit(STATION_RADIUS, 0.0)
    bags = apply_impulse(circle, inward=THROW), apply_impulse(circle, tangential=-THROW)
    return 1e3 * np.array([STATION_RADIUS - bag.a * (1 - bag.e) for bag in bags])


exercise(
    "thrown-bag",
    lambda s: depths(),
    parts=("the depth for a throw downward", "the depth for a throw backward"),
    tolerance=4e-3,
    asked="to three figures",
    mistakes={
        "The backward throw changes a as well as e, and both lower the perigee.": (
            lambda s: depths() * [1, 0.5]
        ),
        "A push across the path makes only half as much eccentricity as one along it.": (
            lambda s: depths() * [2, 1]
        ),
        "The downward throw leaves a alone, but it makes the circle an ellipse.": (
            lambda s: depths() * [0, 1]
        ),
    },
    remark="Now compare the period of each bag with the station's.",
    answer_unit="m",
)


# Exercise 4.2: apsidal rotation with two tangential burns


def apsidal_rotation_cost(axis: int, f: float) -> float:
    """The Δv in m/s that turns the apsides by 1°, along T (axis 0) or N (axis 1) at ±f."""
    turn = rates_tnw(earth_orbit(26560, 0.74, f), *np.eye(3)[axis]).argp
    return 1e3 * np.radians(1) / float(turn)


exercise(
    "turn-apsides",
    lambda s: apsidal_rotation_cost(0, np.arccos(-0.74)),
    within=0.08,
    asked="to three figures",
    mistakes={
        "That is the cost with N. Each burn along T need turn the apsides by only 0.5°.": (
            lambda s: apsidal_rotation_cost(1, 0.0)
        ),
        "The turn went in as degrees. The formula needs Δω in radians.": (
            lambda s: np.degrees(apsidal_rotation_cost(0, np.arccos(-0.74)))
        ),
        "That is one of the two burns; give their total.": lambda s: (
            apsidal_rotation_cost(1, 0.0) / 4
        ),
        "That is for f = 90°. Where cos f = −e, sin f and A are both η.": (
            lambda s: apsidal_rotation_cost(0, np.pi / 2)
        ),
        "One factor of η too few. In (3.7), sin f and A cancel here, and the η in front stays.": (
            lambda s: apsidal_rotation_cost(0, np.arccos(-0.74)) * np.sqrt(1 - 0.74**2)
        ),
        "One factor of η too many. Where cos f = −e, A is η and not 1, and it cancels sin f.": (
            lambda s: apsidal_rotation_cost(0, np.arccos(-0.74)) / np.sqrt(1 - 0.74**2)
        ),
    },
    remark="Half the price of the single burn, whatever the eccentricity.",
    answer_unit="m/s",
)


# Exercise 4.3: turning the velocity through a finite angle

DEFLECTIONS = (0.7, 0.35, -0.5, -0.9)
"""In radians, one for each standard test orbit. None of them reverses the direction of motion."""


@cache
def deflection_cases() -> list[Case]:
    return [Case(**vars(s), alpha=alpha) for s, alpha in zip(orbits(), DEFLECTIONS, strict=True)]


def after_turning(s: Case, alpha: float) -> Elements:
    """The orbit after an impulse that turns the velocity inward and keeps the speed."""
    return apply_impulse(s.orbit, s.v * (np.cos(alpha) - 1), s.v * np.sin(alpha))


derivation(
    "finite-swing",
    lambda s: after_turning(s, s.alpha).eta,
    symbols="e eta u alpha f a r",
    cases=deflection_cases,
    mistakes={
        "That turns the velocity outward. An inward turn levels a climbing body, and raises η.": (
            lambda s: s.eta * np.cos(s.alpha) - s.e * np.sin(s.u) * np.sin(s.alpha)
        ),
        "That is right only to first order in α. Keep its sine and cosine.": (
            lambda s: s.eta + s.e * np.sin(s.u) * s.alpha
        ),
        "The old transverse velocity turns too, and only cos α of it stays transverse.": (
            lambda s: s.eta + s.e * np.sin(s.u) * np.sin(s.alpha)
        ),
        "That holds only at an apsis. Elsewhere part of the radial velocity becomes transverse.": (
            lambda s: s.eta * np.cos(s.alpha)
        ),
        "Look again at r v_R. By (1.6), r sin f is aη sin u, and that η cancels another.": (
            lambda s: s.eta * np.cos(s.alpha) + s.e * np.sin(s.u) * np.sin(s.alpha) / s.eta
        ),
        "It is the line to the empty focus that turns through 2α. The velocity turns through α.": (
            lambda s: s.eta * np.cos(2 * s.alpha) + s.e * np.sin(s.u) * np.sin(2 * s.alpha)
        ),
        "That is the new e. The question asks for η′ = √(1 − e′²), which is simpler.": (
            lambda s: after_turning(s, s.alpha).e
        ),
        "That is η′². Take its root.": lambda s: after_turning(s, s.alpha).eta ** 2,
        "That is the change of η. Give the new value.": (
            lambda s: after_turning(s, s.alpha).eta - s.eta
        ),
    },
    remark="Now ask for which u some α makes this equal to 1.",
)


# Exercise 4.4: the burn that moves the empty focus to a given point

BURNS = (
    # a, e, ω, f, μ, and the burn along T and N as fractions of the speed
    (1.5, 0.4, 0.0, 1.2, 2.0, 0.08, 0.3),
    (2.3, 0.7, 2.1, 2.8, 3.0, 0.25, -0.2),
    (0.8, 0.15, 4.0, 4.1, 0.7, -0.2, 0.35),
    (3.1, 0.55, 0.9, 5.5, 1.6, -0.12, -0.25),
)


@cache
def goal_cases() -> list[Case]:
    """Each goal is the position of the empty focus after a known impulse."""
    cases = []
    for a, e, argp, f, mu, along, inward in BURNS:
        orbit = Elements(a, e, 0.0, 0.0, argp, 0.0, mu).at(f)
        burn = orbit.speed * np.array([along, inward])
        goal = empty_focus(apply_impulse(orbit, *burn)).position[:2]
        position, velocity = (vector[:2] for vector in orbit.state())
        cases.append(
            Case(orbit=orbit, position=position, velocity=velocity, goal=goal, mu=mu, burn=burn)
        )
    return cases


def path_axes(s: Case) -> Array:
    """The rows are the old directions of T and N."""
    x, y = s.velocity / np.linalg.norm(s.velocity)
    return np.array([[x, y], [-y, x]])


def old_velocity(s: Case) -> Array:
    """The components are along the old T and N."""
    return np.array([s.orbit.speed, 0.0])


def new_velocity(s: Case) -> Array:
    """The components are along the old T and N."""
    return old_velocity(s) + s.burn


def clockwise(vector: Array) -> Array:
    return np.array([vector[1], -vector[0]])


def burn_for(s: Case, heading: Array, speed: float | None = None) -> Array:
    """The burn that gives this heading (along the old T and N) and, if given, this speed."""
    size = np.linalg.norm(new_velocity(s)) if speed is None else speed
    return size * heading / np.linalg.norm(heading) - old_velocity(s)


def along_new_axes(s: Case) -> Array:
    along = new_velocity(s) / np.linalg.norm(new_velocity(s))
    inward = -clockwise(along)
    return np.array([s.burn @ along, s.burn @ inward])


def as_if_small(s: Case) -> Array:
    """The change of speed, and the deflection times the old speed."""
    along, inward = new_velocity(s)
    speed = s.orbit.speed
    return np.array([np.hypot(along, inward) - speed, speed * np.arctan2(inward, along)])


def speed_with_a_for_major_axis(s: Case) -> float:
    r = np.linalg.norm(s.position)
    return float(np.sqrt(s.mu * (2 / r - 1 / (r + np.linalg.norm(s.goal - s.position)))))


def with_unnormalised_bisector(s: Case) -> Array:
    bisector = sum(arm / np.linalg.norm(arm) for arm in (-s.position, s.goal - s.position))
    return np.linalg.norm(bisector) * new_velocity(s) - old_velocity(s)


def first_order_burn(s: Case) -> Array:
    """The burn that would move the empty focus to the goal if its shift were linear in Δv."""
    shifts = np.transpose([focus_shift(s.orbit, 1, 0), focus_shift(s.orbit, 0, 1)])
    cos, sin = np.cos(s.orbit.argp), np.sin(s.orbit.argp)
    to_apsides = np.array([[cos, sin], [-sin, cos]])
    wanted = to_apsides @ (s.goal - empty_focus(s.orbit).position[:2])
    return np.linalg.solve(shifts, wanted)


exercise(
    "aim-the-focus",
    lambda s: s.burn,
    arguments="position velocity goal mu",
    cases=goal_cases,
    parts=("Δv_T", "Δv_N"),
    tolerance=1e-5,
    without=(gauss, course_lib.orbit),
    mistakes={
        "That is the first-order burn, and these goals are far away. Find the velocity on the "
        "new ellipse, and subtract the old one.": first_order_burn,
        "That is the new velocity. The burn is the new velocity minus the old.": new_velocity,
        "Those are the burn's x and y components. Resolve it along the old T and N.": (
            lambda s: s.burn @ path_axes(s)
        ),
        "That is resolved along the new velocity. T and N belong to the old one.": along_new_axes,
        "Only in a small burn is Δv_T the change of speed, and Δv_N the speed times the turn. "
        "Subtract the velocities as vectors.": as_if_small,
        "The direction is right, but the speed is not. The string is 2a long, and not a.": (
            lambda s: burn_for(s, new_velocity(s), speed_with_a_for_major_axis(s))
        ),
        "The sum of two unit vectors is not a unit vector. Divide the bisector by its length.": (
            with_unnormalised_bisector
        ),
        "Δv_N has the wrong sign. Inward is a quarter of a turn anticlockwise from the velocity.": (
            lambda s: s.burn * [1, -1]
        ),
        "The direction is right, but the speed is the old one. The new string gives a new a.": (
            lambda s: burn_for(s, new_velocity(s), s.orbit.speed)
        ),
        "That sends the body round the right ellipse backwards. Turn the bisector the other way.": (
            lambda s: burn_for(s, -new_velocity(s))
        ),
        "The bisector is the mirror's normal. The velocity is at right angles to it.": (
            lambda s: burn_for(s, -clockwise(new_velocity(s)))
        ),
        "Two vectors add up to their bisector only if they are equally long. Use unit vectors.": (
            lambda s: burn_for(s, path_axes(s) @ clockwise(s.goal - 2 * s.position))
        ),
    },
    remark="Your function will fly any single burn of the game.",
)


# Exercise 4.5: the cheapest apsidal rotation with two burns

MOLNIYA_A, MOLNIYA_E = 26560.0, 0.74
MINOR_AXIS = np.degrees(np.arccos(-MOLNIYA_E))
"""The true anomaly at the end of the minor axis, in degrees."""

ROTATION = np.radians(1)
METRES_PER_KM = 1e3
COST_CAP = 1e6  # m/s


def rotation_per_dv(degrees: float | Array) -> tuple[Array, Array]:
    """The fractions of the rotation that 1 m/s gives along T and along N, at this true anomaly."""
    orbit = earth_orbit(MOLNIYA_A, MOLNIYA_E).at(np.radians(degrees))
    dv = 1 / METRES_PER_KM
    along, inward = rates_tnw(orbit, dv, 0, 0).argp, rates_tnw(orbit, 0, dv, 0).argp
    return np.abs(along) / ROTATION, np.abs(inward) / ROTATION


def optimal_cost(degrees: float | Array) -> Array:
    """The cost in m/s of burns in the best direction, at this true anomaly."""
    return 1 / np.hypot(*rotation_per_dv(degrees))


def tangential_cost(degrees: float | Array) -> Array:
    """The cost along T alone. It is infinite at an apsis, so it is capped for comparisons."""
    along, _ = rotation_per_dv(degrees)
    return 1 / np.maximum(along, 1 / COST_CAP)


def inward_only_cost(degrees: float | Array) -> Array:
    """The cost if Δv_N may not be negative. Beyond the empty focus, only T is then useful."""
    focus = empty_focus(earth_orbit(MOLNIYA_A, MOLNIYA_E).at(np.radians(degrees)))
    return np.where(np.cos(focus.f1) > 0, optimal_cost(degrees), tangential_cost(degrees))


@cache
def cheapest() -> tuple[float, float]:
    anomalies = np.linspace(0, 180, 3601)
    costs = optimal_cost(anomalies)
    return float(anomalies[costs.argmin()]), float(costs.min())


finding(
    "cheapest-apse-turn",
    lambda s: cheapest(),
    parts=("the best place", "the least cost"),
    within=(2.0, 0.1),
    asked="to within 2° and 0.1 m/s",
    mistakes={
        "That is the end of the minor axis, which is the best place only for T alone.": (
            lambda s: (MINOR_AXIS, optimal_cost(MINOR_AXIS))
        ),
        "That place is in radians. Give it in degrees.": (
            lambda s: (np.radians(cheapest()[0]), cheapest()[1])
        ),
    },
    evidence=Evidence(
        x="the true anomaly of the first burn (°)",
        y="the least total cost (m/s)",
        measure=optimal_cost,
        allowed=(0, 180),
        covers=(10, 170),
        least=20,
        tolerance=0.02,  # finite impulses differ from first order by up to 1.5 %
        mistakes={
            "Those burns are all along T. A part along N makes them cheaper.": tangential_cost,
            "Near apogee the best aim is outward. Let Δv_N be negative too.": inward_only_cost,
            "That is the cost of one burn of the pair. Give the total.": (
                lambda f: optimal_cost(f) / 2
            ),
            "Each burn need turn the apsides by only half a degree.": lambda f: 2 * optimal_cost(f),
            "The parts along T and N share one burn, whose size is √(Δv_T² + Δv_N²). So their "
            "effects for a unit burn add in squares.": lambda f: 1 / np.add(*rotation_per_dv(f)),
            "That takes the better of T alone and N alone. A burn aimed between them beats both.": (
                lambda f: 1 / np.maximum(*rotation_per_dv(f))
            ),
            "The places went into the library as degrees. It wants radians.": (
                lambda f: optimal_cost(np.degrees(f))
            ),
        },
    ),
    remark="That is 43 % of the cost of the single burn.",
    answer_unit=("°", "m/s"),
)

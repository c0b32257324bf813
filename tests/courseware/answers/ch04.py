"""Answers to chapter 04's exercises, right and wrong, as students would write them."""

import numpy as np
import sympy as sp

from answers import Later
from course_lib.gauss import changes_by_impulse, integrate_cartesian, rates_tnw
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements

e, eta, u, alpha = sp.symbols("e eta u alpha")


def eta_from_the_triangle():
    """The law of cosines in the triangle of the foci and the body, in units of a."""
    r, r1 = 1 - e * sp.cos(u), 1 + e * sp.cos(u)
    theta = sp.atan2(eta, e * sp.sin(u))
    foci_squared = r**2 + r1**2 - 2 * r * r1 * sp.cos(sp.pi - 2 * (theta + alpha))
    return sp.sqrt(1 - foci_squared / 4)


def left(vector):
    return np.array([-vector[1], vector[0]])


def unit(vector):
    return vector / np.linalg.norm(vector)


def resolved(burn, velocity):
    return burn @ unit(velocity), burn @ left(unit(velocity))


def aim_by_eccentricity_vector(position, velocity, goal, mu):
    a = (np.linalg.norm(position) + np.linalg.norm(goal - position)) / 2
    eccentricity = -goal / (2 * a)
    p = a * (1 - eccentricity @ eccentricity)
    wanted = np.sqrt(mu / p) * left(eccentricity + unit(position))
    return resolved(wanted - velocity, velocity)


def aim_with(heading=None, speed=None, report=None):
    """The method of the bisector, with one of its steps replaced."""

    def aim(position, velocity, goal, mu):
        r, r1 = np.linalg.norm(position), np.linalg.norm(goal - position)
        size = speed(velocity) if speed else np.sqrt(mu * (2 / r - 2 / (r + r1)))
        to_foci = -position, goal - position
        direction = heading(*to_foci) if heading else -left(sum(map(unit, to_foci)))
        wanted = size * unit(direction)
        return report(wanted, velocity) if report else resolved(wanted - velocity, velocity)

    return aim


def aim_with_mistake(half=0.5, scale=unit):
    def aim(position, velocity, goal, mu):
        r, r1 = np.linalg.norm(position), np.linalg.norm(goal - position)
        speed = np.sqrt(mu * (2 / r - 1 / (half * (r + r1))))
        heading = scale(left(unit(position) - unit(goal - position)))
        return resolved(speed * heading - velocity, velocity)

    return aim


def as_if_small(new, old):
    turn = np.arcsin(unit(new) @ left(unit(old)))
    return np.linalg.norm(new) - np.linalg.norm(old), np.linalg.norm(old) * turn


def aim_to_first_order(position, velocity, goal, mu):
    r, v = np.linalg.norm(position), np.linalg.norm(velocity)
    a = 1 / (2 / r - v**2 / mu)
    away = unit(position) - 2 * (unit(position) @ left(unit(velocity))) * left(unit(velocity))
    shift = goal - (position + (2 * a - r) * away)
    return shift @ away * mu / (4 * a**2 * v), shift @ left(away) * v / (2 * (2 * a - r))


def aim_by_library(position, velocity, goal, mu):
    major_axis = np.linalg.norm(position) + np.linalg.norm(goal - position)
    argp = np.arctan2(-goal[1], -goal[0])
    target = Elements(major_axis / 2, np.linalg.norm(goal) / major_axis, 0, 0, argp, 0, mu)
    _, wanted = target.at(np.arctan2(position[1], position[0]) - argp).state()
    return resolved(wanted[:2] - velocity, velocity)


MOLNIYA = Elements(26560, 0.74, 1.1, 0, 4.7, 0, MU_EARTH)
PLACES = np.arange(2.0, 180, 2)


def reported(costs):
    return (PLACES[costs.argmin()], costs.min()), PLACES, costs


def by_trying_every_aim(least=-90):
    aims = np.radians(np.arange(least, 91))
    there = MOLNIYA.at(np.radians(PLACES)[:, None])
    dv = 1e-4
    turns = changes_by_impulse(there, dv * np.cos(aims), dv * np.sin(aims)).argp
    return reported(1000 * dv * np.radians(1) / turns.max(axis=1))


def with_costs(combine, radians=np.radians):
    there = MOLNIYA.at(radians(PLACES))
    along, inward = rates_tnw(there, 1, 0, 0).argp, rates_tnw(there, 0, 1, 0).argp
    return Later(lambda: reported(1000 * np.radians(1) / combine(abs(along), abs(inward))))


def in_km_per_second_from_apsis_to_apsis():
    places = np.arange(181.0)
    there = MOLNIYA.at(np.radians(places))
    costs = np.radians(1) / np.hypot(rates_tnw(there, 1, 0, 0).argp, rates_tnw(there, 0, 1, 0).argp)
    return (places[costs.argmin()], costs.min()), places, costs


def depth_by_newton(along, inward):
    """The least height in one revolution after a throw in m/s, below the station's, in m."""
    radius = EARTH_RADIUS + 420
    velocity = [-inward / 1000, np.sqrt(MU_EARTH / radius) + along / 1000, 0]
    bag = Elements.from_state([radius, 0, 0], velocity, MU_EARTH)
    path, _ = integrate_cartesian(bag, lambda t, r, v: 0 * r, np.linspace(0, bag.period, 201))
    return 1000 * (radius - np.linalg.norm(path, axis=1).min())


RIGHT = [
    ("thrown-bag", (178, 710)),
    ("thrown-bag", Later(lambda: (depth_by_newton(0, 0.2), depth_by_newton(-0.2, 0)))),
    ("finite-swing", Later(eta_from_the_triangle)),
    ("aim-the-focus", aim_by_eccentricity_vector),
    ("cheapest-apse-turn", Later(by_trying_every_aim)),
]

SLIPS = [
    ("thrown-bag", (178, 355), "changes a as well"),
    ("thrown-bag", (355, 710), "half as much"),
    ("thrown-bag", (0, 710), "makes the circle an ellipse"),
    ("thrown-bag", (0.178, 0.710), "kilometres"),
    ("turn-apsides", 25.0, "too few"),
    ("turn-apsides", 55.3, "A is η and not 1"),
    ("finite-swing", Later(lambda: eta_from_the_triangle() ** 2), "Take its root"),
    ("finite-swing", eta * sp.cos(alpha) - e * sp.sin(u) * sp.sin(alpha), "outward"),
    ("finite-swing", eta + e * sp.sin(u) * alpha, "first order"),
    ("finite-swing", eta * sp.cos(alpha), "only at an apsis"),
    ("finite-swing", Later(lambda: sp.sqrt(1 - eta_from_the_triangle() ** 2)), "the new e"),
    ("aim-the-focus", aim_to_first_order, "first-order burn"),
    ("aim-the-focus", aim_with(speed=np.linalg.norm), "speed is the old one"),
    ("aim-the-focus", aim_with(heading=lambda F, F1: -left(F + F1)), "unit vectors"),
    ("aim-the-focus", aim_with(heading=lambda F, F1: unit(F) + unit(F1)), "mirror's normal"),
    ("aim-the-focus", aim_with(heading=lambda F, F1: left(unit(F) + unit(F1))), "backwards"),
    ("aim-the-focus", aim_with(report=lambda new, old: tuple(new - old)), "x and y"),
    ("aim-the-focus", aim_with(report=resolved), "minus the old"),
    ("aim-the-focus", aim_with(report=lambda new, old: resolved(new - old, new)), "the old one"),
    ("aim-the-focus", aim_with(report=as_if_small), "Only in a small burn"),
    ("aim-the-focus", aim_with_mistake(half=1), "2a long"),
    ("aim-the-focus", aim_with_mistake(scale=np.asarray), "by its length"),
    ("cheapest-apse-turn", Later(lambda: by_trying_every_aim(least=0)), "best aim is outward"),
    ("cheapest-apse-turn", with_costs(lambda along, inward: along), "all along T"),
    ("cheapest-apse-turn", with_costs(np.add), "add in squares"),
    ("cheapest-apse-turn", with_costs(np.maximum), "aimed between"),
    ("cheapest-apse-turn", with_costs(lambda *both: np.hypot(*both) / 2), "half a degree"),
    ("cheapest-apse-turn", with_costs(np.hypot, radians=np.asarray), "wants radians"),
    ("cheapest-apse-turn", Later(in_km_per_second_from_apsis_to_apsis), "1000 times too small"),
]

SHORTCUTS = {"aim-the-focus": aim_by_library}

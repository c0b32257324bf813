"""The exercises of chapter 03."""

from functools import cache

import numpy as np
from scipy.optimize import brentq

from course_lib import gauss
from course_lib._support.arrays import TURN, Array
from course_lib.gauss import rates_tnw
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements
from courseware.checks.cases import earth_orbit, orbits
from courseware.checks.curves import Curve
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 3.1: raising the apogee


def apogee_cost(f: float = 0.0) -> float:
    """The Δv in m/s, at true anomaly f, that adds 100 km to the major axis."""
    orbit = earth_orbit(EARTH_RADIUS + (250 + 35686) / 2, 35436 / (2 * EARTH_RADIUS + 35936), f)
    return 1e3 * 50 / float(rates_tnw(orbit, 1, 0, 0).a)


exercise(
    "raise-apogee",
    lambda s: apogee_cost(),
    within=0.008,
    asked="to three figures",
    mistakes={
        "That raises a by 100 km. The perigee stays put, so the apogee rises by 2Δa.": (
            lambda s: 2 * apogee_cost()
        ),
        "That is for a circle, where v = na. At perigee the satellite is much faster.": (
            lambda s: 1e3 * 25 * np.sqrt(MU_EARTH / (EARTH_RADIUS + 17968) ** 3)
        ),
        "That uses the circular speed at perigee. Get the true speed from the energy integral.": (
            lambda s: apogee_cost() * np.sqrt(1 + 17718 / (EARTH_RADIUS + 17968))
        ),
        "That uses the speed at apogee. A burn there raises the perigee.": (
            lambda s: apogee_cost(np.pi)
        ),
        "That is close, but the table's 61 km belongs to the planned orbit. This one is smaller: "
        "use (3.4) with its own a and v.": lambda s: 100 / 61,
        "Those distances are heights above the ground. Add the Earth's radius to r and to a.": (
            lambda s: 1e3 * 25 * np.sqrt(MU_EARTH / (2 / 250 - 1 / 17968)) / 17968**2
        ),
    },
    remark="So an error of 1 m/s at launch is an error of 60 km at apogee.",
    answer_unit="m/s",
)


# Exercise 3.2: the empty focus after a burn

BURNS = (
    (1.5, 0.4, 0.5, 1.9, 1.15),
    (2.3, 0.6, 2.8, 4.4, 0.7),
    (0.8, 0.3, 4.0, np.pi, 1.4),  # at apocentre, and large enough to make it the pericentre
    (3.1, 0.0, 0.0, 5.2, 0.85),
)
"""a, e, ω and f before a burn, and the factor by which it multiplies the speed."""


def burns() -> list[Case]:
    cases = []
    for a, e, argp, f, factor in BURNS:
        orbit = Elements(a, e, 0.0, 0.0, argp, 0.0, 1.0).at(f)
        body = orbit.state()[0][:2]
        focus = -2 * a * e * np.array([np.cos(argp), np.sin(argp)])
        cases.append(Case(orbit=orbit, body=body, focus=focus, factor=factor))
    return cases


def focus_after(s: Case, factor: float) -> Array:
    """The empty focus after an impulse, from the new state and not from the geometry."""
    new = gauss.apply_impulse(s.orbit, tangential=(factor - 1) * s.orbit.speed)
    return gauss.empty_focus(new).position[:2]


def shifted_focus(s: Case, distance: float) -> Array:
    """The old empty focus, moved by this distance directly away from the body."""
    away = s.focus - s.body
    return np.array(s.focus + distance * away / np.linalg.norm(away))


def exact_shift(s: Case) -> float:
    new = gauss.apply_impulse(s.orbit, tangential=(s.factor - 1) * s.orbit.speed)
    return float(2 * (new.a - s.orbit.a))


def first_order_shift(s: Case) -> float:
    return float(4 * (s.orbit.a * s.orbit.speed) ** 2 * (s.factor - 1) / s.orbit.mu)


def with_a_for_major_axis(s: Case) -> Array:
    """The new empty focus, if r + r₁ is taken to be a instead of 2a."""
    r, a = s.orbit.radius, s.orbit.a
    new_a = 1 / (2 / r - s.factor**2 * (2 / r - 1 / (2 * a)))
    return shifted_focus(s, 2 * (new_a - a))


def sketch(s: Case, focus: Array) -> tuple[Array, Array]:
    """A line from the empty focus to the body, once round the ellipse, and on to the planet."""
    r = np.linalg.norm(s.body)
    a = (r + np.linalg.norm(focus - s.body)) / 2
    towards_pericentre = -focus / (2 * a)  # the eccentricity vector
    angles = np.arctan2(s.body[1], s.body[0]) + np.linspace(0, TURN, 361)
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    p = r + s.body @ towards_pericentre
    radii = p / (1 + directions @ towards_pericentre)
    x, y = np.vstack([focus, radii[:, np.newaxis] * directions, (0, 0)]).T
    return x, y


exercise(
    "focus-after-burn",
    lambda s: focus_after(s, s.factor),
    arguments="body focus factor",
    cases=burns,
    without=(gauss, Elements),
    curves=[Curve(sketch, "x", "y", equal=True)],
    mistakes={
        "That is the first-order slide, from (3.4). For a large burn use the energy integral.": (
            lambda s: shifted_focus(s, first_order_shift(s))
        ),
        "The focus has slid by Δa. The string is 2a long, so it slides by 2Δa.": (
            lambda s: shifted_focus(s, exact_shift(s) / 2)
        ),
        "The focus has slid the wrong way. A forward burn drives it away from the body.": (
            lambda s: shifted_focus(s, -exact_shift(s))
        ),
        "The speed is multiplied by the factor, so v² is multiplied by its square.": (
            lambda s: focus_after(s, np.sqrt(s.factor))
        ),
        "That is the step from the body to the new focus. Add the body's position.": (
            lambda s: focus_after(s, s.factor) - s.body
        ),
        "The new focus is 2a − r from the body, with the new a. You have gone the whole 2a.": (
            lambda s: shifted_focus(s, exact_shift(s) + s.orbit.radius)
        ),
        "The new r₁ is measured from the body. You have laid it out from the old focus.": (
            lambda s: focus_after(s, s.factor) - s.body + s.focus
        ),
        "The two distances from the body add up to 2a, and not to a.": with_a_for_major_axis,
    },
    remark="Try it on your two sketches.",
)


# Exercise 3.3: the least eccentricity that one tangential burn can give


@cache
def outbound_cases() -> list[Case]:
    """The standard test orbits, with the body moving from pericentre to apocentre."""
    cases = []
    for s, f in zip(orbits(), (0.9, 2.6, 1.4, 2.0), strict=True):
        orbit = s.orbit.at(f)
        cases.append(
            Case(
                orbit=orbit,
                a=s.a,
                e=s.e,
                f=f,
                r=orbit.radius,
                v=orbit.speed,
                n=s.n,
                eta=s.eta,
                A=s.eta * orbit.speed / (s.n * s.a),
                mu=s.mu,
            )
        )
    return cases


def e_at_speed(s: Case, speed: float) -> float:
    return float(gauss.apply_impulse(s.orbit, tangential=speed - s.v).e)


def circular_speed(s: Case) -> float:
    return float(np.sqrt(s.mu / s.r))


def least_eccentric(s: Case) -> tuple[float, float]:
    return circular_speed(s), e_at_speed(s, circular_speed(s))


def flight_path_angle(s: Case) -> float:
    """The angle of the velocity above the horizontal."""
    return float(np.arctan2(s.e * np.sin(s.f), 1 + s.e * np.cos(s.f)))


def foci_closest(s: Case) -> tuple[float, float]:
    a = s.r * np.cos(flight_path_angle(s)) ** 2
    speed = float(np.sqrt(s.mu * (2 / s.r - 1 / a)))
    return speed, e_at_speed(s, speed)


derivation(
    "roundest-orbit",
    least_eccentric,
    symbols="a e f r v n eta A mu",
    cases=outbound_cases,
    parts=("the best speed", "the least e"),
    mistakes={
        "That brings the foci closest. But e is their distance over 2a, and a changes too.": (
            foci_closest
        ),
        "The circular speed does not make a circle here, for the body is still climbing.": (
            lambda s: (circular_speed(s), 0.0)
        ),
        "That is v_R over v_S. The cosine of θ is v_R over the whole speed.": (
            lambda s: (circular_speed(s), np.tan(flight_path_angle(s)))
        ),
        "Sine and cosine have changed places. θ is counted from the radius: 90° at an apsis.": (
            lambda s: (circular_speed(s), np.cos(flight_path_angle(s)))
        ),
        "That is e². Take its root.": lambda s: (circular_speed(s), least_eccentric(s)[1] ** 2),
        "The speed is that on a circle of the old a. The burn changes a: what to?": (
            lambda s: (s.n * s.a, least_eccentric(s)[1])
        ),
        "That is the change of speed. Give the new speed itself.": (
            lambda s: (circular_speed(s) - s.v, least_eccentric(s)[1])
        ),
    },
    remark="So one burn along the path can make a circle only at an apsis.",
)


# Exercise 3.4: the impact of DART on Dimorphos

# Daly et al., Thomas et al. and Cheng et al. (2023), Nature 616, 443, 448 and 457. In m, kg and s.
DIMORPHOS_RADIUS = 1206.0
DIMORPHOS_PERIOD = 11.92 * 3600
DIMORPHOS_MASS = 4.3e9
PERIOD_CHANGE = -33.0 * 60
DART_MOMENTUM = 579 * 6145.0
DIMORPHOS_SPEED = TURN * DIMORPHOS_RADIUS / DIMORPHOS_PERIOD
PERIOD_RATIO = 1 + PERIOD_CHANGE / DIMORPHOS_PERIOD
SIZE_RATIO = PERIOD_RATIO ** (2 / 3)


def impact(speed_ratio: float, e: float | None = None) -> tuple[float, float, float]:
    """Δv in mm/s, the new e and the ratio of momenta, for this ratio of new speed to old."""
    dv = DIMORPHOS_SPEED * (speed_ratio - 1)
    if e is None:
        e = abs(speed_ratio**2 - 1)
    return 1000 * dv, e, DIMORPHOS_MASS * abs(dv) / DART_MOMENTUM


def speed_ratio_for(size_ratio: float) -> float:
    return float(np.sqrt(2 - 1 / size_ratio))


TRUE_RATIO = speed_ratio_for(SIZE_RATIO)
FIRST_ORDER_RATIO = 1 + (PERIOD_RATIO - 1) / 3

exercise(
    "dart-impact",
    lambda s: impact(TRUE_RATIO),
    parts=("the change of speed", "the new e", "the ratio of momenta"),
    tolerance=4e-3,
    asked="to three figures",
    mistakes={
        "That is the first-order answer, which is 5 % out. Use the energy integral exactly.": (
            lambda s: impact(FIRST_ORDER_RATIO, 2 * (1 - FIRST_ORDER_RATIO))
        ),
        "That push is the first-order one, from (3.4). Use the energy integral exactly.": (
            lambda s: impact(1 + (SIZE_RATIO - 1) / 2, 1 / SIZE_RATIO - 1)
        ),
        "That compares the speeds on two circles. But the impact leaves r as it was.": (
            lambda s: impact(SIZE_RATIO**-0.5, 1 / SIZE_RATIO - 1)
        ),
        "The new orbit is not a circle. The impact leaves r as it was, while a shrinks.": (
            lambda s: impact(SIZE_RATIO**-0.5, 0.0)
        ),
        "The push is right, but e = 2Δv/v is only of first order. Use r = a(1 + e).": (
            lambda s: impact(TRUE_RATIO, 2 * (1 - TRUE_RATIO))
        ),
        "Kepler's third law is upside down: a goes as the period to the power 2/3, not 3/2.": (
            lambda s: impact(speed_ratio_for(PERIOD_RATIO**1.5))
        ),
        "a does not change in proportion to the period, but as its power 2/3.": (
            lambda s: impact(speed_ratio_for(PERIOD_RATIO))
        ),
        "The place of the impact is the new apocentre, so r = a(1 + e) with the new a.": (
            lambda s: impact(TRUE_RATIO, 1 - SIZE_RATIO)
        ),
        "The push has the wrong sign. A shorter period means less energy: Dimorphos was slowed.": (
            lambda s: tuple(np.abs(impact(TRUE_RATIO)))
        ),
    },
    remark="Dimorphos took up more momentum than DART brought. Where did the rest come from?",
    answer_unit=("mm/s", "", ""),
)


# Exercise 3.5: the bi-elliptic transfer and the Hohmann transfer

ESCAPE = np.sqrt(2) - 1
"""The burn from a circle to a parabola, as a fraction of the circular speed."""
RHO_1 = 11.9388
"""Above this ratio of radii, some bi-elliptic transfers cost less than the Hohmann transfer."""
RHO_2 = 15.5817
"""Above this ratio, they all do."""


def hohmann_burns(rho: float) -> tuple[float, float]:
    transfer = Elements((1 + rho) / 2, (rho - 1) / (rho + 1), 0.0, 0.0, 0.0, 0.0, 1.0)
    return float(transfer.speed - 1), float(rho**-0.5 - transfer.at(np.pi).speed)


def costs(rho: float, second: float = 1, capture: float = 1) -> tuple[float, float]:
    """The costs of the Hohmann and bi-parabolic transfers, with a weight on each last burn."""
    leave, arrive = hohmann_burns(rho)
    return leave + second * arrive, ESCAPE * (1 + capture / np.sqrt(rho))


def bi_elliptic_cost(rho: float, b: float) -> float:
    """The cost of three burns, with the second at a finite distance b."""

    def speed(r: float, opposite: float) -> float:
        return float(np.sqrt(2 / r - 2 / (r + opposite)))

    leave = speed(1, b) - 1
    lift = speed(b, rho) - speed(b, 1)
    brake = speed(rho, b) - speed(rho, rho)
    return leave + lift + brake


def thresholds_for(beyond: float) -> tuple[float, float]:
    """ρ₁, and the ρ above which three burns are cheaper if b is ``beyond`` times ρ."""
    threshold = brentq(lambda rho: costs(rho)[0] - bi_elliptic_cost(rho, beyond * rho), 5, 25)
    return RHO_1, threshold


finding(
    "three-burns",
    lambda s: (RHO_1, RHO_2),
    parts=("ρ₁", "ρ₂"),
    within=0.02,
    mistakes={
        "The thresholds have changed places: some detours win before all do.": (
            lambda s: (RHO_2, RHO_1)
        ),
        "Just above ρ₁ only a very long detour wins. For ρ₂, try b barely beyond ρ.": (
            lambda s: (RHO_1, RHO_1)
        ),
        "There b = 1.1ρ wins, but a shorter detour still loses. Bring b much closer to ρ.": (
            lambda s: thresholds_for(1.1)
        ),
        "Nearly: there b = 1.01ρ wins, but a shorter detour still loses. Bring b closer to ρ.": (
            lambda s: thresholds_for(1.01)
        ),
    },
    evidence=Evidence(
        x="the ratio of the radii, ρ",
        y="the costs of two burns and of three",
        measure=costs,
        allowed=(1, np.inf),
        covers=(5, 25),
        least=20,
        tolerance=1e-3,
        mistakes={
            "The third burn has been subtracted. Braking takes fuel too: add its size.": (
                lambda rho: costs(rho, capture=-1)
            ),
            "The third burn is missing. Without it the body flies out to b again.": (
                lambda rho: costs(rho, capture=0)
            ),
            "Hohmann's second burn is missing. Without it the body falls back.": (
                lambda rho: costs(rho, second=0)
            ),
            "The columns have changed places: Hohmann's cost comes first.": (
                lambda rho: costs(rho)[::-1]
            ),
            "b = 1000 is not yet the limit. Take a far larger b, or the limit itself.": (
                lambda rho: (costs(rho)[0], bi_elliptic_cost(rho, 1000))
            ),
        },
    ),
    remark="Look at what Hohmann's own cost is doing at ρ₂.",
)

"""Stage 1 of project 16, and the exercises that the project no longer sets."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from course_lib import gauss
from course_lib.gauss import apply_impulse
from course_lib.orbit import Elements
from course_lib.satellite import EGM96, Run, eclipse_duration, hold_box, keep_station
from course_lib.satellite.environment.sun_moon import DAY, YEAR
from courseware.checks.exercise import Case, Verdict, exercise, trial

A = EGM96.synchronous_radius
N = EGM96.rotation_rate


def yearly_costs(s: Case) -> tuple[float, float]:
    """In m/s, from the field itself and from a finite turn of the velocity."""
    cos, sin = np.cos(s.longitude), np.sin(s.longitude)
    S = EGM96.disturbing_acceleration([A * cos, A * sin, 0]) @ [-sin, cos, 0]
    return 1e3 * abs(S) * YEAR, 2e3 * A * N * np.sin(s.tilt / 2)


exercise(
    "pencil-budget",
    yearly_costs,
    arguments="longitude tilt",
    cases=lambda: [
        Case(longitude=x, tilt=t) for x, t in ((0.5, 0.0164), (2.1, 0.0131), (-1, 0.015))
    ],
    parts=("the east–west cost", "the north–south cost"),
    tolerance=5e-3,
    constants="a n v",
    unit="m/s",
    mistakes={
        "By (11.4) the force is a third of a times the acceleration in longitude.": (
            lambda s: np.multiply(yearly_costs(s), (3, 1))
        ),
        "Fuel is spent whichever way the satellite is pushed: take the absolute value.": (
            lambda s: np.multiply(yearly_costs(s), (1 if s.longitude == 0.5 else -1, 1))
        ),
    },
)

exercise(
    "longest-eclipse",
    lambda s: 24 * 60 * np.arcsin(EGM96.radius / A) / np.pi,
    tolerance=8e-3,
    mistakes={
        "That is in hours; give minutes.": lambda s: 24 * np.arcsin(EGM96.radius / A) / np.pi,
        "That counts the penumbra, as the library does. Take the shadow as a cylinder.": (
            lambda s: float(eclipse_duration("2026-03-20")) / 60
        ),
        "That is in seconds; give minutes.": lambda s: DAY * np.arcsin(EGM96.radius / A) / np.pi,
    },
)


def burn_for_drift(s: Case) -> float:
    """From the change of mean motion that a real impulse makes."""
    ring = Elements(A, 0, 0, 0, 0, 0, EGM96.mu)
    trial_dv = 1e-6
    return (s.wanted - s.drift) * trial_dv / float(apply_impulse(ring, trial_dv).mean_motion - N)


exercise(
    "drift-burn",
    burn_for_drift,
    arguments="drift wanted",
    cases=lambda: [Case(drift=3e-9, wanted=-4e-9), Case(drift=-2e-9, wanted=1e-9)],
    tolerance=2e-3,
    as_given=lambda s: A * (s.wanted - s.drift),
    constants="a n v",
    without=(gauss,),
    mistakes={
        "The size is right now. But an eastward burn raises the orbit, and so slows it.": (
            lambda s: -burn_for_drift(s)
        ),
        "The sign is right now. Look at the first equation of (16.5) for the size.": (
            lambda s: 3 * burn_for_drift(s)
        ),
    },
)

BOX = float(np.radians(0.2))
ALLOWED = {"east–west": 4.0, "north–south": 65.0}
"""In m/s."""


def why_lost(run: Run) -> str:
    """What the controller did wrong, judged from its last burn and the wall by which it left."""
    if any(abs(burn.tangential) > 2e-3 for burn in run.burns):
        return "An east–west burn was over 2 m/s, where 0.1 m/s is usual. Burns are in km/s."
    if abs(run.north[-1]) > run.box:
        return why_lost_in_latitude(run)
    wall = np.sign(run.east[-1])
    left = f"It left to the {'east' if wall > 0 else 'west'}"
    pushes = [burn for burn in run.burns if burn.tangential and not burn.normal]
    if not pushes:
        return f"{left}, before you made any east–west burn."
    change = -3 * pushes[-1].tangential / A
    if change * wall < 0:
        return (
            f"{left}, though your last burn was against that. Throw it back sooner or harder: it "
            "can move 0.1° between calls, and the daily swing needs room too."
        )
    before = [estimate for estimate in run.estimates if estimate.time <= pushes[-1].time][-1]
    if before.drift * wall > 0 and before.east * wall > 0:
        return (
            f"{left}, and your last burn helped it on its way. An eastward burn makes the drift "
            "more westward, and the acceleration may have either sign."
        )
    return (
        f"{left}: it was thrown too hard. Your last burn, of {1e3 * pushes[-1].tangential:.2f} "
        f"m/s, changed the drift by {np.degrees(change) * DAY:.3f}° a day. If you meant less, look "
        "at the factor 3 in (16.5). If not, aim well short of the far wall."
    )


def why_lost_in_latitude(run: Run) -> str:
    tilts = [abs(burn.normal) / (A * N) for burn in run.burns if burn.normal]
    if not tilts:
        return "The inclination outgrew the box before you made any north–south burn."
    if tilts[-1] > 1.8 * run.box:
        return (
            f"Your last north–south burn tilted the orbit by {np.degrees(tilts[-1]):.2f}°, which "
            "takes it right across the box. Burn less."
        )
    return (
        "The inclination outgrew the box. Burn southward at the ascending node, by (16.5), "
        "and early enough: i can grow by 0.02° before the next call."
    )


def fly(controller: Callable[..., Any]) -> Verdict:
    """Two years, at longitudes whose accelerations are opposite."""
    reports = []
    for seed, degrees in enumerate((30, 118)):
        year = partial(keep_station, np.radians(degrees), box=BOX, seed=seed, model="averaged")
        try:
            run = year(controller=controller)
        except ValueError as refusal:
            return Verdict("wrong", f"The flight stopped: {refusal}.")
        if run.failure:
            when = f"{run.failure.date[:10]}, day {run.times[-1] / DAY:.0f}"
            return Verdict("wrong", f"At {degrees}°E the box was lost on {when}. {why_lost(run)}")
        costs = 1e3 * run.east_west_dv, 1e3 * run.north_south_dv
        for (way, allowed), cost in zip(ALLOWED.items(), costs, strict=True):
            if cost > allowed:
                return Verdict(
                    "wrong",
                    f"At {degrees}°E the box was held, but {way} cost {cost:.1f} m/s, and you have "
                    f"{allowed:.0f}. Some burns undo others: wait for the wall before you burn.",
                )
        reports.append(
            f"{costs[0]:.1f} + {costs[1]:.0f} m/s in {len(run.burns)} burns at {degrees}°E"
        )
    return Verdict("correct", f"You held the box for a year, with {', and '.join(reports)}.")


trial("own-controller", fly, "estimate box", without=(hold_box,))

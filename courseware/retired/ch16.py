"""Exercises and figures of project 16 that only older copies of the notebook use."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from course_lib import gauss, satellite
from course_lib._support.arrays import Array
from course_lib.gauss import apply_impulse
from course_lib.orbit import Elements
from course_lib.satellite import (
    EGM96,
    Forces,
    Run,
    eclipse_duration,
    hold_box,
    keep_station,
    propagate,
)
from course_lib.satellite.environment.sun_moon import DAY
from course_lib.satellite.station_keeping.station import changes_by_burn
from courseware.chapters.ch16.exercises import A, N
from courseware.chapters.ch16.figures import DEGREE
from courseware.checks.exercise import Case, Verdict, exercise, trial
from courseware.drawing.labels import caption, label
from courseware.drawing.style import FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure

exercise(
    "longest-eclipse",
    lambda s: 24 * 60 * np.arcsin(EGM96.radius / A) / np.pi,
    answer_unit="minutes",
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
    """The Δv that gives the wanted drift rate, from the effect of a small impulse on n."""
    geostationary = Elements(A, 0, 0, 0, 0, 0, EGM96.mu)
    trial_dv = 1e-6
    return (
        (s.wanted - s.drift)
        * trial_dv
        / float(apply_impulse(geostationary, trial_dv).mean_motion - N)
    )


exercise(
    "drift-burn",
    burn_for_drift,
    arguments="drift wanted",
    cases=lambda: [Case(drift=3e-9, wanted=-4e-9), Case(drift=-2e-9, wanted=1e-9)],
    tolerance=2e-3,
    as_given=lambda s: A * (s.wanted - s.drift),
    constants="a n v",
    without=(gauss, changes_by_burn),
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
"""The Δv allowed in a year, in m/s."""


def why_lost(run: Run) -> str:
    """Advice on the controller, from its last burn and the side by which the satellite left."""
    if any(abs(burn.tangential) > 2e-3 for burn in run.burns):
        return "An east–west burn was over 2 m/s, where 0.1 m/s is usual. Burns are in km/s."
    if abs(run.north[-1]) > run.box:
        return why_lost_in_latitude(run)
    side = np.sign(run.east[-1])
    left = f"It left to the {'east' if side > 0 else 'west'}"
    burns = [burn for burn in run.burns if burn.tangential and not burn.normal]
    if not burns:
        return f"{left}, before you made any east–west burn."
    change = -3 * burns[-1].tangential / A
    if change * side < 0:
        return (
            f"{left}, though your last burn was against that. Throw it back sooner or harder: it "
            "can move 0.1° between calls, and the daily swing needs room too."
        )
    before = [estimate for estimate in run.estimates if estimate.time <= burns[-1].time][-1]
    if before.drift * side > 0 and before.east * side > 0:
        return (
            f"{left}, and your last burn helped it on its way. An eastward burn makes the drift "
            "more westward, and the acceleration may have either sign."
        )
    return (
        f"{left}: it was thrown too hard. Your last burn, of {1e3 * burns[-1].tangential:.2f} "
        f"m/s, changed the drift by {np.degrees(change) * DAY:.3f}° a day. If you meant less, look "
        "at the factor 3 in (16.5). If not, aim well short of the far wall."
    )


def why_lost_in_latitude(run: Run) -> str:
    changes = [abs(burn.normal) / (A * N) for burn in run.burns if burn.normal]
    if not changes:
        return "The inclination outgrew the box before you made any north–south burn."
    if changes[-1] > 1.8 * run.box:
        return (
            f"Your last north–south burn tilted the orbit by {np.degrees(changes[-1]):.2f}°, which "
            "takes it right across the box. Burn less."
        )
    return (
        "The inclination outgrew the box. Burn southward at the ascending node, by (16.5), "
        "and early enough: i can grow by 0.02° before the next call."
    )


def grade_controller(controller: Callable[..., Any]) -> Verdict:
    """Simulate a year at each of two longitudes, whose accelerations have opposite signs."""
    reports = []
    for seed, degrees in enumerate((30, 118)):
        year = partial(keep_station, np.radians(degrees), box=BOX, seed=seed, model="averaged")
        try:
            run = year(controller=controller)
        except ValueError as error:
            return Verdict("wrong", f"The flight stopped: {error}.")
        if run.failure:
            when = f"{run.failure.date[:10]}, day {run.times[-1] / DAY:.0f}"
            return Verdict("wrong", f"At {degrees}°E the box was lost on {when}. {why_lost(run)}")
        costs = 1e3 * run.east_west_dv, 1e3 * run.north_south_dv
        for (axis, allowed), cost in zip(ALLOWED.items(), costs, strict=True):
            if cost > allowed:
                return Verdict(
                    "wrong",
                    f"At {degrees}°E the box was held, but {axis} cost {cost:.1f} m/s, and you "
                    f"have {allowed:.0f}. Some burns undo others: wait for the wall before you "
                    "burn.",
                )
        reports.append(
            f"{costs[0]:.1f} + {costs[1]:.0f} m/s in {len(run.burns)} burns at {degrees}°E"
        )
    return Verdict("correct", f"You held the box for a year, with {', and '.join(reports)}.")


trial("own-controller", grade_controller, "estimate box", without=(hold_box,))


@figure("sundial-fit", (9, 3.4))
def sundial_fit(sheet: Figure, times: Array, seen: Array, fitted: Array) -> None:
    """Twelve days of hourly readings of the longitude, scattered by the sensors' noise, and the
    curve of least squares through them: a daily wave on a parabola."""
    axes = sheet.subplots()
    axes.plot(times / DAY, np.degrees(seen), ".", color=GREY, markersize=4)
    axes.plot(times / DAY, np.degrees(fitted), color=NEW, linewidth=1.5)
    axes.set(xlabel="time (days)", ylabel="east of the station (°)")
    caption(axes, (0.02, 0.94), "readings", colour=GREY)
    caption(axes, (0.02, 0.85), "fit", colour=NEW)


@figure("box-trade", (9, 3.6))
def box_trade(sheet: Figure, runs: Mapping[float, list[Run]]) -> None:
    """The number of burns in a year and the east–west fuel, against the size of the box, for a good
    sensor and a poor one. A small box multiplies the burns, and noise adds to the fuel."""
    count, fuel = sheet.subplots(1, 2)
    for k, (noise, row) in enumerate(runs.items()):
        colour = (FORCE["N"], NEW, FORCE["W"])[k % 3]
        held = [run for run in row if run.held]
        boxes = [np.degrees(run.box) for run in held]
        count.plot(boxes, [len(run.burns) for run in held], "o-", color=colour)
        fuel.plot(boxes, [1e3 * run.east_west_dv for run in held], "o-", color=colour)
        lost = [np.degrees(run.box) for run in row if not run.held]
        for axes in (count, fuel):
            heights = np.full(len(lost), 0.05 + 0.06 * k)
            along_bottom = axes.get_xaxis_transform()
            axes.plot(lost, heights, "x", color=colour, markeredgewidth=2, transform=along_bottom)
        caption(count, (0.97, 0.94 - 0.1 * k), f"noise {noise}°", "right", colour)
    for axes, name in ((count, "burns in a year"), (fuel, "east–west fuel (m/s)")):
        axes.set(xlim=(0, None), ylim=(0, 1.08 * axes.get_ylim()[1]), ylabel=name)
        axes.set_xlabel("half-width of the box (°)")


@figure("syncom-misfit", (9, 3.8))
def syncom_misfit(sheet: Figure) -> None:
    """What each force alone does to Syncom II in 83 days. The Moon and sunlight each change the
    eccentricity by 0.00012, and the Moon and Sun change the inclination by 0.11° and 0.05°. The
    harmonics do next to nothing to either."""
    eccentricity_axes, inclination_axes = sheet.subplots(1, 2)
    when = "1963-09-06"
    times = 2 * np.pi / EGM96.rotation_rate * np.arange(84)
    rotation = float(satellite.earth_rotation_angle(when))
    state = satellite.synchronous_state(
        -54.76 * DEGREE, 33 * DEGREE, e=2e-4, raan=-45 * DEGREE, rotation_angle=rotation
    )
    for name, colour in (
        ("harmonics", INK),
        ("Sun", FORCE["R"]),
        ("Moon", FORCE["N"]),
        ("sunlight", NEW),
    ):
        forces = Forces(name == "Sun", name == "Moon", name == "sunlight", area_to_mass=0.007)
        field = EGM96 if name == "harmonics" else EGM96.only()
        path = satellite.mean_elements(
            *propagate(*state, times, field=field, start=when, forces=forces),
            field,
            rotation + EGM96.rotation_rate * times,
        )
        e = np.asarray(path.ex + 1j * path.ey)
        i = np.degrees(path.classical().i)
        for axes, change in (
            (eccentricity_axes, 1e5 * abs(e - e[0])),
            (inclination_axes, i - i[0]),
        ):
            axes.plot(times / DAY, change, color=colour, linewidth=1.6)
            # In the right-hand panel this line ends just below that of sunlight.
            side = (1, -1) if axes is inclination_axes and name == "harmonics" else (1, 0)
            label(axes, (times[-1] / DAY, change[-1]), name, side, colour)
    eccentricity_axes.set_ylabel(r"change of $\mathbf{e}$ (units of $10^{-5}$)")
    inclination_axes.set(ylabel="change of $i$ (°)", ylim=(-0.115, 0.012))
    for axes in (eccentricity_axes, inclination_axes):
        axes.set(xlim=(0, 112), xticks=range(0, 81, 20), xlabel="days from 6 September 1963")

"""The explorers of chapter 10."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from course_lib._support.arrays import TURN, Array, norm, wrap, wrap_signed
from course_lib.orbit import Elements
from course_lib.satellite import EGM96, ground_track
from course_lib.satellite.analytic.theory import first_order_elements
from course_lib.satellite.environment.sun_moon import DAY
from course_lib.satellite.propagators.propagation import cowell
from courseware.drawing.earth import HARMONICS, alone, east_degrees, switches
from courseware.drawing.marks import curve, dot, line, round_limit
from courseware.drawing.style import FAINT, FORCE, GREY, NEW
from courseware.explorers.controls import Choice, Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play, handle

TIMES = DAY * np.linspace(0, 3, 145)
LENGTH = {"km": 1.0, "m": 1e-3, "mm": 1e-6}
NUMBER = {"thousandths": 1e-3, "millionths": 1e-6, "billionths": 1e-9}
ANGLE = {"°": 1.0, "arcsec": 1 / 3600, "milliarcsec": 1e-3 / 3600}
PANELS = {
    "$a$": LENGTH,
    "$e$": NUMBER,
    "$i$": ANGLE,
    r"$\Omega$": ANGLE,
    r"$\omega$": ANGLE,
    "mean longitude": ANGLE,
}
"""Each element, and the size of each unit in which it may be shown, from the largest down."""

SMALLEST_IN_UNITS = 0.1
"""A change of less than this is shown in the next smaller unit."""

STEPS_IN_A_DAY = 240
STEPS_IN_AN_HOUR = STEPS_IN_A_DAY // 24
DAYS = np.linspace(0, 3, 3 * STEPS_IN_A_DAY + 1)
SIDEREAL_DAY = TURN / EGM96.rotation_rate
SMALLEST_MAP = 10  # degrees each way
MARGIN = 1.1


def element_changes(orbits: Elements, start: Elements) -> Array:
    """The changes that the perturbation has made in a, e, i, Ω, ω and Ω + ω + M."""
    unperturbed = start.after(TIMES)
    a, e, i, raan, argp, M = np.subtract(orbits._values()[:6], unperturbed._values()[:6])
    return np.vstack([a, e, np.degrees(wrap_signed(np.array([i, raan, argp, raan + argp + M])))])


def suitable_unit(size: float, units: dict[str, float]) -> str:
    large_enough = [name for name, unit in units.items() if size / unit >= SMALLEST_IN_UNITS]
    return large_enough[0] if large_enough else list(units)[-1]


def fit_range(axes: Axes, changes: Array, unit: str) -> None:
    """Set round limits on the y axis. If the changes have one sign, show only that side of zero."""
    limit = round_limit(max(abs(changes).max(), SMALLEST_IN_UNITS))
    padding = 0.06 * limit
    low = -limit if changes.min() < -padding else 0
    high = limit if changes.max() > padding or low == 0 else 0
    axes.set_yticks(np.linspace(low, high, 3))
    axes.set(ylim=(low - padding, high + padding), ylabel=f"change ({unit})")


@explorer(
    "theory-against-cowell",
    (10, 5),
    **switches(),
    e=Choice("eccentricity e", ["0.001", "0.02", "0.0001", "0.00001"]),
    i=Slider("inclination i", "°", 1, 60, 1, 33),
    visits=[
        alone("J22"),
        alone("J2") | {"i": [1, 10, 20, 33]},
        alone("J2") | {"e": "0.00001"},
        {"e": "0.00001"},
    ],
    slow=True,
)
def theory_against_cowell(sheet: Figure) -> Callable[..., None]:
    """Explorer: the changes of six elements over three days, by the first-order theory and by
    numerical integration, under the chosen harmonics."""
    panels = sheet.subplots(2, 3).ravel()
    for k, (axes, name) in enumerate(zip(panels, PANELS, strict=True)):
        axes.set(xlim=(0, 3), xticks=range(4), xlabel="time (days)" if k > 2 else "")
        axes.set_title(name)
        fit_range(axes, np.array([-0.1]), "km")  # leaves space for the widest tick labels
        line(axes, [(0, 0), (3, 0)], FAINT, 1)
    sheet.suptitle("grey: Cowell        purple: first-order theory", size=12)

    def draw(e: str, i: float, **chosen: bool) -> None:
        field = EGM96.only(*(name for name in HARMONICS if chosen[name]))
        if not field.harmonics:
            for axes in panels:
                axes.set(ylim=(-1, 1), yticks=[0], ylabel="change")
            raise ValueError("With no harmonic there is no disturbance. Switch one on.")
        start = Elements(42166.0, float(e), i, np.radians(-55), 1.0, -1.0, field.mu)
        reference = Elements.from_state(*cowell(start, TIMES, field, 0.0, 1e-11), field.mu)
        theory = first_order_elements(start, TIMES, field, 0.0)
        both = np.stack([element_changes(reference, start), element_changes(theory, start)], axis=1)
        for axes, pair, units in zip(panels, both, PANELS.values(), strict=True):
            unit = suitable_unit(abs(pair).max(), units)
            shown = pair / units[unit]
            fit_range(axes, shown, unit)
            curve(axes, TIMES / DAY, shown[0], GREY, 3)
            curve(axes, TIMES / DAY, shown[1], NEW, 1.6)

    return draw


def longitude_and_latitude(orbit: Elements, days: Array) -> Array:
    """East longitude and latitude in degrees, at times given in sidereal days."""
    times = SIDEREAL_DAY * days
    longitude, latitude = ground_track(orbit.after(times).state()[0], times)
    return np.transpose([east_degrees(longitude), np.degrees(latitude)])


@lru_cache(maxsize=4)
def track_and_perigee(i: float, e: float, argp: float, da: float) -> tuple[Array, Array]:
    """The point under the satellite at each of the ``DAYS``, and at the first perigee."""
    orbit = Elements(EGM96.synchronous_radius + da, e, i, 0.0, argp, -argp, EGM96.mu)
    to_perigee = np.array(wrap(argp) / orbit.mean_motion / SIDEREAL_DAY)
    return longitude_and_latitude(orbit, DAYS), longitude_and_latitude(orbit, to_perigee)


@explorer(
    "ground-track",
    (10, 4.6),
    i=Slider("inclination i", "°", 0, 50, 1, 33),
    e=Slider("eccentricity e", "", 0, 0.1, 0.005, 0.02),
    argp=Slider("perigee ω", "°", 0, 360, 5, 270),
    da=Slider("raise a by", "km", -300, 300, 10, 0),
    time=Slider("time", "sidereal days", 0, 3, 0.005, 0.375),
    play=Play("time", 15),
    visits=[{"e": 0}, {"i": 0, "e": [0.02, 0.05]}, {"i": 41, "e": 0.075}, {"da": [100, 300]}],
)
def the_ground_track(sheet: Figure) -> Callable[..., None]:
    """Explorer: a near-synchronous satellite moving along three days of its track over the ground,
    a figure of eight, beside its longitude against time."""
    ground, graph = sheet.subplots(1, 2, width_ratios=(1, 1.25))
    ground.set(xlim=(-55, 55), ylim=(-55, 55), aspect="equal")
    ground.set(xlabel="longitude (° east)", ylabel="latitude (°)")
    ground.set_title("a dot for each hour of the first day", size=11)
    graph.set(xlim=(0, 3.1), ylim=(-55, 55), xticks=range(4))
    graph.set(xlabel="time (sidereal days)", ylabel="longitude (° east)")
    for axis in (ground.xaxis, ground.yaxis, graph.yaxis):
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    line(ground, [(-180, 0), (180, 0)], FAINT, 1)
    line(graph, [(0, 0), (3, 0)], FAINT, 1)

    def draw(i: float, e: float, argp: float, da: float, time: float) -> None:
        track, perigee = track_and_perigee(i, e, argp, da)
        longitude, latitude = track.T
        limit = MARGIN * round_limit(max(abs(track).max() / MARGIN, SMALLEST_MAP))
        width = MARGIN * round_limit(max(abs(longitude).max(), SMALLEST_MAP))
        ground.set(xlim=(-limit, limit), ylim=(-limit, limit))
        graph.set_ylim(-width, width)

        here = np.array([np.interp(time, DAYS, longitude), np.interp(time, DAYS, latitude)])
        past = np.flatnonzero(time >= DAYS)
        line(ground, track, FORCE["S"], 1.2)
        line(ground, np.vstack([track[past], here]), NEW, 2.2)
        dot(ground, track[:STEPS_IN_A_DAY:STEPS_IN_AN_HOUR], size=2.5)
        if e > 0:
            dot(ground, perigee, "perigee", (1, -1), GREY, 7, hollow=True)
        curve(graph, DAYS, longitude, FORCE["S"], 1.2)
        curve(graph, DAYS[past], longitude[past], NEW, 2.2)
        dot(ground, here, colour=NEW, size=10)
        dot(graph, (time, here[0]), colour=NEW, size=10)

        # The track repeats daily, so dragging searches only half a day either way.
        today = abs(DAYS - time) <= 0.5
        loop = track[today]
        handle(ground, here, lambda to: {"time": DAYS[today][np.argmin(norm(loop - to))]}, NEW)
        handle(graph, (time, here[0]), lambda to: {"time": to[0]}, NEW)

    return draw

"""The explorers of chapter 16."""

import dataclasses
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from course_lib.satellite import Forces, Run, Thrusters, keep_station
from course_lib.satellite.environment.sun_moon import DAY
from courseware.chapters.ch16.station import draw_inclination, draw_longitude
from courseware.drawing.labels import caption
from courseware.drawing.marks import dot, round_limit
from courseware.drawing.readout import Readout
from courseware.drawing.style import ALARM, FORCE, GREY, NEW
from courseware.drawing.traces import cursor
from courseware.explorers.controls import Slider, Toggle
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play

DAYS = 365
DEGREE = np.radians(1)
RUNS_KEPT = 16
IMPERFECT = Thrusters(size_error=0.02, pointing_error=0.5 * DEGREE)


@lru_cache(maxsize=RUNS_KEPT)
def _simulate_year(longitude: float, box: float, noise: float, forces: Forces, errors: bool) -> Run:
    return keep_station(
        longitude,
        days=DAYS,
        box=box,
        noise=noise,
        model="averaged",
        forces=forces,
        thrusters=IMPERFECT if errors else Thrusters(),
    )


def _until(run: Run, day: float) -> Run:
    """The track and the burns up to the end of a day."""
    past = run.times <= day * DAY
    return dataclasses.replace(
        run,
        times=run.times[past],
        r=run.r[past],
        east=run.east[past],
        north=run.north[past],
        burns=tuple(burn for burn in run.burns if burn.time < day * DAY),
        planned=tuple(burn for burn in run.planned if burn.time < day * DAY),
        elements=run.elements[past],
    )


@explorer(
    "station-keeping",
    (10, 4.8),
    longitude=Slider("east longitude", "°", -180, 180, 1, 30),
    box=Slider("box's half-width", "°", 0.02, 0.3, 0.01, 0.1),
    noise=Slider("sensor noise", "°", 0, 0.1, 0.005, 0.01),
    sunlight=Toggle("pressure of sunlight"),
    area=Slider("area for its mass", "m²/kg", 0.01, 0.06, 0.01, 0.02),
    errors=Toggle("imperfect burns", False),
    day=Slider("time", "days", 1, DAYS, 1, DAYS),
    play=Play("day", seconds=15),
    slow=True,
    visits=[
        {"box": 0.05},
        {"sunlight": False},
        {"noise": 0.05},
        {"longitude": [75, -105, -11, 162]},
        {"longitude": 75, "box": 0.04},
        {"box": 0.05, "area": [0.04, 0.06]},
        {"errors": True},
    ],
)
def station_keeping(sheet: Figure) -> Callable[..., None]:
    """Explorer: a year of station keeping. The longitude makes parabolas between the walls of the
    box, the pole of the orbit crosses a circle and is put back, and a table counts the cost."""
    panels = sheet.subplot_mosaic("ab;ac", width_ratios=(1.9, 1), height_ratios=(3.2, 1))
    track = panels["a"]
    inclination_axes = panels["b"]
    widest = (-0.025, 0.025)
    track.set(xlim=(0, DAYS + 12), ylim=widest, xlabel="days from 1 January 2026")
    track.set_ylabel("east of the station (°)")
    inclination_axes.set(xlim=widest, ylim=widest, aspect="equal")
    inclination_axes.set(xlabel=r"$i\cos\Omega$ (°)", ylabel=r"$i\sin\Omega$ (°)")
    for axis in (track.yaxis, inclination_axes.xaxis, inclination_axes.yaxis):
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    inclination_axes.set_title("the pole, and its burns in green", color=GREY, size=11)
    caption(track, (0.01, 0.03), "line: daily mean     grey: daily swing", colour=GREY, size=11)
    caption(track, (0.95, 0.03), "dots: burns", "right", FORCE["T"], size=11)
    costs = Readout(panels["c"], ["east–west", "north–south"], ["burns", "m/s"], margin=0.45)

    def draw(
        longitude: float,
        box: float,
        noise: float,
        sunlight: bool,
        area: float,
        errors: bool,
        day: float,
    ) -> None:
        forces = Forces(radiation=sunlight, area_to_mass=area)
        run = _until(_simulate_year(longitude, box, noise, forces, errors), day)
        limit = round_limit(round(box / DEGREE, 6))
        track.set_ylim(-1.25 * limit, 1.25 * limit)
        inclination_axes.set(xlim=(-1.15 * limit, 1.15 * limit), ylim=(-1.15 * limit, 1.15 * limit))
        draw_longitude(track, run, DEGREE)
        draw_inclination(inclination_axes, run, DEGREE)
        today = run.times[-1] / DAY
        cursor(track, "day", today, run.east[-24:].mean() / DEGREE)
        dot(inclination_axes, run.inclination[-1:] / DEGREE, colour=NEW, size=6)
        north_south = len([burn for burn in run.planned if burn.normal])
        counts = [f"{count}" for count in (len(run.burns) - north_south, north_south)]
        costs.fill(counts, 1e3 * np.array([run.east_west_dv, run.north_south_dv]), number=".2f")
        if not run.held:
            dot(track, (today, run.east[-1] / DEGREE), colour=ALARM, size=11)
            remedy = "make the burns perfect" if errors else "lower the noise"
            advice = f"box lost on day {today:.0f}: widen it, or {remedy}"
            caption(track, (0.02, 0.96), advice, colour=ALARM, digits=True)

    return draw

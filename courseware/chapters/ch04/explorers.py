"""The explorers of chapter 04."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from matplotlib.figure import Figure

from courseware.chapters.ch04.chart import (
    GOAL,
    draw_burn,
    draw_target,
    draw_track,
    focus_of,
    spacecraft_position,
)
from courseware.chapters.ch04.missions import MISSIONS, Burn
from courseware.chapters.ch04.scoreboard import Scoreboard
from courseware.drawing.impulses import ANOMALY, ECCENTRICITY, in_plane
from courseware.drawing.labels import caption
from courseware.drawing.marks import diagram, dot, line
from courseware.drawing.orbits import ORIGIN, outline
from courseware.drawing.style import INK, NEW
from courseware.explorers.controls import Choice, Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play


@explorer(
    "push-across",
    f=replace(ANOMALY, step=1),
    dv=Slider("push", "% of na", -40, 40, 0.5, 10),
    e=ECCENTRICITY,
    play=Play("f", eccentricity="e"),
    visits=[{"f": [0, 143, 180, 217, 260]}, {"dv": [-40, 40]}, {"e": 0.02}],
)
def push_across(sheet: Figure) -> Callable[..., None]:
    """Explorer: an impulse across the path, the ellipses before and after it, a close-up of the
    empty focus swinging round the body, and predicted beside actual changes of a, e and ω."""
    return in_plane(sheet, "N")


def _burn_sliders(number: int, place_deg: float, tangential: float) -> dict[str, Any]:
    return {
        f"place{number}": Slider(f"burn {number} at", "°", 0, 359, 1, place_deg),
        f"T{number}": Slider(f"burn {number} T", "% of na", -35, 35, 0.1, tangential),
        f"N{number}": Slider(f"burn {number} N", "% of na", -35, 35, 0.1, 0),
    }


def _route(target: str, *burns: tuple[float, float, float]) -> dict[str, Any]:
    """The settings for one burn or two, each given as (place, T, N)."""
    settings: dict[str, Any] = {"target": target}
    for number, (place, T, N) in enumerate(burns, start=1):
        settings |= {f"place{number}": place, f"T{number}": T, f"N{number}": N}
    return settings


ROUTES = [
    _route("a crossing orbit", (100, 7, 26)),
    _route("a crossing orbit", (139, 14.8, 3.7), (293, -2.3, 0.5)),
    _route("a higher circle", (60, 9.6, 0), (240, 8.6, 0)),
    _route("turn the apsides", (20, -3, 29.7)),
    _route("turn the apsides", (125, 6.7, 1.9), (275, -6.8, 1.8)),
]
"""The cheapest transfer to each target with two burns, and with one where that is possible."""


@explorer(
    "fly-it",
    **_burn_sliders(1, place_deg=60, tangential=4),
    **_burn_sliders(2, place_deg=270, tangential=0),
    target=Choice("target", list(MISSIONS)),
    flight=Slider("flight", "% flown", 0, 100, 0.5, 0),
    play=Play("flight", seconds=8),
    visits=ROUTES,
)
def fly_it(sheet: Figure) -> Callable[..., None]:
    """Explorer: a game of reaching a target orbit in one or two burns. Each burn swings and slides
    the empty focus towards its goal; bars show how far off the orbit is, and the cost beside the
    least possible."""
    panels = sheet.subplot_mosaic("ob;on;oc", width_ratios=(1.6, 1), height_ratios=(1, 1, 1.5))
    chart = diagram(panels["o"], (-1.9, 1.9), (-1.8, 1.8), "units of the first $a$")
    caption(chart, (0.02, 0.97), "start", colour=INK)
    caption(chart, (0.02, 0.92), "yours", colour=NEW)
    caption(chart, (0.02, 0.87), "target", colour=GOAL)
    scoreboard = Scoreboard(panels["b"], panels["n"], panels["c"])

    def draw(target: str, flight: float, **sliders: float) -> None:
        mission = MISSIONS[target]
        first, second = _burn(1, sliders), _burn(2, sliders)
        draw_target(chart, mission.target)
        line(chart, outline(mission.start)[:, :2], INK, 1.4)
        dot(chart, ORIGIN, "$F$", (1, -1), size=11)

        draw_burn(chart, mission.start, first, 1)
        coast = first.orbit_after(mission.start)
        draw_track(chart, mission.start, first, coast)
        draw_burn(chart, coast, second, 2)
        final = second.orbit_after(coast)
        if second.cost > 0:
            line(chart, outline(coast)[:, :2], NEW, 1.1, "--")
            draw_track(chart, coast, second, final)

        miss = mission.miss(final)
        colour = GOAL if miss.arrived else NEW
        line(chart, outline(final)[:, :2], colour, 2.2)
        dot(chart, focus_of(mission.start), size=6, hollow=True)
        dot(chart, focus_of(final), "$F_1'$", (-1, 1), colour, 7, hollow=True)
        if flight > 0:
            dot(
                chart,
                spacecraft_position(flight / 100, coast, second, final),
                colour=colour,
                size=12,
            )
        scoreboard.fill(mission, miss, first, second)

    return draw


def _burn(number: int, sliders: dict[str, float]) -> Burn:
    place, T, N = (sliders[f"{name}{number}"] for name in ("place", "T", "N"))
    return Burn(place, T / 100, N / 100)

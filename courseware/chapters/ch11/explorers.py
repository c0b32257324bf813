"""The explorers of chapter 11."""

from collections.abc import Callable

from matplotlib.figure import Figure

from courseware.chapters.ch11.panels import PhasePortrait, PolarView, PotentialView, TimeHistory
from courseware.chapters.ch11.pendulum import (
    LAST_YEAR,
    STEP_YEARS,
    describe_motion,
    integrate_motion,
    tabulate_potential,
)
from courseware.drawing.labels import caption
from courseware.drawing.style import NEW
from courseware.explorers.controls import Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play


@explorer(
    "pendulum",
    (10, 5),
    release=Slider("released at", "° east", -180, 180, 1, -55),
    i=Slider("inclination i", "°", 0, 60, 1, 0),
    drift=Slider("initial drift", "° a day", -0.6, 0.6, 0.02, 0),
    time=Slider("time", "years", 0, LAST_YEAR, STEP_YEARS, 0.6),
    play=Play("time", 24),
    visits=[{"i": 33}, {"release": [-95, -20, 160]}, {"release": [-55, 160], "drift": 0.5}],
)
def pendulum(sheet: Figure) -> Callable[..., None]:
    """Explorer: a satellite released anywhere on the geostationary ring, seen from the pole, as a
    bead in the two valleys of its potential, in a phase portrait, and as longitude against time."""
    halves = sheet.add_gridspec(1, 2, width_ratios=(1, 1.75))
    graphs = halves[1].subgridspec(2, 2)
    history = TimeHistory(sheet.add_subplot(graphs[1, :]))
    panels: list[PolarView | PotentialView | PhasePortrait | TimeHistory] = [
        PolarView(sheet.add_subplot(halves[0])),
        PotentialView(sheet.add_subplot(graphs[0, 0])),
        PhasePortrait(sheet.add_subplot(graphs[0, 1])),
        history,
    ]

    def draw(release: float, i: float, drift: float, time: float) -> None:
        now = round(time / STEP_YEARS)
        for panel in panels:
            panel.draw(tabulate_potential(i), integrate_motion(release, drift, i), now)
        caption(
            history.axes, (0.5, 1.1), describe_motion(release, drift, i), "center", NEW, digits=True
        )

    return draw

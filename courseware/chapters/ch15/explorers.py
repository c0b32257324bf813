"""The explorers of chapter 15."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from courseware.chapters.ch15.errors import (
    THRESHOLDS,
    errors_against_jpl,
    sample_years,
    truncation_errors,
)
from courseware.drawing.labels import caption
from courseware.drawing.marks import dot, line, round_limit
from courseware.drawing.style import FAINT, GREY, NEW
from courseware.explorers.controls import Choice, Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play, handle


@explorer(
    "theories-against-jpl",
    (10, 5),
    theory=Choice("theory", ["j0", "j1", "j2", "modern"]),
    year=Slider("middle of 20 years", "", 1910, 2090, 1, 1975),
    play=Play("year", seconds=12),
    visits=[{"theory": ["j0", "j1", "j2", "modern"]}],
)
def theories_against_jpl(sheet: Figure) -> Callable[..., None]:
    """Explorer: the errors of a lunar theory against JPL in longitude, latitude and distance from
    1900 to 2100, with their mean and scatter in a chosen twenty years."""
    panels = sheet.subplots(3, 1, sharex=True)
    years = sample_years()
    scales = (("longitude (″)", -3, 4), ("latitude (″)", -2, 3), ("distance (km)", -3, 8))
    for axes, (name, low, high) in zip(panels, scales, strict=True):
        axes.set(xlim=(1900, 2100), ylim=(low, high), ylabel=name)
        line(axes, [(1900, 0), (2100, 0)], FAINT, 1)
    panels[2].set_xlabel("year")
    errors = {name: errors_against_jpl(name) for name in ("j0", "j1", "j2", "modern")}

    def draw(theory: str, year: float) -> None:
        near = abs(years - year) <= 10
        for axes, error in zip(panels, errors[theory], strict=True):
            points = np.transpose([years, error])
            dot(axes, points[~near], colour=FAINT, size=1)
            dot(axes, points[near], colour=NEW, size=1.5)
            handle(axes, (year, error[near].mean()), lambda to: {"year": to[0]}, NEW)
            text = f"mean {error[near].mean():+z.3f}   scatter {error[near].std():.3f}"
            caption(axes, (0.5, 0.92), text.replace("-", "−"), "center", NEW, 11, digits=True)

    return draw


@explorer(
    "how-many-terms",
    (10, 4.4),
    cut=Slider("log₁₀ of the cut", "″", -4, 4, 0.25, 2),
    visits=[{"cut": [1, 0, -1, -2, -3, -4]}],
)
def how_many_terms(sheet: Figure) -> Callable[..., None]:
    """Explorer: the error in longitude against the number of terms that are kept, and that error
    from 1900 to 2100 for a chosen smallest term."""
    left, right = sheet.subplots(1, 2)
    counts, errors = truncation_errors()
    years = sample_years()
    rms = np.sqrt(np.mean(errors**2, axis=1))
    left.loglog(counts, rms, color=GREY)
    left.set(xlabel="terms in longitude", ylabel="rms error (″)")
    right.set(xlim=(1900, 2100), ylim=(-50000, 70000), xlabel="year", ylabel="error (″)")
    right.set_xticks(range(1900, 2101, 50))

    def nearest_cut(to: Array) -> dict[str, float]:
        decades_away = np.hypot(np.log10(counts / to[0]), np.log10(rms / to[1]))
        return {"cut": np.log10(THRESHOLDS[np.argmin(decades_away)])}

    def draw(cut: float) -> None:
        k = int(np.argmin(abs(np.log10(THRESHOLDS) - cut)))
        dot(left, (counts[k], rms[k]), colour=NEW, size=10)
        handle(left, (counts[k], rms[k]), nearest_cut, NEW)
        limit = round_limit(abs(errors[k]).max())
        right.set_ylim(-limit, 1.4 * limit)
        dot(right, np.transpose([years, errors[k]]), colour=NEW, size=1)
        for y, text in (
            (0.96, f"terms ≥ {float(f'{THRESHOLDS[k]:.2g}'):g}″: {counts[k]}"),
            (0.89, f"rms error {rms[k]:.3f}″"),
        ):
            caption(right, (0.03, y), text, digits=True)

    return draw

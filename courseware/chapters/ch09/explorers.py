"""The explorers of chapter 09."""

from collections.abc import Callable
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.orbit import true_from_mean
from course_lib.satellite import EGM96, disturbing_function, hansen_series
from courseware.drawing.earth import HARMONICS
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import curve, degrees_axis, dot, line, round_limit
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.controls import Choice, Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import handle

FUNCTIONS = {"(a/r)³": (3, 0), "(a/r)³ cos 2f": (3, 2), "(a/r)⁴ cos f": (4, 1), "cos f": (0, 1)}
MAX_ORDER = 12
MEAN_ANOMALY = np.linspace(-np.pi, np.pi, 361)
FAR_FROM_PERIGEE = abs(MEAN_ANOMALY) > 1.2
POWERS = np.arange(MAX_ORDER + 1)
SMALLEST_ERROR = 1.5e-8  # per cent; smaller errors are drawn at the bottom of the graph
SMALLEST_TERM = 1e-14  # in units of μ/a
HIGHEST_FREQUENCY = 8.3  # cycles a day


@cache
def series_by_power(power: int, multiple: int) -> Array:
    """The coefficient of each power of e in a Hansen series, at each ``MEAN_ANOMALY``."""
    coefficients = np.zeros((MAX_ORDER + 1, len(MEAN_ANOMALY)))
    for term in hansen_series(power, multiple, order=MAX_ORDER):
        for (k, _, _), value in term.coefficient.terms.items():
            coefficients[k] += float(value) * np.cos(term.mean_anomaly * MEAN_ANOMALY)
    return coefficients


@explorer(
    "series-in-e",
    (10, 4.4),
    e=Slider("eccentricity e", "", 0, 0.8, 0.01, 0.2),
    order=Slider("highest power of e", "", 0, MAX_ORDER, 1, 2),
    function=Choice("function", list(FUNCTIONS)),
    visits=[{"order": 4}, {"e": 0.5, "order": 11}, {"e": 0.8, "order": list(range(MAX_ORDER + 1))}],
)
def series_in_e(sheet: Figure) -> Callable[..., None]:
    """Explorer: a function of the elliptic motion beside its series in the eccentricity, and the
    error of the series against the highest power that is kept."""
    left, right = sheet.subplots(1, 2, width_ratios=(1.4, 1))
    degrees_axis(left, "mean anomaly $M$ (°)", low=-180)
    left.set(ylim=(-1000, 1000), ylabel="value of the function")
    caption(left, (0.02, 0.96), "exact")
    caption(left, (0.15, 0.96), "series", colour=NEW)
    right.set(xlim=(-0.5, MAX_ORDER + 0.8), ylim=(1e-8, 1e4), yscale="log", xticks=range(0, 13, 2))
    right.set(xlabel="highest power of $e$", ylabel="largest error (% of the peak)")
    caption(right, (0.03, 0.96), "anywhere", colour=GREY, size=11)
    caption(right, (0.35, 0.96), "far from perigee", colour=FORCE["N"], size=11)
    line(right, [(-1, 1), (13, 1)], FAINT, 1)
    coefficients = {name: series_by_power(*key) for name, key in FUNCTIONS.items()}

    def draw(e: float, order: float, function: str) -> None:
        power, multiple = FUNCTIONS[function]
        k = round(order)
        f = true_from_mean(MEAN_ANOMALY, e)
        exact = ((1 + e * np.cos(f)) / (1 - e**2)) ** power * np.cos(multiple * f)
        sums = np.cumsum(e ** POWERS[:, None] * coefficients[function], axis=0)
        peak = (1 - e) ** -power
        limit = round_limit(peak)
        left.set_ylim(-1.1 * limit if multiple else -0.25 * limit, 1.25 * limit)
        curve(left, np.degrees(MEAN_ANOMALY), exact, INK, 3)
        curve(left, np.degrees(MEAN_ANOMALY), sums[k], NEW)

        errors = np.maximum(100 * abs(sums - exact) / peak, SMALLEST_ERROR)
        largest = errors.max(axis=1)
        curve(right, POWERS, largest, GREY)
        curve(right, POWERS, errors[:, FAR_FROM_PERIGEE].max(axis=1), FORCE["N"], 1.5, "--")
        label(right, (0.5, 1), "1 %", (0, -1), GREY, 11)
        dot(right, (k, largest[k]), colour=NEW, size=10)
        handle(right, (k, largest[k]), lambda to: {"order": to[0]}, NEW)

    return draw


def frequency_handle(axes: Axes, top: tuple[float, float], q: int, m: int, n: float) -> None:
    """Let the line at the frequency |qn − m| be dragged, which changes the mean motion."""
    sign = 1 if q * n >= m else -1
    handle(axes, top, lambda to: {"n": (m + sign * to[0]) / q})


@explorer(
    "spectrum",
    (10, 4.4),
    harmonic=Choice("harmonic", ["J22", "J2", "J3", "J31", "J32", "J33"]),
    n=Slider("mean motion", "rev/day", 0.5, 3, 0.05, 1),
    e=Slider("eccentricity e", "", 0, 0.1, 0.002, 0.02),
    i=Slider("inclination i", "°", 0, 90, 1, 33),
    visits=[
        {"n": [0.9, 1.1, 3]},
        {"n": 2, "e": [0, 0.02]},
        {"harmonic": HARMONICS, "e": 0, "i": 0},
        {"harmonic": HARMONICS, "n": 2, "e": 0, "i": 55},
    ],
)
def spectrum(sheet: Figure) -> Callable[..., None]:
    """Explorer: each term of one harmonic's disturbing function, as a line at its frequency whose
    height is its size. Terms of zero frequency are marked and the largest is named."""
    axes = sheet.subplots()
    axes.set(xlim=(-0.3, HIGHEST_FREQUENCY), ylim=(SMALLEST_TERM, 1e-2), yscale="log")
    axes.set(xlabel="frequency (cycles per sidereal day)", ylabel=r"size (units of $\mu/a$)")
    axes.axvspan(-0.3, 1.15, color=FAINT, alpha=0.3, linewidth=0)
    caption(axes, (0.01, 0.96), "kept in 1971", colour=GREY, size=11)
    series = {name: disturbing_function(name, 3, None).series for name in HARMONICS}

    def draw(harmonic: str, n: float, e: float, i: float) -> None:
        h = EGM96[harmonic]
        terms = series[harmonic].terms
        scale = abs(h.J) * (EGM96.radius / EGM96.synchronous_radius * n ** (2 / 3)) ** h.degree
        size = np.array([scale * abs(term.coefficient(e, i)) for term in terms]) + 1e-20
        frequency = np.array([abs(term.mean_anomaly * n - term.chi) for term in terms])
        resonant = frequency < 1e-6
        for chosen, colour in ((~resonant, FORCE["N"]), (resonant, NEW)):
            tops = np.transpose([frequency, size])[chosen]
            stems = np.stack([tops * (1, 1e-20), tops, np.nan * tops], axis=1)
            line(axes, stems.reshape(-1, 2), colour, 2)
            dot(axes, tops, colour=colour, size=6)
            k = int(np.argmax(np.where(chosen, size, 0)))
            if chosen[k]:
                name = f"${terms[k].argument(latex=True)}$" if any(terms[k][:3]) else "constant"
                label(axes, (frequency[k], size[k]), name, (1, 1), colour)
        moves_with_n = np.array([term.mean_anomaly != 0 for term in terms])
        in_view = (size > SMALLEST_TERM) & (frequency < HIGHEST_FREQUENCY)
        if (moves_with_n & in_view).any():
            k = int(np.argmax(np.where(moves_with_n & in_view, size, 0)))
            frequency_handle(axes, (frequency[k], size[k]), terms[k].mean_anomaly, terms[k].chi, n)

    return draw

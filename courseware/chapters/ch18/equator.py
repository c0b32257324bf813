"""Stages 1 to 4 of project 18: the shape of the equator, from the measured accelerations."""

from collections.abc import Callable
from typing import Any

import numpy as np

from course_lib._support.arrays import Array
from course_lib.satellite import EGM96, libration
from course_lib.satellite.environment.sun_moon import DAY
from courseware.chapters.ch18.ring import (
    ELLIPSE,
    MEASURED,
    RESONANT,
    Arcs,
    dead_arcs,
    design,
    design_of,
    every_arc,
    fit,
    residuals,
    steered_rows,
)
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

HIGHEST_ORDER = 6


def _altered(arcs: Arcs, column: str, change: Callable[[Array], Any]) -> Arcs:
    arcs = arcs.copy()
    arcs[column] = change(arcs[column])
    return arcs


def _flat(arcs: Arcs) -> Arcs:
    return _altered(arcs, "inclination_deg", np.zeros_like)


def _by_projection(arcs: Arcs) -> Array:
    columns = design_of(arcs, ELLIPSE)
    return np.asarray(arcs[MEASURED] @ columns / np.sum(columns**2, axis=0))


def _ellipse_in_words(_: Case, values: Array) -> str:
    C, S = values
    axis = np.degrees(np.arctan2(S, C)) / 2
    return f"On the whole table you get |J₂₂| = {np.hypot(C, S):.3e}, with λ₂₂ = {axis:.1f}°."


exercise(
    "fit-the-ellipse",
    lambda c: fit(c.arcs, ELLIPSE),
    arguments="arcs",
    constants="n a R0",
    cases=lambda: [Case(arcs=every_arc()[rows]) for rows in np.s_[:, 3::20, 5:45:4]],
    parts=("C₂₂", "S₂₂"),
    tolerance=1e-3,
    mistakes={
        "You have left out the inclination. Each arc has its own factor F.": (
            lambda c: fit(_flat(c.arcs), ELLIPSE)
        ),
        "The column for S has a minus sign.": lambda c: fit(c.arcs, ELLIPSE) * (1, -1),
        "The table's longitudes and inclinations are in degrees, and numpy wants radians.": (
            lambda c: fit(
                _altered(
                    _altered(c.arcs, "longitude_deg", np.degrees), "inclination_deg", np.degrees
                ),
                ELLIPSE,
            )
        ),
        "Your columns are in rad/s², and the measurements in °/day².": (
            lambda c: DAY**2 * np.degrees(fit(c.arcs, ELLIPSE))
        ),
        "You have fitted each column by itself. That is right only for arcs spread evenly round "
        "the ring: solve for both together.": lambda c: _by_projection(c.arcs),
        "Your function fits the whole table, whatever it is handed. Use its argument.": (
            lambda _: fit(every_arc(), ELLIPSE)
        ),
    },
    without=(libration,),
    remark=_ellipse_in_words,
)


def _residual(row: float, fitted: Arcs | None = None) -> float:
    if row != round(row):
        raise ValueError("Give the numbers of the rows, from 0 to 218, and not their longitudes.")
    arc = every_arc()[round(row)]
    coefficients = fit(every_arc() if fitted is None else fitted, ELLIPSE)
    return float(arc[MEASURED] - design_of(arc, ELLIPSE) @ coefficients)


finding(
    "living-among-dead",
    lambda _: steered_rows(),
    within=0.01,
    parts=tuple(
        f"the {nth} row" for nth in ("first", "second", "third", "fourth", "fifth", "last")
    ),
    mistakes={
        "Count the rows from 0, as Python does.": lambda _: np.add(steered_rows(), 1),
        "Those are the six. Put them in increasing order.": (
            lambda _: sorted(steered_rows(), key=lambda row: abs(_residual(row)))
        ),
        "Those are the six, with the worst first. Put them in increasing order.": (
            lambda _: sorted(steered_rows(), key=lambda row: -abs(_residual(row)))
        ),
    },
    evidence=Evidence(
        x="the row",
        y="the residual (°/day²)",
        measure=_residual,
        allowed=(0, 218),
        covers=(0, 218),
        least=219,
        within=5e-6,
        mistakes={
            "Those are from the fit without the six. Give the ones that led you to them.": (
                lambda row: _residual(row, dead_arcs())
            ),
        },
    ),
    remark="Look up their names, and their measured accelerations. Then fit again without them.",
)


def _wave(order: float, arcs: Arcs) -> float:
    """The amplitude of the wave of this order that best fits what the ellipse leaves."""
    if order != round(order):
        raise ValueError("A wave round the ring has a whole number of crests: give whole orders.")
    angle = order * np.radians(arcs["longitude_deg"])
    columns = np.column_stack([np.sin(angle), np.cos(angle)])
    return float(np.hypot(*np.linalg.lstsq(columns, residuals(arcs, ELLIPSE))[0]))


def _strongest(attenuated: bool = True) -> tuple[int, float]:
    arcs = dead_arcs()
    m = max(range(1, HIGHEST_ORDER + 1), key=lambda order: _wave(order, arcs))
    per_unit = np.hypot(*design(0.0, np.median(arcs["inclination_deg"]), [(m, m)]))
    as_of_degree_2 = 1.0 if attenuated else EGM96.radius / EGM96.synchronous_radius
    return m, _wave(m, arcs) / per_unit * as_of_degree_2


finding(
    "what-is-left",
    lambda _: _strongest(),
    tolerance=0.05,
    parts=("the order", "the size of the harmonic"),
    asked="to 5 %",
    mistakes={
        "That is the wave's amplitude. Turn it into the size of a harmonic.": (
            lambda _: (_strongest()[0], _wave(_strongest()[0], dead_arcs()))
        ),
        "You have kept the square of R₀/a. Its power is the degree.": lambda _: _strongest(False),
        "The acceleration has the order m as a factor too.": (
            lambda _: (_strongest()[0], np.prod(_strongest()))
        ),
    },
    evidence=Evidence(
        x="the order m",
        y="the amplitude (°/day²)",
        measure=lambda order: _wave(order, dead_arcs()),
        allowed=(1, 12),
        covers=(1, HIGHEST_ORDER),
        least=HIGHEST_ORDER,
        within=1.2e-5,
        mistakes={
            "The steered satellites are still among your arcs.": (
                lambda order: _wave(order, every_arc())
            ),
        },
    ),
    remark="The equator is not just an ellipse: it is a little three-cornered too.",
)


def _size(arcs: Arcs) -> float:
    return float(np.hypot(*fit(arcs, RESONANT)[:2]))


def _formal_error(arcs: Arcs) -> float:
    columns = design_of(arcs, RESONANT)
    freedom = len(arcs) - columns.shape[1]
    variance = np.sum(residuals(arcs, RESONANT) ** 2) / freedom
    covariance = variance * np.linalg.inv(columns.T @ columns)[:2, :2]
    along = fit(arcs, RESONANT)[:2] / _size(arcs)
    return float(np.sqrt(along @ covariance @ along))


def _jackknife(arcs: Arcs, groups: Any) -> float:
    sizes = [_size(arcs[groups != group]) for group in np.unique(groups)]
    return float(np.std(sizes) * np.sqrt(len(sizes) - 1))


def _weighed(arcs: Arcs) -> tuple[float, float, float]:
    return _size(arcs), _formal_error(arcs), _jackknife(arcs, arcs["object"])


def _error_bars_in_words(_: Case, values: Array) -> str:
    size, formal, jackknife = 1e6 * values
    return (
        f"In millionths, the wrecks give you {size:.4f} ± {formal:.4f} by the formula, or "
        f"± {jackknife:.4f} by the jackknife. EGM96 has {-1e6 * EGM96['J22'].J:.4f}."
    )


exercise(
    "honest-error-bar",
    lambda c: _weighed(c.arcs),
    arguments="arcs",
    constants="n a R0",
    cases=lambda: [Case(arcs=dead_arcs()[rows]) for rows in np.s_[:, ::2]],
    parts=("|J₂₂|", "the formal error", "the jackknife's error"),
    within=(2e-10, 1e-10, 1e-10),
    mistakes={
        "You have left out one arc at a time. Leave out all the arcs of one object together.": (
            lambda c: (*_weighed(c.arcs)[:2], _jackknife(c.arcs, np.arange(len(c.arcs))))
        ),
        "That is the plain scatter of the jackknife's values. They share nearly all their data, "
        "so it must be multiplied by √(K − 1).": lambda c: (
            np.array(_weighed(c.arcs)) / (1, 1, np.sqrt(np.unique(c.arcs["object"]).size - 1))
        ),
        "You have left out the inclinations.": lambda c: _weighed(_flat(c.arcs)),
    },
    without=(libration,),
    remark=_error_bars_in_words,
)

"""Stages 1 to 4 of project 18: the shape of the equator, from the measured accelerations."""

from collections.abc import Callable
from typing import Any

import numpy as np

from course_lib._support.arrays import Array
from course_lib.satellite import EGM96, libration
from course_lib.satellite.environment.sun_moon import DAY
from courseware.chapters.ch18.accelerations import (
    ELLIPSE,
    MEASURED,
    RESONANT,
    Arcs,
    all_arcs,
    controlled_rows,
    design_matrix,
    design_matrix_of,
    fit,
    residuals,
    uncontrolled_arcs,
)
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 18.1: fitting C₂₂ and S₂₂

HIGHEST_ORDER = 6


def _altered(arcs: Arcs, column: str, change: Callable[[Array], Any]) -> Arcs:
    arcs = arcs.copy()
    arcs[column] = change(arcs[column])
    return arcs


def _without_inclination(arcs: Arcs) -> Arcs:
    return _altered(arcs, "inclination_deg", np.zeros_like)


def _by_projection(arcs: Arcs) -> Array:
    columns = design_matrix_of(arcs, ELLIPSE)
    return np.asarray(arcs[MEASURED] @ columns / np.sum(columns**2, axis=0))


def _describe_ellipse(_: Case, values: Array) -> str:
    C, S = values
    axis = np.degrees(np.arctan2(S, C)) / 2
    return f"On the whole table you get |J₂₂| = {np.hypot(C, S):.3e}, with λ₂₂ = {axis:.1f}°."


exercise(
    "fit-the-ellipse",
    lambda c: fit(c.arcs, ELLIPSE),
    arguments="arcs",
    constants="n a R0",
    cases=lambda: [Case(arcs=all_arcs()[rows]) for rows in np.s_[:, 3::20, 5:45:4]],
    parts=("C₂₂", "S₂₂"),
    tolerance=1e-3,
    mistakes={
        "You have left out the inclination. Each arc has its own factor F.": (
            lambda c: fit(_without_inclination(c.arcs), ELLIPSE)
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
            lambda _: fit(all_arcs(), ELLIPSE)
        ),
    },
    without=(libration,),
    remark=_describe_ellipse,
)


# Exercise 18.2: finding the controlled satellites


def _residual(row: float, fitted: Arcs | None = None) -> float:
    if row != round(row):
        raise ValueError("Give the numbers of the rows, from 0 to 218, and not their longitudes.")
    arc = all_arcs()[round(row)]
    coefficients = fit(all_arcs() if fitted is None else fitted, ELLIPSE)
    return float(arc[MEASURED] - design_matrix_of(arc, ELLIPSE) @ coefficients)


finding(
    "living-among-dead",
    lambda _: controlled_rows(),
    within=0.01,
    parts=tuple(
        f"the {nth} row" for nth in ("first", "second", "third", "fourth", "fifth", "last")
    ),
    mistakes={
        "Count the rows from 0, as Python does.": lambda _: np.add(controlled_rows(), 1),
        "Those are the six. Put them in increasing order.": (
            lambda _: sorted(controlled_rows(), key=lambda row: abs(_residual(row)))
        ),
        "Those are the six, with the worst first. Put them in increasing order.": (
            lambda _: sorted(controlled_rows(), key=lambda row: -abs(_residual(row)))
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
                lambda row: _residual(row, uncontrolled_arcs())
            ),
        },
    ),
    remark="Look up their names, and their measured accelerations. Then fit again without them.",
)


# Exercise 18.3: the next harmonic


def _residual_amplitude(order: float, arcs: Arcs) -> float:
    """The amplitude of the sinusoid of this order that best fits the residuals of the ellipse."""
    if order != round(order):
        raise ValueError("A wave round the ring has a whole number of crests: give whole orders.")
    angle = order * np.radians(arcs["longitude_deg"])
    columns = np.column_stack([np.sin(angle), np.cos(angle)])
    return float(np.hypot(*np.linalg.lstsq(columns, residuals(arcs, ELLIPSE))[0]))


def _strongest(attenuated: bool = True) -> tuple[int, float]:
    """The order and size of the strongest harmonic in the residuals.

    If ``attenuated`` is false, the power of R₀/a is wrongly left at 2.
    """
    arcs = uncontrolled_arcs()
    m = max(range(1, HIGHEST_ORDER + 1), key=lambda order: _residual_amplitude(order, arcs))
    per_unit = np.hypot(*design_matrix(0.0, np.median(arcs["inclination_deg"]), [(m, m)]))
    extra_factor = 1.0 if attenuated else EGM96.radius / EGM96.synchronous_radius
    return m, _residual_amplitude(m, arcs) / per_unit * extra_factor


finding(
    "what-is-left",
    lambda _: _strongest(),
    tolerance=0.05,
    parts=("the order", "the size of the harmonic"),
    asked="to 5 %",
    mistakes={
        "That is the wave's amplitude. Turn it into the size of a harmonic.": (
            lambda _: (_strongest()[0], _residual_amplitude(_strongest()[0], uncontrolled_arcs()))
        ),
        "You have kept the square of R₀/a. Its power is the degree.": lambda _: _strongest(False),
        "The acceleration has the order m as a factor too.": (
            lambda _: (_strongest()[0], np.prod(_strongest()))
        ),
    },
    evidence=Evidence(
        x="the order m",
        y="the amplitude (°/day²)",
        measure=lambda order: _residual_amplitude(order, uncontrolled_arcs()),
        allowed=(1, 12),
        covers=(1, HIGHEST_ORDER),
        least=HIGHEST_ORDER,
        within=1.2e-5,
        mistakes={
            "The steered satellites are still among your arcs.": (
                lambda order: _residual_amplitude(order, all_arcs())
            ),
        },
    ),
    remark="The equator is not just an ellipse: it is a little three-cornered too.",
)


# Exercise 18.4: formal and jackknife errors


def _j22(arcs: Arcs) -> float:
    return float(np.hypot(*fit(arcs, RESONANT)[:2]))


def _formal_error(arcs: Arcs) -> float:
    columns = design_matrix_of(arcs, RESONANT)
    degrees_of_freedom = len(arcs) - columns.shape[1]
    variance = np.sum(residuals(arcs, RESONANT) ** 2) / degrees_of_freedom
    covariance = variance * np.linalg.inv(columns.T @ columns)[:2, :2]
    along = fit(arcs, RESONANT)[:2] / _j22(arcs)
    return float(np.sqrt(along @ covariance @ along))


def _jackknife(arcs: Arcs, groups: Any) -> float:
    sizes = [_j22(arcs[groups != group]) for group in np.unique(groups)]
    return float(np.std(sizes) * np.sqrt(len(sizes) - 1))


def _j22_and_errors(arcs: Arcs) -> tuple[float, float, float]:
    return _j22(arcs), _formal_error(arcs), _jackknife(arcs, arcs["object"])


def _describe_errors(_: Case, values: Array) -> str:
    size, formal, jackknife = 1e6 * values
    return (
        f"In millionths, the wrecks give you {size:.4f} ± {formal:.4f} by the formula, or "
        f"± {jackknife:.4f} by the jackknife. EGM96 has {-1e6 * EGM96['J22'].J:.4f}."
    )


exercise(
    "honest-error-bar",
    lambda c: _j22_and_errors(c.arcs),
    arguments="arcs",
    constants="n a R0",
    cases=lambda: [Case(arcs=uncontrolled_arcs()[rows]) for rows in np.s_[:, ::2]],
    parts=("|J₂₂|", "the formal error", "the jackknife's error"),
    within=(2e-10, 1e-10, 1e-10),
    mistakes={
        "You have left out one arc at a time. Leave out all the arcs of one object together.": (
            lambda c: (*_j22_and_errors(c.arcs)[:2], _jackknife(c.arcs, np.arange(len(c.arcs))))
        ),
        "That is the plain scatter of the jackknife's values. They share nearly all their data, "
        "so it must be multiplied by √(K − 1).": lambda c: (
            np.array(_j22_and_errors(c.arcs))
            / (1, 1, np.sqrt(np.unique(c.arcs["object"]).size - 1))
        ),
        "You have left out the inclinations.": lambda c: _j22_and_errors(
            _without_inclination(c.arcs)
        ),
    },
    without=(libration,),
    remark=_describe_errors,
)

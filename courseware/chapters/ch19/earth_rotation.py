"""Stages 8 and 9 of project 19: ΔT from the eclipse at Babylon, and the lengthening of the day."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import brentq

from course_lib._support.arrays import Array
from courseware.chapters.ch19.shadow import BABYLON, BABYLON_DAY, FLATTENING, Scene
from courseware.chapters.ch19.sun_moon import DAY
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case
from courseware.checks.finding import Evidence, finding
from courseware.checks.revised import also_accept

# Exercise 19.8: ΔT in 136 BC

STEP = 5
"""In seconds."""
MORNING = BABYLON_DAY + np.arange(7 * 3600, 12 * 3600, STEP) / DAY
"""Julian dates in TT, which cover the eclipse at Babylon for every allowed ΔT."""
MAX_DELTA_T = 16000
COARSE = "You step over the peak of the margin, as dates {} min apart would. Sample it closely."


@cache
def _morning() -> Scene:
    return Scene.at(MORNING)


def best_margin(
    delta_t: float, scene: Scene | None = None, flattening: float = FLATTENING
) -> float:
    scene = scene or _morning()
    return float(np.max(scene.margin(scene.site(*BABYLON, delta_t, flattening))))


def window(scene: Scene | None = None) -> tuple[float, float]:
    """The least and the greatest ΔT for which the eclipse is total at Babylon."""
    inside = max(range(0, MAX_DELTA_T, 400), key=lambda delta_t: best_margin(delta_t, scene))
    low, high = (brentq(best_margin, inside, end, (scene,), 0.01) for end in (0, MAX_DELTA_T))
    return low, high


@cache
def _window() -> tuple[float, float]:
    return window()


def _sampled_every(minutes: int) -> Callable[[float], float]:
    return lambda delta_t: best_margin(delta_t, _morning()[:: minutes * 60 // STEP])


def _describe_window(_: Case, found: Array) -> str:
    hours = found.mean() / 3600
    return (
        f"The Earth has lost {hours:.1f} hours since that morning, and a clay tablet fixes the "
        f"loss to within {np.ptp(found) / 120:.0f} minutes either way."
    )


finding(
    "babylon",
    lambda _: _window(),
    parts=("the least ΔT", "the greatest ΔT"),
    within=20,
    unit="s",
    asked="to within 20 s",
    mistakes={
        "That is the middle of the range. Give its two ends, where the margin is zero.": (
            lambda _: (np.mean(_window()),) * 2
        ),
        "Those are hours. Give seconds.": lambda _: np.divide(_window(), 3600),
    },
    evidence=Evidence(
        x="ΔT (s)",
        y="the greatest margin (″)",
        measure=best_margin,
        allowed=(0, MAX_DELTA_T),
        covers=(0, 14000),
        within=3.0,
        mistakes={
            "You have added ΔT to the date. UT is TT less ΔT.": lambda x: best_margin(-x),
            "Your Earth is a sphere. Flatten it.": lambda x: best_margin(x, flattening=0),
            **{COARSE.format(minutes): _sampled_every(minutes) for minutes in (1, 2, 5, 10)},
        },
    ),
    remark=_describe_window,
)


@cache
def _second_editions_morning() -> Scene:
    """That edition's Moon was this many km from ours, on that morning."""
    return replace(_morning(), moon=_morning().moon + (-22.2, 136.8, 77.9))


also_accept(
    "babylon",
    lambda _: window(_second_editions_morning()),
    lambda delta_t: best_margin(delta_t, _second_editions_morning()),
)


# Exercise 19.9: the lengthening of the day


def _slowing(c: Case, growth: float = 1, shift: float = 1) -> tuple[float, float]:
    """The growth of the day and the shift in ΔT. The keywords reproduce common mistakes."""
    return growth * 2 * c.delta_t * c.day / c.t**2, -shift * c.dn * c.t**2 / (2 * c.w)


derivation(
    "slowing-earth",
    _slowing,
    symbols="delta_t day t dn w",
    cases=[
        {"delta_t": 0.3, "day": 0.7, "t": 11.0, "dn": 0.013, "w": 1.7},
        {"delta_t": 1.9, "day": 0.2, "t": 23.0, "dn": -0.004, "w": 0.6},
    ],
    parts=("growth", "shift"),
    mistakes={
        "Your day was short by the same amount all along. The shortfall shrinks steadily to "
        "nothing, so its mean is half of what it was then.": lambda c: _slowing(c, growth=0.5),
        "Your growth is a fraction of the day in unit time. Multiply by the day.": (
            lambda c: _slowing(c, growth=1 / c.day)
        ),
        "Look at the sign of the shift. A Moon that is further on reaches the Sun at an earlier "
        "TT, while the UT is fixed by Babylon.": lambda c: _slowing(c, shift=-1),
        "An acceleration moves the Moon by half of itself times t².": (
            lambda c: _slowing(c, shift=2)
        ),
        "Your shift is an angle. How long does the Moon take to gain that on the Sun?": (
            lambda c: _slowing(c, shift=c.w)
        ),
    },
    remark="Put in your own ΔT, and you have measured the slowing of the Earth.",
)

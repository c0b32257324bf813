"""The orbits of "fly it": the target, each burn, and the track of the empty focus."""

import numpy as np
from matplotlib.axes import Axes

from course_lib._support.arrays import TURN, Array
from course_lib.gauss import empty_focus
from course_lib.orbit import Elements, frame_tnw
from courseware.chapters.ch04.missions import Burn
from courseware.drawing.impulses import draw_impulse
from courseware.drawing.labels import label
from courseware.drawing.marks import bearing, dot, line, polar
from courseware.drawing.orbits import outline
from courseware.drawing.style import FAINT, FORCE, INK, NEW
from courseware.explorers.motion import handle

GOAL = "#008A63"
PALE_GOAL = "#B5E3D3"

MAGNIFY = 2.5
"""The length of an arrow, in units of a, for a burn of na."""


def focus_of(orbit: Elements) -> Array:
    return empty_focus(orbit).position[:2]


def draw_target(axes: Axes, target: Elements) -> None:
    line(axes, outline(target)[:, :2], PALE_GOAL, 8)
    dot(axes, focus_of(target), colour=PALE_GOAL, size=17)
    axes.lines[-1].set_zorder(2)  # under the track of the empty focus
    label(axes, focus_of(target) + (0.08, 0), "goal", (1, 0), GOAL)


def draw_burn(axes: Axes, orbit: Elements, burn: Burn, number: int) -> None:
    """Draw the body and its impulse. Dragging them sets the sliders of burn ``number``."""
    r, v = burn.orbit_before(orbit).state()
    body = r[:2]
    along_and_across = frame_tnw(r, v)[:2, :2]

    def aim(step: Array) -> dict[str, float]:
        T, N = 100 * along_and_across @ step / MAGNIFY
        return {f"T{number}": T, f"N{number}": N}

    step = MAGNIFY * np.array([burn.tangential, burn.inward]) @ along_and_across
    handle(axes, body, lambda to: {f"place{number}": bearing(to)})
    tail = draw_impulse(axes, body, step, along_and_across[0], aim, NEW)
    corner = tail + MAGNIFY * burn.tangential * along_and_across[0]
    line(axes, [tail, corner], FORCE["T"], 1.6)
    line(axes, [corner, tail + step], FORCE["N"], 1.6)
    dot(axes, body, size=7)
    label(axes, body + polar(0.08, burn.place), f"burn {number}", body, INK, 11.5)


def draw_track(axes: Axes, before: Elements, burn: Burn, after: Elements) -> None:
    """Draw the track of the empty focus during a burn.

    The change of direction rotates it about the body, and the change of speed then moves it
    along the line from the body.
    """
    orbit = burn.orbit_before(before)
    body = orbit.state()[0][:2]
    _, r1, f1 = empty_focus(orbit)
    turn = np.arctan2(burn.inward, orbit.speed + burn.tangential)
    arc = body - polar(r1, orbit.argp + f1 + np.linspace(0, 2 * turn, 41))
    line(axes, [arc[0], body, arc[-1]], FAINT, 1)
    line(axes, arc, FORCE["N"], 2.6)
    line(axes, [arc[-1], focus_of(after)], FORCE["T"], 2.6)


def spacecraft_position(fraction: float, coast: Elements, second: Burn, final: Elements) -> Array:
    """The position after this fraction of the flight: from burn to burn, and then once round."""
    between = (second.orbit_before(coast).mean_anomaly - coast.mean_anomaly) % TURN
    coasting = between / coast.mean_motion
    time = fraction * (coasting + final.period)
    now = coast.after(time) if time < coasting else final.after(time - coasting)
    return now.state()[0][:2]

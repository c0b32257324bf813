"""The explorers of chapter 03."""

from collections.abc import Callable

from matplotlib.figure import Figure

from courseware.drawing.impulses import ANOMALY, ECCENTRICITY, in_plane
from courseware.explorers.controls import Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play


@explorer(
    "push-along",
    f=ANOMALY,
    dv=Slider("push", "% of na", -20, 20, 0.5, 5),
    e=ECCENTRICITY,
    play=Play("f", eccentricity="e"),
    visits=[
        {"f": [0, 120, 180, 240]},
        {"dv": [15, 20]},
        {"e": 0.85, "f": 0, "dv": [5, 10, 13.5, 14]},
    ],
)
def push_along(sheet: Figure) -> Callable[..., None]:
    """Explorer: an impulse along the path, the ellipses before and after it, a close-up of the
    empty focus moving away from the body, and predicted beside actual changes of a, e and ω."""
    return in_plane(sheet, "T")

"""The explorers of chapter 14."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from course_lib.dates import calendar_date, julian_date
from course_lib.moon import working
from courseware.drawing.labels import caption
from courseware.drawing.marks import line
from courseware.drawing.style import FORCE
from courseware.explorers.controls import Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play

GROUPS = {
    "solar terms": "solar_{}_arcsec",
    "additive terms of $L$": "additive_L_arcsec",
    "nutation": "nutation_{}_arcsec",
    "planetary terms": "planetary_{}_arcsec",
    "aberration": "aberration_{}_arcsec",
    "small figure terms": "figure_{}_arcsec",
}


@explorer(
    "groups-of-terms",
    (10, 4.4),
    year=Slider("year", "", 1900, 2100, 1, 1974),
    day=Slider("day of the year", "", 1, 365, 0.25, 8.5),
    play=Play("day", seconds=60),
    visits=[{"year": [1978, 1983, 1988]}],
)
def groups_of_terms(sheet: Figure) -> Callable[..., None]:
    """Explorer: what each group of terms adds to the Moon's longitude and latitude on a chosen
    date, as bars on a logarithmic scale."""
    panels = dict(zip(("longitude", "latitude"), sheet.subplots(1, 2, sharey=True), strict=True))
    for name, axes in panels.items():
        axes.set(xscale="log", xlim=(1e-3, 1e8), ylim=(len(GROUPS) - 0.5, -1.5), title=name)
        axes.set(xticks=(1e-2, 1, 1e2, 1e4), xlabel="size (″); amber adds, blue subtracts")
        axes.set_yticks(range(len(GROUPS)), list(GROUPS))

    def draw(year: float, day: float) -> None:
        jd = float(julian_date(f"{year:.0f} January 0")) + day
        steps = working(jd, "j2")
        for name, axes in panels.items():
            for k, key in enumerate(GROUPS.values()):
                value = (
                    steps.get(key.format(name), 0.0) if "{}" in key or name == "longitude" else 0.0
                )
                if np.abs(value) > 1e-3:
                    line(axes, [(1e-3, k), (abs(value), k)], FORCE["R" if value > 0 else "N"], 12)
                text = f"{value:z.3f}″".replace("-", "−") if value else "none"
                caption(
                    axes,
                    (1, 1 - (k + 1.5) / (len(GROUPS) + 1)),
                    text,
                    "right",
                    size=11,
                    digits=True,
                )
        caption(panels["longitude"], (0.02, 0.93), f"{calendar_date(jd)[:16]} TT", digits=True)

    return draw

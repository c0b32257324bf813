"""The score of "fly it": a verdict, the errors of the orbit, and the cost of the burns."""

from matplotlib.axes import Axes

from courseware.chapters.ch04.chart import GOAL, PALE_GOAL
from courseware.chapters.ch04.missions import COST_MARGIN, TOLERANCE, Burn, Miss, Mission
from courseware.drawing.labels import caption
from courseware.drawing.marks import shade
from courseware.drawing.style import FAINT, GREY, INK, NEW

MAX_ERROR = 1.25
MAX_COST = 40
"""The limits of the two scales. A longer bar is cut off, but its label gives the true value."""


class Scoreboard:
    def __init__(self, banner: Axes, errors: Axes, costs: Axes) -> None:
        self._banner = banner
        self._errors = errors
        self._costs = costs
        banner.set(xlim=(0, 1), ylim=(0, 1))
        banner.set_axis_off()
        _name_bars(
            errors, ["empty focus", "string, $2a$"], MAX_ERROR, "off by (units of the first $a$)"
        )
        _name_bars(costs, ["yours", "least in 1 burn", "least in 2"], MAX_COST, "cost (% of $na$)")
        errors.axvspan(0, TOLERANCE, color=PALE_GOAL, linewidth=0)

    def fill(self, mission: Mission, miss: Miss, first: Burn, second: Burn) -> None:
        for row, error in enumerate([miss.focus, abs(miss.major_axis)]):
            colour = GOAL if error <= TOLERANCE else NEW
            _bar(self._errors, row, error, f"{error:.3f}", colour)

        cost = first.cost + second.cost
        _bar(self._costs, 0, 100 * cost, f"{100 * cost:.1f}", GOAL if miss.arrived else NEW)
        for row, least in ((1, mission.one_burn_cost), (2, mission.two_burn_cost)):
            if least is None:
                _bar(self._costs, row, 0, "impossible", GREY)
            else:
                _bar(self._costs, row, 100 * least, f"{100 * least:.1f}", GREY)

        headline = "Arrived!" if miss.arrived else "Not there yet"
        advice = _praise(mission, first, second) if miss.arrived else _hint(miss)
        background = PALE_GOAL if miss.arrived else FAINT
        shade(
            self._banner, [(0, 0), (1, 0), (1, 1), (0, 1)], background, 0.6 if miss.arrived else 0.2
        )
        caption(self._banner, (0.5, 0.68), headline, "center", GOAL if miss.arrived else INK, 17)
        caption(self._banner, (0.5, 0.26), advice, "center", INK, 11.5)


def _hint(miss: Miss) -> str:
    if miss.focus > TOLERANCE:
        return "Take the empty focus to its goal."
    fault = "long" if miss.major_axis > 0 else "short"
    return f"The string is too {fault}: move a burn."


def _praise(mission: Mission, first: Burn, second: Burn) -> str:
    cost = first.cost + second.cost
    if cost <= COST_MARGIN * mission.two_burn_cost:
        return "And as cheaply as can be."
    one_burn = min(first.cost, second.cost) == 0
    if one_burn and mission.one_burn_cost and cost <= COST_MARGIN * mission.one_burn_cost:
        return "The best single burn. Now try two."
    return "Now get there for less."


def _name_bars(axes: Axes, names: list[str], longest: float, scale: str) -> None:
    axes.set(xlim=(0, longest), ylim=(len(names) - 0.5, -0.5), xlabel=scale)
    axes.set_yticks(range(len(names)), names)
    axes.tick_params(axis="y", length=0)


def _bar(axes: Axes, row: int, value: float, reading: str, colour: str) -> None:
    """Draw a bar, with its label after its end but always inside the axes."""
    top, bottom = row - 0.3, row + 0.3
    shade(axes, [(0, top), (value, top), (value, bottom), (0, bottom)], colour, 0.45)
    end, height = axes.transLimits.transform((value, row))
    rightmost = 1 - 0.06 * len(reading)
    caption(axes, (min(end + 0.03, rightmost), height), reading, digits=True)

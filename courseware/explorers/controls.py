"""The kinds of control that an explorer can have."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import ipywidgets

from course_lib._support import validation


@dataclass(frozen=True)
class Slider:
    """A control that sets a number.

    Parameters
    ----------
    label : str
        The text beside the slider.
    unit : str
        The unit shown, or "" for none. If it is "°", ``draw`` receives the value in radians.
    low, high, step, start : float
        The range, the step and the starting value, in that unit.
    """

    label: str
    unit: str
    low: float
    high: float
    step: float
    start: float

    def __post_init__(self) -> None:
        for name in ("low", "high", "step", "start"):
            validation.number(f"the slider's {name}", getattr(self, name))
        if not (self.low <= self.start <= self.high and 0 < self.step <= self.high - self.low):
            raise ValueError(
                f"the slider {self.label!r} runs from {self.low} to {self.high} by {self.step}, "
                f"and starts at {self.start}; give low ≤ start ≤ high, and a step that fits between"
            )

    def widget(self) -> ipywidgets.Widget:
        label = f"{self.label} ({self.unit})" if self.unit else self.label
        decimals = len(f"{self.step:.12f}".rstrip("0").split(".")[1])
        return ipywidgets.FloatSlider(
            value=self.start,
            min=self.low,
            max=self.high,
            step=self.step,
            description=label,
            tooltip=label,
            readout_format=f".{decimals}f",
        )

    def convert(self, value: float) -> float:
        """The value that ``draw`` receives when the slider shows this one."""
        return math.radians(value) if self.unit == "°" else value

    def showing(self, setting: float) -> float:
        """The inverse of ``convert``, rounded to a step. A slider of 360° wraps round."""
        if self.unit != "°":
            return self.nearest(setting)
        degrees = math.degrees(setting)
        if self.high - self.low + self.step >= 360:
            degrees = self.low + (degrees - self.low) % 360
        return self.nearest(degrees)

    def nearest(self, value: float) -> float:
        """The nearest value that the slider can take."""
        steps = round((value - self.low) / self.step)
        return min(max(round(self.low + steps * self.step, 12), self.low), self.high)

    def can_show(self, value: Any) -> bool:
        is_number = isinstance(value, int | float)
        return is_number and (value == self.start or math.isclose(value, self.nearest(value)))


@dataclass(frozen=True)
class Choice:
    """A drop-down list. ``draw`` receives the name of the chosen option.

    Parameters
    ----------
    label : str
        The text beside the list.
    options : sequence of str
        The names of the options. The first is chosen at the start.
    """

    label: str
    options: Sequence[str]

    def __post_init__(self) -> None:
        if isinstance(self.options, str) or len(self.options) == 0:
            raise ValueError(
                f'options is {self.options!r}; give a list of names, as in ["Earth", "Mars"]'
            )

    @property
    def start(self) -> str:
        return next(iter(self.options))

    def widget(self) -> ipywidgets.Widget:
        return ipywidgets.Dropdown(options=list(self.options), description=self.label)

    def convert(self, value: str) -> str:
        return value

    def can_show(self, value: Any) -> bool:
        return value in self.options


@dataclass(frozen=True)
class Toggle:
    """A check box. ``draw`` receives True or False.

    Parameters
    ----------
    label : str
        The text beside the box.
    start : bool
        Whether it is ticked at the start.
    """

    label: str
    start: bool = True

    def widget(self) -> ipywidgets.Widget:
        layout = ipywidgets.Layout(width="auto", margin="2px 12px")
        return ipywidgets.Checkbox(self.start, description=self.label, indent=False, layout=layout)

    def convert(self, value: bool) -> bool:
        return value

    def can_show(self, value: Any) -> bool:
        return isinstance(value, bool)


Control = Slider | Choice | Toggle

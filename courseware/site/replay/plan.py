"""Choosing the settings at which an explorer is recorded, from the controls that it declares.

A sweep moves one control and holds the others fixed. A track is a sweep of the slider that Play
moves. A visit is a setting that the chapter asks for. A stop is a recorded value of a slider.
"""

import itertools
import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from courseware.explorers.controls import Choice, Control, Slider
from courseware.explorers.motion import Values
from courseware.explorers.painter import ExplorerDefinition

ROUND_DEGREES = (1, 2, 5, 10, 15, 30, 45, 90, 180)
ROUND_DIGITS = (1, 2, 2.5, 5)

ROUND_STOPS_OF_A_TRACK = 9
"""A track has about this many round values, as well as those that are evenly spaced in time."""

USUAL_SECONDS = 6
MAX_STRETCH = 3.5
"""A longer animation gets more frames in proportion, up to this factor."""

SLOWEST_RATE = 1.5
"""Frames per second. If the grid's tracks would be slower than this, the grid has no tracks."""

STOPS_WITHOUT_TRACK = 4
"""A grid without tracks has about this many values of the slider that Play moves."""


@dataclass(frozen=True)
class Budget:
    """Limits on the number of frames. Every visit is recorded, even beyond these limits."""

    sweeps: int
    """Shared by the controls."""
    shortest_sweep: int
    longest_track: int
    shortest_track: int
    visited_tracks: int
    """Shared by the visits."""
    grid_track: int
    total: int
    """The grid gets what is left of this."""
    smallest_grid: int


QUICK = Budget(
    sweeps=100,
    shortest_sweep=19,
    longest_track=72,
    shortest_track=16,
    visited_tracks=180,
    grid_track=20,
    total=400,
    smallest_grid=100,
)
SLOW = Budget(
    sweeps=20,
    shortest_sweep=5,
    longest_track=24,
    shortest_track=8,
    visited_tracks=32,
    grid_track=8,
    total=48,
    smallest_grid=8,
)


def budget(design: ExplorerDefinition) -> Budget:
    if design.slow:
        return SLOW
    seconds = design.play.seconds if design.play else 0
    stretch = min(max(seconds / USUAL_SECONDS, 1), MAX_STRETCH)
    return replace(
        QUICK,
        longest_track=round(stretch * QUICK.longest_track),
        visited_tracks=round(stretch * QUICK.visited_tracks),
    )


def visits(design: ExplorerDefinition) -> list[Values]:
    """Every setting that the chapter asks for, in full. Lists in a visit make a grid."""
    found: list[Values] = []
    for visit in design.visits:
        lists = {key: given if isinstance(given, list) else [given] for key, given in visit.items()}
        found += _combinations(design, lists)
    return _distinct(found)


def essentials(design: ExplorerDefinition) -> list[Values]:
    """The start, which is first; each control's sweep from it; the visits; and their tracks."""
    allowed = budget(design)
    found = [design.start, *_track(design, design.start, allowed.longest_track)]
    visited = visits(design)
    for name in design.controls:
        if name != _played(design):
            mentioned = [visit[name] for visit in visited]
            found += _combinations(design, {name: [*_sweep(design, name), *mentioned]})
    tracks = _distinct(_rewound(design, visit) for visit in visited)
    share = allowed.visited_tracks // max(len(tracks), 1)
    length = min(max(share, allowed.shortest_track), allowed.longest_track)
    for visit in visited:
        found.append(visit)
        if _rewound(design, visit) != design.start:
            found += _track(design, visit, length)
    return _distinct(found)


def grid(design: ExplorerDefinition, frames: int, left_out: Collection[str] = ()) -> list[Values]:
    """A grid of settings, with at most about this many frames."""
    points = frames // len(_through_time(design, design.start))
    names = [name for name in design.controls if name != _played(design) and name not in left_out]
    spread = {name: _spread(design.controls[name], _sweep(design, name)) for name in names}
    counts = dict.fromkeys(names, 1)

    def grow(name: str, count: int) -> None:
        if count <= len(spread[name]) and math.prod((counts | {name: count}).values()) <= points:
            counts[name] = count

    sliders = [name for name in names if isinstance(design.controls[name], Slider)]
    for name in names:
        if name not in sliders:
            grow(name, len(spread[name]))
    for count in range(2, points + 1):
        for name in sliders:
            grow(name, count)

    found: list[Values] = []
    for point in _combinations(design, {name: spread[name][: counts[name]] for name in names}):
        found += _through_time(design, point)
    return _distinct(found)


def _through_time(design: ExplorerDefinition, point: Values) -> list[Values]:
    """A point of the grid, at several values of the played slider if there is one."""
    if design.play is None:
        return [point]
    length = budget(design).grid_track
    if length / design.play.seconds >= SLOWEST_RATE:
        return _track(design, point, length)
    slider: Any = design.controls[design.play.control]
    return [
        {**point, design.play.control: stop} for stop in round_stops(slider, STOPS_WITHOUT_TRACK)
    ]


def round_stops(slider: Slider, most: int) -> list[float]:
    """The ends, the start, and round values between: about ``most`` of them, or fewer."""
    span = slider.high - slider.low
    if span / slider.step < most:
        between = [slider.low + k * slider.step for k in range(round(span / slider.step))]
    else:
        stride = next(one for one in _strides(slider) if span / one < most)
        first = math.ceil(slider.low / stride)
        between = [k * stride for k in range(first, math.floor(slider.high / stride) + 1)]
    return sorted({slider.start, *map(slider.nearest, [slider.low, *between, slider.high])})


def _strides(slider: Slider) -> Iterator[float]:
    """Round multiples of the step, from small to large."""
    if slider.unit == "°" and slider.high - slider.low >= 90:
        yield from (degrees for degrees in ROUND_DEGREES if degrees >= slider.step)
    for power in itertools.count(math.floor(math.log10(slider.step))):
        for digits in ROUND_DIGITS:
            steps = digits * 10**power / slider.step
            if steps > ROUND_DIGITS[-1] or math.isclose(steps, round(steps)):
                yield steps * slider.step


def _sweep(design: ExplorerDefinition, name: str) -> list[Any]:
    control = design.controls[name]
    if isinstance(control, Slider):
        allowed = budget(design)
        most = max(allowed.sweeps // len(design.controls), allowed.shortest_sweep)
        return round_stops(control, most)
    return list(control.options) if isinstance(control, Choice) else [False, True]


def _track(design: ExplorerDefinition, through: Values, length: int) -> list[Values]:
    """Settings evenly spaced in time, so that slow and fast parts of an orbit are both smooth."""
    if design.play is None:
        return []
    slider: Any = design.controls[design.play.control]
    timed = (design.play.value(slider, through, k / length) for k in range(length))
    stops = {*map(slider.nearest, timed), *round_stops(slider, ROUND_STOPS_OF_A_TRACK)}
    return [{**through, design.play.control: stop} for stop in sorted(stops)]


def _spread(control: Control, stops: list[Any]) -> list[Any]:
    """The stops in order: first the start, then each as far as possible from those before it."""
    if not isinstance(control, Slider):
        return [control.start, *(stop for stop in stops if stop != control.start)]

    def apart(a: float, b: float) -> float:
        return abs(math.remainder(a - b, 360) if control.unit == "°" else a - b)

    chosen = [control.start]
    while left := [stop for stop in stops if stop not in chosen]:
        chosen.append(max(left, key=lambda stop: min(apart(stop, one) for one in chosen)))
    return chosen


def _played(design: ExplorerDefinition) -> str | None:
    return design.play.control if design.play else None


def _rewound(design: ExplorerDefinition, values: Values) -> Values:
    played = _played(design)
    return {**values, played: design.start[played]} if played else values


def _combinations(design: ExplorerDefinition, lists: Mapping[str, list[Any]]) -> list[Values]:
    """Controls that have no list stay at their start."""
    rows = itertools.product(*lists.values())
    return [design.start | dict(zip(lists, row, strict=True)) for row in rows]


def identity(values: Values) -> tuple[Any, ...]:
    """A key for a setting, rounded so that 0.1 + 0.2 and 0.3 are the same."""
    return tuple(round(one, 12) if isinstance(one, float) else one for one in values.values())


def _distinct(settings: Iterable[Values]) -> list[Values]:
    return list({identity(values): values for values in settings}.values())

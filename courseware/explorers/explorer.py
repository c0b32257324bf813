"""Explorers: figures that are redrawn when a control changes. Register one with ``@explorer``."""

import gc
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from IPython import get_ipython
from IPython.display import display

from courseware.explorers.controls import Control, Slider
from courseware.explorers.figure import require_size
from courseware.explorers.motion import Play, Values
from courseware.explorers.painter import ExplorerDefinition, Scene
from courseware.explorers.widget import Explorer
from courseware.registry import Registry


class ExplorerSpec(ExplorerDefinition):
    """A registered explorer. Calling it builds a new one, which shares no state with any other."""

    def __call__(self) -> Explorer:
        return Explorer(self)


EXPLORERS: Registry[ExplorerSpec] = Registry("explorer", "explorer")
"""Each explorer's name, and what to call to build it."""


def explorer(
    name: str,
    size: tuple[float, float] = (10, 5),
    /,
    *,
    play: str | Play | None = None,
    visits: Sequence[Values] = (),
    slow: bool = False,
    **controls: Control,
) -> Callable[[Scene], Scene]:
    """Return a decorator that registers ``scene(fig)``, for ``explore`` to display.

    ``scene`` draws the fixed parts on an empty matplotlib figure, and returns a function ``draw``.
    The docstring of ``scene`` is the picture's alternative text.

    ``draw`` takes the value of each control by its keyword, and adds the moving parts to the axes.
    It may set their limits and labels, if it does so every time. If a setting has no answer it
    raises ValueError, whose message appears in the picture.

    Parameters
    ----------
    name : str
        The name that is given to ``explore``.
    size : (float, float)
        The width and height, in inches.
    play : str or Play, optional
        The keyword of the slider that the Play button moves, usually a time or a phase.
    visits : sequence of dict
        The settings that the chapter asks the reader to try, which the web site must include. Each
        gives a value, or a list of values, for the controls that are not at their starting values.
    slow : bool
        If true, sliders act only when they are released, except for the one that Play moves.
    **controls : Slider, Choice or Toggle
        The controls, each under the keyword by which ``draw`` receives it.
    """
    EXPLORERS.require_free(name)
    require_size(size)
    for key, control in controls.items():
        if not isinstance(control, Control):
            raise ValueError(
                f"the control {key} is {control!r}; give a Slider, a Choice or a Toggle. "
                "The picture's size comes after the name, with no keyword"
            )
    played = Play(play) if isinstance(play, str) else play
    if played is not None and not isinstance(controls.get(getattr(played, "control", "")), Slider):
        raise ValueError(f"play is {play!r}; give the keyword of one of the sliders")
    for visit in visits:
        _require_reachable(visit, controls)

    def register(scene: Scene) -> Scene:
        EXPLORERS.add(name, ExplorerSpec(scene, controls, size, played, tuple(visits), slow))
        return scene

    return register


def _require_reachable(visit: Values, controls: dict[str, Control]) -> None:
    for key, given in visit.items():
        for value in given if isinstance(given, list) else [given]:
            if key not in controls or not controls[key].can_show(value):
                raise ValueError(
                    f"visits has {key} = {value!r}, which no control can be set to; "
                    "give the keyword of a control, and a value that it can take"
                )


class _Shown(NamedTuple):
    """An explorer on the page. ``cell`` and ``run`` are None if the front end gives no ids."""

    name: str
    cell: str | None
    run: str | None
    explorer: Explorer


_shown: list[_Shown] = []


def explore(name: str) -> None:
    """Display an explorer, and close any that this cell displayed when it last ran.

    Parameters
    ----------
    name : str
        The explorer's name. ``EXPLORERS`` lists them.
    """
    spec = EXPLORERS.named(name)
    request: Any = getattr(get_ipython(), "parent_header", None) or {}
    cell = request.get("metadata", {}).get("cellId")
    run = request.get("msg_id")
    if _close_earlier(name, cell, run):
        gc.collect()  # A figure has reference cycles, so its memory is not freed at once.
    _shown.append(_Shown(name, cell, run, spec()))
    display(_shown[-1].explorer)


def _close_earlier(name: str, cell: str | None, run: str | None) -> int:
    """Close the explorers from the cell's last run, and return how many there were.

    If the front end does not identify cells, close those of the same name instead.
    """
    if cell:
        earlier = [old for old in _shown if old.cell == cell and old.run != run]
    else:
        earlier = [old for old in _shown if old.cell is None and old.name == name]
    for old in earlier:
        old.explorer.close()
        _shown.remove(old)
    return len(earlier)

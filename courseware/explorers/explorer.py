"""Explorers: a figure that follows its controls. Register one with ``@explorer``."""

import gc
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from IPython import get_ipython
from IPython.display import display

from courseware.explorers.controls import Control, Slider
from courseware.explorers.figure import require_size
from courseware.explorers.motion import Play, Values
from courseware.explorers.painter import Design, Scene
from courseware.explorers.widget import Explorer
from courseware.registry import Registry


class ExplorerSpec(Design):
    """Calling it builds a new explorer, which shares no state with any other."""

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
    """A decorator that registers ``scene(sheet)``, for ``explore`` to display.

    The scene draws what is fixed on an empty matplotlib figure, of ``size`` in inches, and returns
    ``draw``, which takes the value of each control by its keyword. The docstring is the alternative
    text.

    ``draw`` adds artists to the scene's axes. It may set their limits and labels, if it does so
    every time. If a setting has no answer it raises ValueError, whose text appears in the picture.

    ``play`` names the slider that is a time or a phase. ``visits`` lists the settings that the
    chapter asks the reader to try, so that the web site has them: each gives a value, or a list of
    values, for the controls that are not at their start. The sliders of a ``slow`` explorer, but
    for the one that is played, act only when they are let go.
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
                raise ValueError(f"visits has {key} = {value!r}, which no control can be set to")


class _Shown(NamedTuple):
    """An explorer on the page. ``cell`` and ``run`` are None if the front end does not say."""

    name: str
    cell: str | None
    run: str | None
    explorer: Explorer


_shown: list[_Shown] = []


def explore(name: str) -> None:
    """Display the named explorer. Whichever this cell displayed before is closed."""
    blueprint = EXPLORERS.named(name)
    request: Any = getattr(get_ipython(), "parent_header", None) or {}
    cell = request.get("metadata", {}).get("cellId")
    run = request.get("msg_id")
    if _close_earlier(name, cell, run):
        gc.collect()  # A figure refers to itself, and would keep its pixels until Python looked.
    _shown.append(_Shown(name, cell, run, blueprint()))
    display(_shown[-1].explorer)


def _close_earlier(name: str, cell: str | None, run: str | None) -> int:
    """Those of the cell's last run or, if cells cannot be told apart, those of the same name."""
    if cell:
        earlier = [old for old in _shown if old.cell == cell and old.run != run]
    else:
        earlier = [old for old in _shown if old.cell is None and old.name == name]
    for old in earlier:
        old.explorer.close()
        _shown.remove(old)
    return len(earlier)

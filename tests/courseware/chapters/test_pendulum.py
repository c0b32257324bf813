"""The pendulum explorer of chapter 11 draws the motion that it describes."""

import io

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

from courseware import EXPLORERS
from courseware.chapters.ch11 import panels
from courseware.drawing.marks import bearing
from courseware.drawing.style import NEW
from courseware.explorers.motion import Handle
from courseware.explorers.painter import Painter


@pytest.mark.slow
@pytest.mark.parametrize("release", [-180, -55, 30, 180])
def test_a_satellite_released_at_rest_has_its_libration_drawn(release):
    explorer = EXPLORERS["pendulum"]()
    explorer.controls["release"].value = release
    for i in (0, 10, 20, 33):
        explorer.controls["i"].value = i
        picture = np.asarray(Image.open(io.BytesIO(explorer.image.value)).convert("RGB")) / 255
        purple = abs(picture - to_rgb(NEW)).max(axis=-1) < 0.1
        assert purple.any(axis=0).mean() > 0.15, i


def handles(painter):
    """The handles in the polar view, the potential, the phase portrait and the time history."""
    found = {one.axes.get_title(): one for one in painter.moving if isinstance(one, Handle)}
    return found[""], found["potential"], found["phase portrait"], found[" "]


each_setting = pytest.mark.parametrize(
    "setting", [{}, {"release": 160, "time": 4}, {"release": 170, "drift": 0.5, "time": 7}]
)


@each_setting
def test_the_four_views_show_one_satellite(setting, monkeypatch):
    drawn = []
    monkeypatch.setattr(panels, "draw_satellite", lambda axes, point: drawn.append(point))
    painter = Painter(EXPLORERS["pendulum"], 1)
    values = painter.design.start | setting
    painter.compose(values)
    polar_view, potential_view, portrait, graph = drawn[-4:]
    assert potential_view[0] == portrait[0] == graph[1]
    assert np.degrees(bearing(polar_view)) % 360 == pytest.approx(potential_view[0] % 360)
    assert graph[0] == pytest.approx(values["time"])
    assert (np.hypot(*polar_view) > 1) == (portrait[1] < 0), "a higher satellite drifts west"


@each_setting
def test_a_handle_that_is_not_moved_changes_no_control(setting):
    painter = Painter(EXPLORERS["pendulum"], 1)
    values = painter.design.start | setting
    painter.compose(values)
    for one in handles(painter):
        moved = one.move(one.point)
        assert moved == pytest.approx({key: values[key] for key in moved})


def test_the_satellite_is_released_where_it_is_dragged():
    painter = Painter(EXPLORERS["pendulum"], 1)
    painter.compose(painter.design.start)
    polar_view, potential_view, portrait, graph = handles(painter)
    assert polar_view.move(np.array([0, 1.1])) == {"release": 90}
    assert potential_view.move(np.array([-190, 0])) == {"release": 170}
    assert portrait.move(np.array([30, 0.2])) == {"release": 30, "drift": 0.2}
    assert graph.move(np.array([5, 0])) == {"time": 5}

"""The coasts, and the colours of a map against its scale."""

import numpy as np
import pytest
from matplotlib import pyplot

from courseware import coasts, observations
from courseware.drawing.maps import colour_scale, paint
from courseware.drawing.style import new_figure

CAPES = {
    "Agulhas": (20.0, -34.8),
    "Comorin": (77.5, 8.1),
    "York": (142.5, -10.7),
    "Farewell": (-43.9, 59.8),
    "Horn": (-67.3, -56.0),
}


@pytest.fixture
def axes():
    return new_figure((6, 3), 100).subplots()


@pytest.mark.parametrize("cape", CAPES)
@pytest.mark.parametrize("turns", [-1, 0, 1])
def test_a_cape_is_on_the_coast(axes, cape, turns):
    east, north = CAPES[cape]
    x, y = coasts(axes).get_data()
    assert np.nanmin(np.hypot(x - east - 360 * turns, y - north)) < 1


def test_no_line_segment_crosses_the_map():
    assert np.nanmax(abs(np.diff(observations("coasts")["longitude_deg"]))) < 15


def test_empty_axes_show_the_world_and_others_keep_their_view(axes):
    pyplot.switch_backend("agg")
    pyplot.figure()
    assert coasts(color="red", lw=2).axes.axis() == (-180, 180, -90, 90)
    pyplot.close()

    axes.plot([170, 200], [-20, 10])
    view = axes.axis()
    coasts(axes)
    axes.autoscale_view()
    assert axes.axis() == view


def test_unsuitable_axes_are_refused():
    sheet = new_figure((6, 3), 100)
    with pytest.raises(ValueError, match="one matplotlib Axes"):
        coasts(sheet.subplots(2))
    with pytest.raises(ValueError, match="plain ones"):
        coasts(sheet.add_subplot(projection="mollweide"))


@pytest.mark.parametrize("upright", [True, False])
def test_the_scale_has_the_colours_of_the_map(upright):
    sheet = new_figure((8, 4), 100)
    world, scale = sheet.subplots(1, 2)
    paint(world, np.tile(np.linspace(-90, 90, 181)[:, None], 5), 100)
    colour_scale(scale, 100, "latitude", upright)
    sheet.canvas.draw()
    pixels = np.asarray(sheet.canvas.buffer_rgba())[::-1]

    def colour(axes, point):
        x, y = axes.transData.transform(point).astype(int)
        return tuple(pixels[y, x])

    values = (-80, -30, 0, 10, 70)
    on_map = [colour(world, (0, value)) for value in values]
    assert on_map == [colour(scale, (0.5, value) if upright else (value, 0.5)) for value in values]
    assert len(set(on_map)) == len(values)

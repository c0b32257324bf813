"""Play, dragging, rescaling and closing, in the kernel. test_browser.py tests the browser."""

import gc
import weakref

import numpy as np
import pytest
from ipywidgets.widgets.widget import _instances as open_widgets

from courseware import EXPLORERS, Play, Slider, explore, explorer
from courseware.drawing.marks import round_limit
from courseware.drawing.style import styled
from courseware.explorers import explorer as module
from courseware.explorers.motion import Handle
from courseware.explorers.painter import ExplorerDefinition, Painter


def test_a_played_body_sweeps_equal_areas_in_equal_times():
    playing = EXPLORERS["push-along"]()
    playing.controls["e"].value = e = 0.6
    playing._update = lambda *_: None  # Only the slider matters here.
    angles = [playing.controls["f"].value]
    for _ in range(6):
        for _ in range(100):  # Each is less than the slider's step at apocentre.
            playing._advance(EXPLORERS["push-along"].play.seconds / 600)
        angles.append(playing.controls["f"].value)
    angles = np.radians(angles[0] + np.r_[0, np.cumsum(np.diff(angles) % 360)])
    for first, last in zip(angles, angles[1:], strict=False):
        f = np.linspace(first, last, 2000)
        area = np.trapezoid(((1 - e**2) / (1 + e * np.cos(f))) ** 2 / 2, f)
        one_step_at_apocentre = np.radians(2) * (1 + e) ** 2 / 2
        assert area == pytest.approx(np.pi * np.sqrt(1 - e**2) / 6, abs=one_step_at_apocentre)


@pytest.mark.parametrize("name", EXPLORERS)
def test_a_handle_that_is_pressed_and_not_moved_changes_nothing(name):
    design = EXPLORERS[name]
    painter = Painter(design, density=0.5)
    painter.compose(design.start)
    for handle in painter.figure.findobj(Handle):
        for key, setting in handle.move(handle.point).items():
            slider = design.controls[key]
            assert slider.showing(setting) == pytest.approx(slider.start, abs=slider.step), key


def test_an_angle_goes_round_and_any_other_slider_stops_at_its_end():
    assert Slider("f", "°", 0, 360, 2, 0).showing(np.radians(-31.2)) == 328
    assert Slider("ψ", "°", -180, 180, 2, 0).showing(np.radians(200)) == -160
    assert Slider("i", "°", 0, 90, 1, 0).showing(np.radians(-20)) == 0
    assert Slider("e", "", 0.02, 0.85, 0.01, 0.5).showing(0.3049) == 0.3


def test_a_rescaled_axis_is_drawn_as_if_from_scratch():
    def scene(fig):
        axes = fig.subplots()
        axes.set(xlim=(0, 1), ylim=(0, 500))

        def draw(size):
            axes.set(ylim=(0, round_limit(size)), ylabel="km" if size > 9 else "m")
            axes.plot([0, 1], [0, size])

        return draw

    painter = Painter(
        ExplorerDefinition(scene, {"size": Slider("size", "", 1, 500, 1, 400)}, (4, 3))
    )
    for size in (400, 3, 18, 90, 1, 150, 3, 400):
        painter.paint({"size": size})
        painted = np.array(painter.picture())
        with styled():
            painter.figure.canvas.draw()
        assert np.mean(painted != np.array(painter.picture())) < 0.001, size


def test_running_an_explorer_again_leaks_nothing():
    explore("push-along")
    first = weakref.ref(module._shown[-1].explorer.figure)
    widgets = len(open_widgets)
    for _ in range(3):
        explore("push-along")
    gc.collect()
    assert first() is None
    assert len(open_widgets) == widgets


@pytest.mark.parametrize(
    ("declared", "advice"),
    [
        ({"play": "time"}, "one of the sliders"),
        ({"play": Play("e"), "visits": [{"e": 0.55}]}, "e = 0.55"),
        ({"visits": [{"f": [0]}]}, "f = 0"),
    ],
)
def test_a_wrong_declaration_gets_advice(declared, advice):
    with pytest.raises(ValueError, match=advice):
        explorer("mine", e=Slider("e", "", 0, 0.9, 0.1, 0.5), **declared)

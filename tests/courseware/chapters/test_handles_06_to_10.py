"""In chapters 06 to 10, a handle follows the pointer when it is dragged."""

import numpy as np
import pytest

from courseware import EXPLORERS
from courseware.explorers.motion import Handle
from courseware.explorers.painter import Painter


def handles(painter, change):
    painter.compose(painter.design.start | change)
    return [one for one in painter.moving if isinstance(one, Handle)]


@pytest.mark.parametrize(
    ("name", "which", "control", "value"),
    [
        ("gradient-arrows", 0, "f", 200),
        ("gradient-arrows", 1, "f", 310),
        ("bracket-matrix", 0, "f", 340),
        ("bracket-matrix", 1, "argp", 250),
        pytest.param("drifting-elements", 0, "time", 1.25, marks=pytest.mark.slow),
        ("series-in-e", 0, "order", 7),
        ("spectrum", 0, "n", 2),
        ("ground-track", 0, "time", 0.7),
        ("ground-track", 1, "time", 2.5),
    ],
)
def test_dragging_a_handle_to_its_position_at_a_setting_gives_that_setting(
    name, which, control, value
):
    painter = Painter(EXPLORERS[name], 1)
    there = handles(painter, {control: value})[which].point
    moved = handles(painter, {})[which].move(there)
    assert painter.design.controls[control].showing(moved[control]) == pytest.approx(value)


def test_the_perigee_changes_the_initial_ground_track():
    painter = Painter(EXPLORERS["ground-track"], 1)
    before = handles(painter, {})[0].point
    after = handles(painter, {"argp": 90})[0].point
    assert np.hypot(*(after - before)) > 1

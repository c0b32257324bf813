import io
import itertools
import random
import traceback
from pathlib import Path

import numpy as np
import pytest
from book import label_faults
from PIL import Image

from courseware import EXPLORERS, explore
from courseware.explorers.painter import Painter

NO_ANSWER = {
    "bracket-matrix": ({"e": 0}, "no pericentre"),
    "push-along": ({"f": 0, "e": 0.85, "dv": 20}, "unbound"),
    "push-out-of-plane": ({"i": 0}, "no node"),
}
LIBRARY_MESSAGES = ("unbound", "no node", "no pericentre")


def ends(widget):
    if isinstance(widget.value, bool):
        return False, True
    return widget.options if hasattr(widget, "options") else (widget.min, widget.max)


def between(widget):
    """Both ends of an angle may be the same place."""
    return [(2 * widget.min + widget.max) / 3] if hasattr(widget, "min") else []


def is_deliberate(name, settings):
    """Any other ValueError would be a fault in the drawing, disguised as a message."""
    with pytest.raises(ValueError) as refusal:
        Painter(EXPLORERS[name]).draw(**settings)
    last = traceback.extract_tb(refusal.tb)[-1]
    in_a_home = "chapters" in Path(last.filename).parts and last.line.startswith("raise ")
    return in_a_home or any(words in str(refusal.value) for words in LIBRARY_MESSAGES)


def pixels(explorer):
    return np.asarray(Image.open(io.BytesIO(explorer.image.value)))


@pytest.mark.parametrize("name", EXPLORERS)
def test_every_control_changes_the_picture_and_reset_restores_it(name):
    explorer = EXPLORERS[name]()
    first = bytes(explorer.image.value)
    assert not explorer.message
    for key, widget in explorer.controls.items():
        seen = {first}
        for value in (*ends(widget), *between(widget)):
            widget.value = value
            seen.add(bytes(explorer.image.value))
            assert not label_faults(explorer.figure), (key, value)
        assert len(seen) > 1, key
        explorer.reset()
        assert bytes(explorer.image.value) == first


@pytest.mark.parametrize("name", EXPLORERS)
def test_the_corners_are_legible(name):
    explorer = EXPLORERS[name]()
    corners = list(itertools.product(*map(ends, explorer.controls.values())))
    some = random.Random(0).sample(corners, min(len(corners), 24))
    for values in sorted({corners[0], *some, corners[-1]}):
        for widget, value in zip(explorer.controls.values(), values, strict=True):
            widget.value = value
        assert not label_faults(explorer.figure), values
        assert not explorer.message or is_deliberate(name, explorer._settings()), explorer.message


@pytest.mark.parametrize("name", NO_ANSWER)
def test_a_setting_with_no_answer_says_why_in_the_picture(name):
    explorer, (setting, cause) = EXPLORERS[name](), NO_ANSWER[name]
    for key, value in setting.items():
        explorer.controls[key].value = value
    assert cause in " ".join(explorer.figure.texts[-1].get_text().split())
    explorer.reset()
    assert not explorer.figure.texts


def test_the_image_is_the_figure():
    explorer = EXPLORERS["push-along"]()
    explorer.controls["f"].value = 200
    blitted = np.array(explorer.figure.canvas.buffer_rgba())[..., :3]
    assert np.mean(abs(pixels(explorer).astype(int) - blitted)) < 0.5  # of 255, lost by JPEG
    explorer.figure.canvas.draw()
    redrawn = np.asarray(explorer.figure.canvas.buffer_rgba())[..., :3]
    assert np.mean(blitted != redrawn) < 0.005


def test_explorers_share_no_state():
    one, other = EXPLORERS["push-along"](), EXPLORERS["push-along"]()
    before = pixels(other)
    one.controls["dv"].value = -10
    assert np.array_equal(pixels(other), before)
    assert not np.array_equal(pixels(one), before)


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(ValueError, match="push-along"):
        explore("push")

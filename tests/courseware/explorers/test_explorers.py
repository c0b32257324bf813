"""Every explorer responds to its controls, and stays legible at their extremes."""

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
    """A value inside the range, since the two ends of an angle may give the same picture."""
    return [(2 * widget.min + widget.max) / 3] if hasattr(widget, "min") else []


def is_deliberate(error):
    """Any other ValueError would be a bug in the drawing code, shown as if it were a message."""
    last = traceback.extract_tb(error.__traceback__)[-1]
    in_a_chapter = "chapters" in Path(last.filename).parts and last.line.startswith("raise ")
    return in_a_chapter or any(words in str(error) for words in LIBRARY_MESSAGES)


def pixels(explorer):
    return np.asarray(Image.open(io.BytesIO(explorer.image.value)))


@pytest.fixture(scope="module", params=EXPLORERS)
def built_once(request):
    explorer = EXPLORERS[request.param]()
    yield explorer
    explorer.close()


@pytest.fixture
def explorer(built_once):
    """Each explorer in turn, at its starting values."""
    built_once.reset()
    return built_once


def test_every_control_changes_the_picture_and_reset_restores_it(explorer):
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


def test_the_corners_are_legible(explorer, monkeypatch):
    """A corner has every control at one of its ends. This paints them without making JPEGs."""
    painter, draw, errors = explorer._painter, explorer._painter.draw, []

    def recording_draw(**settings):
        try:
            draw(**settings)
        except ValueError as error:
            errors.append(error)
            raise

    monkeypatch.setattr(painter, "draw", recording_draw)
    corners = list(itertools.product(*map(ends, explorer.controls.values())))
    some = random.Random(0).sample(corners, min(len(corners), 24))
    chosen = sorted({corners[0], *some, corners[-1]})
    start = explorer._values()
    try:
        for values in on_the_way(tuple(start.values()), chosen):
            painter.paint(dict(zip(start, values, strict=True)))
            if values in chosen:
                assert not label_faults(explorer.figure), values
                assert not painter.message or is_deliberate(errors[-1]), painter.message
    finally:
        painter.paint(start)


def on_the_way(start, stops):
    """Each different setting that is reached by moving one control at a time to each stop."""
    pairs = itertools.pairwise([start, *stops])
    steps = (new[: k + 1] + old[k + 1 :] for old, new in pairs for k in range(len(start)))
    return dict.fromkeys(steps)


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

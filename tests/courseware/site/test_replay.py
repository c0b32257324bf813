"""The plan of settings, what can be recorded, and the fingerprint. The player is in test_book."""

import math
import shutil

import numpy as np
import pytest
from book import ROOT

from courseware import EXPLORERS, Choice, Play, Slider, Toggle
from courseware.explorers.painter import ExplorerDefinition
from courseware.site.replay import fingerprint, plan, recording

X = Slider("x", "", 0, 1, 0.01, 0.37)
ANGLE = Slider("f", "°", 0, 360, 1, 70)


def design(draw=None, controls=None, **options):
    def scene(sheet):
        axes = sheet.subplots()
        return lambda **settings: draw(axes, **settings)

    return ExplorerDefinition(scene, controls or {"x": X}, (3, 2), **options)


def values_of(settings, name, **held):
    return sorted({one[name] for one in settings if held.items() <= one.items()})


def test_stops_are_round_and_include_the_ends_and_the_start():
    assert plan.round_stops(X, 6) == [0, 0.2, 0.37, 0.4, 0.6, 0.8, 1]
    assert plan.round_stops(ANGLE, 5) == [0, 70, 90, 180, 270, 360]
    assert plan.round_stops(Slider("n", "", 1, 4, 1, 2), 19) == [1, 2, 3, 4]


def test_lists_in_a_visit_make_a_grid_and_each_point_can_be_played():
    controls = {"f": ANGLE, "x": X, "on": Toggle("on")}
    visit = {"x": [0.11, 0.93], "on": [True, False], "f": 13}
    found = plan.essentials(design(None, controls, play=Play("f"), visits=[visit]))
    assert found[0] == {"f": 70, "x": 0.37, "on": True}
    for x in visit["x"]:
        for on in visit["on"]:
            assert 13 in values_of(found, "f", x=x, on=on)
            assert len(values_of(found, "f", x=x, on=on)) > 30


def test_a_track_is_finest_where_the_body_is_slowest():
    played = design(None, {"f": ANGLE}, play=Play("f", eccentricity=0.7))
    f = np.array(values_of(plan.essentials(played), "f"))
    assert np.sum(abs(f - 180) < 45) > 4 * np.sum(abs(f - 180) > 135)


def test_a_longer_play_has_more_frames():
    time = {"t": Slider("t", "days", 0, 365, 0.25, 0)}
    short, long = (plan.essentials(design(None, time, play=Play("t", s))) for s in (6, 18))
    assert len(long) > 2.5 * len(short)


@pytest.mark.parametrize("play", [None, Play("x0"), Play("x0", seconds=60)])
def test_many_controls_keep_within_the_budget(play):
    controls = {f"x{k}": X for k in range(5)} | {f"on{k}": Toggle("on") for k in range(9)}
    controls["which"] = Choice("which", list("abc"))
    many = design(None, controls, play=play)
    assert 100 < len(plan.grid(many, 300)) <= 300
    assert len(plan.essentials(many)) < 400


def test_a_slow_explorer_has_few_frames():
    slow = design(lambda axes, **_: None, {"x": X, "y": X, "z": X}, slow=True)
    assert 15 < len(recording.record(slow)["frames"]) < 60


@pytest.mark.parametrize("name", EXPLORERS.defined_in)
def test_every_planned_setting_is_one_that_the_notebook_can_show(name):
    one = EXPLORERS[name]
    for values in [*plan.essentials(one), *plan.grid(one, 200)]:
        assert list(values) == list(one.controls)
        for key, control in one.controls.items():
            assert control.can_show(values[key]) or values[key] == control.high


@pytest.mark.parametrize(
    ("draw", "named"),
    [
        (lambda axes, x: axes.text(0.5, 0.5, "words"), "ordinary text.*words"),
        (lambda axes, x: axes.fill([0, 1, 1], [0, 0, 1], hatch="/"), "hatching.*Polygon"),
        (lambda axes, x: axes.pcolormesh(np.eye(2), shading="gouraud"), "smooth shading"),
    ],
)
def test_what_cannot_be_recorded_is_named(draw, named):
    with pytest.raises(ValueError, match=f"{named}.*use only lines"):
        recording.record(design(draw))


def test_a_script_holds_refusals_and_one_background_for_each_range():
    def draw(axes, x):
        axes.set_ylim(0, math.ceil(2 * x + 0.01))
        if x == 1:
            raise ValueError("too far")
        axes.plot([0, 1], [0, x])

    contents = recording.record(design(draw, slow=True))
    contents = recording.unpacked(recording.script("name", contents))
    assert len(contents["backgrounds"]) == 3
    refused = [frame for frame in contents["frames"] if "message" in frame]
    assert [(frame["values"], frame["message"]) for frame in refused] == [([1], "Too far")]


def test_the_fingerprint_follows_what_can_change_the_frames(tmp_path, monkeypatch):
    package = shutil.copytree(ROOT / "courseware", tmp_path / "courseware")
    shutil.copytree(ROOT / "course_lib", tmp_path / "course_lib")
    (tmp_path / "data").mkdir()
    chapters = package / "chapters"
    for name, path in {
        "PACKAGE": package,
        "located": tmp_path.joinpath,
        "CHAPTERS": chapters,
    }.items():
        monkeypatch.setattr(fingerprint, name, path)

    def changes(path, text="# more\n"):
        before = fingerprint.fingerprints(["push-along"])
        with path.open("a", encoding="utf-8") as file:
            file.write(text)
        return fingerprint.fingerprints(["push-along"]) != before

    assert changes(chapters / "ch03/explorers.py")
    assert changes(tmp_path / "course_lib/orbit/elements.py")
    assert changes(package / "site/replay/plan.py")
    assert changes(tmp_path / "data/solar.toml")
    assert not changes(package / "site/pages.py")
    assert not changes(chapters / "ch42.py")
    assert changes(chapters / "ch03/explorers.py", "from courseware.chapters import ch42\n")
    assert changes(chapters / "ch42.py")
    before = fingerprint.fingerprints(["push-along"])
    monkeypatch.setattr(fingerprint, "version", lambda _: "99")
    assert fingerprint.fingerprints(["push-along"]) != before

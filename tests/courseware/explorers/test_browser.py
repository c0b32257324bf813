"""Start JupyterLab with `workbook open`, and use it in Chromium."""

import contextlib
import copy
import json
import os
import re
import subprocess
import sys
import time
import urllib.error
import urllib.request
from pathlib import Path

import nbformat
import numpy as np
import pytest
from hosting import hosts
from nbformat.sign import NotebookNotary
from playwright.sync_api import expect

from courseware import EXPLORERS
from courseware.cli.server_extension import WIDGET_VIEW
from courseware.explorers.motion import Handle

ANSWER = 'check("period", lambda a, mu: 2 * np.pi * (a**3 / mu) ** 0.5)'


@pytest.fixture(scope="module")
def server(chromium, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    folders = ("RUNTIME", "CONFIG", "DATA")
    environment = os.environ | {f"JUPYTER_{name}_DIR": str(folder / name) for name in folders}
    offline = ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    command = ["-m", "courseware.cli", "open", str(folder / "私の work"), "--no-browser", *offline]
    with open(folder / "log", "w") as log:
        process = subprocess.Popen([sys.executable, *command], env=environment, stderr=log)
    try:
        for _ in range(600):
            if "is running at" in (folder / "log").read_text() or process.poll() is not None:
                break
            time.sleep(0.2)
        records = list(folder.glob("RUNTIME/jpserver-*.json"))
        assert records, (folder / "log").read_text()
        yield json.loads(records[0].read_text())
    finally:
        process.terminate()
        process.wait(60)


def test_the_server_is_local_and_wants_its_token(server):
    assert server["hostname"] == "127.0.0.1"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(server["url"] + "api/contents", timeout=60)


@pytest.fixture(scope="module")
def page(chromium, server):
    page = chromium.new_page(viewport={"width": 1400, "height": 12000})
    page.set_default_timeout(120_000)
    expect.set_options(timeout=120_000)
    page.goto(f"{server['url']}?token={server['token']}")
    expect(page.locator(".jp-Notebook h1").first).to_contain_text("Start here")
    expect(page.get_by_text("| Idle")).to_be_visible()
    expect(page.get_by_text("model not found")).to_have_count(0)
    hosts.run_all(page)
    return page


def test_a_slider_changes_the_picture(page):
    picture = page.locator("img.widget-image").first
    before, source = picture.screenshot(), picture.get_attribute("src")

    page.locator(hosts.HANDLE).first.click()
    page.keyboard.press("ArrowRight")
    expect(picture).not_to_have_attribute("src", source)
    assert picture.screenshot() != before
    expect(page.locator(hosts.READOUT).first).to_have_text("15.5")

    page.get_by_role("button", name="Reset").click()
    expect(page.locator(hosts.READOUT).first).to_have_text("15.0")
    expect(page.locator(hosts.ERROR)).to_have_count(0)


def test_the_list_of_progress_follows_an_answer(page):
    expect(page.get_by_text("Passed: 0 of")).to_be_visible()
    expect(hosts.run(page, 'check("period"', ANSWER)).to_contain_text("Correct")
    expect(page.get_by_text("Passed: 1 of")).to_be_visible()


CELLS = [
    "from courseware import *",
    'explore("push-along")',
    """import time
from courseware.explorers.motion import camera

@explorer("mine", wait=Toggle("wait", False), **camera(20, 10))
def mine(fig):
    "An empty space that can be turned."
    axes = fig.add_axes((0, 0, 1, 1))
    turnable(axes)
    return lambda wait, **_: time.sleep(4 if wait else 0)

explore("mine")""",
    """from courseware.explorers.explorer import _shown
print("playing:", [one.explorer._clock.playing for one in _shown])""",
]


LAPTOP = {"width": 1366, "height": 657}  # the page's area on a screen 768 pixels high


class Lab:
    """A notebook of two explorers, in a laptop's window."""

    def __init__(self, chromium, server, name):
        self.server = server
        self.path = Path(server["root_dir"], f"{name}.ipynb")
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, self.path)
        self.page = chromium.new_page(viewport=LAPTOP, has_touch=True)
        self.page.set_default_timeout(120_000)
        expect.set_options(timeout=120_000)
        self.errors = []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.open(self.path.name)
        self.run(0)

    def open(self, name):
        place = f"lab/workspaces/{Path(name).stem}/tree/{name}"
        self.page.goto(f"{self.server['url']}{place}?token={self.server['token']}")
        expect(self.page.get_by_text("| Idle")).to_be_visible()

    def cell(self, number):
        return self.page.locator(f'.jp-Cell[data-windowed-list-index="{number}"]')

    def run(self, number):
        prompt = self.cell(number).locator(".jp-InputPrompt")
        before = prompt.inner_text()
        cell = hosts.run_cell(self.cell(number))
        expect(prompt).not_to_have_text(before)
        return cell

    def explorer(self, number):
        """anywidget may time out on a busy machine, so run the cell again, as a reader would."""
        for _ in range(5):
            box = self.run(number).locator(".explorer")
            expect(box.locator("img")).to_be_visible()
            with contextlib.suppress(AssertionError):
                expect(box.locator("img.explorer-draggable")).to_be_visible(timeout=15_000)
                box.evaluate("box => box.scrollIntoView({block: 'center'})")
                return box
        raise AssertionError("the pointer widget never started")

    def drag(self, box, start, stop, finger=False):
        """Between two places, each given in fractions of the picture from its lower left."""
        self.page.wait_for_timeout(500)  # for the scrolling to end
        frame = box.locator("img").bounding_box()
        path = [
            {"x": frame["x"] + x * frame["width"], "y": frame["y"] + (1 - y) * frame["height"]}
            for x, y in np.linspace(start, stop, 12)
        ]
        if finger:
            device = self.page.context.new_cdp_session(self.page)
            moves = [("touchMove", [point]) for point in path[1:]]
            for kind, points in [("touchStart", path[:1]), *moves, ("touchEnd", [])]:
                device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            return
        self.page.mouse.move(**path[0])
        self.page.mouse.down()
        for point in path[1:]:
            self.page.mouse.move(**point)
        self.page.mouse.up()


@pytest.fixture(scope="module")
def lab(chromium, server):
    lab = Lab(chromium, server, "moving")
    yield lab
    assert lab.errors == []


def settled(readout):
    """Its text, once that has stopped changing."""
    for _ in range(30):
        before = readout.inner_text()
        time.sleep(1.5)
        if readout.inner_text() == before:
            return before
    raise AssertionError("the readout never stopped changing")


def test_play_advances_and_stops(lab):
    box = lab.explorer(1)
    angle = box.locator(hosts.READOUT).first
    button = box.locator(".widget-play button").first
    button.click()
    for _ in range(3):
        expect(angle).not_to_have_text(angle.inner_text())
    button.click()
    assert 0 <= float(settled(angle)) <= 360


def test_play_stops_when_the_cell_is_run_again_or_its_view_is_closed(lab):
    def clear():
        hosts.choose(lab.page, "Edit", "editmenu:clear-all")

    for ending in (lambda: lab.explorer(1), clear):
        box = lab.explorer(1)
        box.locator(".widget-play button").first.click()
        expect(box.locator(hosts.READOUT).first).not_to_have_text("100")
        ending()
        lab.page.wait_for_timeout(2000)
        expect(lab.run(3).locator(".jp-OutputArea")).to_contain_text("playing: [False]")


@pytest.mark.parametrize("finger", [False, True])
def test_a_drag_moves_the_slider_to_the_right_value(lab, finger):
    twin = EXPLORERS["push-along"]()
    axes = twin.figure.axes[0]

    def on_picture(point):
        return axes.transData.transform(point) / twin.figure.bbox.size

    body = axes.findobj(Handle)[0].point
    box = lab.explorer(1)
    target = 1.1 * np.array([np.cos(np.radians(230)), np.sin(np.radians(230))])
    lab.drag(box, on_picture(body), on_picture(target), finger)
    expect(box.locator(hosts.READOUT).first).to_have_text("230")


def test_a_drag_rotates_the_view_and_slow_drawing_shows_a_notice(lab):
    box = lab.explorer(2)
    lab.drag(box, (0.5, 0.5), (0.75, 0.3))  # 180° across the width, and the height is half that
    expect(box.locator(hosts.READOUT)).to_have_text(["−25", "28"])
    box.get_by_role("checkbox").click()
    expect(box.get_by_text("Working…")).to_be_visible()
    expect(box.get_by_text("Working…")).to_have_count(0)


def test_it_is_sharp_has_alt_text_fits_a_laptop_and_can_fill_the_screen(lab):
    box = lab.explorer(1)
    picture = box.locator("img")
    assert "an impulse along the path" in picture.get_attribute("alt")
    assert picture.evaluate("image => image.naturalWidth / image.width") >= 2
    expect(box).to_be_in_viewport(ratio=1)
    assert lab.cell(1).locator("img:visible").count() == 1
    expect(lab.cell(1).get_by_text("To wake it")).to_be_hidden()
    expect(lab.page.get_by_text("Jupyter news")).to_have_count(0)

    small = picture.bounding_box()
    box.get_by_role("button", name="Full screen").click()
    lab.page.wait_for_function("document.fullscreenElement")
    assert picture.bounding_box()["width"] > 1.3 * small["width"]
    expect(picture).to_be_in_viewport(ratio=1)
    box.get_by_role("button", name="Full screen").click()
    lab.page.wait_for_function("!document.fullscreenElement")


def test_a_saved_notebook_reopens_clean(lab):
    lab.explorer(1)
    with lab.page.expect_response(
        lambda reply: reply.request.method == "PUT" and "ipynb" in reply.url
    ):
        lab.page.keyboard.press("ControlOrMeta+s")
    saved = nbformat.read(lab.path, 4)
    assert "jupyter.widget" not in str(saved)

    # Somebody else's JupyterLab keeps the view, and signs the notebook as trusted.
    kept = copy.deepcopy(saved)
    view = {WIDGET_VIEW: {"model_id": "gone", "version_major": 2}}
    kept.cells[1].outputs.append(nbformat.v4.new_output("display_data", view))
    copies = {"ours": saved, "untrusted": kept, "trusted": copy.deepcopy(kept)}
    for name, notebook in copies.items():
        notebook.metadata.title = name
        nbformat.write(notebook, lab.path.with_stem(name))
    NotebookNotary(data_dir=str(lab.path.parents[1] / "DATA")).sign(
        nbformat.read(lab.path.with_stem("trusted"), 4)
    )
    for name in copies:
        lab.open(f"{name}.ipynb")
        expect(lab.cell(1).locator("img")).to_be_visible()
        expect(lab.cell(1).get_by_text("To wake it")).to_be_visible()
        lab.page.wait_for_timeout(2000)
        text = lab.cell(1).inner_text()
        assert not re.search("model not found|Loading|Error|renderer", text), name

"""Frames a second under Play and under a drag, in JupyterLab, and how many arrive after the end.

Needs the test extra, and Chromium on PATH. Any arguments are explorers' names. The kernel, the
server and the browser share the machine, as on a student's laptop.
"""

import math
import statistics
import sys
import time
from pathlib import Path
from typing import Any

import nbformat
from lab import chromium, jupyterlab
from playwright.sync_api import sync_playwright

from courseware import EXPLORERS
from courseware.explorers.motion import Handle, RotatableView
from courseware.explorers.painter import Painter

SECONDS = 3
COUNT_FRAMES = "image => { window.frames_ = 0; image.onload = () => window.frames_++ }"


def place_to_grab(name: str) -> tuple[float, float] | None:
    """In fractions of the picture."""
    painter = Painter(EXPLORERS[name], density=1)
    painter.paint(painter.design.start)
    size = painter.figure.bbox.size
    for kind in (Handle, RotatableView):
        found: list[Any] = painter.figure.findobj(kind)
        if found and kind is Handle:
            return tuple(found[0].axes.transData.transform(found[0].point) / size)
        if found:
            return tuple(found[0].axes.transAxes.transform((0.2, 0.2)) / size)
    return None


def counted(page: Any, action: Any) -> tuple[float, int]:
    """Frames a second during the action, and the frames that come after it."""
    page.evaluate("window.frames_ = 0")
    began = time.perf_counter()
    action()
    during = page.evaluate("window.frames_")
    seconds = time.perf_counter() - began
    page.wait_for_timeout(1000)
    return during / seconds, page.evaluate("window.frames_") - during


def measure(page: Any, box: Any, name: str) -> dict[str, tuple[float, int]]:
    picture = box.locator("img")
    picture.evaluate(COUNT_FRAMES)
    frame = picture.bounding_box()
    grip = place_to_grab(name)

    def drag() -> None:
        assert grip
        x = frame["x"] + grip[0] * frame["width"]
        y = frame["y"] + (1 - grip[1]) * frame["height"]
        page.mouse.move(x, y)
        page.mouse.down()
        began = time.perf_counter()
        while (t := time.perf_counter() - began) < SECONDS:
            page.mouse.move(x + 90 * math.sin(4 * t), y + 60 * (1 - math.cos(4 * t)))
        page.mouse.up()

    def play() -> None:
        button = box.locator(".widget-play button").first
        button.click()
        page.wait_for_timeout(1000 * SECONDS)
        button.click()

    results = {}
    if grip and not EXPLORERS[name].slow:
        results["drag"] = counted(page, drag)
        box.get_by_role("button", name="Reset").click()
    if EXPLORERS[name].play:
        results["Play"] = counted(page, play)
    return results


def main(names: list[str]) -> None:
    names = names or list(EXPLORERS)
    cells = [f'from courseware import explore\nexplore("{name}")' for name in names]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    rates: dict[str, list[float]] = {"drag": [], "Play": []}
    with jupyterlab() as (_, address), sync_playwright() as playwright:
        nbformat.write(notebook, Path(address["root_dir"], "all.ipynb"))
        page = chromium(playwright).new_page(viewport={"width": 1366, "height": 657})
        page.set_default_timeout(120_000)
        page.goto(f"{address['url']}lab/tree/all.ipynb?token={address['token']}")
        page.get_by_text("| Idle").wait_for()
        for k, name in enumerate(names):
            cell = page.locator(f'.jp-Cell[data-windowed-list-index="{k}"]')
            cell.locator(".jp-InputPrompt").click()
            page.keyboard.press("ControlOrMeta+Enter")
            box = cell.locator(".explorer")
            box.locator("img[alt]:not([alt=''])").wait_for()
            box.evaluate("box => box.scrollIntoView({block: 'center'})")
            page.wait_for_timeout(500)
            line = f"{name:24}{box.bounding_box()['height']:4.0f} px high"
            for way, (rate, late) in measure(page, box, name).items():
                rates[way].append(rate)
                line += f"   {way} {rate:4.1f} a second, {late} late"
            print(line, flush=True)
    for way, found in rates.items():
        if found:
            print(f"{way}: median {statistics.median(found):.0f}, least {min(found):.0f}")


if __name__ == "__main__":
    main(sys.argv[1:])

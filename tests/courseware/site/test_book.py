"""The static site: built once, then read from its files and in Chromium."""

import base64
import importlib
import io
import json
import math
import re
import shutil
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import numpy as np
import pytest
from book import CHAPTERS, cells
from PIL import Image
from scipy import ndimage

from courseware import EXPLORERS, Choice, Play, Slider, Toggle
from courseware.cli import book, main
from courseware.cli.server_extension import ASLEEP
from courseware.drawing.labels import caption, label
from courseware.explorers.motion import RING_POINTS, Handle
from courseware.explorers.painter import ExplorerDefinition, Painter
from courseware.site import explorers, frames
from courseware.site import pages as sources
from courseware.site.reference import PACKAGES
from courseware.site.replay import plan, recording

pytestmark = pytest.mark.slow

SHOWN = explorers.shown()
LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 375, "height": 700}
each_explorer = pytest.mark.parametrize("name", SHOWN)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags = []
        self.feed(path.read_text(encoding="utf-8"))
        self.ids = {attributes.get("id") for _, attributes in self.tags}

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def all(self, wanted):
        return [attributes for tag, attributes in self.tags if tag == wanted]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    pytest.importorskip("myst_nb", reason="install the extra called book")
    folder = tmp_path_factory.mktemp("site").resolve() / "教科書 on the web"
    assert main(["book", str(folder)]) == 0  # Any warning from Sphinx is an error.
    return folder


@pytest.fixture(scope="module")
def pages(site):
    return {path: Page(path) for path in site.rglob("*.html") if "_static" not in path.parts}


@pytest.fixture
def visit(site, chromium):
    """Opens a page of the site. None may log an error, fail a request or leave the folder."""
    errors, opened = [], []

    def open_page(address, viewport=LAPTOP, **options):
        page = chromium.new_page(viewport=viewport, **options)
        opened.append(page)
        page.requested = []
        page.on("request", lambda request: page.requested.append(request.url))
        page.on("requestfailed", lambda request: errors.append(request.url))
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda said: said.type == "error" and errors.append(said.text))
        page.goto((site / address).as_uri())
        if options.get("java_script_enabled", True):
            page.wait_for_function("!document.querySelector('.explorer:not(.live)')")
            page.evaluate("window.player = document.querySelector('.explorer')?.player, 0")
        return page

    yield open_page
    for page in opened:
        errors += [url for url in page.requested if not url.startswith(("file:", "data:"))]
        page.close()
    assert errors == []


def chapter_of(name):
    return f"notebooks/{SHOWN[name].chapter.stem}.html"


def drawn(page):
    return page.evaluate("player.drawn.values")


def controls_show(page):
    return page.evaluate(
        """[...player.host.querySelectorAll('.explorer-controls :is(input, select)')].map(input =>
            ({range: input.valueAsNumber, checkbox: input.checked})[input.type] ?? input.value)"""
    )


def set_control(page, name, value):
    page.locator(f".explorer [name='{name}']").first.evaluate(
        """(input, value) => {
            input[input.type == 'checkbox' ? 'checked' : 'value'] = value;
            for (const kind of ['input', 'change']) input.dispatchEvent(new Event(kind));
        }""",
        value,
    )


def canvas(page):
    address = page.evaluate("player.picture.canvas.toDataURL()")
    return Image.open(io.BytesIO(base64.b64decode(address.split(",")[1]))).convert("RGB")


def pixels_unlike_agg(page, painter, values):
    """Those that differ plainly, over a square of 3 pixels. The site has no rings for handles."""
    painter.paint(values)
    difference = np.asarray(canvas(page), np.float32) - np.asarray(painter.picture())[..., :3]
    unlike = abs(ndimage.uniform_filter(difference, (3, 3, 1))).max(axis=2) > 80
    rows, columns = np.indices(unlike.shape, sparse=True)
    for ring in painter.figure.findobj(Handle):
        x, y = ring.axes.transData.transform(ring.point)
        away = np.hypot(columns - x, len(unlike) - rows - y) * 72 / painter.figure.dpi
        unlike &= abs(away - RING_POINTS / 2) > 1.5
    return np.count_nonzero(unlike)


def test_no_link_is_broken_and_nothing_is_fetched_from_elsewhere(pages):
    errors = []
    for path, page in pages.items():
        for tag, attributes in page.tags:
            link = urlsplit(attributes.get("href") or attributes.get("src") or "")
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            if link.scheme or link.netloc:
                sound = tag == "a"
            elif link.fragment and target in pages:
                sound = unquote(link.fragment) in pages[target].ids
            else:
                sound = target.exists()
            errors += [] if sound else [(path.name, link.geturl())]
    assert errors == []


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_every_figure_and_folded_solution_is_there(site, pages, path):
    page, found = pages[site / f"notebooks/{path.stem}.html"], cells(path)
    outputs = [output for *_, some in found for output in some]
    figures = sum("image/png" in o.get("data", {}) for o in outputs)
    in_solutions = sum(source.count("(attachment:") for _, _, source, _ in found)
    assert len(page.all("img")) == figures + in_solutions
    assert all(
        len(image["alt"]) > 40 and "_images" not in image["alt"] for image in page.all("img")
    )
    assert len(page.all("details")) == sum(source.count("<details>") for _, _, source, _ in found)
    assert not any("open" in fold for fold in page.all("details"))


@pytest.mark.parametrize("package", PACKAGES)
def test_the_reference_has_every_public_name(site, pages, package):
    module = importlib.import_module(PACKAGES[package])
    wanted = {f"{module.__name__}.{name}" for name in module.__all__}
    assert wanted <= pages[site / f"reference/{package}.html"].ids


def test_on_a_phone_the_mathematics_is_typeset_and_the_page_fits(visit):
    for path in CHAPTERS:
        page = visit(f"notebooks/{path.stem}.html", PHONE)
        page.evaluate("MathJax.startup.promise")
        page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
        assert page.locator("mjx-container").count() > 5, path.name
        assert page.locator("mjx-merror").count() == 0, path.name
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, path.name
        # A plot's label may have mathematics, which is rightly left as it is in code.
        page.evaluate("document.querySelectorAll('.highlight pre').forEach(c => c.remove())")
        assert not re.findall(r"\$|\\[a-z]{3}", page.inner_text("article")), path.name
        page.evaluate("document.fonts.ready.then(() => 0)")
        loaded = re.findall(r"/explorers/([\w-]+)\.js", " ".join(page.requested))
        assert set(loaded) == set(re.findall(explorers.CALL, str([c[2] for c in cells(path)])))
        for slider in page.locator(".explorer input[type=range]").all():
            assert slider.bounding_box()["width"] > 120, path.name
        page.close()


def test_the_contents_list_every_chapter(site, pages):
    links = {link.get("href") for link in pages[site / "index.html"].all("a")}
    assert {f"notebooks/{path.stem}.html" for path in CHAPTERS} <= links


def test_search_finds_a_chapter(site, chromium):
    page = chromium.new_page()
    page.goto((site / "search.html").as_uri() + "?q=evection")
    page.locator("ul.search a[href*='13-browns-series']").first.wait_for()


def test_the_other_pages_log_no_error(site, visit):
    for path in [site / "index.html", *site.glob("docs/*.html"), site / "reference/orbit.html"]:
        page = visit(path)
        page.evaluate("window.MathJax?.startup.promise")
        assert page.locator("mjx-merror").count() == 0, path.name
        page.close()


def test_the_site_is_under_40_megabytes(site):
    assert sum(path.stat().st_size for path in site.rglob("*") if path.is_file()) < 40e6


def test_every_explorer_is_on_the_site(site):
    assert {path.stem for path in site.glob("explorers/*.js")} == set(EXPLORERS.defined_in)


@each_explorer
def test_a_replayed_frame_is_aggs_picture_of_that_setting(visit, name):
    design = EXPLORERS[name]
    painter = Painter(design)
    page = visit(f"explorers/{name}.html")
    answered = page.evaluate("player.recording.frames.flatMap((f, k) => f.message ? [] : [k])")
    for number in (answered[0], answered[len(answered) // 2], answered[-1]):
        page.evaluate("k => player.goTo(player.recording.frames[k])", number)
        values = dict(zip(design.controls, controls_show(page), strict=True))
        assert pixels_unlike_agg(page, painter, values) < 30, values


@each_explorer
def test_the_controls_reach_every_visit_and_show_what_is_drawn(visit, name):
    """With no Reset between them. The played slider is set last, and none is set twice."""
    design = EXPLORERS[name]
    played = design.play and design.play.control
    page = visit(f"explorers/{name}.html")
    for wanted in plan.visits(design):
        values = list(plan.identity(wanted))
        for _ in values:
            pairs = zip(wanted, drawn(page), values, strict=True)
            if wrong := [key for key, now, value in pairs if now != value]:
                key = min(wrong, key=lambda key: key == played)
                set_control(page, key, wanted[key])
                assert controls_show(page) == pytest.approx(drawn(page))
        assert drawn(page) == values
        if design.play:
            page.evaluate("player.play(), player.pause()")
            assert drawn(page) == values


@each_explorer
def test_every_control_moves_from_any_setting(visit, name):
    stuck = visit(f"explorers/{name}.html").evaluate(
        """() => {
            const {settings, recording} = player;
            const some = recording.frames.filter((_, k) => k % 17 == 0);
            return some.flatMap(frame => recording.controls.filter((control, k) => {
                settings.goTo(frame);
                const other = settings.stops(k, false).find(stop => stop !== frame.values[k]);
                settings.move(k, other, false);
                return settings.frame.values[k] !== other;
            }));
        }"""
    )
    assert stuck == []


def test_play_advances_and_stops(visit):
    page = visit(chapter_of("push-along"))
    start = drawn(page)
    page.get_by_role("button", name="Play").first.click()
    page.wait_for_function("f => player.drawn.values[0] > f + 20", arg=start[0])
    page.get_by_role("button", name="Pause").click()
    stopped = drawn(page)
    page.wait_for_timeout(500)
    assert drawn(page) == stopped == controls_show(page)
    assert stopped[1:] == start[1:]
    page.get_by_role("button", name="Play").first.click()
    page.get_by_role("button", name="Reset").first.click()
    page.wait_for_timeout(300)
    assert drawn(page) == start


def test_play_keeps_keplers_second_law(visit):
    design = EXPLORERS["push-along"]
    page = visit("explorers/push-along.html")
    set_control(page, "f", 0)
    page.evaluate("player.play(), player.pause()")
    e = design.start["e"]
    for tenths in range(1, 10):
        page.evaluate("seconds => player.advance(seconds)", design.play.seconds / 10)
        f = math.radians(drawn(page)[0])
        E = 2 * math.atan2(math.sqrt(1 - e) * math.sin(f / 2), math.sqrt(1 + e) * math.cos(f / 2))
        assert (E - e * math.sin(E)) / math.tau == pytest.approx(tenths / 10, abs=0.015)


def test_a_slider_changes_the_frame_by_pointer_and_by_keyboard(visit):
    page = visit(chapter_of("push-along"))
    start, picture = drawn(page), canvas(page)
    slider = page.locator(".explorer input[name=e]").first
    slider.click(position={"x": slider.bounding_box()["width"] - 3, "y": 12})
    highest = EXPLORERS["push-along"].controls["e"].high
    assert controls_show(page) == drawn(page) == [*start[:2], highest]
    assert canvas(page) != picture
    marks = page.locator(".explorer-rail:has([name=e]) i").count()
    seen = {highest}
    for _ in range(marks):
        slider.press("ArrowLeft")
        seen.add(drawn(page)[2])
    assert len(seen) == marks > 10


@pytest.fixture(scope="module")
def sampler():
    """An explorer with every kind of control, and every kind of thing that can be drawn."""

    def scene(sheet):
        axes = sheet.subplots()
        axes.set(xlim=(0, 1), ylim=(-10, 10))

        def draw(t, height, kind, dots):
            axes.set_ylim(0, math.ceil(height / 2) * 2)
            if height == 5:
                raise ValueError("that is too high")
            x = np.linspace(0, 1, 300)
            pixels = np.arange(12).reshape(3, 4) if kind == "bands" else np.outer(x, x)
            axes.imshow(pixels, extent=(0.1, 0.9, 0.1, 1.9), aspect="auto", alpha=0.5)
            axes.plot(x, height * x**2, "--", lw=3)
            axes.plot(x, x if dots else x * np.nan, "o", ms=3)
            axes.scatter([0.2, t], [1.5, 0.5], [200, 600], ["red", "blue"], marker="^")
            axes.fill_between(x, 0, t * x, color="black", alpha=0.6)
            label(axes, (t, 1), "here")
            caption(axes, (0.1, 0.9), f"{t:.2f}", digits=True)

        return draw

    controls = {
        "t": Slider("t", "", 0, 1, 0.1, 0.5),
        "height": Slider("height", "m", 1, 5, 1, 2),
        "kind": Choice("kind", ["bands", "smooth"]),
        "dots": Toggle("dots"),
    }
    visits = [{"height": 3, "kind": "smooth", "dots": False}]
    design = ExplorerDefinition(scene, controls, (4, 3), Play("t"), visits, slow=True)
    return design, recording.script("push-along", recording.record(design))


@pytest.fixture
def sampler_page(site, tmp_path, visit, sampler):
    (tmp_path / "explorers").mkdir()
    (tmp_path / "explorers/push-along.js").write_text(sampler[1], encoding="utf-8")
    explorers.write_alone(SHOWN["push-along"], tmp_path / "explorers")
    shutil.copytree(sources.HERE / "static", tmp_path / "_static")
    return visit(tmp_path / "explorers/push-along.html")


def test_images_collections_and_new_ranges_are_replayed(sampler, sampler_page):
    design, page = sampler[0], sampler_page
    painter = Painter(design)
    assert pixels_unlike_agg(page, painter, design.start) < 30
    assert pixels_unlike_agg(page, painter, design.start | {"t": 0.6}) > 300
    page.get_by_label("Settings from the text").select_option(index=1)
    assert controls_show(page) == [0.5, 3, "smooth", False]
    assert pixels_unlike_agg(page, painter, design.start | design.visits[0]) < 30


def test_a_refusal_shows_its_message(sampler_page):
    set_control(sampler_page, "height", 5)
    assert sampler_page.inner_text(".explorer-refusal") == "That is too high"
    set_control(sampler_page, "height", 4)
    assert sampler_page.inner_text(".explorer-refusal") == ""


def test_a_control_that_changes_automatically_is_named_and_restored(sampler_page):
    page = sampler_page
    page.get_by_label("Settings from the text").select_option(index=1)
    set_control(page, "height", 4)
    assert controls_show(page) == drawn(page) == [0.5, 4, "bands", True]
    assert "kind, dots" in page.inner_text(".explorer-remark")
    set_control(page, "height", 3)
    assert drawn(page) == [0.5, 3, "smooth", False]


def test_without_javascript_the_still_remains(visit):
    for address in (chapter_of("push-along"), "explorers/push-along.html"):
        page = visit(address, java_script_enabled=False)
        assert page.get_by_alt_text(EXPLORERS["push-along"].description).is_visible()
        assert "A still picture. With JavaScript" in page.inner_text("body")
        assert "The notebook has" not in page.inner_text("body")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_player_replaces_the_still_picture_in_either_theme(visit, scheme):
    page = visit(chapter_of("push-along"), color_scheme=scheme)
    picture = page.get_by_role("img", name=EXPLORERS["push-along"].description)
    assert picture.evaluate("one => one.tagName") == "CANVAS"  # The still would be a second match.
    assert picture.evaluate("one => one.width / one.clientWidth") >= 2
    assert ("invert" in picture.evaluate("one => getComputedStyle(one).filter")) == (
        scheme == "dark"
    )
    assert "The notebook has all the rest, and dragging" in page.inner_text("article")
    assert page.locator(".explorer").first.bounding_box()["height"] < 650


@each_explorer
def test_an_explorer_alone_fills_the_screen(visit, name):
    page = visit(f"explorers/{name}.html")
    size = page.evaluate("[document.documentElement.scrollWidth, document.body.scrollHeight]")
    assert size == list(LAPTOP.values())
    assert page.locator("canvas").bounding_box()["height"] > 480


def test_on_paper_the_picture_is_in_and_what_is_folded_is_out(visit):
    page = visit(chapter_of("push-along"), color_scheme="dark")
    page.emulate_media(media="print")
    picture = page.locator(".explorer canvas").first
    assert picture.is_visible()
    assert picture.evaluate("one => getComputedStyle(one).filter") == "none"
    assert page.locator("details").count() > page.locator(".predict details").count()
    assert page.locator("details:visible").count() == page.locator(".predict details").count()
    unwanted = "details > p:visible, .explorer button:visible, .sidebar-drawer:visible"
    assert page.locator(unwanted).count() == 0


def test_the_choices_of_a_prediction_open_when_clicked(visit):
    path = next(path for path in CHAPTERS if any("predict" in c[1] for c in cells(path)))
    prediction = visit(f"notebooks/{path.stem}.html").locator(".predict").first
    assert "Right." not in prediction.inner_text()
    prediction.locator("details.right summary").click()
    assert "Right." in prediction.inner_text()
    assert "Not so." not in prediction.inner_text()


def test_the_note_on_starting_an_explorer_is_dropped(site):
    cell = json.loads(json.dumps(SHOWN["push-along"].cell))
    cell["outputs"].append({"data": {"text/html": f'<p class="{ASLEEP}">Wake it.</p>'}})
    assert ASLEEP not in json.dumps(sources._for_reading({"cells": [cell]}))
    assert not any(ASLEEP in path.read_text("utf-8") for path in site.glob("notebooks/*.html"))


def test_only_what_has_changed_is_recorded_again(site, tmp_path, capsys):
    folder = shutil.copytree(site / "explorers", tmp_path / "explorers")
    changed = folder / "how-many-terms.js"
    original = changed.read_text(encoding="utf-8")
    changed.write_text(original.replace(frames.HEADING, frames.HEADING + "0"), encoding="utf-8")
    (folder / "withdrawn.js").write_text(original, encoding="utf-8")
    (folder / "mine.js").write_text("// A lecturer's own.", encoding="utf-8")
    times = {path: path.stat().st_mtime_ns for path in folder.glob("*.js")}
    frames.record_all(list(SHOWN), folder)
    assert "1 of 1  how-many-terms" in capsys.readouterr().out
    assert changed.read_text(encoding="utf-8") == original
    touched = [path for path in folder.glob("*.js") if path.stat().st_mtime_ns != times[path]]
    assert touched == [changed]
    assert (folder / "mine.js").exists()
    assert not (folder / "withdrawn.js").exists()


def test_a_missing_extra_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(book, "NEEDED", ("not_installed",))
    assert main(["book", str(tmp_path / "site")]) == 2
    assert "pip install not-installed" in capsys.readouterr().err
    assert not (tmp_path / "site").exists()

"""The first chapter in Jupyter Notebook 7, which hears the keys before the page does."""

import secrets
import subprocess

import hosts
import pytest
from playwright.sync_api import expect

PORT = 8871

CHOICE = """\
from courseware import Choice, explorer

@explorer("mine", planet=Choice("planet", ["Earth", "Mars"]))
def mine(sheet):
    "Nothing but a list to choose from."
    sheet.subplots()
    return lambda planet: None

explore("mine")"""


@pytest.fixture(scope="module")
def page(chromium, tmp_path_factory):
    folder = tmp_path_factory.mktemp("notebook")
    subprocess.run([hosts.PROGRAMS / "workbook", "handout", folder, "--chapters", "0"], check=True)
    token = secrets.token_hex()
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={PORT}"]
    command = [hosts.PROGRAMS / "jupyter-notebook", *options, f"--IdentityProvider.token={token}"]
    with (
        hosts.serving(command, PORT, folder) as address,
        hosts.new_page(chromium, hosts.WHOLE_CHAPTER) as page,
    ):
        page.goto(f"{address}/notebooks/{hosts.CHAPTER}?token={token}")
        hosts.wait_for_the_chapter(page)
        hosts.run_all(page)
        yield page


def test_the_chapter_runs(page):
    expect(page.get_by_text("Passed: 0 of")).to_be_visible()
    expect(page.locator(hosts.ERROR)).to_have_count(0)
    expect(page.get_by_text("To wake it")).to_be_hidden()


def test_the_arrow_keys_move_a_slider_and_shift_enter_still_runs_the_cell(page):
    box = hosts.explorer(page, "explore(")
    box.locator(hosts.HANDLE).first.click()
    for key, reading in [("Right", "15.5"), ("Up", "16.0"), ("Left", "15.5"), ("Down", "15.0")]:
        hosts.press_and_see(box, f"Arrow{key}", reading)
    hosts.press_and_see(box, "ArrowLeft", "14.5")
    top = {"x": 0, "y": 0} | hosts.TOP_OF_CHAPTER
    hosts.keep_screenshot("notebook-7", lambda: page.screenshot(clip=top))

    prompt = hosts.code_cell(page, "explore(").locator(".jp-InputPrompt")
    before = prompt.inner_text()
    page.keyboard.press("Shift+Enter")
    expect(prompt).not_to_have_text(before)
    expect(prompt).not_to_contain_text("*")


def test_a_click_on_the_track_gives_the_slider_the_keys(page):
    box = hosts.explorer(page, "explore(")
    readout = box.locator(hosts.READOUT).first
    box.locator(".noUi-base").first.click()
    expect(readout).not_to_have_text("15.0")
    expect(box.locator(hosts.HANDLE).first).to_be_focused()


def test_the_arrow_keys_choose_from_a_list(page):
    hosts.run(page, "explore(", CHOICE)
    choice = hosts.explorer(page, "explore(").locator("select")
    choice.press("ArrowDown")
    expect(choice).to_have_value("Mars")

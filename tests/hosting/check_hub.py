"""Two students on a JupyterHub that runs hub/jupyterhub_config.py as it is."""

import hosts
import hubs
import pytest
from playwright.sync_api import expect


@pytest.fixture(scope="module")
def hub(tmp_path_factory):
    with hubs.running(hubs.CONFIGURATION, tmp_path_factory.mktemp("hub")) as hub:
        yield hub


@pytest.fixture(scope="module")
def pages(chromium, hub):
    pages = {name: hubs.log_in(chromium, hub.address, name) for name in hubs.STUDENTS}
    for page in pages.values():
        hosts.wait_for_the_chapter(page)
    yield pages
    for page in pages.values():
        page.close()


def test_an_account_outside_the_class_is_refused(chromium, hub):
    with hubs.log_in(chromium, hub.address, "outsider") as page:
        expect(page.locator(".login_error")).to_be_visible()


@pytest.mark.parametrize("name", hubs.STUDENTS)
def test_a_student_owns_a_copy_of_each_chapter_and_no_solution(pages, hub, name):
    folder = hub.homes / name / "workbook"
    copies = sorted(folder.glob("*.ipynb"))
    chapters = sorted(hubs.ROOT.glob("notebooks/*.ipynb"))
    assert [path.name for path in copies] == [path.name for path in chapters]
    for path in copies:
        assert path.stat().st_uid == hubs.USER_IDS[name]
        assert "summary>Worked solution" not in path.read_text()
    assert not list(folder.rglob("teaching.md"))


def test_each_student_moves_a_slider_of_their_own(pages):
    boxes = {}
    for name, page in pages.items():
        hosts.run(page, "import numpy")
        boxes[name] = hosts.explorer(page, "explore(")
        boxes[name].locator(hosts.HANDLE).first.click()
    hosts.press_and_see(boxes["ada"], "ArrowRight", "15.5")
    hosts.press_and_see(boxes["bo"], "ArrowLeft", "14.5")
    expect(boxes["ada"].locator(hosts.READOUT).first).to_have_text("15.5")
    expect(pages["ada"].get_by_text("Jupyter news")).to_have_count(0)
    hosts.keep_screenshot("hub", pages["ada"].screenshot)


def test_a_terminal_has_the_command_the_class_and_one_thread(pages, hub):
    page, report = pages["bo"], hub.homes / "bo/report"
    (hub.homes / "bo/.bashrc").write_text(r"printf '\e]0;Ready\a'")  # It names the tab.
    page.locator(".lm-TabBar-addButton:visible").click()
    page.locator(".jp-LauncherCard", has_text="Terminal").click()
    expect(page.locator(".lm-TabBar-tabLabel", has_text="Ready")).to_be_visible()
    page.locator(".xterm-screen").click()
    commands = "workbook open ~/more --with-solutions; echo threads: $OPENBLAS_NUM_THREADS"
    page.keyboard.type(f"({commands}) > ~/report 2>&1\n")
    hosts.until(lambda: report.exists() and "threads" in report.read_text(), "the commands")
    assert "set up for a class" in report.read_text()
    assert "threads: 1" in report.read_text()


def test_work_is_one_students_own_and_outlasts_their_server(pages, hub):
    page = pages["ada"]
    hers, his = (hub.homes / name / "workbook" / hosts.CHAPTER for name in hubs.STUDENTS)
    hosts.run(page, "import numpy")
    hubs.answer_and_save(page, hers)
    assert "jupyter.widget" not in hers.read_text()
    assert not hubs.is_saved(his)

    page.goto(f"{hub.address}/hub/home")
    page.wait_for_load_state("networkidle")
    page.locator("#stop").click()
    expect(page.locator("#start")).to_have_text("Start My Server")
    page.locator("#start").click()
    hosts.wait_for_the_chapter(page)
    expect(hosts.code_cell(page, hubs.FORMULA)).to_be_visible()

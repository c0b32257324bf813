"""The nbgitpuller recipe of docs/hosting.md as it is written, but for its two addresses."""

import json
import os
import re
import subprocess

import hosts
import hubs
import nbformat
import pytest
from playwright.sync_api import expect

GIT_PORT = 9418
REPOSITORY = "https://git.example.edu/class.git"
HUB = "https://hub.example.edu"
FILLS_THE_WORKBOOK = ("COPY_AND_START =", "c.Spawner.cmd =", "c.Spawner.default_url =")

TEACHER = {
    "PATH": f"{hosts.PROGRAMS}:{os.environ['PATH']}",
    "GIT_AUTHOR_NAME": "Teacher",
    "GIT_COMMITTER_NAME": "Teacher",
    "EMAIL": "teacher@example.invalid",
}


def recipe():
    """The commands of the first week, the link, and the commands of a later week."""
    guide = (hubs.ROOT / "docs/hosting.md").read_text(encoding="utf-8")
    section = guide.split("## Week by week, with nbgitpuller\n")[1].split("\n## ")[0]
    return re.findall(r"```\w+\n(.*?)```", section, re.S)[:3]


def as_teacher(commands, folder):
    subprocess.run(["sh", "-ec", commands], cwd=folder, env=os.environ | TEACHER, check=True)


def correct(notebook, pattern, replacement):
    text, count = re.subn(pattern, replacement, notebook.read_text(encoding="utf-8"), count=1)
    assert count == 1, f"chapter 00 no longer has {pattern}"
    notebook.write_text(text, encoding="utf-8")


@pytest.fixture
def hub(tmp_path_factory):
    lines = hubs.CONFIGURATION.splitlines(keepends=True)
    kept = "".join(line for line in lines if not line.startswith(FILLS_THE_WORKBOOK))
    with hubs.running(kept, tmp_path_factory.mktemp("hub")) as hub:
        yield hub


@pytest.fixture
def git_server(tmp_path):
    as_teacher("git init --quiet --bare class.git", tmp_path)
    daemon = ["git", "daemon", "--listen=127.0.0.1", "--export-all", f"--base-path={tmp_path}"]
    with hosts.serving(daemon, GIT_PORT, tmp_path):
        yield f"git://127.0.0.1:{GIT_PORT}"


def test_a_correction_and_a_chapter_arrive_and_the_work_stays(chromium, hub, git_server, tmp_path):
    first_week, link, later_week = recipe()
    link = link.strip().replace(HUB, hub.address).replace(REPOSITORY, f"{git_server}/class.git")
    original = tmp_path / "class" / hosts.CHAPTER
    copy = hub.homes / "ada/class" / hosts.CHAPTER

    as_teacher(first_week.replace(REPOSITORY, str(tmp_path / "class.git")), tmp_path)
    with hubs.log_in(chromium, link, "ada") as page:
        hosts.wait_for_the_chapter(page)
        hosts.run(page, "import numpy")
        hosts.explorer(page, "explore(")
        hubs.answer_and_save(page, copy)

    correct(original, "(### Exercise 0.1 )", r"\1(corrected) ")
    correct(original, r"(def period\(.*?\):)", r"\1  # in seconds")
    as_teacher(later_week, original.parent)
    with hubs.log_in(chromium, link, "ada") as page:
        hosts.wait_for_the_chapter(page)
        expect(page.get_by_role("heading", name="(corrected)")).to_be_visible()
        expect(hosts.code_cell(page, hubs.FORMULA)).to_be_visible()
        hosts.keep_screenshot("nbgitpuller", page.screenshot)

    nbformat.validate(json.loads(copy.read_bytes()))
    assert "# in seconds" not in copy.read_text()  # Where both changed a line, the student's stays.
    assert sorted(path.name[:2] for path in copy.parent.glob("*.ipynb")) == ["00", "01", "02"]
    assert not (hub.homes / "ada/workbook").exists()

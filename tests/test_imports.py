"""Imports run one way: courseware → the four parts → orbit, dates → _support."""

import ast
import subprocess
import sys

import pytest
from book import ROOT

BASE = {"orbit", "dates"}
PARTS = {"gauss", "poisson", "moon"}
MAY_IMPORT = {
    "_support": set(),
    **dict.fromkeys(BASE, {"_support"}),
    **dict.fromkeys(PARTS, {"_support", "_compat"} | BASE),
    "satellite": {"_support", "_compat"} | BASE | PARTS,
}
FOR_TEACHING = {
    *("courseware", "matplotlib", "PIL", "ipywidgets", "anywidget", "IPython", "ipykernel"),
    *("jupyter_core", "jupyter_client", "jupyter_server", "jupyterlab", "nbformat", "nbclient"),
}
MOON_LAYERS = ["series", "solver", "perturbations", "almanac"]


def imported(folder):
    """Each file in a folder, with each module that it names, inside functions too."""
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.name, alias.name.split(".")) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path}: write the import in full"
                yield from ((path.name, [*node.module.split("."), a.name]) for a in node.names)


def loaded_by(code):
    command = [sys.executable, "-c", f"{code}\nimport sys; print(*sys.modules)"]
    return set(subprocess.check_output(command, text=True, cwd=ROOT).split())


def test_the_library_names_nothing_that_is_for_teaching():
    assert [found for found in imported("course_lib") if found[1][0] in FOR_TEACHING] == []


def test_importing_the_whole_library_loads_nothing_that_is_for_teaching():
    loaded = loaded_by(
        "import course_lib, importlib, pkgutil\n"
        "for found in pkgutil.walk_packages(course_lib.__path__, 'course_lib.'):\n"
        "    importlib.import_module(found.name)"
    )
    assert "course_lib.moon.solver.hill" in loaded
    assert loaded.isdisjoint(FOR_TEACHING)


@pytest.mark.parametrize(
    "layer", sorted(path.parent.name for path in ROOT.glob("course_lib/*/__init__.py"))
)
def test_the_direction_of_imports(layer):
    allowed = MAY_IMPORT[layer] | {layer}
    ours = [found for found in imported(f"course_lib/{layer}") if found[1][0] == "course_lib"]
    assert [found for found in ours if found[1][1] not in allowed] == []


@pytest.mark.parametrize("layer", MOON_LAYERS)
def test_a_layer_of_the_moon_imports_only_from_those_before_it(layer):
    allowed = MOON_LAYERS[: MOON_LAYERS.index(layer) + 1]
    found = imported(f"course_lib/moon/{layer}")
    ours = [(file, parts) for file, parts in found if parts[:2] == ["course_lib", "moon"]]
    assert [(file, parts) for file, parts in ours if parts[2] not in allowed] == []


@pytest.mark.parametrize(
    ("code", "not_yet"),
    [
        ("import run", {"numpy"}),
        ("from courseware.cli import main; main(['moon', '2000-01-01'])", {"matplotlib", "sphinx"}),
        ("from courseware import *", set()),
    ],
)
def test_the_slow_packages_wait_until_they_are_needed(code, not_yet):
    assert loaded_by(code).isdisjoint({"sympy", "scipy"} | not_yet)

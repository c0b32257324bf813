import json
import os
import shutil
from pathlib import Path

import numpy as np
import pytest

from course_lib.orbit import Elements

GRADIENTS = json.loads((Path(__file__).parent / "data/gradients.json").read_text())["orbits"]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(params=GRADIENTS, ids=lambda case: case["name"])
def reference(request):
    """An orbit, and its state, gradients and brackets from 90-digit differences."""
    case = request.param
    orbit = Elements(*(case[key] for key in ("a", "e", "i", "Omega", "omega", "M", "mu")))
    return orbit, {key: np.array(value) for key, value in case.items()}


@pytest.fixture
def rng():
    return np.random.default_rng(20260101)


@pytest.fixture
def orbits(rng):
    """500 orbits of all sizes, well away from e = 0 and sin i = 0."""
    size, shape, tilt, mass = rng.uniform((-1, 0.05, 0.1, -1), (2, 0.9, 3.0, 3), (500, 4)).T
    return Elements(10**size, shape, tilt, *rng.uniform(0, 2 * np.pi, (3, 500)), 10**mass)


@pytest.fixture(scope="module")
def chromium():
    from playwright.sync_api import sync_playwright

    names = (os.environ.get("WORKBOOK_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        reason = "no Chromium on PATH; install it, or give its path in WORKBOOK_CHROMIUM"
        (pytest.fail if os.environ.get("WORKBOOK_REQUIRE_BROWSER") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET)


@pytest.fixture
def forget_what_the_test_registers():
    from courseware import EXPLORERS
    from courseware.checks.exercise import EXERCISES
    from courseware.explorers.figure import FIGURES

    yield
    for registry in (FIGURES, EXPLORERS, EXERCISES):
        for name in set(registry) - set(registry.defined_in):
            del registry._entries[name], registry._authors[name]

"""Each public function describes all its parameters, and the examples in docstrings are right."""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest

import course_lib

PARTS = ("orbit", "gauss", "poisson", "satellite", "moon", "dates")
PACKAGES = [*(f"course_lib.{part}" for part in PARTS), "courseware"]


def public(package):
    module = importlib.import_module(package)
    return {name: getattr(module, name) for name in module.__all__}


def described(function):
    """The names in the Parameters section of a numpydoc docstring."""
    section = re.search(
        r"^Parameters\n-+\n(.*?)(^\w+\n-+$|\Z)", inspect.getdoc(function), re.M | re.S
    )
    headings = re.findall(r"^(\S.*?)(?: : .*)?$", section[1] if section else "", re.M)
    return set(re.findall(r"\w+", " ".join(headings)))


@pytest.mark.parametrize("package", PACKAGES)
def test_each_public_function_describes_its_parameters(package):
    functions = {k: f for k, f in public(package).items() if inspect.isfunction(inspect.unwrap(f))}
    differing = {
        name: set(inspect.signature(function).parameters) ^ described(function)
        for name, function in functions.items()
    }
    assert functions
    assert {name: names for name, names in differing.items() if names} == {}


@pytest.mark.parametrize("package", PACKAGES)
def test_the_examples(package, forget_what_the_test_registers):
    if package == "courseware":
        things = public(package).values()
    else:
        inside = pkgutil.walk_packages(course_lib.__path__, "course_lib.")
        things = [importlib.import_module(m.name) for m in inside if m.name.startswith(package)]
    runner = doctest.DocTestRunner()
    for thing in things:
        for test in doctest.DocTestFinder().find(thing, getattr(thing, "__name__", ""), globs={}):
            runner.run(test)
    assert runner.tries > 0
    assert runner.failures == 0

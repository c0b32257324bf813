"""Record what this checkout offers, so that tests/release/ holds later ones to it.

Usage: python tools/record_release.py FOLDER, as in tests/release/0.2.0. A record is made once,
at a release, and is never edited.
"""

import argparse
import ast
import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import lzma
import re
import sys
import typing
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
from matplotlib import pyplot

import courseware
from courseware import EXPLORERS, cli
from courseware.checks.exercise import EXERCISES
from courseware.copies import originals
from courseware.explorers.figure import FIGURES
from courseware.files import ROOT
from courseware.marking import csv_reports

OUR_PACKAGES = ("course_lib.", "courseware.")
PUBLIC_PACKAGES = (
    *(f"course_lib.{name}" for name in ("orbit", "gauss", "poisson", "satellite", "dates")),
    *("course_lib.moon", "course_lib.moon.series", "courseware", "courseware.cli"),
)
MOON_LISTINGS = ("", "--distance --nutation --aberration", "--working", "--rectangular=apparent")
CALLED_BY_SYNTAX = ("__call__", "__getitem__", "__iter__", "__len__", "__add__", "__mul__")


def parameters(thing: Any) -> list[str] | None:
    """As in ["x", "y=1", "*", "z=..."], or None for a thing that is not called.

    "..." stands for a default that is not a plain literal.
    """
    if not callable(thing):
        return None
    written: list[str] = []
    for one in inspect.signature(thing).parameters.values():
        if one.kind is one.KEYWORD_ONLY and not any(text[0] == "*" for text in written):
            written.append("*")
        stars = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}.get(one.kind.name, "")
        written.append(stars + one.name + _default(one.default))
    return written


def _default(value: Any) -> str:
    if value is inspect.Parameter.empty:
        return ""
    literal = value is None or type(value) in (bool, int, float, str) or value == ()
    return f"={value!r}" if literal else "=..."


def flags(command: str) -> list[str]:
    """The options and their choices, from the command's own help."""
    usage = " ".join(_printed(command, "--help").split("\n\n")[0].split())
    found = []
    for flag, choices in re.findall(r"(--[a-z-]+)(?: \{(.*?)\})?", usage):
        found += [flag, *(f"{flag} {choice}" for choice in choices.split(",") if choice)]
    return found


def columns() -> dict[str, list[str]]:
    """The headings of the CSV files that the commands write."""
    found = {"mark": list(csv_reports.MARKS), "mark students": list(csv_reports.STUDENTS)}
    for options in MOON_LISTINGS:
        printed = _printed("moon", "1974-01-08", "--format=csv", *options.split())
        found[f"moon {options}".strip()] = printed.splitlines()[0].split(",")
    return found


def _printed(*arguments: str) -> str:
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
        cli.main(arguments)
    return printed.getvalue()


def find(name: str) -> Any:
    """What "module:a.b" names. A step such as "f()" stands for the class that f returns."""
    module, path = name.split(":")
    found: Any = importlib.import_module(module)
    for step in path.split("."):
        if step.endswith("()"):
            found = _returned(found, step.removesuffix("()"))
        elif step in getattr(found, "__dataclass_fields__", ()):
            found = None  # A field with no default is not an attribute of its class.
        else:
            found = getattr(found, step)
    return found


def _returned(owner: Any, name: str) -> type | None:
    """Our own class, if any, that a function returns or that a property or a field holds."""
    member = getattr(owner, name, None)
    function = getattr(member, "fget", getattr(member, "func", member))
    hints = [getattr(function, "__annotations__", {}).get("return")]
    if inspect.isclass(owner):
        hints.append(inspect.get_annotations(owner).get(name))
    for hint in hints:  # The list grows, so that list[Burn] | None leads to Burn.
        if inspect.isclass(hint) and hint.__module__.startswith(OUR_PACKAGES):
            return hint
        hints += typing.get_args(hint)
    return None


def _members(kind: type) -> list[str]:
    names = [name for name in dir(kind) if not hasattr(tuple, name) or name in vars(kind)]
    if dataclasses.is_dataclass(kind):
        names += [field.name for field in dataclasses.fields(kind)]
    return [name for name in names if name[0] != "_" or name in CALLED_BY_SYNTAX]


def _documented() -> list[str]:
    """Each name in the map of equations, as "module:name"."""
    found = []
    for name in re.findall(r"`(\w+\.[\w.]+)`", (ROOT / "docs/equations.md").read_text("utf-8")):
        module, *steps = f"course_lib.{name}".split(".")
        while steps[1:] and inspect.ismodule(find(f"{module}:{steps[0]}")):
            module += f".{steps.pop(0)}"
        found.append(f"{module}:{'.'.join(steps)}")
    return found


def _names() -> list[str]:
    """The public names, the members of public classes, and those of the classes they return."""
    exported = [
        f"{package}:{name}"
        for package in PUBLIC_PACKAGES
        for name in importlib.import_module(package).__all__
    ]
    names = exported + _documented()
    kinds: dict[type, str] = {find(name): name for name in exported if inspect.isclass(find(name))}
    names += [f"{name}.{member}" for kind, name in kinds.items() for member in _members(kind)]
    for name in names:  # The list grows, since a member may return a further class.
        kind = find(f"{name}()")
        if kind and kind not in kinds:
            kinds[kind] = name
            names += [f"{name}().{member}" for member in _members(kind)]
    return sorted(set(names))


def surface() -> dict[str, dict[str, Any]]:
    commands = re.findall(r"^ {4}(\w+) ", _printed("--help"), re.M)
    return {
        "modules": {name: importlib.import_module(name).__all__ for name in PUBLIC_PACKAGES},
        "names": {name: parameters(find(name)) for name in _names()},
        "commands": {command: flags(command) for command in commands},
        "columns": columns(),
        "figures": {name: parameters(still.paint) for name, still in FIGURES.items()},
        "explorers": {name: list(blueprint.controls) for name, blueprint in EXPLORERS.items()},
        "exercises": {name: question.arguments for name, question in EXERCISES.items()},
    }


def _without_outputs(path: Path) -> originals.Notebook:
    notebook = originals.read(path)
    for cell in notebook["cells"]:
        cell.pop("attachments", None)
        if cell["cell_type"] == "code":
            cell.update(outputs=[], execution_count=None)
    return notebook


def program(path: Path) -> str:
    """A chapter's code, with each solution and its check after the cell that sets the exercise."""
    steps = []
    for cell in originals.read(path)["cells"]:
        source = originals.source(cell)
        if cell["cell_type"] == "code":
            steps.append(source)
        if originals.tagged(cell, "exercise"):
            check = ast.unparse(ast.parse(source).body[-1])
        if originals.tagged(cell, "solution"):
            steps += [*re.findall(r"```python\n(.*?)```", source, re.S), check]
    return ast.unparse(ast.parse("\n".join(steps)))


def numerical_answers(program: str) -> dict[str, Any]:
    """The solutions' results that a student could have typed in, by the names of their exercises.

    The released code might give other numbers with a later library. These must still be right too.
    """
    found = {}

    def check(name: str, answer: Any) -> None:
        with contextlib.suppress(TypeError):  # It is a function, an expression or a blank.
            found[name] = json.loads(json.dumps(answer, default=_as_list))

    def skip(*_: Any, **__: Any) -> None:
        pass

    pyplot.switch_backend("agg")
    with mock.patch.multiple(courseware, check=check, show=skip, explore=skip, progress=skip):
        exec(program, {})
    pyplot.close("all")
    return found


def _as_list(value: Any) -> Any:
    if not isinstance(value, np.ndarray | np.generic | range):
        raise TypeError
    return np.asarray(value).tolist()


def _one_entry_a_line(tables: dict[str, dict[str, Any]]) -> str:
    def entries(table: dict[str, Any]) -> str:
        lines = (json.dumps({key: x}, ensure_ascii=False)[1:-1] for key, x in table.items())
        return ",\n".join(lines)

    parts = (f'"{title}": {{\n{entries(table)}\n}}' for title, table in tables.items())
    return "{\n" + ",\n".join(parts) + "\n}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    if (folder / "surface.json").exists():
        sys.exit(f"{folder} holds a record already, and it must not change. Give a new folder.")
    folder.mkdir(parents=True, exist_ok=True)
    programs = (f"# %% {path.stem}\n{program(path)}\n" for path in originals.chapters())
    (folder / "chapters.txt").write_text("".join(programs), "utf-8", newline="\n")
    answers = {path.stem: numerical_answers(program(path)) for path in originals.chapters()}
    (folder / "answers.json").write_text(_one_entry_a_line(answers), "utf-8", newline="\n")
    notebooks = {path.name: _without_outputs(path) for path in originals.chapters()}
    (folder / "notebooks.json.xz").write_bytes(lzma.compress(json.dumps(notebooks).encode()))
    (folder / "surface.json").write_text(_one_entry_a_line(surface()), "utf-8", newline="\n")


if __name__ == "__main__":
    main()

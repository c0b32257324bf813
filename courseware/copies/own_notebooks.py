"""A teacher's own notebooks, made ready for a handout. None of their code is run."""

import glob
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from course_lib._support.text import decoded
from courseware.copies import originals, student_notebooks
from courseware.copies.originals import Notebook
from courseware.files import OUR_PACKAGES

DEFINITION = re.compile(r"^[^#\n]*?(?<!def )\b(?:exercise|trial|derivation|finding)\(", re.M)
VERDICT = re.compile(r"\b(?:check|grade|progress)\(")
IMPORT = re.compile(
    r"(?:^|;)[ \t]*(?:from[ \t]+(\w+)[\w.]*[ \t]+import|import[ \t]+([^#;\n]+))", re.M
)
SOLUTION = re.compile(
    r"<summary>\W*(?:<\w+>)?(?:worked )?solution\W*(?:</|$)|^\s*#+ BEGIN SOLUTION", re.I | re.M
)


@dataclass(frozen=True)
class OwnNotebook:
    """``modules`` are the neighbouring files that it imports. ``notes`` are for the teacher."""

    path: Path
    notebook: Notebook
    modules: list[Path]
    notes: list[str]


def named(words: list[str]) -> list[Path]:
    """The files. A pattern such as *.ipynb is expanded here, since Windows does not do it."""
    found = []
    for word in map(os.path.expanduser, words):
        matches = [word] if os.path.exists(word) else sorted(glob.glob(word))
        if not matches or not all(map(os.path.isfile, matches)):
            raise ValueError(f"there is no notebook {word}; give --notebooks the .ipynb files")
        found += [Path(os.path.abspath(match)) for match in matches]
    return list(dict.fromkeys(found))


def read(path: Path) -> OwnNotebook:
    notebook = student_notebooks.read(path)
    notes = []
    for number, cell in enumerate(notebook["cells"], start=1):
        cell["metadata"] = _with_plain_tags(cell["metadata"])
        if originals.tagged(cell, "solution"):
            continue
        where = f"cell {number} of {path.name}"
        if SOLUTION.search(cell["source"]):
            raise ValueError(
                f"{where} has a solution; put it in a cell of its own, tagged solution"
            )
        if cell["cell_type"] == "code":
            notes += _prepare(cell, where)
    _clear_outputs(notebook)
    notebook["metadata"].pop("widgets", None)
    notebook["metadata"]["workbook"] = {"own": True}
    kept = [cell for cell in notebook["cells"] if not originals.tagged(cell, "solution")]
    code = "\n".join(cell["source"] for cell in kept if cell["cell_type"] == "code")
    modules = _imported(code, path.parent)
    notes += [f"{module.name} goes with {path.name}. A student can read it." for module in modules]
    return OwnNotebook(path, notebook, modules, notes)


def modules_to_copy(own: list[OwnNotebook], folder: Path) -> dict[Path, Path]:
    """Each module that the folder lacks, by its path there."""
    found: dict[Path, Path] = {}
    for one in own:
        for module in one.modules:
            name = module.relative_to(one.path.parent)
            text = _text_of(module)
            if _text_of(found.setdefault(name, module)) != text:
                raise ValueError(f"two different modules are called {name}; rename one")
            if (folder / name).exists() and _text_of(folder / name) != text:
                raise ValueError(
                    f"{folder} has another {name}, and nothing is overwritten; delete that one if "
                    "yours replaces it, or give yours a new name"
                )
    return {name: module for name, module in found.items() if not (folder / name).exists()}


def has_solutions(path: Path) -> bool:
    try:
        return any(
            originals.tagged(cell, "solution") for cell in student_notebooks.read(path)["cells"]
        )
    except (OSError, ValueError, TypeError):
        return False


def _with_plain_tags(metadata: dict[str, Any]) -> dict[str, Any]:
    """Normalise tags such as "Solution" and "solutions", so that those cells are removed too."""
    tags = metadata.pop("tags", None) or []
    tags = [str(tag) for tag in tags] if isinstance(tags, list) else [str(tags)]
    plain = ["solution" if re.search(r"\bsolutions?\b", tag, re.I) else tag for tag in tags]
    return metadata | {"tags": list(dict.fromkeys(plain))} if plain else metadata


def _prepare(cell: dict[str, Any], where: str) -> list[str]:
    """Collapse a cell that defines an exercise. Returns notes for the teacher."""
    notes = []
    checks = student_notebooks.names_checked(cell)
    if DEFINITION.search(cell["source"]):
        notes.append(f"An exercise is defined in {where}. A student can read its answer there.")
        if not checks:
            cell["metadata"].setdefault("jupyter", {})["source_hidden"] = True
    elif checks and "..." not in cell["source"]:
        notes.append(f"There is no ... in {where}. Is your own answer still there?")
    return notes


def _clear_outputs(notebook: Notebook) -> None:
    """Clear the output of each check, and of each cell that may depend on a solution."""
    solved = False
    for cell in notebook["cells"]:
        if cell["cell_type"] != "code":
            continue
        solved = solved or originals.tagged(cell, "solution")
        if solved or originals.tagged(cell, "exercise") or VERDICT.search(cell["source"]):
            cell["outputs"] = []
            cell["execution_count"] = None


def _imported(code: str, folder: Path) -> list[Path]:
    """The modules and packages in the folder that the code imports, directly or indirectly."""
    found: list[Path] = []
    unread = [code]
    while unread:
        for package, listed in IMPORT.findall(unread.pop()):
            for name in re.findall(r"(?:^|,)\s*(\w+)", package or listed):
                files = [*folder.glob(f"{name}.py"), *sorted(folder.glob(f"{name}/**/*.py"))]
                for path in [] if name in OUR_PACKAGES else files:
                    if path not in found and "checkpoint" not in path.name:
                        found.append(path)
                        unread.append(_text_of(path))
    return found


def _text_of(module: Path) -> str:
    return decoded(module.read_bytes())

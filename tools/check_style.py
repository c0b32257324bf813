"""The project's rules of style, for the chapters and the code. `python run.py lint` runs this.

These are editorial choices. A chapter that breaks one still works, and still passes the tests.
"""

import ast
import io
import re
import sys
import tokenize
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from courseware.copies import originals
from courseware.copies.originals import source, tagged
from courseware.files import OUR_PACKAGES, ROOT

Cell = dict[str, Any]

DIFFICULTIES = ("warm-up", "derive", "build", "investigate")
PROJECTS = range(16, 20)
LARGEST_CHAPTER = 1_500_000  # bytes
SHORTEST_EXPLANATION = 40  # characters
MOST_LINES = {"course_lib": 14_500, "courseware": 12_000}

CHOICE = re.compile(
    r"<details>\n<summary>(.+)</summary>\n\n\*\*(Right|Not so)\.\*\* (.+?)</details>", re.S
)
SOURCES_EQUATION = re.compile(r"\b(Notes|Matsushima|Inoue)('s)? \((\d\d?|A)[-.)]")
WORKBOOKS_EQUATION = re.compile(r"Workbook \(|Workbook chapters? \d\d|[Nn]ot in the workbook")


def exercise_faults(number: int, notebook: originals.Notebook) -> Iterator[str]:
    cells = notebook["cells"]
    places = [k for k, cell in enumerate(cells) if tagged(cell, "exercise")]
    difficulties = []
    for k, heading in zip(places, originals.exercises(notebook).values(), strict=False):
        tags = [tag for tag in DIFFICULTIES if tagged(cells[k], tag)]
        difficulties += tags
        if len(tags) != 1 or f" · {tags[0].capitalize()}: " not in heading:
            yield f"{heading}: give it one of the tags {DIFFICULTIES}, and name that in its heading"
        hint, solution = (_next_tagged(cells[k:], tag) for tag in ("hint", "solution"))
        if not (hint.startswith("<details>") and solution.startswith("<details>")):
            yield f"{heading}: fold its hints and its solution in <details>"
        if number > 0 and tags != ["warm-up"] and hint.count("<details>") < 2:
            yield f"{heading}: give at least two hints, from gentle to strong"
        if tags == ["investigate"] and f"attachment:{originals.SOLUTION_PLOT}" not in solution:
            yield f"{heading}: show the solution's plot"
    most = 9 if number in PROJECTS else 6
    if not 3 <= len(places) <= most:
        yield f"it has {len(places)} exercises; set from 3 to {most}"
    if number > 0 and not ({"derive", "build"} & {*difficulties} and "investigate" in difficulties):
        yield "set an investigation, and something to derive or build"
    if number > 0 and difficulties.count("warm-up") > 2:
        yield "set at most two warm-ups"


def _next_tagged(cells: list[Cell], tag: str) -> str:
    return next((source(cell) for cell in cells if tagged(cell, tag)), "")


def prediction_faults(cells: list[Cell]) -> Iterator[str]:
    found = [cell for cell in cells if tagged(cell, "predict") or "**Predict.**" in source(cell)]
    if not found:
        yield "ask for at least one prediction"
    for cell in found:
        text = source(cell)
        name = f"the prediction in cell {cell['id']}"
        # The site draws a box round the cell, which a heading inside it would break.
        has_heading = re.search(r"^#", text, re.M)
        if has_heading or not tagged(cell, "predict") or not text.startswith("**Predict.**"):
            yield f"{name} needs a cell to itself, tagged predict"
        folds = re.split(r"(?=<details>)", text)[1:]
        choices = [choice for fold in folds if (choice := CHOICE.fullmatch(fold.strip()))]
        if len(choices) < max(2, len(folds)) or [c[2] for c in choices].count("Right") != 1:
            yield f"{name} needs two or more folded choices, of which one is right"
        if any(len(choice[3]) <= SHORTEST_EXPLANATION for choice in choices):
            yield f"{name} should explain each choice"
        if any("$" in choice[1] for choice in choices):
            yield f"{name} has LaTeX in a summary, where it is not typeset"


def picture_faults(cells: list[Cell]) -> Iterator[str]:
    for cell in cells:
        outputs = [out for out in cell.get("outputs", ()) if "image/png" in out.get("data", {})]
        texts = [out["metadata"].get("image/png", {}).get("alt", "") for out in outputs]
        texts += re.findall(r"!\[(.*?)\]\(attachment:", source(cell), re.S)
        if any(len(text) <= SHORTEST_EXPLANATION for text in texts):
            yield f"describe the picture in cell {cell['id']} in its alt text"


def chapter_faults(path: Path) -> Iterator[str]:
    notebook = originals.read(path)
    yield from exercise_faults(originals.number(path), notebook)
    yield from prediction_faults(notebook["cells"])
    yield from picture_faults(notebook["cells"])
    if path.stat().st_size >= LARGEST_CHAPTER:
        yield f"it is over {LARGEST_CHAPTER / 1e6} MB; use fewer or smaller pictures"
    if f"](notebooks/{path.name})" not in (ROOT / "README.md").read_text(encoding="utf-8"):
        yield "add it to the README's table"


def docstrings_and_comments(path: Path) -> Iterator[str]:
    """Each on one line. A docstring's examples are code, and are left out."""
    text = path.read_text(encoding="utf-8")
    yield from _docstrings(ast.parse(text))
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.type == tokenize.COMMENT:
            yield token.string


def _docstrings(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(text := getattr(node.value, "value", 0), str):
            yield " ".join(text.partition(">>>")[0].split())


def code_faults(path: Path) -> Iterator[str]:
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for text in _docstrings(tree):
        theirs = SOURCES_EQUATION.search(text)
        if theirs and not WORKBOOKS_EQUATION.search(text[: theirs.start()]):
            yield f"cite the workbook before the source, in: {text[:60]}"
    for node in ast.walk(tree):
        if isinstance(node, ast.BinOp) and _is_arithmetic_on_a_comparison(node):
            yield f"line {node.lineno} uses a comparison as a number; use np.where or if"


def _is_arithmetic_on_a_comparison(node: ast.BinOp) -> bool:
    return isinstance(node.op, ast.Add | ast.Sub | ast.Mult | ast.Div | ast.Pow) and any(
        isinstance(side, ast.Compare) or isinstance(getattr(side, "op", None), ast.Not)
        for side in (node.left, node.right)
    )


def size_faults(package: str) -> Iterator[str]:
    """The chapters' own code and the retired exercises are not counted."""
    paths = (ROOT / package).rglob("*.py")
    counted = [p for p in paths if p.relative_to(ROOT).parts[1] not in ("chapters", "retired")]
    lines = sum(path.read_bytes().count(b"\n") for path in counted)
    if lines >= MOST_LINES[package]:
        yield f"it has {lines:,} lines; keep it under {MOST_LINES[package]:,}"


def main() -> int:
    code = [path for package in OUR_PACKAGES for path in sorted((ROOT / package).rglob("*.py"))]
    faults = [(path, fault) for path in originals.chapters() for fault in chapter_faults(path)]
    faults += [(path, fault) for path in code for fault in code_faults(path)]
    faults += [(ROOT / name, fault) for name in OUR_PACKAGES for fault in size_faults(name)]
    for path, fault in faults:
        print(f"{path.relative_to(ROOT)}: {fault}")
    print(f"{len(faults) or 'No'} faults of style.")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())

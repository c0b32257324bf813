"""Which exercises a notebook should contain, and which of its cells answer them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from courseware.copies import originals, student_notebooks
from courseware.copies.originals import Notebook
from courseware.marking import sources
from courseware.retired import first_edition

Cell = dict[str, Any]


@dataclass(frozen=True)
class Question:
    """One exercise. ``answer`` is the expression that its cell passes to ``check``, as text."""

    name: str
    answer: str = ""
    heading: str = ""
    is_investigation: bool = False


@dataclass(frozen=True)
class ProblemSet:
    """A notebook as it was given out. ``master`` is the teacher's file, if it is not a chapter."""

    title: str = ""
    questions: Sequence[Question] = ()
    cells: Sequence[Cell] = ()
    edition: str = ""
    master: Path | None = None

    @property
    def names(self) -> list[str]:
        return [question.name for question in self.questions]

    @property
    def code(self) -> list[str]:
        return list(code(self.cells).values())

    def has(self, cell: Cell) -> bool:
        """Whether the cell is one of those that were given out, unedited."""
        return _plain(cell["source"]) in self._texts

    @cached_property
    def _texts(self) -> set[str]:
        return {_plain(cell["source"]) for cell in self.cells}


def read(path: Path) -> Notebook:
    """A notebook whose cells all have a list of tags, and one kind of line end."""
    notebook = student_notebooks.read(path)
    for cell in notebook["cells"]:
        tags = cell["metadata"].get("tags")
        cell["metadata"]["tags"] = tags if isinstance(tags, list) else []
        text = cell["source"].encode(errors="replace").decode()
        cell["source"] = text.replace("\r\n", "\n")
    return notebook


def code(cells: Sequence[Cell]) -> dict[int, str]:
    """The source of each code cell, by its index among all the cells."""
    return {k: cell["source"] for k, cell in enumerate(cells) if cell["cell_type"] == "code"}


def master(path: Path) -> ProblemSet:
    cells = read(path)["cells"]
    questions = _questions(cells)
    if not questions:
        raise ValueError(
            f"{path.name} has no exercise; tag each answer's cell “exercise”, and end it with "
            'check("name", answer)'
        )
    return ProblemSet(path.stem, questions, cells, master=path)


def problem_set_for(notebook: Notebook, masters: Sequence[ProblemSet]) -> ProblemSet:
    """The master or edition that is most similar to the notebook, or else an empty problem set."""
    cells = notebook["cells"]
    chapter = student_notebooks.chapter_of(notebook)
    ours = _editions(chapter) if chapter else []
    candidates = [problem_set for problem_set in masters if _similarity(problem_set, cells)] + ours
    checked = _checked(cells)

    def rank(one: ProblemSet) -> tuple[int, bool, float]:
        share_checked = len(checked.intersection(one.names)) / max(len(one.names), 1)
        return _similarity(one, cells), one.master is not None, share_checked

    return max(candidates, key=rank, default=ProblemSet())


def extra_questions(problem_set: ProblemSet, cells: Sequence[Cell]) -> list[Question]:
    """The exercises that the notebook checks beyond its problem set. A master allows none."""
    if problem_set.master:
        return []
    found = {
        name: Question(name, is_investigation=originals.tagged(cell, "investigate"))
        for cell in cells
        for name in student_notebooks.names_checked(cell)
    }
    return [question for name, question in found.items() if name not in problem_set.names]


def answer_cell(question: Question, problem_set: ProblemSet, cells: Sequence[Cell]) -> int | None:
    """The cell that checks the answer or, if the check was deleted, the last that computes it."""
    checking = [k for k, cell in enumerate(cells) if question.name in _checked([cell])]
    if checking:
        return checking[-1]
    variables = set(re.findall(r"[^\W\d]\w*", question.answer))
    has_heading = question.heading in _headings(cells)
    for k, source in reversed(code(cells).items()):
        if problem_set.has(cells[k]) or variables.isdisjoint(sources.names_set(source)):
            continue
        # Other exercises may use the same variables. Under the heading, allow a mistyped name.
        others = _checked([cells[k]])
        if has_heading and _heading(cells[:k]) == question.heading:
            if others.isdisjoint(problem_set.names):
                return k
        elif not has_heading and not others:
            return k
    return None


def _checked(cells: Sequence[Cell]) -> set[str]:
    return {name for cell in cells for name in student_notebooks.names_checked(cell)}


def _similarity(problem_set: ProblemSet, cells: Sequence[Cell]) -> int:
    checked = _checked(cells)
    headings = {question.heading for question in problem_set.questions}
    count = len(checked.intersection(problem_set.names)) + len(headings & _headings(cells))
    title = problem_set.cells[0]["source"].strip().partition("\n")[0]
    if title.startswith("# ") and any(title in cell["source"].splitlines() for cell in cells):
        count += 1
    ids = (
        {cell["id"] for cell in problem_set.cells if "id" in cell} if problem_set.master else set()
    )
    return count or len(ids.intersection(str(cell.get("id")) for cell in cells))


def _headings(cells: Sequence[Cell]) -> set[str]:
    return {heading for cell in cells for heading in _headings_in(cell)}


def _heading(cells: Sequence[Cell]) -> str:
    """The last heading of an exercise."""
    return ["", *(heading for cell in cells for heading in _headings_in(cell))][-1]


def _headings_in(cell: Cell) -> list[str]:
    if cell["cell_type"] != "markdown":
        return []
    return originals.EXERCISE_HEADING.findall(cell["source"])


def _questions(cells: Sequence[Cell]) -> list[Question]:
    found = {}
    for k, source in code(cells).items():
        if originals.tagged(cells[k], "exercise"):
            answers = sources.answers_checked(source)
            for name in student_notebooks.names_checked(cells[k]):
                is_investigation = originals.tagged(cells[k], "investigate")
                heading = _heading(cells[:k])
                found[name] = Question(name, answers.get(name, ""), heading, is_investigation)
    return list(found.values())


@cache
def _editions(chapter: Path) -> list[ProblemSet]:
    """The editions of a chapter. The installed one is first, so that it wins a tie."""
    cells = read(chapter)["cells"]
    installed = ProblemSet(chapter.stem, _questions(cells), cells)
    earlier = [Question(*row) for row in first_edition.EXERCISES.get(originals.number(chapter), [])]
    if not earlier:
        return [installed]
    return [installed, replace(installed, questions=earlier, edition=first_edition.EDITION)]


def _plain(text: str) -> str:
    """The text without what differs between copies: link targets, spaces and the package's name."""
    return re.sub(r"\]\([^)\n]*\)|[\[\]\s]", "", originals.in_each_spelling(text)[0])

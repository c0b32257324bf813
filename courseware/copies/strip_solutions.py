"""Removing what a class is not given: solutions, the teacher's pages and, if assessed, advice."""

import re
from collections.abc import Callable

from courseware.copies import originals
from courseware.copies.originals import Notebook

STUDENTS_GUIDES = {
    "command.md",
    "equations.md",
    "errata.md",
    "library.md",
    "lunar-tables.md",
    "measurements.md",
    "notation.md",
    "recipes.md",
    "writing.md",
}
"""Every other page of docs/ is for the teacher only."""

ANSWERS = ("courseware/chapters/", "courseware/retired/", "course_lib/classroom/")

NO_ADVICE = """\
from courseware import assessed

assessed()  # The checks say only right or wrong.

"""

NO_ADVICE_IN_ANY_EDITION = re.compile(
    "|".join(map(re.escape, originals.in_each_spelling(NO_ADVICE)))
)

LINK = re.compile(r"(?<!!)\[([^\[\]]*)\]\(([^)#\s]+)[^)]*\)")


def is_for_students(name: str) -> bool:
    """Whether a file, given by its path in the repository, may go to a class."""
    if name.startswith("docs/"):
        return name.removeprefix("docs/") in STUDENTS_GUIDES
    return not name.startswith(ANSWERS)


def drop_solutions(notebook: Notebook) -> None:
    notebook["cells"] = [c for c in notebook["cells"] if not originals.tagged(c, "solution")]


def drop_advice(notebook: Notebook) -> None:
    """Call ``assessed`` in each cell that imports the checks, so that it cannot be skipped."""
    code = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    plain = [
        cell for cell in code if not re.match(r"\s*%%|from __future__", originals.source(cell))
    ]
    imports = re.compile(
        r"^\s*(from|import) (courseware|course_lib\.classroom)\b(.*\bcheck\b|.*[(*]|\s*$)", re.M
    )
    for cell in [cell for cell in plain if imports.search(originals.source(cell))] or plain[:1]:
        cell["source"] = (NO_ADVICE + originals.source(cell)).splitlines(keepends=True)


def unlinked(text: str, assessed: bool = False) -> str:
    """A notebook's text without links to the teacher's files.

    Assessed work also loses its links to the library's code, which solves many of the exercises.
    """

    def is_withheld(target: str) -> bool:
        name = re.sub(r"^(\.\.|library)/", "", target)
        if name == target:
            return False
        return not is_for_students(name) or (assessed and name.startswith("course_lib/"))

    return without_links(text, is_withheld)


def guide_for_students(text: str) -> str:
    def is_withheld(target: str) -> bool:
        return bool(re.fullmatch(r"[\w-]+\.md", target)) and target not in STUDENTS_GUIDES

    return without_links(text, is_withheld)


def without_links(text: str, is_withheld: Callable[[str], bool]) -> str:
    """Markdown in which the links to some targets have become plain text."""
    return LINK.sub(lambda link: link[1] if is_withheld(link[2]) else link[0], text)

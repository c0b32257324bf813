"""Which exercises ``progress`` lists: a chapter's, an older copy's, or a teacher's own."""

import glob
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from courseware.checks.exercise import EXERCISES
from courseware.copies import originals, student_notebooks
from courseware.retired import first_edition


@dataclass(frozen=True)
class Contents:
    """The heading of each of a notebook's exercises, by name, ``now`` and in the first edition."""

    now: dict[str, str] = field(default_factory=dict)
    earlier: dict[str, str] = field(default_factory=dict)

    def headings(self, checked: Collection[str]) -> dict[str, str]:
        """The headings to list. The names checked so far show which edition the notebook is."""
        retired = [name for name in self.earlier if name in checked and name not in self.now]
        new = [name for name in self.now if name in checked and name not in self.earlier]
        if retired and not new:
            listed = dict(self.earlier)
        else:
            listed = self.now | {name: f"Earlier edition: {self.earlier[name]}" for name in retired}
        added = [name for name in checked if name not in EXERCISES.defined_in or not self.now]
        for name in added + EXERCISES.written_in("__main__"):
            listed.setdefault(name, name)
        return listed


def contents(chapter: int | str | None) -> Contents:
    if chapter is None:
        return Contents()
    try:
        ours = originals.chapter(chapter)
    except ValueError as error:
        if own := _own_notebook(str(chapter)):
            return Contents(_exercises_in(own))
        if EXERCISES.keys() - EXERCISES.defined_in.keys() and re.search(r"\.ipynb$", str(chapter)):
            return Contents()  # The student has renamed it.
        raise ValueError(f"{error}, or give no argument in a notebook of your own") from None
    released = first_edition.EXERCISES.get(originals.number(ours), [])
    earlier = {name: heading for name, _, heading in released}
    return Contents(originals.exercises(originals.read(ours)), earlier)


def _own_notebook(name: str) -> Path | None:
    """Find a notebook in the current folder, by its name or the number at the start of its name."""
    stem = name.removesuffix(".ipynb")
    found = [Path(f"{stem}.ipynb"), *sorted(map(Path, glob.glob(f"{glob.escape(stem)}-*.ipynb")))]
    return next((path for path in found if path.is_file()), None)


def _exercises_in(path: Path) -> dict[str, str]:
    """The heading above each exercise, or its name if it has no heading of its own."""
    found: dict[str, str] = {}
    heading = ""
    for cell in student_notebooks.read(path)["cells"]:
        titles = re.findall(r"^#{2,} (?:Exercise )?(.+)", cell["source"], re.M)
        if titles and cell["cell_type"] == "markdown":
            heading = titles[-1]
        for name in student_notebooks.names_checked(cell):
            found.setdefault(name, heading or name)
            heading = ""
    return found

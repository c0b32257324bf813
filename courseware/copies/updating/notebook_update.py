"""One copy: whether it is old, what kind of copy it is, and what it becomes."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from courseware.copies import class_mode, copying, originals, strip_solutions, student_notebooks
from courseware.copies.originals import Notebook
from courseware.copies.updating import cell_origins, edition_records
from courseware.copies.updating.merging import Merged, merge

FEWEST_CELLS = 8
"""An unstamped notebook with fewer of our cells is somebody's own, and only borrows them."""

CELLS_HAVE_IDS = 5
"""The first minor version of the notebook format in which they do."""


class LeftAlone(Exception):
    """A notebook that is not to be updated. The message says why."""


@dataclass(frozen=True)
class Renewal:
    notebook: Notebook
    merged: Merged


def chapter_of(notebook: Notebook) -> Path:
    stamp = _stamp(notebook)
    if stamp.get("own"):
        raise LeftAlone("it is your teacher's own")
    stamped = (
        path
        for path in originals.chapters()
        if _edition_of(stamp) in edition_records.editions(path)
    )
    if chapter := next(stamped, None) or student_notebooks.chapter_of(notebook):
        marks = {mark for edition in _editions(chapter).values() for mark, _ in edition}
        cells = notebook["cells"]
        ours = [
            c
            for c in cells
            if cell_origins.has_our_id(c) or edition_records.fingerprint(c) in marks
        ]
        if len(ours) >= (1 if stamp else FEWEST_CELLS):
            return chapter
    raise LeftAlone("it is not a copy of a chapter")


def is_old(notebook: Notebook, chapter: Path) -> bool:
    ours = originals.read(chapter)
    stamp = _stamp(notebook)
    if copying.is_newer(ours, stamp):
        return True
    if stamp.get("digest") != originals.digest(ours):
        raise LeftAlone("it is of a later edition than the one installed; upgrade the workbook")
    return False


def renew(old: Notebook, chapter: Path, lesson: class_mode.Class | None) -> Renewal:
    stamp = _stamp(old)
    sources = [cell["source"] for cell in old["cells"]]
    assessed = bool(stamp.get("assessed")) or any(
        map(strip_solutions.NO_ADVICE_IN_ANY_EDITION.search, sources)
    )
    solutions = _has_solutions(old) and not stamp.get("handout") and not assessed
    new = copying.copy_of(originals.read(chapter), solutions, assessed)

    editions = _editions(chapter)
    marks = set(map(edition_records.fingerprint, old["cells"]))
    nearest = max(editions.values(), key=lambda cells: sum(mark in marks for mark, _ in cells))
    base = editions.get(_edition_of(stamp), nearest)
    unknown = _edition_of(stamp) not in {"", *editions}
    entries = cell_origins.entries(old["cells"], list(editions.values()), trust_ids=unknown)
    withheld = _unseen_solutions(entries, new["cells"]) if lesson else []
    merged = merge(entries, base, [cell for cell in new["cells"] if cell not in withheld])
    if withheld:
        merged.notes.append(f"{lesson} Those that you had are kept.")
    if unknown:
        merged.notes.append(
            "Its edition is not on record. If you edited our cells, other than the answers and "
            "explanations, those edits are only in the old file."
        )

    for cell in merged.cells:
        cell["source"] = originals.source(cell).splitlines(keepends=True)
    new["cells"] = merged.cells
    new["metadata"] |= old["metadata"] | {"workbook": new["metadata"]["workbook"]}
    new["nbformat_minor"] = max(new["nbformat_minor"], CELLS_HAVE_IDS)
    return Renewal(new, merged)


def _unseen_solutions(
    old: list[cell_origins.Entry], new: list[edition_records.Cell]
) -> list[edition_records.Cell]:
    seen = {entry.exercise for entry in old if entry.role == "solution"}
    pairs = zip(new, edition_records.edition(new), strict=True)
    return [
        c for c, (_, name) in pairs if edition_records.role(c) == "solution" and name not in seen
    ]


def _stamp(notebook: Notebook) -> dict[str, Any]:
    stamp = notebook["metadata"].get("workbook")
    return stamp if isinstance(stamp, dict) else {}


def _edition_of(stamp: dict[str, Any]) -> str:
    """Work that was begun in a clone's originals has its edition apart from its digest."""
    return str(stamp.get("edition") or stamp.get("digest") or "")


def _editions(chapter: Path) -> dict[str, edition_records.Edition]:
    ours = originals.read(chapter)
    return edition_records.editions(chapter) | {
        originals.digest(ours): edition_records.edition(ours["cells"])
    }


def _has_solutions(notebook: Notebook) -> bool:
    """A handout whose stamp has been lost is known by having none."""
    return any("<summary>Worked solution" in cell["source"] for cell in notebook["cells"])

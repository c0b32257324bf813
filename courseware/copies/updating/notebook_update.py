"""Updating one copy: which chapter it is, whether it is out of date, and its new contents."""

from pathlib import Path
from typing import Any

from courseware.copies import class_mode, copying, originals, strip_solutions, student_notebooks
from courseware.copies.originals import Notebook
from courseware.copies.updating import cell_origins, edition_records
from courseware.copies.updating.cell_origins import Entry, has_workbook_id
from courseware.copies.updating.edition_records import Cell, fingerprint, role
from courseware.copies.updating.merging import Merged, merge

MIN_SHARED_CELLS = 8
"""A notebook with no stamp counts as a copy only if it has this many of a chapter's cells."""

CELLS_HAVE_IDS = 5
"""The first minor version of the notebook format in which cells have ids."""


class Skipped(Exception):
    """A notebook that is not to be updated. The message says why."""


def chapter_of(notebook: Notebook) -> Path:
    stamp = _stamp(notebook)
    if stamp.get("own"):
        raise Skipped("it is your teacher's own notebook")
    digest = _edition_of(stamp)
    stamped = (path for path in originals.chapters() if digest in edition_records.editions(path))
    if chapter := next(stamped, None) or student_notebooks.chapter_of(notebook):
        fingerprints = {one for edition in _editions(chapter).values() for one, _ in edition}
        cells = notebook["cells"]
        ours = [c for c in cells if has_workbook_id(c) or fingerprint(c) in fingerprints]
        if len(ours) >= (1 if stamp else MIN_SHARED_CELLS):
            return chapter
    raise Skipped("it is not a copy of a chapter")


def is_old(notebook: Notebook, chapter: Path) -> bool:
    ours = originals.read(chapter)
    stamp = _stamp(notebook)
    if copying.is_newer(ours, stamp):
        return True
    if stamp.get("digest") != originals.digest(ours):
        raise Skipped("it is newer than the installed edition; upgrade the workbook")
    return False


def updated(
    old: Notebook, chapter: Path, in_class: class_mode.ClassMode | None
) -> tuple[Notebook, Merged]:
    stamp = _stamp(old)
    sources = [cell["source"] for cell in old["cells"]]
    # Some editors drop the stamp, so the cells are searched too.
    calls_assessed = any(map(strip_solutions.NO_ADVICE_IN_ANY_EDITION.search, sources))
    assessed = calls_assessed or bool(stamp.get("assessed"))
    has_solutions = any("<summary>Worked solution" in source for source in sources)
    solutions = has_solutions and not stamp.get("handout") and not assessed
    new = copying.copy_of(originals.read(chapter), solutions, assessed)

    editions = _editions(chapter)
    fingerprints = set(map(fingerprint, old["cells"]))
    nearest = max(editions.values(), key=lambda cells: sum(one in fingerprints for one, _ in cells))
    base = editions.get(_edition_of(stamp), nearest)
    unknown = _edition_of(stamp) not in {"", *editions}
    entries = cell_origins.entries(old["cells"], list(editions.values()), trust_ids=unknown)
    withheld = _unseen_solutions(entries, new["cells"]) if in_class else []
    merged = merge(entries, base, [cell for cell in new["cells"] if cell not in withheld])
    if withheld:
        merged.notes.append(f"{in_class} The solutions that you already had are kept.")
    if unknown:
        merged.notes.append(
            "The edition of this copy is unknown. If you edited the chapter's own cells, other "
            "than the answers and explanations, those edits are only in the old file."
        )

    for cell in merged.cells:
        cell["source"] = originals.source(cell).splitlines(keepends=True)
    new["cells"] = merged.cells
    new["metadata"] |= old["metadata"] | {"workbook": new["metadata"]["workbook"]}
    new["nbformat_minor"] = max(new["nbformat_minor"], CELLS_HAVE_IDS)
    return new, merged


def _unseen_solutions(old: list[Entry], new: list[Cell]) -> list[Cell]:
    seen = {entry.exercise for entry in old if entry.role == "solution"}
    pairs = zip(new, edition_records.edition(new), strict=True)
    return [c for c, (_, name) in pairs if role(c) == "solution" and name not in seen]


def _stamp(notebook: Notebook) -> dict[str, Any]:
    stamp = notebook["metadata"].get("workbook")
    return stamp if isinstance(stamp, dict) else {}


def _edition_of(stamp: dict[str, Any]) -> str:
    """The copy's edition. It differs from the digest for work begun in a clone's originals."""
    return str(stamp.get("edition") or stamp.get("digest") or "")


def _editions(chapter: Path) -> dict[str, edition_records.Edition]:
    ours = originals.read(chapter)
    return edition_records.editions(chapter) | {
        originals.digest(ours): edition_records.edition(ours["cells"])
    }

"""Writing so that, whenever it is stopped, each file is either the old one or the new one."""

import itertools
import json
import os
import shutil
import uuid
from pathlib import Path

from courseware.copies.originals import Notebook

KEPT = "before-update"
DRAFT = ".workbook-draft-"


def replace(path: Path, before: bytes, notebook: Notebook) -> None:
    """Keep ``before``, which is what the file held, and then put the notebook in its place."""
    if path.is_symlink():
        raise ValueError(f"it is a link; update the folder {path.resolve().parent}")
    if not os.access(path, os.W_OK):
        raise ValueError("it is read-only")
    for draft in path.parent.glob(f"{DRAFT}*"):
        draft.unlink()  # of a run that was killed
    kept = keep(path.parent / KEPT / path.name, before, path)
    draft = _drafted(path.parent, encoded(notebook), path)
    try:
        if path.read_bytes() != kept.read_bytes():
            raise ValueError("it was saved during the update; close it in JupyterLab")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def keep(wanted: Path, content: bytes, like: Path | None = None) -> Path:
    """Store the content under this name or, if another file has that, under a numbered one."""
    numbered = (wanted.with_stem(f"{wanted.stem} ({n})") for n in itertools.count(2))
    for path in itertools.chain([wanted], numbered):
        if not os.path.lexists(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            _drafted(path.parent, content, like).replace(path)
        if path.is_file() and path.read_bytes() == content:
            break
    return path


def encoded(notebook: Notebook) -> bytes:
    text = json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
    return text.encode(errors="backslashreplace")  # Half an emoji becomes JSON's own escape.


def _drafted(folder: Path, content: bytes, like: Path | None) -> Path:
    """A hidden file, whole and on the disk, that is as private as the file it is ``like``."""
    draft = folder / f"{DRAFT}{uuid.uuid4().hex}"
    try:
        with draft.open("xb") as file:
            if like:
                shutil.copymode(like, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except BaseException:
        draft.unlink(missing_ok=True)
        raise
    return draft

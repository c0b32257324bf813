"""Atomic saving: if it is interrupted, each file is either the old one or the new one."""

import itertools
import json
import os
import shutil
import uuid
from pathlib import Path

from courseware.copies.originals import Notebook

BACKUP_FOLDER = "before-update"
DRAFT = ".workbook-draft-"


def replace(path: Path, before: bytes, notebook: Notebook) -> None:
    """Back up ``before``, the file's old content, and then replace the file with the notebook."""
    if path.is_symlink():
        raise ValueError(f"it is a link; update the folder {path.resolve().parent}")
    if not os.access(path, os.W_OK):
        raise ValueError("it is read-only")
    for draft in path.parent.glob(f"{DRAFT}*"):
        draft.unlink()  # left by a run that was killed
    backup = keep(path.parent / BACKUP_FOLDER / path.name, before, path)
    draft = _write_draft(path.parent, encoded(notebook), path)
    try:
        if path.read_bytes() != backup.read_bytes():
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
            _write_draft(path.parent, content, like).replace(path)
        if path.is_file() and path.read_bytes() == content:
            break
    return path


def encoded(notebook: Notebook) -> bytes:
    text = json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
    return text.encode(errors="backslashreplace")  # A lone surrogate becomes a JSON escape.


def _write_draft(folder: Path, content: bytes, like: Path | None) -> Path:
    """Write a hidden file and flush it to disk. It gets the permissions of the file ``like``."""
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

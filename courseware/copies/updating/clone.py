"""Copying work that a student did in a clone's notebooks/ to their own folder.

Nothing here writes to notebooks/ or changes the git repository.
"""

import hashlib
import json
import subprocess
from collections.abc import Iterator
from pathlib import Path

from course_lib._support.text import decoded
from courseware.copies import originals
from courseware.copies.updating import edition_records, saving

ORIGINALS = "notebooks"
CHAPTER = "[0-9][0-9]-*.ipynb"

COPIED_LIST = ".from-notebooks"
"""A file in the student's folder, with a line for each piece of work that has been copied."""

DAMAGED = ".damaged"

UPDATE = "python run.py update"
STASH = f"git stash push --include-untracked {ORIGINALS}"


def bring_work(clone: Path, folder: Path) -> None:
    """Copy any work that has not been copied before, and report it. No file is replaced."""
    copied = _already_copied(folder)
    for name, content, origin in _versions(clone):
        key = _key(name, content)
        if key in copied or _is_original(name, content):
            continue
        copy = saving.keep(*_as_copy(folder, name, content))
        with (folder / COPIED_LIST).open("a", encoding="utf-8") as file:
            print(key, file=file)
        copied.add(key)
        print(f"Your work in {origin} is now in {copy.relative_to(clone)}")


def advice(clone: Path) -> list[str]:
    """Commands that make ``git pull`` work again, if any are needed. They lose no work."""
    commands = []
    if _git(clone, "ls-files", "--unmerged", ORIGINALS):
        if _git(clone, "rev-parse", "--verify", "MERGE_HEAD"):
            return ["git merge --abort", "python run.py"]
        if _git(clone, "rev-parse", "--verify", "REBASE_HEAD"):
            return ["git rebase --abort", "python run.py"]
        commands.append(f"git restore --source=HEAD --staged --worktree {ORIGINALS}")
    elif _git(clone, "status", "--porcelain", ORIGINALS):
        commands.append(STASH)
    if _has_committed_work(clone):
        commit = _git(clone, "rev-parse", "--short", "HEAD").decode().strip()
        commands += [f"git branch my-work-{commit}", 'git reset --keep "@{upstream}"']
    return [*commands, "git pull", UPDATE] if commands else []


def require_clean_originals(folder: Path) -> None:
    """Raise ValueError if an original holds a student's work, which would pass for an edition."""
    copied = _already_copied(folder)
    for path in originals.chapters() if copied else ():
        name = Path(path.name)
        content = path.read_bytes()
        if _key(name, content) in copied and not _is_original(name, content):
            commands = advice(path.parent.parent)
            moving = f"download the new edition, and move {folder.name}/ into it"
            remedy = f"run: {', then '.join(commands)}" if commands else moving
            raise ValueError(
                f"{path} has your work in it, so it cannot be used as a new edition; {remedy}"
            )


def _has_committed_work(clone: Path) -> bool:
    """Whether a local commit changes a chapter without making a new edition of it."""
    base = _git(clone, "merge-base", "@{upstream}", "HEAD").decode().strip()
    changed = _git(clone, "diff", "-z", "--name-only", base, "HEAD", "--", ORIGINALS)
    for path in _names(changed):
        name = _within(path)
        before, after = (_git(clone, "show", f"{commit}:{path}") for commit in (base, "HEAD"))
        only_run = _key(name, before) == _key(name, after)
        if name.match(CHAPTER) and (only_run or not _is_original(name, after)):
            return True
    return False


def _versions(clone: Path) -> Iterator[tuple[Path, bytes, str]]:
    """Each file's name within notebooks/, its content and where it was found, newest first.

    Stashes and unfinished merges are searched too, because git suggests them when a pull fails.
    """
    for path in [*sorted((clone / ORIGINALS).rglob("*")), *sorted(clone.glob("*.ipynb"))]:
        origin = path.relative_to(clone)
        hidden = any(part.startswith((".", "__pycache__")) for part in origin.parts)
        if path.is_file() and not hidden:
            yield _within(origin), path.read_bytes(), str(origin)
    for name in _names(_git(clone, "diff", "-z", "--name-only", "--diff-filter=U", ORIGINALS)):
        for side in (2, 3):
            if content := _git(clone, "show", f":{side}:{name}"):
                yield _within(name), content, f"{name}, before the merge,"
    for stash in _git(clone, "stash", "list", "--format=%H").decode().split():
        changed = _git(clone, "diff", "-z", "--name-only", f"{stash}~", stash, "--", ORIGINALS)
        untracked = _git(clone, "ls-tree", "-rz", "--name-only", f"{stash}^3", "--", ORIGINALS)
        for commit, names in ((stash, changed), (f"{stash}^3", untracked)):
            for name in _names(names):
                if content := _git(clone, "show", f"{commit}:{name}"):
                    yield _within(name), content, f"git's stash of {name}"


def _within(path: str | Path) -> Path:
    return Path(*Path(path).parts[1:] or [path])


def _chapter(name: Path, content: bytes) -> tuple[originals.Notebook, str] | None:
    """The notebook and its digest, if it is named like a chapter and can be read."""
    if not name.match(CHAPTER):
        return None
    try:
        notebook = json.loads(decoded(content))
        notebook["metadata"]["workbook"] = dict(notebook["metadata"].get("workbook", {}))
        return notebook, originals.digest(notebook)
    except (ValueError, LookupError, TypeError, AttributeError):
        return None


def _is_original(name: Path, content: bytes) -> bool:
    """Whether it is an original chapter, which may have been run but has not been edited."""
    if chapter := _chapter(name, content):
        notebook, digest = chapter
        return digest in (
            notebook["metadata"]["workbook"].get("digest"),
            *edition_records.editions(name),
        )
    return False


def _as_copy(folder: Path, name: Path, content: bytes) -> tuple[Path, bytes]:
    """The copy's path and content. Its stamp makes it up to date until notebooks/ changes."""
    if chapter := _chapter(name, content):
        notebook, digest = chapter
        stamp = notebook["metadata"]["workbook"]
        if "digest" in stamp:
            stamp |= {"edition": stamp["digest"], "digest": digest}
        return folder / name, saving.encoded(notebook)
    return folder / (f"{name}{DAMAGED}" if name.match(CHAPTER) else name), content


def _key(name: Path, content: bytes) -> str:
    """A hash that ignores a chapter's outputs, and any change that git makes to line ends."""
    chapter = _chapter(name, content)
    hashed = chapter[1].encode() if chapter else content.replace(b"\r\n", b"\n")
    return hashlib.sha256(ascii(name.as_posix()).encode() + hashed).hexdigest()[:16]


def _already_copied(folder: Path) -> set[str]:
    file = folder / COPIED_LIST
    return set(decoded(file.read_bytes()).split()) if file.exists() else set()


def _git(clone: Path, *arguments: str) -> bytes:
    """What git prints. It is empty if git fails or is missing, or if this is not a repository."""
    if not (clone / ".git").exists():
        return b""
    try:
        command = ["git", "--no-optional-locks", *arguments]
        return subprocess.run(command, cwd=clone, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return b""


def _names(listing: bytes) -> list[str]:
    return list(dict.fromkeys(filter(None, listing.decode(errors="replace").split("\0"))))

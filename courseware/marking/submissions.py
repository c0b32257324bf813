"""Finding the notebooks in the folders and zips that a learning platform exports.

A zip's members are unpacked to numbered files, so that no name in it is ever used as a path.
"""

import lzma
import os
import re
import shutil
import unicodedata
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from course_lib._support.text import decoded
from courseware.copies.student_notebooks import LARGEST_NOTEBOOK

MAX_UNPACKED = 2_000_000_000  # bytes, of all the zips together
MAX_MEMBERS = 100_000
DEEPEST_ZIP = 3
NAME_IS_UTF8 = 0x800  # a flag of the zip format

ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)
IGNORED_NAMES = {"__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini", "site-packages"}
SENT_BY_MISTAKE = {".pdf", ".html", ".doc", ".docx", ".rar", ".7z", ".tar", ".gz", ".tgz"}
PLATFORMS = (
    r"(.+_\d+)_assignsubmission_.*",  # Moodle
    r"([^_]+(?:_LATE)?_\d+)_\d+_.+",  # Canvas
    r"(.+)_attempt_\d{4}-.+",  # Blackboard
)


@dataclass(frozen=True)
class File:
    """``name`` is its path among the submitted files. If it is unreadable, ``error`` says why."""

    name: PurePosixPath
    path: Path
    error: str = ""


@dataclass(frozen=True)
class Submission:
    student: str
    file: File


class SubmittedFiles:
    """Every file in a folder or a zip, except those ``ignored``. Writes only in ``scratch``."""

    def __init__(
        self, source: Path, scratch: Path, ignored: Collection[Path], zip_encoding: str
    ) -> None:
        self._scratch = scratch
        self._zip_encoding = zip_encoding
        self._bytes_left = MAX_UNPACKED
        self._members = 0
        top = File(PurePosixPath(_normalised(source.name)), source)
        if source.is_dir():
            found = [file for file in _walk(source) if file.path not in ignored]
            self.files = [inner for file in found for inner in self._opened(file, 1)]
        elif _is_zip(top):
            self.files = self._unpacked(File(PurePosixPath(), source), 1)
        else:
            self.files = [top]
        self._paths = {file.name: file.path for file in self.files if not file.error}
        self._modules = defaultdict(list)
        for name in self._paths:
            for folder in name.parents if name.suffix == ".py" else ():
                self._modules[folder].append(name)

    def beside(self, file: File, name: str) -> dict[str, Path]:
        """Another file, or the modules in a folder, by the path from this file's own folder."""
        folder = file.name.parent
        place = folder / _normalised(name)
        names = [place] if place in self._paths else self._modules.get(place, [])
        return {str(one.relative_to(folder)): self._paths[one] for one in names}

    def submissions(self) -> list[Submission]:
        """Each notebook, each broken file, and one file of each student who sent no notebook."""
        work = [file for file in self.files if file.error or _is_notebook(file)]
        if not work:
            return []
        documents = [file for file in self.files if file.name.suffix.lower() in SENT_BY_MISTAKE]
        names = [file.name for file in work]
        class_folder = _class_folder(names, [file.name for file in documents])
        found = [Submission(_student(file.name.relative_to(class_folder)), file) for file in work]
        students = {submission.student for submission in found}
        for file in self.files:
            if not file.name.is_relative_to(class_folder):
                continue
            place = file.name.relative_to(class_folder)
            is_sent = len(place.parts) > 1 or place.suffix.lower() in SENT_BY_MISTAKE
            if is_sent and place.parts[0] != "library" and _student(place) not in students:
                students.add(_student(place))
                error = "This is not a notebook. Ask for the .ipynb file."
                found.append(Submission(_student(place), File(file.name, file.path, error)))
        return sorted(found, key=lambda one: (one.student.casefold(), one.student, one.file.name))

    def _opened(self, file: File, depth: int) -> list[File]:
        """The file itself or, if it is a zip, what it holds."""
        if file.error or not _is_zip(file):
            return [file]
        try:
            return self._unpacked(file, depth) or [File(file.name, file.path, "The zip is empty.")]
        except ValueError as error:
            return [File(file.name, file.path, str(error))]

    def _unpacked(self, file: File, depth: int) -> list[File]:
        called = file.name.name or file.path.name
        if depth > DEEPEST_ZIP:
            raise ValueError(f"{called} is inside {DEEPEST_ZIP} other zips; unpack it yourself")
        try:
            archive = zipfile.ZipFile(file.path)
        except (*ZIP_ERRORS, ValueError):
            raise ValueError(f"{called} cannot be read as a zip; download it again") from None
        with archive:
            members = [(member, self._name(member)) for member in archive.infolist()]
            members = [(member, name) for member, name in members if _is_wanted(name)]
            sizes = [member.file_size for member, _ in members]
            size = sum(size for size in sizes if size <= LARGEST_NOTEBOOK)
            if size > self._bytes_left or self._members + len(members) > MAX_MEMBERS:
                raise ValueError(
                    f"with {called}, the zips hold over {MAX_UNPACKED / 1e9:g} GB or "
                    f"{MAX_MEMBERS:,} files; if you trust it, unpack it yourself"
                )
            self._bytes_left -= size
            files: dict[PurePosixPath, File] = {}
            for member, name in members:
                place = file.name / name
                if place in files:  # A zip can hold two files of one name.
                    place = place.with_stem(f"{place.stem} ({len(files)})")
                files[place] = self._extracted(archive, member, place)
        return [inner for one in files.values() for inner in self._opened(one, depth + 1)]

    def _extracted(
        self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: PurePosixPath
    ) -> File:
        self._members += 1
        path = self._scratch / f"member-{self._members}"
        if member.file_size > LARGEST_NOTEBOOK:
            return File(
                name, path, f"It is over {LARGEST_NOTEBOOK / 1e6:g} MB, and was not unpacked."
            )
        try:
            # zipfile stops at the size that the member declares, whatever it really holds.
            with archive.open(member) as packed, path.open("xb") as unpacked:
                shutil.copyfileobj(packed, unpacked)
        except (*ZIP_ERRORS, ValueError):
            return File(name, path, "It could not be unpacked. Is the zip damaged, or locked?")
        return File(name, path)

    def _name(self, member: zipfile.ZipInfo) -> str:
        name = member.filename
        if not member.flag_bits & NAME_IS_UTF8:
            for encoding in ("utf-8", self._zip_encoding):
                try:
                    name = name.encode("cp437").decode(encoding)
                    break
                except UnicodeError:
                    continue
        parts = _normalised(name).lstrip("/").split("/")
        return "/".join(part for part in parts if part not in (".", ".."))


def _normalised(name: str) -> str:
    """One spelling for the names that Windows and macOS write differently."""
    return unicodedata.normalize("NFC", name).replace("\\", "/")


def _is_wanted(name: str) -> bool:
    *folders, last = name.split("/")
    is_hidden = last.startswith("._") or (last.startswith(".") and ".ipynb" not in last)
    return (
        bool(last)
        and last not in IGNORED_NAMES
        and not is_hidden
        and all(map(_is_searched, folders))
    )


def _is_searched(folder: str) -> bool:
    return folder not in IGNORED_NAMES and not folder.startswith(".")


def _walk(top: Path) -> Iterator[File]:
    def named(path: Path) -> PurePosixPath:
        return PurePosixPath(unicodedata.normalize("NFC", path.relative_to(top).as_posix()))

    errors: list[OSError] = []
    for folder, folders, names in os.walk(top, onerror=errors.append):
        folders[:] = sorted(filter(_is_searched, folders))
        for link in filter(Path.is_symlink, (Path(folder, name) for name in folders)):
            yield File(named(link), link, "This link to a folder was not followed.")
        for path in (Path(folder, name) for name in sorted(filter(_is_wanted, names))):
            yield File(named(path), path, "" if os.path.isfile(path) else "This is not a file.")
    for error in errors:
        path = Path(error.filename)
        if path == top:
            raise error
        yield File(named(path), path, f"The folder cannot be read: {error.strerror}.")


def _is_zip(file: File) -> bool:
    return file.name.suffix.lower() == ".zip"


def _is_notebook(file: File) -> bool:
    """Decide by its name or, because browsers and users change the ending, by its first bytes."""
    if file.name.name.lower().endswith((".ipynb", ".ipynb.txt", ".ipynb.json")):
        return True
    try:
        with file.path.open("rb") as stream:
            return bool(re.match(r'\s*\{\s*"(cells|nbformat)"', decoded(stream.read(100))))
    except OSError:
        return False


def _class_folder(names: list[PurePosixPath], documents: list[PurePosixPath]) -> PurePosixPath:
    """The folder that holds the whole class."""
    shared = next(
        folder
        for folder in names[0].parents
        if all(folder in name.parents for name in names + documents)
    )
    is_one_student = len(names + documents) == 1 or re.fullmatch(PLATFORMS[0], shared.name)
    return shared.parent if is_one_student else shared


def _student(place: PurePosixPath) -> str:
    first = place.parts[0]
    for pattern in PLATFORMS:
        if match := re.fullmatch(pattern, first):
            return match[1].replace("_LATE_", "_")
    is_file = len(place.parts) == 1 or first.lower().endswith(".zip")
    return PurePosixPath(re.sub(r"(?i)(\.ipynb)\.\w+$", r"\1", first)).stem if is_file else first

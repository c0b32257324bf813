"""Finding figures, explorers and exercises by name.

The workbook's own names are found by searching the source text of the chapters' packages, so that
asking for one imports only the module that registers it. Other names are known once the code that
registers them has run.
"""

import importlib
import inspect
import re
import warnings
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from course_lib._support import validation
from courseware import chapters, retired

Entry = TypeVar("Entry")

REGISTERING_PACKAGES = ("courseware", "courseware.checks", "courseware.explorers")


def chapter_modules() -> dict[str, Path]:
    """The name and the file of every module in the chapters' packages, and of the retired ones."""
    found = {}
    for package in (chapters, retired):
        folder = Path(package.__path__[0])
        for path in sorted(folder.rglob("*.py")):
            parts = path.relative_to(folder).with_suffix("").parts
            if all(part.isidentifier() for part in parts):  # not an editor's checkpoint or lock
                name = ".".join([package.__name__, *parts]).removesuffix(".__init__")
                found[name] = path
    return found


class Registry(Mapping[str, Entry]):
    """A mapping from names to entries, which imports a chapter's module when it is needed.

    ``kind`` is the word for an entry in messages. ``calls`` names the functions that register one.
    """

    def __init__(self, kind: str, *calls: str) -> None:
        self._kind = kind
        self._call = re.compile(rf"""^@?(?:{"|".join(calls)})\(\s*["']([^"']+)["']""", re.M)
        self._entries: dict[str, Entry] = {}
        self._authors: dict[str, str] = {}

    @cached_property
    def defined_in(self) -> dict[str, list[str]]:
        """Each of the workbook's names, and the modules that register it. There should be one."""
        found: dict[str, list[str]] = {}
        for module, path in chapter_modules().items():
            for name in self._call.findall(path.read_text(encoding="utf-8")):
                found.setdefault(name, []).append(module)
        return found

    def __getitem__(self, name: str) -> Entry:
        if name not in self._entries:
            importlib.import_module(self.defined_in[name][0])
        return self._entries[name]

    def __contains__(self, name: object) -> bool:
        return name in self.defined_in or name in self._entries

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys([*self.defined_in, *self._entries]))

    def __len__(self) -> int:
        return len(self.defined_in.keys() | self._entries.keys())

    def __repr__(self) -> str:
        return f"<{self._kind}s: {', '.join(self)}>"

    def named(self, name: str) -> Entry:
        """Return the entry, or raise a ValueError that lists the known names."""
        validation.one_of(f"the {self._kind}'s name", name, self)
        return self[name]

    def written_in(self, module: str) -> list[str]:
        """The names that a module has registered. A notebook's cells are __main__."""
        return [name for name, author in self._authors.items() if author == module]

    def require_free(self, name: str) -> None:
        """Raise ValueError unless the calling module or notebook may register this name."""
        if not isinstance(name, str) or not name.strip():
            raise ValueError(f'name is {name!r}; give the name first, as in "my-{self._kind}"')
        defined_in = self.defined_in.get(name, [])
        if defined_in and _author() not in defined_in:
            raise ValueError(
                f"the workbook has its own {self._kind} called {name!r}, in {defined_in[0]}; "
                f'give yours another name, such as "my-{name}"'
            )
        if len(defined_in) > 1:
            raise ValueError(
                f"the {self._kind} {name!r} is registered in {defined_in[0]} "
                f"and again in {defined_in[1]}; "
                "rename the newer one"
            )

    def add(self, name: str, entry: Entry) -> None:
        """Register an entry. Replacing one that another module registered gives a warning."""
        self.require_free(name)
        author = _author()
        earlier = self._authors.get(name, author)
        if earlier != author:
            warnings.warn(
                f"the {self._kind} {name!r} of {author} replaces that of {earlier}; "
                "rename one to keep both",
                stacklevel=3,
            )
        self._entries[name] = entry
        self._authors[name] = author


def _author() -> str:
    """The module that is registering an entry. For a notebook's cell it is __main__."""
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__package__") in REGISTERING_PACKAGES:
        frame = frame.f_back
    return frame.f_globals.get("__name__", "__main__") if frame else "__main__"

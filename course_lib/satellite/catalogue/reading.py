"""A whole download, and one satellite out of it."""

import difflib
import re
import reprlib
import warnings
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

from course_lib._support.console import printable
from course_lib._support.quantities import is_a
from course_lib.satellite.catalogue import omm, two_line
from course_lib.satellite.catalogue.element_set import (
    GeneralPerturbationsSet,
    Skipped,
    require_on_the_ring,
)
from course_lib.satellite.catalogue.sources import text_of

MOST_LISTED = 8


class Catalogue(Sequence[GeneralPerturbationsSet]):
    """The sets of a download, in its order. ``skipped`` says which could not be read, and why."""

    def __init__(self, found: Iterable[GeneralPerturbationsSet | Skipped]) -> None:
        found = list(found)
        self._sets = [one for one in found if isinstance(one, GeneralPerturbationsSet)]
        self.skipped = tuple(one for one in found if isinstance(one, Skipped))

    def __len__(self) -> int:
        return len(self._sets)

    def __getitem__(self, index: Any) -> Any:
        return self._sets[index]

    def __repr__(self) -> str:
        objects = _objects(self)
        return printable(
            f"<element sets: {len(self)}, skipped: {len(self.skipped)}, objects: {len(objects)}; "
            f"{_listed(objects.values())}>"
        )


def read_catalogue(source: Any) -> Catalogue:
    """Every element set in a download, of any orbit. Each has a ``name`` and an ``epoch``.

    ``source`` is TLE, with or without names, or OMM as JSON, CSV, KVN or XML. It may be pasted
    text, a list of lines, or a file, gzipped or not, of up to 150 MB. Sets that cannot be read are
    left out with a warning, and listed in the result's ``skipped``.
    """
    catalogue = _read(source)
    _warn_of(catalogue.skipped)
    return catalogue


def read_tle(source: Any, name: str | int | None = None) -> GeneralPerturbationsSet:
    """The latest set of one near-synchronous satellite, from any source of ``read_catalogue``.

    Among several objects, ``name`` is that of one, or its catalogue number. The state is good to
    some km, and is meant for ``propagate`` with ``start=epoch``, or for ``keep_station``.
    """
    catalogue = _read(source)
    objects = _objects(catalogue)
    chosen = list(objects) if name is None else _matching(name, catalogue)
    if not chosen:
        raise ValueError(_not_found(name, catalogue))
    if len(chosen) > 1:
        which = "are in source" if name is None else f"are called {name!r}"
        raise ValueError(
            f"{len(chosen)} objects {which}: {_listed(objects[key] for key in chosen)}; choose "
            f"one by its name or its number, as in name={chosen[0]!r}"
        )
    sets = [one for one in catalogue if _key(one) == chosen[0]]
    latest = max(reversed(sets), key=lambda one: one.epoch)  # Of two alike, the later is the newer.
    require_on_the_ring(latest)
    _warn_of([one for one in catalogue.skipped if name is None or _may_be_of(one, latest)])
    return latest


def _read(source: Any) -> Catalogue:
    if isinstance(source, Catalogue):
        return source
    if is_a(source, "pandas", "DataFrame"):
        source = source.to_dict("records")
    elif getattr(source, "ndim", 0) > 0 and hasattr(source, "tolist"):  # an array of lines
        source = source.tolist()
    items: Any = [source] if isinstance(source, GeneralPerturbationsSet | Mapping) else source
    if _all_are(GeneralPerturbationsSet, items):
        return Catalogue(items)
    messages = items if _all_are(Mapping, items) else None
    text = "" if messages else text_of(source)
    if messages is None:
        messages = omm.messages_in(text)
    catalogue = Catalogue(two_line.read_sets(text) if messages is None else omm.read_sets(messages))
    if catalogue:
        return catalogue
    if catalogue.skipped:
        raise ValueError(f"source has no set that can be used. At {catalogue.skipped[0]}")
    raise ValueError(
        f"source holds neither the two lines of a set nor an OMM; it begins {text[:60].strip()!r}. "
        "Download it again from CelesTrak or Space-Track"
    )


def _all_are(kind: Any, items: Any) -> bool:
    listed = isinstance(items, list | tuple) and len(items) > 0
    return listed and all(isinstance(item, kind) for item in items)


def _warn_of(skipped: Sequence[Skipped]) -> None:
    if skipped:
        count = "1 element set was" if len(skipped) == 1 else f"{len(skipped)} element sets were"
        warnings.warn(
            f"{count} skipped; read_catalogue(source).skipped lists them. At {skipped[0]}",
            stacklevel=3,
        )


def _key(one: GeneralPerturbationsSet) -> int | str:
    """What tells objects apart. Names change over the years, and debris shares them."""
    return one.name if one.number is None else one.number


def _objects(sets: Iterable[GeneralPerturbationsSet]) -> dict[int | str, str]:
    return {
        _key(one): one.name if one.number is None else f"{one.name} ({one.number})" for one in sets
    }


def _may_be_of(skipped: Skipped, satellite: GeneralPerturbationsSet) -> bool:
    return skipped.number in (None, satellite.number)


def _matching(name: Any, sets: Sequence[Any]) -> list[int | str]:
    """The objects that answer to a name, in the strictest sense in which any does."""
    if isinstance(name, bool) or not isinstance(name, str | Integral):
        raise ValueError(f'name is {name!r}; give a name such as "TDRS 3", or a catalogue number')
    number = two_line.catalogue_number(str(name))
    wanted = _letters(str(name))
    senses = (
        lambda one: number is not None and one.number == number,
        lambda one: one.name == name,
        lambda one: _letters(one.name) == wanted,
        # "FLTSATCOM 8 (USA 46)" has two names.
        lambda one: wanted != "" and wanted in map(_letters, re.split(r"[()\[\]]", one.name)),
    )
    for fits in senses:
        if found := [_key(one) for one in sets if fits(one)]:
            return list(dict.fromkeys(found))
    return []


def _letters(name: str) -> str:
    """So that "GOES-9" is "Goes 9". Two numbers stay apart, as in "DSCS 3-1"."""
    return " ".join(re.findall(r"\d+|[^\W\d_]+", name.casefold()))


def _not_found(name: Any, catalogue: Catalogue) -> str:
    for skipped in catalogue.skipped:
        if _matching(name, [skipped]):
            return f"the set of {name!r} cannot be used. At {skipped}"
    names = {one.name.upper(): one.name for one in catalogue}
    wanted = str(name).upper()[:100]
    near = [known for known in names if wanted in known] or difflib.get_close_matches(wanted, names)
    there = _listed(names[known] for known in near) or _listed(_objects(catalogue).values())
    return f"name is {reprlib.repr(name)}, which is not in source; it has {there}"


def _listed(names: Iterable[str]) -> str:
    names = list(names)
    more = f" and {len(names) - MOST_LISTED:,} more" if len(names) > MOST_LISTED else ""
    return ", ".join(names[:MOST_LISTED]) + more

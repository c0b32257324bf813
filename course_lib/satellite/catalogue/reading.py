"""Reading a catalogue of element sets, and choosing one satellite from it."""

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
from course_lib.satellite.catalogue.element_set import GeneralPerturbationsSet, Skipped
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

    def find(self, name_or_number: str | int | None) -> GeneralPerturbationsSet:
        """The latest set of the object with this name or catalogue number, or of the only one."""
        name, objects = name_or_number, _objects(self)
        chosen = list(objects) if name is None else _matching(name, self)
        if not chosen:
            raise ValueError(_not_found(name, self))
        if len(chosen) > 1:
            which = "are in source" if name is None else f"are called {name!r}"
            raise ValueError(
                f"{len(chosen)} objects {which}: {_listed(objects[key] for key in chosen)}; choose "
                f"one by its name or its number, as in name={chosen[0]!r} or .find({chosen[0]!r})"
            )
        sets = [one for one in self if _key(one) == chosen[0]]
        return max(reversed(sets), key=lambda one: one.epoch)  # In a tie, the last one wins.

    def __repr__(self) -> str:
        objects = _objects(self)
        return printable(
            f"<element sets: {len(self)}, skipped: {len(self.skipped)}, objects: {len(objects)}; "
            f"{_listed(objects.values())}>"
        )


def read_catalogue(source: Any) -> Catalogue:
    """A sequence of all the element sets in a download, for orbits of any kind.

    Each set is like the result of ``read_tle``, and ``.find(name_or_number)`` selects one. Sets
    that cannot be read are left out with a warning, and are listed in the result's ``skipped``.

    Parameters
    ----------
    source : str, path, file or list of lines
        TLE, with or without names, or OMM as JSON, CSV, KVN or XML. It may be pasted text or a
        file, gzipped or not, of up to 150 MB.
    """
    catalogue = _read(source)
    _warn_of(catalogue.skipped)
    return catalogue


def read_tle(source: Any, name: str | int | None = None) -> GeneralPerturbationsSet:
    """The latest element set of one satellite, in any orbit.

    The result has a ``name``, an ``epoch`` (a Julian date in TT), an east ``longitude`` (radians)
    and a ``state`` (km and km/s). The state is accurate to a few km. Give it to ``propagate`` with
    ``start=epoch``, and with "cowell" unless the orbit is near-synchronous.

    Parameters
    ----------
    source
        As for ``read_catalogue``.
    name : str or int, optional
        The satellite's name or catalogue number, if the source has more than one object.
    """
    catalogue = _read(source)
    latest = catalogue.find(name)
    relevant = (None, latest.number)
    _warn_of([one for one in catalogue.skipped if name is None or one.number in relevant])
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
    """Identify an object by its number if possible, since names change and may be shared."""
    return one.name if one.number is None else one.number


def _objects(sets: Iterable[GeneralPerturbationsSet]) -> dict[int | str, str]:
    return {
        _key(one): one.name if one.number is None else f"{one.name} ({one.number})" for one in sets
    }


def _matching(name: Any, sets: Sequence[Any]) -> list[int | str]:
    """The objects that match a name, by the strictest test that gives any match."""
    if isinstance(name, bool) or not isinstance(name, str | Integral):
        raise ValueError(f'name is {name!r}; give a name such as "TDRS 3", or a catalogue number')
    number = two_line.catalogue_number(str(name))
    wanted = _normalised(str(name))
    tests = (
        lambda one: number is not None and one.number == number,
        lambda one: one.name == name,
        lambda one: _normalised(one.name) == wanted,
        # "FLTSATCOM 8 (USA 46)" has two names.
        lambda one: wanted != "" and wanted in map(_normalised, re.split(r"[()\[\]]", one.name)),
    )
    for fits in tests:
        if found := [_key(one) for one in sets if fits(one)]:
            return list(dict.fromkeys(found))
    return []


def _normalised(name: str) -> str:
    """Normalise, so that "GOES-9" matches "Goes 9". Numbers stay separate, as in "DSCS 3-1"."""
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

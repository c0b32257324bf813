"""Import paths of earlier releases, and where their contents are now.

An old path imports as a view of its new modules, so no code runs twice.
"""

import importlib
import importlib.util
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import CodeType, ModuleType
from typing import Any

MOVED = """
    _server                       courseware.cli.server_extension
    _units                        ._support.units
    classroom                     courseware
    classroom._controls           courseware.explorers.controls
    classroom._exercise           courseware.checks.{exercise,verdict}
    classroom._explorer           courseware.explorers.{explorer,widget,painter}
    classroom._figure             courseware.explorers.figure
    classroom._progress           courseware.checks.progress
    classroom._table              courseware.tables
    classroom.drawing             courseware.drawing
    classroom.drawing.{earth,ellipse,labels,marks,orbits,readout,space,style}  courseware.drawing.*
    classroom.drawing.almanac     courseware.chapters.ch15.errors
    classroom.drawing.lunar       courseware.chapters.{ch12.perigee,ch13.remainders}
    classroom.drawing.matrices    courseware.chapters.ch06.matrices
    classroom.drawing.station     courseware.chapters.ch16.station
    classroom.{exercises,explorers,figures}
    classroom.{exercises,explorers,figures}.ellipse    courseware.chapters.{ch00,ch01}.*
    classroom.{exercises,explorers,figures}.gauss      courseware.chapters.ch02.*
    classroom.{exercises,figures}.in_plane             courseware.chapters.{ch03,ch04}.*
    classroom.{exercises,figures}.out_of_plane         courseware.chapters.ch05.*
    classroom.{explorers}.impulses                     courseware.chapters.{ch03,ch04,ch05}.*
    classroom.{exercises,explorers,figures}.brackets   courseware.chapters.ch06.*
    classroom.{exercises,explorers,figures}.lagrange   courseware.chapters.ch07.*
    classroom.{exercises,explorers,figures}.harmonics  courseware.chapters.{ch08,ch09}.*
    classroom.{exercises,explorers,figures}.drift      courseware.chapters.{ch10,ch11}.*
    classroom.{exercises,explorers,figures}.lunar      courseware.chapters.{ch12,ch13}.*
    classroom.{exercises,explorers,figures}.almanac    courseware.chapters.{ch14,ch15}.*
    classroom.{exercises,explorers,figures}.keeping    courseware.chapters.ch16.*
    classroom.exercises.cases     courseware.checks.cases
    cli                           courseware.cli
    cli.{__main__,book,handout,moon,opening}           courseware.cli.*
    cli.book.{pages,reference,settings}                courseware.site.*
    cli.columns                   courseware.cli.moon_columns
    cli.copies                    courseware.copies.copying
    cli.listings                  courseware.cli.moon_output
    moon.{corrections,earth_figure,latitude_form,places}               .moon.almanac.*
    moon.{fourier,summation,tables}                                    .moon.series.*
    moon.{harmonic_balance,hill,main_problem,nutation}                 .moon.solver.*
    moon.{parameters,solution,term_choice}                             .moon.solver.*
    moon.arguments                .moon.{almanac.arguments,solver.polynomials}
    moon.engine                   .moon.almanac.{steps,modern}
    moon.fitting                  courseware.lunar_tables
    moon.fitting.{de440,fit,regenerate}                courseware.lunar_tables.*
    moon.fitting.naming
    moon.modern                   .moon.almanac.{modern,places}
    moon.overrides                .moon.almanac.parameter_files
    moon.regenerate               courseware.lunar_tables.regenerate
    moon.series_text              .moon.series.text
    moon.theories                 .moon.almanac.{theories,light_time}
    satellite.{expansions,formula,polynomial,theory,typesetting}       .satellite.analytic.*
    satellite.{series,waves}      .satellite.analytic.poisson_series
    satellite.{field,models}      .satellite.gravity.*
    satellite.{forces,shadow}     .satellite.environment.*
    satellite.sky                 .satellite.environment.sun_moon
    satellite.{averaging,burns,closed_form,propagation}                .satellite.propagators.*
    satellite.mean_elements       .satellite.propagators.mean_orbit
    satellite.keeping             .satellite.station_keeping
    satellite.keeping.{control,estimation,flights,inclined,loop}       .satellite.station_keeping.*
    satellite.keeping.{report,sensors,station,thrusters}               .satellite.station_keeping.*
    satellite.two_line            .satellite.catalogue.{reading,element_set,two_line}
"""
"""Each row has old paths below course_lib, and then the modules in which their names are sought.

Braces list alternatives, as in a shell, and * stands for the old path's alternative. A leading dot
stands for course_lib.
"""

RENAMED = {
    "course_lib.moon.harmonic_balance": {"Trial": "TrialOrbit", "sun_position": "sun_on_ellipse"},
    "course_lib.moon.overrides": {"mean_elements": "element_polynomials"},
    "course_lib.satellite.series": {"Series": "PoissonSeries"},
    "course_lib.satellite.waves": {"WaveSum": "PoissonSeries"},
}


def _alternatives(pattern: str) -> dict[str, str]:
    """For "a.{b,c}", {"b": "a.b", "c": "a.c"}."""
    before, _, rest = pattern.partition("{")
    choices, _, after = rest.partition("}")
    return {choice: before + choice + after for choice in choices.split(",")}


_NEW_PATHS = {
    f"course_lib.{path}": [
        target.replace("*", choice) for one in new for target in _alternatives(one).values()
    ]
    for old, *new in map(str.split, MOVED.strip().splitlines())
    for choice, path in _alternatives(old).items()
}


def _children(package: str) -> list[str]:
    """The last names of the old paths that were directly inside a package."""
    pairs = (old.rpartition(".") for old in _NEW_PATHS)
    return [name for parent, _, name in pairs if parent == package]


class _OldModule(ModuleType):
    """A view. Reading or setting one of its names reads or sets it in the new module."""

    def __getattr__(self, name: str) -> Any:
        children = _children(self.__name__)
        if name in children:
            return importlib.import_module(f"{self.__name__}.{name}")
        if owner := self._owner(name):
            return getattr(*owner)
        if name == "__all__":
            return children or [known for known in dir(self) if not known.startswith("_")]
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in _children(self.__name__) and (owner := self._owner(name)):
            setattr(*owner, value)
        else:
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        names = (name for module in self._new_modules() for name in dir(module))
        return sorted({*RENAMED.get(self.__name__, ()), *names})

    def _owner(self, name: str) -> tuple[ModuleType, str] | None:
        """The new module that has an old name, and what it is called there."""
        if name.startswith("__") and name != "__all__":
            return None
        name = RENAMED.get(self.__name__, {}).get(name, name)
        return next(((new, name) for new in self._new_modules() if hasattr(new, name)), None)

    def _new_modules(self) -> list[ModuleType]:
        return [importlib.import_module(name, "course_lib") for name in _NEW_PATHS[self.__name__]]


class _Importer:
    """Python's finder and loader for the old paths."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        loader: Any = self
        is_package = bool(_children(name))
        return ModuleSpec(name, loader, is_package=is_package) if name in _NEW_PATHS else None

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _OldModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        """A view has no code of its own."""

    def get_code(self, name: str) -> CodeType:
        """What ``python -m`` runs: the first of the new modules."""
        spec: Any = importlib.util.find_spec(_NEW_PATHS[name][0], "course_lib")
        return spec.loader.get_code(spec.name)


# It goes first, because `git pull` leaves an old package's folder behind if it has a __pycache__.
sys.meta_path.insert(0, _Importer())


def forward_old_paths(package_name: str, **computed: Callable[[], Any]) -> None:
    """Give a package its old modules as attributes, and any that are ``computed`` on request."""
    package = sys.modules[package_name]
    old_names = _children(package_name)

    def attribute(name: str) -> Any:
        if name in computed:
            return computed[name]()
        if name not in old_names:
            raise AttributeError(f"module {package_name!r} has no attribute {name!r}")
        return importlib.import_module(f"{package_name}.{name}")

    # Importing a module binds its name in the package, which would displace a function of that
    # name. A module that is loaded already binds nothing.
    for name in vars(package).keys() & old_names:
        path = f"{package_name}.{name}"
        sys.modules.setdefault(path, _OldModule(path))
    vars(package)["__getattr__"] = attribute

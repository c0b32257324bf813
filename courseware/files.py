"""Where the repository's files are, in a checkout and in an installed wheel."""

from pathlib import Path

from course_lib._support.files import DATA, IS_CHECKOUT

OUR_PACKAGES = ("course_lib", "courseware")

PACKAGE = Path(__file__).resolve().parent

ROOT = PACKAGE.parent if IS_CHECKOUT else PACKAGE
"""The folder that holds docs/ and notebooks/."""


def located(name: str) -> Path:
    """The location of a file, given its path in the repository."""
    folder = name.partition("/")[0]
    if folder == "data":
        return DATA.parent / name
    return (ROOT if folder in ("docs", "notebooks") else PACKAGE.parent) / name

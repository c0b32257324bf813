"""The version: a release number, "+", and a digest of every file that goes into the wheel.

pip does nothing when it is given the version that is installed already. With the digest, any
change makes a new version, even one word in a chapter. The build runs this file by itself.
"""

import hashlib
from pathlib import Path

RELEASE = "0.3.0"
SHIPPED = ("course_lib", "courseware", "data", "docs", "notebooks")


def shipped_files(root: Path) -> list[str]:
    """The paths of the files in a checkout that go into the wheel."""
    paths = (path for folder in SHIPPED for path in (root / folder).rglob("*") if path.is_file())
    names = (path.relative_to(root).as_posix() for path in paths if path.suffix != ".draft")
    return sorted(name for name in names if "/." not in name and "__pycache__" not in name)


def version_of(root: Path) -> str:
    digest = hashlib.sha256()
    for name in ["pyproject.toml", *shipped_files(root)]:
        digest.update(name.encode() + hashlib.sha256((root / name).read_bytes()).digest())
    return f"{RELEASE}+h{digest.hexdigest()[:8]}"  # With no letter, pip drops leading zeros.


def current_version() -> str:
    """The version of a checkout as it is now, or else that of the installed wheel."""
    root = Path(__file__).resolve().parents[1]
    if (root / "pyproject.toml").exists() and (root / "notebooks").exists():
        return version_of(root)
    from importlib.metadata import version

    return version("perturbation-workbook")

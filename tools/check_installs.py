"""Install the workbook outside the checkout by each documented route, and use it.

Before each installation but the first, a chapter is corrected. The correction must then replace
what is installed, although nobody has raised the version.

Needs git and a network. Usage: python tools/check_installs.py
"""

import json
import os
import shutil
import subprocess
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CHAPTER = "14-the-ephemeris-programme.ipynb"  # It needs the tables in data/.
RELEASED_IMPORTS = "import course_lib._server, course_lib.classroom, course_lib.satellite.keeping"


def run(*command: str | Path, cwd: Path) -> str:
    print("+", *command, flush=True)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    return subprocess.check_output(command, cwd=cwd, env=environment, encoding="utf-8")


def repository(folder: Path) -> Path:
    """The working tree as a repository of its own, so that uncommitted work is tried too."""
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".git", ".venv", ".*_cache"))
    run("git", "init", "-q", cwd=folder)
    return folder


def correct_a_chapter(source: Path, words: str) -> None:
    path = source / "notebooks" / CHAPTER
    notebook = json.loads(path.read_text(encoding="utf-8"))
    notebook["cells"][0]["source"].append(f"\n\n{words}")
    path.write_text(json.dumps(notebook), encoding="utf-8")
    run("git", "add", "-A", cwd=source)
    author = ("-c", "user.name=check", "-c", "user.email=check@example.invalid")
    run("git", *author, "-c", "commit.gpgsign=false", "commit", "-qm", words, cwd=source)


def use(programs: Path, folder: Path, correction: str) -> None:
    folder.mkdir()
    workbook = programs / "workbook"
    place = run(programs / "python", "-c", "import course_lib as c; print(ascii(c))", cwd=folder)
    assert "site-packages" in place, place
    (row,) = json.loads(run(workbook, "moon", "1974-01-08", "--format", "json", cwd=folder))
    assert row["jd_tt"] == 2442055.5, row
    run(workbook, "open", "--copy-only", cwd=folder)
    copied, ours = (
        sorted(p.name for p in f.glob("*.ipynb")) for f in (folder / "workbook", ROOT / "notebooks")
    )
    assert copied == ours, copied
    assert correction in (folder / "workbook" / CHAPTER).read_text(encoding="utf-8")
    run(programs / "python", "-W", "error", "-c", RELEASED_IMPORTS, cwd=folder)
    run(programs / "python", "-m", "course_lib.cli", "--version", cwd=folder)
    run(workbook, "handout", "配布 one", "--chapters", CHAPTER, cwd=folder)
    run(programs / "python", "-m", "jupyter", "execute", CHAPTER, cwd=folder / "配布 one")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name, "天体 mechanics")
        source = repository(scratch / "source")
        venv.create(scratch / "env", with_pip=True)
        programs = scratch / "env" / ("Scripts" if os.name == "nt" else "bin")
        pip = (programs / "python", "-m", "pip", "-q", "--disable-pip-version-check")

        def wheel(folder: str) -> Path:
            run(*pip, "wheel", "--no-deps", "--wheel-dir", folder, source, cwd=scratch)
            (built,) = (scratch / folder).glob("*.whl")
            return built

        run(*pip, "install", f"{wheel('first')}[book]", cwd=scratch)
        versions = {run(programs / "workbook", "--version", cwd=scratch)}
        for route in ("git URL", "clone", "wheel"):
            correction = f"Corrected for the {route}."
            correct_a_chapter(source, correction)
            other_routes: dict[str, str | Path] = {
                "git URL": f"git+{source.as_uri()}",
                "clone": source,
            }
            run(*pip, "install", other_routes.get(route) or wheel("second"), cwd=scratch)
            use(programs, scratch / f"from the {route}", correction)
            versions.add(run(programs / "workbook", "--version", cwd=scratch))
        assert len(versions) == 4, versions
        run(programs / "workbook", "book", "site", cwd=scratch)
    print("The git URL, the clone and the wheel each work, and replace an older installation.")


if __name__ == "__main__":
    main()

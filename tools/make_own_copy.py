"""Fill the folder that `python run.py` opens.

Usage: python tools/make_own_copy.py FOLDER [--quiet]

Work that was done in notebooks/ comes first, and then the chapters that are still lacking.
"""

import io
import sys
from contextlib import redirect_stdout
from pathlib import Path

from course_lib._support.console import tolerate_any_console
from courseware import cli
from courseware.copies.updating import clone
from courseware.copies.updating.clone import UPDATE


def main(folder: Path, quiet: bool = False) -> int:
    tolerate_any_console()
    try:
        clone.bring_work(folder.parent, folder)
    except OSError as fault:
        print(f"Not all of your work in notebooks/ could be copied: {fault}", file=sys.stderr)
        return 2
    said = io.StringIO()
    try:
        with redirect_stdout(said):
            status = cli.main(["open", str(folder), "--copy-only"])
    except LookupError:  # An original whose exercises have been taken apart.
        status = 2
    if not quiet:
        print(said.getvalue().replace(f'workbook update "{folder}"', UPDATE), end="")
    if not quiet and (commands := clone.advice(folder.parent)):
        print("\nThe originals in notebooks/ have changed, which can stop `git pull`.")
        print(f"Your work is safe in {folder.name}/. To put them back and get any corrections:")
        print(*(f"    {command}" for command in commands), sep="\n")
        print("If you mean to edit the originals, use `python run.py edit` instead.\n")
    return 0 if any(folder.glob("*.ipynb")) else status


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), quiet="--quiet" in sys.argv))

"""Record the cells of the chapters as they are now, for `workbook update`.

Usage: python tools/record_editions.py [NOTEBOOK ...]. `python run.py refresh` does this too.
"""

import sys
from pathlib import Path

from courseware.copies import originals
from courseware.copies.updating import edition_records


def main(arguments: list[str]) -> None:
    for path in [Path(name) for name in arguments] or originals.chapters():
        if edition_records.add(path, originals.read(path)):
            print(f"Recorded a new edition of {path.name}")


if __name__ == "__main__":
    main(sys.argv[1:])

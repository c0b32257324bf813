"""Re-execute chapters and store them tidily. Usage: python run.py refresh [NOTEBOOK ...]

Sources are never changed, and a chapter that fails is left as it was. A chapter whose sources
have changed gets a new date, from which `workbook open` knows that a student's copy is older,
and its cells are recorded for `workbook update`.
"""

import base64
import io
import os
import sys
from datetime import UTC, datetime
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from PIL import Image

from courseware.cli.server_extension import drop_live_explorers
from courseware.copies.originals import SOLUTION_PLOT, chapters, digest, solution_code, tagged
from courseware.copies.updating import edition_records

METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook, kernel_name="python3", record_timing=False, coalesce_streams=True
    ).execute()
    attach_plots(notebook)
    edition = notebook.metadata.get("workbook", {})
    if edition.get("digest") != digest(notebook):
        revised = datetime.now(UTC).isoformat(timespec="seconds")
        edition = {"digest": digest(notebook), "revised": revised}
    notebook.metadata = nbformat.from_dict(METADATA | {"workbook": edition})
    for cell in notebook.cells:
        cell.metadata = {"tags": cell.metadata.tags} if cell.metadata.get("tags") else {}
    drop_live_explorers(notebook)
    draft = path.with_suffix(".draft")
    draft.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    draft.replace(path)
    if path.resolve() in chapters():
        edition_records.add(path, notebook)


def attach_plots(notebook: nbformat.NotebookNode) -> None:
    """Run the worked solutions, in a kernel of their own, and give each its picture."""
    program = nbformat.v4.new_notebook()
    plotting = []
    for cell in notebook.cells:
        if cell.cell_type == "code" and not tagged(cell, "explorer"):
            program.cells.append(nbformat.v4.new_code_cell(cell.source))
        if tagged(cell, "solution"):
            cell.pop("attachments", None)
            if f"attachment:{SOLUTION_PLOT}" in cell.source:
                program.cells.append(nbformat.v4.new_code_cell(solution_code(cell)))
                plotting.append((cell, len(program.cells) - 1))
    if not plotting:
        return
    NotebookClient(program, kernel_name="python3").execute()
    for cell, k in plotting:
        pictures = [out.get("data", {}).get("image/png") for out in program.cells[k].outputs]
        pictures = [picture for picture in pictures if picture]
        if len(pictures) != 1:
            raise ValueError(f"the solution {cell.id} draws {len(pictures)} figures; draw one")
        cell.attachments = {SOLUTION_PLOT: {"image/png": on_white(pictures[0])}}


def on_white(png: str) -> str:
    """So that the plot can be read in the dark theme."""
    picture = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGBA")
    page = Image.new("RGBA", picture.size, "white")
    stream = io.BytesIO()
    Image.alpha_composite(page, picture).convert("RGB").save(stream, "png")
    return base64.b64encode(stream.getvalue()).decode()


def main(arguments: list[str]) -> int:
    os.environ["TQDM_DISABLE"] = "1"  # A bar that shows on a slow machine must not be stored.
    failures = 0
    for path in [Path(name) for name in arguments] or chapters():
        try:
            refresh(path)
        except (CellExecutionError, OSError, ValueError) as error:
            failures += 1
            print(f"{path.name}: left unchanged\n{error}", file=sys.stderr)
        else:
            print(f"{path.name}: {path.stat().st_size // 1000} kB", flush=True)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

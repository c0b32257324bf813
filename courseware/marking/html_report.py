"""One page for the teacher to read: totals, mistakes, and each student's investigations."""

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from courseware.marking.investigations import Investigation
from courseware.marking.marks import MarkedNotebook, commonest_mistakes

OPENING = '<!doctype html><meta name="generator" content="workbook mark">'
HEAD = f"""{OPENING}
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>Marks</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em }}
table {{ border-collapse: collapse }}
td, th {{ border-bottom: 1px solid #ccc; padding: .2em 1em .2em 0; text-align: left }}
td {{ vertical-align: top }}
td:not(:last-child) {{ min-width: 6em }}
section {{ border-top: 3px solid #888; margin-top: 2.5em }}
blockquote, pre {{ white-space: pre-wrap; margin: 1em 0; padding: .6em 1em; background: #f3f3f3 }}
body {{ overflow-wrap: anywhere }}
img {{ max-width: 100% }}
</style>
<h1>Marks</h1>
"""


class Page:
    """The report. Investigations are stored in ``scratch`` until it is written."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch

    def keep(self, number: int, investigations: list[Investigation]) -> None:
        text = "".join(map(_investigation, investigations))
        self._part(number).write_text(text, encoding="utf-8", errors="replace")

    def write(self, path: Path, notebooks: Sequence[MarkedNotebook]) -> None:
        with path.open("w", encoding="utf-8", errors="replace") as file:
            file.write(HEAD + _contents(notebooks))
            if mistakes := commonest_mistakes(notebooks):
                file.write("<h2>The commonest mistakes</h2>\n")
                file.write(_table(("Students", "Exercise", "Advice"), map(_escaped, mistakes)))
            for number, notebook in enumerate(notebooks):
                file.write(f'<section id="file-{number}">\n{_marks(notebook)}')
                file.write(self._part(number).read_text(encoding="utf-8") + "</section>\n")

    def _part(self, number: int) -> Path:
        return self._scratch / f"investigations-{number}"


def _contents(notebooks: Sequence[MarkedNotebook]) -> str:
    rows = (
        [
            f'<a href="#file-{number}">{escape(notebook.student)}</a>',
            *_escaped([notebook.chapter, notebook.score, notebook.file]),
        ]
        for number, notebook in enumerate(notebooks)
    )
    return _table(("Student", "Chapter", "Correct", "File"), rows)


def _marks(notebook: MarkedNotebook) -> str:
    rows = (_escaped([mark.exercise, mark.status, mark.advice]) for mark in notebook.marks)
    return (
        f"<h2><bdi>{escape(notebook.student)}</bdi>: {notebook.score}</h2>\n"
        f"<p>{'<br>'.join(_escaped([notebook.file, *notebook.notes]))}</p>\n"
        + _table(("Exercise", "Status", "Advice"), rows)
    )


def _investigation(work: Investigation) -> str:
    pictures = "".join(
        f'<p><img src="data:{kind};base64,{escape(data)}" alt="The student’s plot"></p>\n'
        for kind, data in work.pictures
    )
    words = f'<blockquote dir="auto">{escape(work.words)}</blockquote>' if work.words else ""
    printed = f"<pre>{escape(work.printed)}</pre>" if work.printed else ""
    return (
        f"<h3>Investigation: {escape(work.name)}</h3>\n"
        f"{pictures or '<p>No plot.</p>'}{words or '<p>No explanation.</p>'}\n"
        f"<details><summary>Code</summary><pre>{escape(work.code)}</pre>{printed}</details>\n"
    )


def _escaped(values: Iterable[object]) -> list[str]:
    return [escape(str(value)) for value in values]


def _table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The rows are HTML already."""
    lines = ["".join(f"<th>{column}</th>" for column in columns)]
    lines += ["".join(f"<td>{cell}</td>" for cell in row) for row in rows]
    return "<table>\n" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>\n"

"""The variables, functions and imports that a student's cells take from the cells above them.

A new edition may drop one, or use its name for something else.
"""

import ast
import re
import symtable
import warnings
from collections.abc import Iterator
from dataclasses import dataclass

from courseware.copies import originals
from courseware.copies.updating.cell_origins import Entry
from courseware.copies.updating.edition_records import Cell, role

COMMENT = "# From the earlier edition, because your next cell uses it."

MAGIC = re.compile(r"^([ \t]*)[%!](?![ =]).*", re.M)


@dataclass(eq=False)
class Statement:
    text: str
    normalised: str
    """Its code without comments or layout. An import has the present name of the package."""
    binds: set[str]
    uses: set[str]
    cell: Cell
    inputs: dict[str, "Statement"]
    """The statements of the old copy that had last set the names it uses."""


def with_definitions_restored(
    cells: list[Cell], old: list[Entry], earlier: list[Cell]
) -> tuple[list[Cell], list[str]]:
    """The cells, with any old definitions that the student's code needs; and notes on them.

    A definition that the new edition corrects is not restored, except for ``earlier`` exercises.
    """
    students_cells = {id(entry.cell) for entry in old if not entry.unedited}
    retired = {id(cell) for cell in earlier}
    old_statements = _traced([entry.cell for entry in old])
    order = [statement for statements in old_statements.values() for statement in statements]
    defined: dict[str, Statement] = {}
    restored: set[str] = set()
    changed: set[str] = set()

    def collect_needed(statement: Statement, cell: Cell, found: dict[Statement, set[str]]) -> None:
        for name, source in statement.inputs.items():
            present = defined.get(name)
            if source.cell is cell or name in found.get(source, ()):
                continue
            if present and present.normalised == source.normalised:
                continue
            correction = (
                present and id(source.cell) not in students_cells and not role(present.cell)
            )
            if correction and id(cell) not in retired:
                changed.add(name)
                continue
            found.setdefault(source, set()).add(name)
            collect_needed(source, cell, found)

    result = []
    for cell in cells:
        statements = (
            old_statements[id(cell)] if id(cell) in old_statements else list(_statements(cell))
        )
        found: dict[Statement, set[str]] = {}
        if id(cell) in students_cells or id(cell) in retired:
            for statement in statements:
                collect_needed(statement, cell, found)
        if lines := [statement for statement in order if statement in found]:
            result.append(_code("\n".join([COMMENT, *(line.text for line in lines)])))
            restored.update(*found.values())
        for statement in lines + statements:
            defined |= dict.fromkeys(statement.binds, statement)
        result.append(cell)

    notes = []
    if restored:
        notes.append(
            f"Kept from your old copy, because your code uses them: {', '.join(sorted(restored))}."
        )
    if changed:
        notes.append(f"Your code uses {', '.join(sorted(changed))}, which this edition changes.")
    return result, notes


def _traced(cells: list[Cell]) -> dict[int, list[Statement]]:
    """The statements of each cell, by its ``id()``, with their inputs."""
    last: dict[str, Statement] = {}
    found = {}
    for cell in cells:
        found[id(cell)] = list(_statements(cell))
        for statement in found[id(cell)]:
            statement.inputs = {name: last[name] for name in statement.uses if name in last}
            last |= dict.fromkeys(statement.binds, statement)
    return found


def _statements(cell: Cell) -> Iterator[Statement]:
    if cell["cell_type"] != "code":
        return
    code = MAGIC.sub(r"\1pass", originals.source(cell))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            parts = [part for node in ast.parse(code).body for part in _parts(node, code)]
            tables = [symtable.symtable(normalised, "cell", "exec") for _, normalised in parts]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        yield Statement(code, code, set(), set(re.findall(r"(?<![\w.])\w\w+", code)), cell, {})
        return
    for (text, normalised), table in zip(parts, tables, strict=True):
        symbols = table.get_symbols()
        binds = {s.get_name() for s in symbols if s.is_assigned() or s.is_imported()}
        yield Statement(text, normalised, binds, _globals_used(table), cell, {})


def _parts(node: ast.stmt, code: str) -> Iterator[tuple[str, str]]:
    """A statement's text and normalised code. An import is split into one for each name."""
    if isinstance(node, ast.Import | ast.ImportFrom):
        for alias in list(node.names):
            node.names = [alias]
            yield ast.unparse(node), originals.in_each_spelling(ast.unparse(node))[0]
    elif getattr(node, "decorator_list", None):
        yield ast.unparse(node), ast.unparse(node)
    else:
        yield ast.get_source_segment(code, node) or "", ast.unparse(node)


def _globals_used(table: symtable.SymbolTable) -> set[str]:
    used = {s.get_name() for s in table.get_symbols() if s.is_referenced() and s.is_global()}
    return used.union(*map(_globals_used, table.get_children()))


def _code(text: str) -> Cell:
    return {
        "cell_type": "code",
        "execution_count": None,
        "metadata": {},
        "outputs": [],
        "source": text,
    }

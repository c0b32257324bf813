"""Reading cells of code that may not be valid Python."""

import ast
import re
import warnings
from collections.abc import Collection

IMPORTS = (ast.Import, ast.ImportFrom)
DEFINITIONS = (ast.FunctionDef, ast.ClassDef)

NEW_STATEMENT = re.compile(r"\n(?=[^\s)\]}#])(?!(?:else|elif|except|finally)\b)")
CHECK_CALL = re.compile(r"""(?<![\w.])check(?=\s*\(\s*(?:name\s*=\s*)?["']([^"'\n]+)["'])""")


def statements(source: str) -> list[ast.stmt]:
    """The top-level statements, leaving out any that cannot be parsed."""
    whole = _parsed(source)
    return whole or [one for piece in NEW_STATEMENT.split(source) for one in _parsed(piece)]


def _parsed(source: str) -> list[ast.stmt]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []


def only(source: str, kinds: tuple[type, ...]) -> list[str]:
    """The statements of these kinds, other than checks."""
    try:
        kept = [ast.unparse(one) for one in statements(source) if isinstance(one, kinds)]
    except (RecursionError, ValueError):
        return []
    return [text for text in kept if not CHECK_CALL.search(text)]


def names_set(source: str) -> set[str]:
    """The variables, functions and classes that a cell defines."""
    names = set()
    waiting: list[ast.AST] = [*statements(source)]
    while waiting:
        node = waiting.pop()
        if isinstance(node, DEFINITIONS):
            names.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        else:
            waiting.extend(ast.iter_child_nodes(node))
    return names


def answers_checked(source: str) -> dict[str, str]:
    """What each ``check`` is given, as text, by the name of its exercise."""
    answers = {}
    for node in (node for statement in statements(source) for node in ast.walk(statement)):
        if isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] == "check":
            match [*node.args, *(keyword.value for keyword in node.keywords)]:
                case [ast.Constant(str(name)), answer, *_]:
                    answers[name] = ast.unparse(answer)
    return answers


def redirected(source: str, names: Collection[str], to: str) -> str:
    """The cell with its checks of these exercises sent to another function."""
    return CHECK_CALL.sub(lambda call: to if call[1] in names else call[0], source)

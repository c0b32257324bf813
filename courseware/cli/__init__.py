"""The ``workbook`` command. See docs/command.md."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from course_lib._support.console import tolerate_any_console
from course_lib._version import current_version

__all__ = ["main"]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see --help\n")


class _PrintVersion(argparse.Action):
    """Unlike argparse's own action, this computes the version only when it is asked for."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> NoReturn:
        print(f"workbook {current_version()}")
        parser.exit()


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    # Imported here, because run.py uses this package before numpy is installed.
    from courseware.cli import book, handout, mark, moon, opening, update

    tolerate_any_console()
    parser = _Parser("workbook", description="Tools of the perturbation workbook.")
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help="print the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in (opening, update, handout, mark, book, moon):
        command.add_command(commands)
    options, unknown = parser.parse_known_args(arguments)
    if unknown and not ("passed_on" in options and all(word[:2] == "--" for word in unknown)):
        stray = any(not word.startswith("-") for word in unknown)
        hint = " (put quotes around a date or a name that has spaces)" if stray else ""
        parser.error(f"unrecognized arguments: {' '.join(unknown)}{hint}")
    options.passed_on = unknown

    shown = set()

    def warn_once(message: Any, *_: Any, **__: Any) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            print(f"workbook: warning: {message}", file=sys.stderr)

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = warn_once
            options.run(options)
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes stdout again at exit, which would raise the same error.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    except (ValueError, OSError) as error:
        text = str(error)
        if isinstance(error, OSError) and error.filename:
            text = f"{error.filename}: {error.strerror}"
        print(f"workbook: {text}", file=sys.stderr)
        return 2
    return 0

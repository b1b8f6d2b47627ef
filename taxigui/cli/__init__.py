"""The `taxigui` command."""

import argparse
import difflib
import io
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from taxigui.cli.outputs import StandardOutput
from taxigui.errors import InputError
from taxigui.processes import collect_garbage_rarely

_COMMANDS = (
    *("solve", "check", "export", "sweep", "stress", "calibrate", "validate", "convert", "fetch"),
    *("capacity", "grow", "compare", "hotspots", "simulate", "stands"),
)
_BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    _escape_unprintable()
    try:
        if not words or not (words[0] in _COMMANDS or words[0].startswith("-")):
            _refuse_mistyped_command(words)
            return _window(words)
        with redirect_stdout(StandardOutput(sys.stdout)):
            try:
                args = _arguments(words)
                args.words, args.is_misplaced = words, False
                collect_garbage_rarely()
                code = _run(args)
                return _BAD_INPUT if args.is_misplaced else code
            finally:
                sys.stdout.flush()
    except InputError as error:
        for line in str(error).splitlines():
            print(f"taxigui: error: {line}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:  # as with `| head`
        return _PIPE_CLOSED


def _escape_unprintable() -> None:
    """Print a letter that the output cannot encode as an escape.

    Windows redirects output in a legacy code page, which lacks most letters.
    """
    stream = sys.stdout
    if isinstance(stream, io.TextIOWrapper) and (stream.errors == "strict" or stream.encoding != "utf-8"):
        stream.reconfigure(errors="backslashreplace")


def _refuse_mistyped_command(words: list[str]) -> None:
    if words and words[0].isalpha() and not Path(words[0]).exists():
        close = difflib.get_close_matches(words[0].lower(), _COMMANDS, n=1)
        hint = f"did you mean `taxigui {close[0]}`?" if close else "`taxigui --help` lists the commands"
        raise InputError(f"{words[0]}: there is no such command or file; {hint}")


def _arguments(words: list[str]) -> argparse.Namespace:
    parser = _parser()
    args, left_over = parser.parse_known_args(words)
    if left_over and words[0] in _COMMANDS:
        # Only a parser with no subcommands can take flags between file names.
        args = args.parser.parse_intermixed_args(words[1:])
    elif left_over:
        parser.error(f"unrecognized arguments: {' '.join(left_over)}")
    return args


def _run(args: argparse.Namespace) -> int:
    """Assignment and planning know a flight by its id alone, so its file is named here."""
    try:
        return int(args.run(args))
    except InputError as error:
        schedules = getattr(args, "flights", [])
        named = (*vars(args).values(), *schedules)
        files = tuple(f"{value}:" for value in named if isinstance(value, str | Path))
        error.problems = tuple(
            f"{', '.join(schedules) or args.network}: {problem}"
            if problem.startswith(("flight ", "flights ")) and not problem.startswith(files)
            else problem
            for problem in error.problems
        )
        raise


def _window(words: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="taxigui", description="Open these files in the window.")
    parser.add_argument(
        "files", metavar="FILE", nargs="*", help="an airport, schedules and rules, in any order"
    )
    files = parser.parse_args(words).files
    try:
        from taxigui.gui.app import run
    except ImportError as error:
        raise InputError(
            f"the window cannot start: {error}",
            "install the missing library, or use `taxigui solve`, which needs no Qt",
        ) from error
    return run(files)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="taxigui",
        usage="taxigui [FILE ...]\n       taxigui COMMAND ...",
        description="Plan conflict-free taxi routes and times. With files, or nothing, it opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"taxigui {version('taxigui')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True, prog="taxigui")
    for name in _COMMANDS:
        module = import_module(f"taxigui.cli.{name}")
        # An abbreviation that works today would break when a flag is added.
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run, parser=command)
    return parser

"""The `taxigui` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from taxigui.errors import InputError
from taxigui.processes import collect_garbage_rarely

_COMMANDS = ("solve", "check", "export", "sweep", "stress", "convert", "fetch")
_BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        if not words or not (words[0] in _COMMANDS or words[0].startswith("-")):
            return _window(words)
        args = _parser().parse_args(words)
        collect_garbage_rarely()
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except InputError as error:
        for line in str(error).splitlines():
            print(f"taxigui: error: {line}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:  # as with `| head`; Python would meet it again on flushing at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED


def _window(words: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="taxigui", description="Open these files in the window.")
    parser.add_argument(
        "files", metavar="FILE", nargs="*", help="an airport, a schedule and rules, in any order"
    )
    files = parser.parse_args(words).files
    try:
        from taxigui.gui.app import run
    except ImportError as error:
        raise InputError(
            f"the window cannot start: {error}",
            "the README names the system libraries that Qt needs; `taxigui solve` works without them",
        ) from error
    return run(files)


def _parser() -> argparse.ArgumentParser:
    from taxigui.cli import check, convert, export, fetch, solve, stress, sweep

    parser = argparse.ArgumentParser(
        prog="taxigui",
        usage="taxigui [FILE ...]\n       taxigui COMMAND ...",
        description="Plan conflict-free taxi routes and times. With files, or nothing, it opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"taxigui {version('taxigui')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True, prog="taxigui")
    for name, module in zip(_COMMANDS, (solve, check, export, sweep, stress, convert, fetch), strict=True):
        # An abbreviation that works today would break when a flag is added.
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser

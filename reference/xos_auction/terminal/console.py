"""How both commands print, and how they end."""

import gc
import json
import os
import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperCommand

from xos_auction.core.errors import InputError
from xos_auction.tasks.errors import LostTaskError
from xos_auction.terminal.streams import guarded_streams

if TYPE_CHECKING:
    from rich.console import Console

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]


def printable(text: str) -> str:
    """A user's text with its control characters spelled out, so that it stays text."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def console(*, stderr: bool = False) -> "Console":
    """A console that reads no markup. Pass users' text through `printable` first."""
    from rich.console import Console

    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() or "COLUMNS" in os.environ else 100
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def print_json(document: Mapping[str, object]) -> None:
    print(json.dumps(document))


class _CheckedCommand(TyperCommand):
    """With click 8.3 or later, typer 0.16 and 0.17 pass None for a missing argument."""

    def invoke(self, ctx: Any) -> object:  # Any: typer's versions differ in the context's class.
        for parameter in self.params:
            if parameter.required and ctx.params[parameter.name] is None:
                ctx.fail(f"Missing argument {parameter.get_error_hint(ctx)}.")
        return super().invoke(ctx)


def run_command_line(
    name: str, summary: str, commands: Mapping[str, str], arguments: Sequence[str]
) -> None:
    """Run one of the commands, each the function `command` of the module it maps to."""
    # Modules and markets are many small objects that stay, so frequent collections only cost time.
    gc.set_threshold(100_000)
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )

    def show_version(wanted: bool) -> None:
        if wanted:
            from importlib.metadata import version

            print(name, version("xos-auction"))
            raise typer.Exit

    def options(
        version: bool = typer.Option(
            False, "--version", callback=show_version, is_eager=True, help="Print the version."
        ),
    ) -> None:
        """Typer reads the options that come before a command from this signature."""

    app.callback(help=summary)(options)
    # Loading only the command asked for keeps the start quick.
    wanted = [arguments[0]] if arguments and arguments[0] in commands else list(commands)
    for command in wanted:
        app.command(command, cls=_CheckedCommand)(import_module(commands[command]).command)

    gc.freeze()
    sys.set_int_max_str_digits(0)  # The readers bound what comes in; results are printed in full.
    try:
        with guarded_streams():
            app(list(arguments), prog_name=name)
    except (InputError, LostTaskError) as error:
        print(f"{name}: {printable(str(error))}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 3)
    except KeyboardInterrupt:
        sys.exit(130)

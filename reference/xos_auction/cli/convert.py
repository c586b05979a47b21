"""`xos-auction convert`: any readable file as JSON."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from xos_auction.core.errors import InputError
from xos_auction.formats.json.instance import instance_to_text
from xos_auction.formats.output import write_whole
from xos_auction.terminal.market_file import (
    FileArgument,
    LayoutOption,
    print_lines,
    read_file,
)

_OutputOption = Annotated[
    str,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        show_default=False,
        help="Write here, whole or not at all. Default: standard output.",
    ),
]


def command(file: FileArgument, output: _OutputOption = "-", layout: LayoutOption = None) -> None:
    """Write a market of any format as JSON, and say how it was read."""
    instance, notes = read_file(file, layout)
    text = instance_to_text(instance)
    if output == "-":
        print(text, end="")
    else:
        target = Path(output)
        if file != "-" and _is_same_file(target, file):
            raise InputError(f"{output}: this is the file being converted; choose another name")
        write_whole(target, text)
    print_lines(notes, sys.stderr)


def _is_same_file(target: Path, file: str) -> bool:
    try:
        return target.samefile(file)
    except OSError:
        return False

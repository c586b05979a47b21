"""The FILE argument, and telling the user what was read from it."""

from collections.abc import Iterable
from typing import Annotated, TextIO

import typer

from xos_auction.core.instance import Instance
from xos_auction.formats.text import source_name
from xos_auction.formats.wording import counted
from xos_auction.terminal.console import printable

FileArgument = Annotated[
    str,
    typer.Argument(metavar="FILE", help="A JSON, CSV, TSV or CATS file; - is standard input."),
]


def market_summary(file: str, instance: Instance) -> str:
    bidders, items = counted(len(instance.bidders), "bidder"), counted(len(instance.items), "item")
    return f"{source_name(file)}: {bidders}, {items}."


def print_lines(lines: Iterable[str], stream: TextIO | None = None) -> None:
    """Print lines that may hold users' text."""
    for line in lines:
        print(printable(line), file=stream)

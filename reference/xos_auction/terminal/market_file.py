"""The FILE argument, and telling the user what was read from it."""

import sys
from collections.abc import Iterable
from typing import Annotated, TextIO

import typer

from xos_auction.core.instance import Instance
from xos_auction.formats.layouts import Layout
from xos_auction.formats.reading import read_market
from xos_auction.formats.text import source_name
from xos_auction.formats.wording import counted
from xos_auction.terminal.console import printable

FileArgument = Annotated[
    str,
    typer.Argument(
        metavar="FILE", help="JSON, CSV, TSV, Excel, CATS or a list of bids; - is standard input."
    ),
]
LayoutOption = Annotated[
    str | None,
    typer.Option(
        "--layout",
        metavar="NAME",
        help=f"How to read a FILE that has two readings: {', '.join(Layout)}.",
    ),
]


def read_file(
    file: str, layout: str | None, *, for_a_program: bool = False
) -> tuple[Instance, tuple[str, ...]]:
    """The market, and the lines to show on how it was read. Warnings are shown here, at once.

    A program that gives the project's own JSON gets no summary, since that has only one reading.
    """
    reading = read_market(file, layout)
    if for_a_program and reading.layout is Layout.JSON:
        return reading.instance, reading.notes
    summary = f"{market_summary(file, reading.instance)} Layout: {reading.layout}."
    if reading.left_out:
        summary += f" Left out: {'; '.join(reading.left_out)}."
    print_lines((f"Warning: {source_name(file)}: {text}" for text in reading.warnings), sys.stderr)
    return reading.instance, (summary, *reading.notes)


def market_summary(file: str, instance: Instance) -> str:
    bidders, items = counted(len(instance.bidders), "bidder"), counted(len(instance.items), "item")
    return f"{source_name(file)}: {bidders}, {items}."


def print_lines(lines: Iterable[str], stream: TextIO | None = None) -> None:
    """Print lines that may hold users' text."""
    for line in lines:
        print(printable(line), file=stream)

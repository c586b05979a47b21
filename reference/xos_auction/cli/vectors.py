"""`xos-auction vectors`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from xos_auction.conformance.published import VECTORS_FILE, Schema, published_file
from xos_auction.formats.output import write_whole


def command(
    schema: Annotated[
        Schema | None, typer.Option(help="Export this JSON Schema, not the vectors.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write here, not to standard output."),
    ] = None,
) -> None:
    """Export the test vectors, or a JSON Schema."""
    content = published_file(VECTORS_FILE if schema is None else schema.file_name)
    if output is None or str(output) == "-":
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    else:
        write_whole(output, content)

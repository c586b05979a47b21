"""`xos-auction generate`: seeded instances."""

from pathlib import Path
from typing import Annotated

import typer

from xos_auction.evaluation.families import FAMILY_NAMES, generate
from xos_auction.formats.json.instance import instance_to_text
from xos_auction.formats.output import write_whole

_Family = Annotated[
    str, typer.Argument(metavar="FAMILY", help=f"One of {', '.join(FAMILY_NAMES)}.")
]
_Items = Annotated[
    int | None, typer.Option("--items", metavar="M", min=1, help="Default: 6; 64 for case-iib.")
]
_Bidders = Annotated[
    int | None,
    typer.Option(
        "--bidders",
        metavar="N",
        min=1,
        help="For the random families and dominant. Default: a quarter of the items, at least 4.",
    ),
]
_Seed = Annotated[int, typer.Option("--seed", metavar="N", help="The same seed, the same file.")]
_Output = Annotated[
    str,
    typer.Option(
        "--output", "-o", metavar="FILE", show_default=False, help="Default: standard output."
    ),
]


def command(
    family: _Family,
    items: _Items = None,
    bidders: _Bidders = None,
    seed: _Seed = 0,
    output: _Output = "-",
) -> None:
    """Write a seeded instance as JSON."""
    text = instance_to_text(generate(family, items, bidders, seed))
    if output == "-":
        print(text, end="")
    else:
        write_whole(Path(output), text)

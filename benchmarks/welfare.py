"""Make docs/welfare.md, its picture and its data: python -m benchmarks.welfare"""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Final

import msgspec
import typer

from benchmarks.welfare_measure import MarketRow, measure_market
from benchmarks.welfare_page import page
from benchmarks.welfare_picture import picture
from xos_auction.evaluation.families import FAMILY_NAMES
from xos_auction.formats.output import write_whole
from xos_auction.tasks import Workers, run_tasks
from xos_auction.terminal.worker_options import JobsOption, progress_bar

DOCS: Final = Path(__file__).parents[1] / "docs"
SIZES: Final = (4, 16, 64, 256, 1024, 4096)


@dataclass(frozen=True)
class Data:
    version: int
    rows: list[MarketRow]


def measure_all(workers: Workers) -> list[MarketRow]:
    markets = [
        (family, items)
        for family in FAMILY_NAMES
        for items in SIZES
        if family != "case-iib" or items >= 64
    ]
    rows = {}
    with progress_bar("markets", len(markets)) as advance:
        for index, row in run_tasks(measure_market, markets, workers):
            rows[index] = row
            advance()
    return [rows[index] for index in sorted(rows)]


def main(
    jobs: JobsOption = 1,
    redraw: Annotated[bool, typer.Option("--redraw", help="Reuse docs/welfare.json.")] = False,
) -> None:
    data = DOCS / "welfare.json"
    if not redraw:
        write_whole(data, msgspec.json.encode(Data(1, measure_all(Workers(jobs)))) + b"\n")
    rows = msgspec.json.decode(data.read_bytes(), type=Data).rows
    write_whole(DOCS / "welfare.png", picture(rows))
    write_whole(DOCS / "welfare.md", page(rows))


if __name__ == "__main__":
    typer.run(main)

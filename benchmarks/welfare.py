"""Make docs/welfare.md, its picture and its data: python -m benchmarks.welfare"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Final

import msgspec
import typer

from benchmarks.welfare_measure import (
    FREE,
    LABELS,
    LEARNED,
    ON_FILES,
    Market,
    MarketRow,
    measure_market,
)
from benchmarks.welfare_page import page
from benchmarks.welfare_picture import picture
from xos_auction.evaluation.families import FAMILY_NAMES
from xos_auction.formats.output import write_whole
from xos_auction.tasks import Workers, run_tasks
from xos_auction.terminal.worker_options import JobsOption, progress_bar

DOCS: Final = Path(__file__).parents[1] / "docs"
SIZES: Final = (4, 16, 64, 256, 1024, 4096)
OTHER_SEEDS: Final = range(5001, 5006)
OTHER_SEEDS_ITEMS: Final = 256


@dataclass(frozen=True)
class Data:
    version: int
    rows: list[MarketRow]
    other_seeds: list[MarketRow] = field(default_factory=list)
    files: list[MarketRow] = field(default_factory=list)


def measure_all(
    markets: Sequence[Market], known: Sequence[MarketRow], workers: Workers
) -> list[MarketRow]:
    def with_known(market: Market) -> Market:
        alike = (row for row in known if (row.family, row.seed) == (market.family, market.seed))
        same = (row for row in alike if market.file or row.items == market.items)
        return replace(market, known=next(same, None))

    rows = {}
    with progress_bar("markets", len(markets)) as advance:
        for index, row in run_tasks(measure_market, list(map(with_known, markets)), workers):
            rows[index] = row
            advance()
    return [rows[index] for index in sorted(rows)]


def main(
    files: Annotated[
        list[Path] | None,
        typer.Argument(exists=True, dir_okay=False, help="Default: keep the files' figures."),
    ] = None,
    jobs: JobsOption = 1,
    redraw: Annotated[
        bool, typer.Option("--redraw", help="Measure only what docs/welfare.json lacks.")
    ] = False,
) -> None:
    stored = DOCS / "welfare.json"
    old = msgspec.json.decode(stored.read_bytes(), type=Data)
    known, workers = old if redraw else Data(1, []), Workers(jobs)
    generated = [
        Market(family, LABELS, items)
        for family in FAMILY_NAMES
        for items in SIZES
        if family != "case-iib" or items >= 64
    ]
    others = [
        Market(family, (LEARNED, FREE), OTHER_SEEDS_ITEMS, seed, orders=30)
        for family in FAMILY_NAMES
        for seed in OTHER_SEEDS
    ]
    outside = [Market(file.stem, ON_FILES, file=file) for file in files or ()]
    data = Data(
        1,
        measure_all(generated, known.rows, workers),
        measure_all(others, known.other_seeds, workers),
        measure_all(outside, known.files, workers) if outside else old.files,
    )
    write_whole(stored, msgspec.json.encode(data) + b"\n")
    write_whole(DOCS / "welfare.png", picture(data.rows))
    write_whole(DOCS / "welfare.md", page(data.rows, data.other_seeds, data.files))


if __name__ == "__main__":
    typer.run(main)

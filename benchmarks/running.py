"""How long `xos-auction run` takes, as a whole process."""

import sys
from itertools import count, product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final

from benchmarks.markets import ITEMS_A_BIDDER, write_market
from benchmarks.measuring import ROOT, SCRIPTS, Command, Usage, measure_success, typical
from benchmarks.tables import against, print_header, print_row
from xos_auction import coins_from_seed
from xos_auction.core.mechanisms.learned_prices_coins import learned_prices_coins

_ADWORDS_SEEDS: Final = range(12)
_BIDDER_COUNTS: Final = (100, 1000)
_LEARNED: Final = ("--mechanism", "learned-prices")
_TINY: Final = ROOT / "examples" / "tiny.json"
_ONLY_READING: Final = """
import json, sys
from fractions import Fraction
for bidder in json.load(open(sys.argv[1]))["bidders"]:
    Fraction(bidder["budget"])
    for amount in bidder["values"].values():
        Fraction(amount)
"""


def _run(file: Path, seed: int, *options: str) -> Command:
    return [SCRIPTS / "xos-auction", "run", file, "--seed", seed, *options]


def start_up(repeats: int) -> None:
    print_header("Start-up", "process", "seconds", "target")
    commands = [[sys.executable, "-c", "pass"], _run(_TINY, 1), _run(_TINY, 1, "--json")]
    baseline, *runs = typical(commands, repeats)
    print_row("baseline: `python -c pass`", f"{baseline.seconds:.2f}", "")
    for name, run in zip(("`run` on a tiny file", "the same with `--json`"), runs, strict=True):
        print_row(name, f"{run.seconds:.2f}", against("under 0.3 s", run.seconds < 0.3))


def adwords(file: Path, repeats: int) -> None:
    print_header("AdWords", "process", "seconds", "times the baseline", "MB", "target")
    measure_success(_run(file, 0))
    seed, own_seed = (
        max(_ADWORDS_SEEDS, key=lambda seed: measure_success(_run(file, seed, *flags)).seconds)
        for flags in ((), _LEARNED)
    )
    reading = [sys.executable, "-c", _ONLY_READING, file]
    commands = [_run(file, seed), _run(file, seed, "--json"), _run(file, own_seed, *_LEARNED)]
    baseline, *runs, learned = typical([reading, *commands], repeats)
    name = "baseline: `json.load`, `Fraction()` on each amount"
    print_row(name, f"{baseline.seconds:.2f}", "1", f"{baseline.megabytes:.0f}", "")

    def row(name: str, run: Usage, target: str) -> None:
        ratio = run.seconds / baseline.seconds
        print_row(name, f"{run.seconds:.2f}", f"{ratio:.2f}", f"{run.megabytes:.0f}", target)

    slowest = f"the slowest of {len(_ADWORDS_SEEDS)} seeds"
    for name, run in zip(
        (f"`run`, {slowest} ({seed})", "the same with `--json`"), runs, strict=True
    ):
        is_met = run.seconds <= 1.5 * baseline.seconds and run.megabytes < 300
        row(name, run, against("1.5 times, 300 MB", is_met))
    target = against("3 times `run`", learned.seconds <= 3 * runs[0].seconds)
    row(f"`learned-prices`, {slowest} ({own_seed})", learned, target)


def scaling(repeats: int) -> None:
    sizes = [f"{bidders:,} × {bidders * ITEMS_A_BIDDER:,}" for bidders in _BIDDER_COUNTS]
    print_header(
        "Ten times the input",
        "mechanism",
        "bidders",
        "figure",
        *sizes,
        "ratio",
        "less start-up",
        "target",
    )
    for mechanism, kind in product(("dobzinski", "learned-prices"), ("xos", "budget_additive")):
        with TemporaryDirectory() as folder:
            commands = [_full_run(Path(folder), mechanism, kind, n) for n in _BIDDER_COUNTS]
            runs = typical([_run(_TINY, 1, "--json"), *commands], repeats)
        figures = {"seconds": [r.seconds for r in runs], "MB": [r.megabytes for r in runs]}
        for unit, (fixed, small, large) in figures.items():
            digits = 2 if unit == "seconds" else 0
            # A tiny run's memory is below the least that `measure` can report.
            has_net_ratio = unit == "seconds" and small > fixed
            print_row(
                f"`{mechanism}`",
                f"`{kind}`",
                unit,
                f"{small:.{digits}f}",
                f"{large:.{digits}f}",
                f"{large / small:.1f}",
                f"{(large - fixed) / (small - fixed):.1f}" if has_net_ratio else "",
                against("ratio 12", large / small <= 12),
            )


def _full_run(folder: Path, mechanism: str, kind: str, bidders: int) -> Command:
    """A run that goes through all eight steps. With its seed, `learned-prices` sells in turns."""
    file = folder / f"{bidders}.json"
    write_market(file, kind, bidders)
    for seed in count():
        coins = coins_from_seed(seed, bidders, bidders * ITEMS_A_BIDDER)
        sells_in_turns = learned_prices_coins(seed, 1, 1).dobzinski is None
        if not coins.grand_bundle and coins.stop_at is None and sells_in_turns:
            break
    return _run(file, seed, "--json", "--mechanism", mechanism)

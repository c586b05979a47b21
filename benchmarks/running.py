"""How long `xos-auction run` takes, as a whole process."""

import sys
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final

from benchmarks.markets import ITEMS_A_BIDDER, write_market
from benchmarks.measuring import ROOT, SCRIPTS, Command, measure_success, typical
from benchmarks.tables import against, print_header, print_row
from xos_auction import coins_from_seed

_ADWORDS_SEEDS: Final = range(12)
_BIDDER_COUNTS: Final = (100, 1000)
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
    seed = max(_ADWORDS_SEEDS, key=lambda seed: measure_success(_run(file, seed)).seconds)
    reading = [sys.executable, "-c", _ONLY_READING, file]
    baseline, *runs = typical([reading, _run(file, seed), _run(file, seed, "--json")], repeats)
    name = "baseline: `json.load`, `Fraction()` on each amount"
    print_row(name, f"{baseline.seconds:.2f}", "1", f"{baseline.megabytes:.0f}", "")
    slowest = f"`run`, the slowest of {len(_ADWORDS_SEEDS)} seeds ({seed})"
    for name, run in zip((slowest, "the same with `--json`"), runs, strict=True):
        ratio = run.seconds / baseline.seconds
        target = against("1.5 times, 300 MB", ratio <= 1.5 and run.megabytes < 300)
        print_row(name, f"{run.seconds:.2f}", f"{ratio:.2f}", f"{run.megabytes:.0f}", target)


def scaling(repeats: int) -> None:
    sizes = [f"{bidders:,} × {bidders * ITEMS_A_BIDDER:,}" for bidders in _BIDDER_COUNTS]
    print_header(
        "Ten times the input", "bidders", "figure", *sizes, "ratio", "less start-up", "target"
    )
    for kind in ("xos", "budget_additive"):
        with TemporaryDirectory() as folder:
            commands = [_full_run(Path(folder), kind, bidders) for bidders in _BIDDER_COUNTS]
            runs = typical([_run(_TINY, 1, "--json"), *commands], repeats)
        figures = {"seconds": [r.seconds for r in runs], "MB": [r.megabytes for r in runs]}
        for unit, (fixed, small, large) in figures.items():
            digits = 2 if unit == "seconds" else 0
            # A tiny run's memory is below the least that `measure` can report.
            has_net_ratio = unit == "seconds" and small > fixed
            print_row(
                f"`{kind}`",
                unit,
                f"{small:.{digits}f}",
                f"{large:.{digits}f}",
                f"{large / small:.1f}",
                f"{(large - fixed) / (small - fixed):.1f}" if has_net_ratio else "",
                against("ratio 12", large / small <= 12),
            )


def _full_run(folder: Path, kind: str, bidders: int) -> Command:
    """A run that goes through all eight steps."""
    file = folder / f"{bidders}.json"
    write_market(file, kind, bidders)
    for seed in count():
        coins = coins_from_seed(seed, bidders, bidders * ITEMS_A_BIDDER)
        if not coins.grand_bundle and coins.stop_at is None:
            break
    return _run(file, seed, "--json")

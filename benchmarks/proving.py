"""How long `xos-verify truthful` takes, for all monotone valuations and every coin record."""

import json
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from typing import Final, NamedTuple

from benchmarks.measuring import SCRIPTS, Usage, measure, measure_success
from benchmarks.tables import against, print_header, print_row
from xos_auction.core.coin_records import count_coin_records

_BUDGET_SECONDS: Final = 600
_BUDGET_MEGABYTES: Final = 4000


class Size(NamedTuple):
    bidders: int
    items: int

    def __str__(self) -> str:
        return f"{self.bidders} × {self.items}"


def against_audit(jobs: int) -> None:
    columns = "check", "verdict", "seconds", "times the baseline", "MB", "target"
    print_header("3 bidders × 3 items", *columns)
    name = "baseline: mechaudit, one coin record, additive values {0, 1, 2}"
    baseline = None
    if find_spec("mechaudit") is None:
        print_row(name, "not run: `pip install '.[bench]'`", "", "", "", "")
    else:
        baseline = measure_success([sys.executable, "-m", "benchmarks.audit_baseline"])
        print_row(name, "passed", f"{baseline.seconds:.1f}", "1", f"{baseline.megabytes:.0f}", "")
    for engine in ("compositional", "plain"):
        verdict, proof = _prove(Size(3, 3), engine, jobs)
        ratio = target = ""
        if baseline is not None:
            share = proof.seconds / baseline.seconds
            ratio, target = f"{share:.2f}", against("half", verdict == "proved" and share <= 0.5)
        cells = f"{proof.seconds:.1f}", ratio, f"{proof.megabytes:.0f}", target
        print_row(f"`--engine {engine}`, all records and valuations", verdict, *cells)


def larger_sizes(sizes: Sequence[Size], jobs: int) -> None:
    columns = "bidders × items", "coin records", "verdict", "seconds", "MB", "target"
    print_header("Larger proofs", *columns)
    for size in sizes:
        verdict, proof = _prove(size, "compositional", jobs)
        fits = verdict == "proved" and proof.megabytes <= _BUDGET_MEGABYTES
        print_row(
            str(size),
            f"{count_coin_records(*size):,}",
            verdict,
            f"{proof.seconds:.1f}",
            f"{proof.megabytes:.0f}",
            against("10 minutes, 4 GB", fits),
        )


def _prove(size: Size, engine: str, jobs: int) -> tuple[str, Usage]:
    scope = ["--bidders", size.bidders, "--items", size.items]
    options = ["--engine", engine, "--jobs", jobs, "--json"]
    proof = measure([SCRIPTS / "xos-verify", "truthful", *scope, *options], _BUDGET_SECONDS)
    if proof.timed_out:
        return "out of time", proof
    if not proof.output:
        print(proof.errors, end="", file=sys.stderr)
        return f"none (exit status {proof.status})", proof
    return str(json.loads(proof.output)["verdict"]), proof

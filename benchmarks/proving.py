"""How long `xos-verify` takes to prove its theorems."""

import json
import sys
from importlib.util import find_spec
from typing import Final

from benchmarks.measuring import SCRIPTS, Usage, measure, measure_success
from benchmarks.tables import against, print_header, print_row
from xos_auction.mechanisms.options import options_of
from xos_auction.mechanisms.table import MECHANISMS, mechanism_named

_BUDGET_SECONDS: Final = 600
_BUDGET_MEGABYTES: Final = 500


def against_audit(jobs: int) -> None:
    columns = "check", "verdict", "seconds", "times the baseline", "MB", "target"
    print_header("Against an audit", *columns)
    name = "baseline: mechaudit, 3 × 3, one coin record, additive values {0, 1, 2}"
    baseline = None
    if find_spec("mechaudit") is None:
        print_row(name, "not run: `pip install '.[bench]'`", "", "", "", "")
    else:
        baseline = measure_success([sys.executable, "-m", "benchmarks.audit_baseline"])
        print_row(name, "passed", f"{baseline.seconds:.1f}", "1", f"{baseline.megabytes:.0f}", "")
    for command in ("truthful", "truthful --bidders 3 --items 3 --engine plain"):
        verdict, proof = _prove(command, jobs)
        ratio = target = ""
        if baseline is not None:
            share = proof.seconds / baseline.seconds
            is_met = verdict == "proved" and share <= 0.5 and proof.megabytes < _BUDGET_MEGABYTES
            ratio = f"{share:.2f}"
            target = against("half, 500 MB", is_met)
        cells = f"{proof.seconds:.1f}", ratio, f"{proof.megabytes:.0f}", target
        print_row(f"`xos-verify {command}`", verdict, *cells)


def all_sizes(jobs: int) -> None:
    print_header("All sizes", "`xos-verify`", "verdict", "seconds", "MB")
    any_prices = options_of(1, None)
    names = [name for name in MECHANISMS if mechanism_named(name, any_prices).truthful]
    commands = [f"truthful --mechanism {name}" for name in names]
    for command in (
        *commands,
        "truthful --dominant --cross-check",
        "theorem",
        "theorem --cross-check",
    ):
        verdict, proof = _prove(command, jobs)
        print_row(f"`{command}`", verdict, f"{proof.seconds:.1f}", f"{proof.megabytes:.0f}")


def users_vcg(jobs: int, repeats: int) -> None:
    print_header("A user's VCG", "function", "size", "verdict", "seconds", "target")
    for items, seconds in ((2, 5), (3, 60)):
        for name in ("with_max", "with_a_key", "with_a_loop"):
            mechanism = f"--mechanism benchmarks/users_vcg.py:{name}"
            command = f"truthful --bidders 3 --items {items} {mechanism}"
            runs = [_prove(command, jobs) for _ in range(repeats)]
            verdict, proof = sorted(runs, key=lambda run: run[1].seconds)[repeats // 2]
            target = against(f"{seconds} s", verdict == "proved" and proof.seconds < seconds)
            print_row(f"`{name}`", f"3 × {items}", verdict, f"{proof.seconds:.1f}", target)


def _prove(command: str, jobs: int) -> tuple[str, Usage]:
    arguments = [*command.split(), "--jobs", jobs, "--json"]
    proof = measure([SCRIPTS / "xos-verify", *arguments], _BUDGET_SECONDS)
    if proof.timed_out:
        return "out of time", proof
    if not proof.output:
        print(proof.errors, end="", file=sys.stderr)
        return f"none (exit status {proof.status})", proof
    return str(json.loads(proof.output)["verdict"]), proof

"""`xos-auction run`: one auction on one file."""

import os
import sys
from contextlib import redirect_stdout
from dataclasses import replace
from typing import Annotated, Final

import typer

from xos_auction.cli.run_report.explanation import explanation
from xos_auction.cli.run_report.remarks import ending, not_xos_notice, why_empty_or_free
from xos_auction.cli.run_report.table import print_table
from xos_auction.core.errors import InputError, LimitError
from xos_auction.core.instance import Instance
from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM, Mechanism
from xos_auction.core.run import Result, run_with_coins, run_with_seed
from xos_auction.core.seeds import draw
from xos_auction.formats.json.result import result_to_document
from xos_auction.formats.places import placed
from xos_auction.formats.text import source_name
from xos_auction.mechanisms.built_in.vcg import with_resources
from xos_auction.mechanisms.choice import chosen_mechanism
from xos_auction.mechanisms.guards import MechanismError
from xos_auction.mechanisms.options import refuse_unused
from xos_auction.mechanisms.saved_run import SavedRun, read_saved_run
from xos_auction.optimum.large_vcg import VCG_SECONDS, Resources
from xos_auction.tasks.workers import MAX_JOBS
from xos_auction.terminal.console import JsonFlag, print_json
from xos_auction.terminal.market_file import (
    FileArgument,
    LayoutOption,
    print_lines,
    read_file,
)
from xos_auction.terminal.mechanism_options import (
    MECHANISM_CHOICES,
    PricesOption,
    ValueRangeOption,
    read_options,
)
from xos_auction.terminal.worker_options import progress_bar

_SEED_BYTES: Final = 6  # Below 2^53, so that every JSON reader keeps the seed exact.

_SeedOption = Annotated[
    int | None,
    typer.Option("--seed", metavar="N", help="Draw the coins from N. Default: a fresh seed."),
]
_CoinsOption = Annotated[
    str | None,
    typer.Option("--coins", metavar="FILE", help="Use a coin record, or repeat a saved result."),
]
_MechanismOption = Annotated[
    str | None,
    typer.Option(
        "--mechanism",
        metavar="NAME",
        help=f"{MECHANISM_CHOICES}. Default: that of a saved result, or {DEFAULT_MECHANISM}.",
    ),
]
_TimeLimitOption = Annotated[
    float | None,
    typer.Option(
        "--time-limit",
        metavar="SECONDS",
        help=f"For vcg: refuse after this long. Default: {VCG_SECONDS}.",
    ),
]
_JobsOption = Annotated[
    int | None,
    typer.Option(
        "--jobs", metavar="J", min=1, max=MAX_JOBS, help="For vcg: local processes. Default: 1."
    ),
]
_ExplainFlag = Annotated[bool, typer.Option("--explain", help="Tell the run step by step.")]


def command(
    file: FileArgument,
    seed: _SeedOption = None,
    coins: _CoinsOption = None,
    json: JsonFlag = False,
    explain: _ExplainFlag = False,
    mechanism: _MechanismOption = None,
    prices: PricesOption = None,
    value_range: ValueRangeOption = None,
    time_limit: _TimeLimitOption = None,
    jobs: _JobsOption = None,
    layout: LayoutOption = None,
) -> None:
    """Run one auction and show who gets what."""
    options = read_options(prices, value_range)
    _check_options(file, seed, coins)
    with redirect_stdout(sys.stderr):  # A user's function may print.
        saved = None if coins is None else read_saved_run(coins, mechanism, options)
        chosen = (
            saved.mechanism if saved else chosen_mechanism(mechanism or DEFAULT_MECHANISM, options)
        )
        refuse_unused(options, [chosen.name])
        chosen = _equipped(chosen, time_limit, jobs)
        instance, notes = read_file(file, layout, for_a_program=json)
        notes += saved.notes if saved else ()
        result = _run(chosen, instance, file, seed, saved)
    notice = list(not_xos_notice(instance)) if chosen.guarantee_needs_xos else []
    # What is said about a trace is true of the built-in mechanisms only.
    told = result if chosen.is_built_in else replace(result, trace=None)
    steps = list(explanation(told)) if explain else []

    if json:
        print_lines([*notes, *steps, *notice], sys.stderr)
        print_json(result_to_document(result))
        return
    print_lines(notes)
    if chosen.name != DEFAULT_MECHANISM:
        print_lines([f"Mechanism {chosen.name}: {chosen.summary}."])
    if steps:
        print_lines(["", *steps])
    elif told.trace is not None and chosen.has_coins:
        print(ending(told.trace))
    print()
    print_table(result)
    if chosen.is_built_in:
        print_lines([*why_empty_or_free(result.outcome, result.trace), *notice])
    if result.seed is not None:
        print(f"Repeat this run with --seed {result.seed}")


def _check_options(file: str, seed: int | None, coins: str | None) -> None:
    if seed is not None:
        draw(seed, "check", 1)  # Refuses a bad seed before a large file is read.
    if seed is not None and coins is not None:
        raise InputError("give --seed or --coins, not both")
    if file == coins == "-":
        raise InputError("the instance and the coins cannot both come from standard input")


def _equipped(chosen: Mechanism, time_limit: float | None, jobs: int | None) -> Mechanism:
    if not chosen.is_optimal and (time_limit, jobs) != (None, None):
        raise InputError("--time-limit and --jobs are only for --mechanism vcg")
    seconds = VCG_SECONDS if time_limit is None else time_limit
    return with_resources(chosen, Resources(seconds, jobs or 1, progress_bar))


def _run(
    chosen: Mechanism, instance: Instance, file: str, seed: int | None, saved: SavedRun | None
) -> Result:
    record = saved.coins(instance) if saved else None
    try:
        if saved:
            return run_with_coins(chosen, instance, record)
        fresh = int.from_bytes(os.urandom(_SEED_BYTES))
        return run_with_seed(chosen, instance, fresh if seed is None else seed)
    except MechanismError:
        raise
    except InputError as error:
        # The instance is valid, so it can only be too hard; any other fault is in the coins.
        if saved and not isinstance(error, LimitError):
            raise placed(saved.saved.source, error) from None
        raise placed(source_name(file), error) from None

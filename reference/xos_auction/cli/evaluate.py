"""`xos-auction evaluate`: expected welfare against the optimum."""

import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Final

import typer

from xos_auction.cli.evaluate_table import print_evaluation
from xos_auction.core.errors import InputError
from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM
from xos_auction.evaluation.evaluate import evaluate
from xos_auction.evaluation.measure import MAX_SAMPLES, Plan, sample_seed
from xos_auction.evaluation.reports.document import evaluation_to_document
from xos_auction.evaluation.reports.sheet import evaluation_to_csv
from xos_auction.extras import require_extra
from xos_auction.formats.output import write_whole
from xos_auction.formats.text import source_name
from xos_auction.mechanisms.built_in.vcg import with_resources
from xos_auction.mechanisms.choice import chosen_mechanism
from xos_auction.mechanisms.table import MECHANISM_NAMES, WITH_PRICES
from xos_auction.optimum.large_vcg import VCG_SECONDS, Resources
from xos_auction.optimum.search import DEFAULT_TIME_LIMIT
from xos_auction.tasks import Workers
from xos_auction.terminal.console import JsonFlag, print_json, printable
from xos_auction.terminal.market_file import (
    FileArgument,
    LayoutOption,
    market_summary,
    print_lines,
    read_file,
)
from xos_auction.terminal.mechanism_options import (
    MECHANISM_CHOICES,
    PricesOption,
    ValueRangeOption,
    mechanism_options,
)
from xos_auction.terminal.worker_options import JobsOption, SchedulerOption, progress_bar

_PICTURE_KINDS: Final = {".png": "png", ".svg": "svg"}

_Mechanisms = Annotated[
    list[str] | None,
    typer.Option(
        "--mechanism",
        metavar="NAME",
        help=f"{MECHANISM_CHOICES}; or all. Repeat it, or use commas, to compare several. "
        f"Default: {DEFAULT_MECHANISM}.",
    ),
]
_Exact = Annotated[
    bool, typer.Option("--exact", help="Sum over all coins. The default for small markets.")
]
_Samples = Annotated[
    int | None,
    typer.Option("--samples", metavar="N", min=1, max=MAX_SAMPLES, help="Average N seeded runs."),
]
_Seed = Annotated[int, typer.Option("--seed", metavar="N", help="The seed of the samples.")]
_TimeLimit = Annotated[
    float,
    typer.Option("--time-limit", metavar="SECONDS", help="For the solver's search of the optimum."),
]
_Csv = Annotated[bool, typer.Option("--csv", help="Print a row for each mechanism.")]
_Plot = Annotated[
    Path | None, typer.Option("--plot", metavar="FILE", help="Also draw a .png or .svg picture.")
]


def command(
    file: FileArgument,
    mechanisms: _Mechanisms = None,
    prices: PricesOption = None,
    value_range: ValueRangeOption = None,
    exact: _Exact = False,
    samples: _Samples = None,
    seed: _Seed = 0,
    time_limit: _TimeLimit = DEFAULT_TIME_LIMIT,
    jobs: JobsOption = 1,
    scheduler: SchedulerOption = None,
    as_json: JsonFlag = False,
    as_csv: _Csv = False,
    plot: _Plot = None,
    layout: LayoutOption = None,
) -> None:
    """Measure expected welfare and revenue against the optimum."""
    if exact and samples is not None:
        raise InputError("give either --exact or --samples")
    if as_json and as_csv:
        raise InputError("give either --json or --csv")
    asked = Resources(time_limit, jobs)
    # A short search for the one optimum must not cut off VCG, which needs many.
    for_vcg = replace(asked, time_limit=max(time_limit, VCG_SECONDS))
    sample_seed(seed, 0)  # Refuses a bad seed even where nothing is sampled.
    if plot is not None:
        _check_picture(plot)
    names = _names(mechanisms or [DEFAULT_MECHANISM], has_prices=prices is not None)
    options = mechanism_options(names, prices, value_range)
    plan = Plan(exact, samples, seed, Workers(jobs, scheduler), progress_bar)

    with redirect_stdout(sys.stderr):  # A user's function may print.
        chosen = [with_resources(chosen_mechanism(name, options), for_vcg) for name in names]
        instance, notes = read_file(file, layout, for_a_program=as_json or as_csv)
        evaluation = evaluate(instance, chosen, plan, time_limit)

    short_name = printable(Path(source_name(file)).name)
    # Neither a closed pipe nor a full disk should cost the other output of a long measurement.
    try:
        if plot is not None:
            from xos_auction.evaluation.reports.plot import evaluation_to_picture

            title = market_summary(short_name, instance).removesuffix(".")
            write_whole(plot, evaluation_to_picture(evaluation, title, _kind_of(plot)))
    finally:
        if as_json:
            print_lines(notes, sys.stderr)
            print_json(evaluation_to_document(evaluation))
        elif as_csv:
            print_lines([*notes, *evaluation.notes], sys.stderr)
            print(evaluation_to_csv(evaluation, short_name), end="")
        else:
            print_lines(notes)
            print_evaluation(evaluation)


def _names(written: Sequence[str], has_prices: bool) -> list[str]:
    every = [name for name in MECHANISM_NAMES if has_prices or name not in WITH_PRICES]
    asked = [name.strip() for text in written for name in text.split(",")]
    return list(dict.fromkeys(n for name in asked for n in (every if name == "all" else [name])))


def _kind_of(picture: Path) -> str:
    if picture.suffix.lower() not in _PICTURE_KINDS:
        raise InputError(f"--plot: {picture} must end in .png or .svg")
    return _PICTURE_KINDS[picture.suffix.lower()]


def _check_picture(picture: Path) -> None:
    """Refuse now what would otherwise fail after a long measurement."""
    _kind_of(picture)
    if not os.path.isdir(picture.parent):
        raise InputError(f"--plot: there is no folder {picture.parent}")
    require_extra("plot", "matplotlib", "--plot")

"""`xos-verify truthful`."""

import sys
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from xos_auction import Amount, InputError, Instance
from xos_auction.core.amounts import to_amount
from xos_auction.core.coins import check_coins
from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM
from xos_auction.core.shape import shape_of
from xos_auction.formats.places import at
from xos_auction.formats.reading import read_coins
from xos_auction.mechanisms.table import MECHANISM_NAMES
from xos_auction.terminal.console import JsonFlag
from xos_auction.terminal.market_file import LayoutOption, read_file
from xos_auction.terminal.mechanism_options import PricesOption, ValueRangeOption, mechanism_options
from xos_auction.terminal.worker_options import SchedulerOption
from xos_proofs.cli.proof_options import (
    CrossCheckFlag,
    EmitOption,
    JobsOrAllOption,
    TimeoutOption,
    effort_of,
)
from xos_proofs.engines.answer import answer
from xos_proofs.engines.common.question import Engine, Question, check_size
from xos_proofs.engines.common.subject import Subject, subject_named
from xos_proofs.engines.scheduling.proof_run import DEFAULT_TIMEOUT
from xos_proofs.engines.scheduling.users_files import files_read
from xos_proofs.reports.truthful import print_report
from xos_proofs.statements.classes.table import CLASSES, class_named
from xos_proofs.statements.properties.incentives import DOMINANT, TRUTHFUL
from xos_proofs.statements.properties.table import PROPERTIES, properties_named
from xos_proofs.symbolic.explore import MAX_PATHS


def command(
    file: Annotated[
        str | None,
        typer.Argument(metavar="[FILE]", help="A tiny instance, in place of all profiles."),
    ] = None,
    bidders: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="How many bidders.")
    ] = None,
    items: Annotated[int | None, typer.Option(metavar="M", min=1, help="How many items.")] = None,
    kind: Annotated[
        str,
        typer.Option(
            "--class",
            metavar="NAME",
            help=f"The valuations and the misreports: {', '.join(CLASSES)}.",
        ),
    ] = "monotone",
    names: Annotated[
        list[str] | None,
        typer.Option(
            "--property",
            metavar="NAME",
            help=f"Check only this; may be repeated: {', '.join(PROPERTIES)}.",
        ),
    ] = None,
    mechanism: Annotated[
        str,
        typer.Option(metavar="NAME", help=f"FILE.py:FUNCTION, or {', '.join(MECHANISM_NAMES)}."),
    ] = DEFAULT_MECHANISM,
    prices: PricesOption = None,
    value_range: ValueRangeOption = None,
    dominant: Annotated[
        bool, typer.Option("--dominant", help="Also against bidders who react to what they see.")
    ] = False,
    floats_as_reals: Annotated[
        bool, typer.Option("--floats-as-reals", help="Take your function's floats as exact reals.")
    ] = False,
    menu: Annotated[
        bool, typer.Option("--menu", help="With FILE: list what each bidder can reach by lying.")
    ] = False,
    seed: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="Only the coin record of this seed.")
    ] = None,
    coins: Annotated[
        str | None, typer.Option(metavar="FILE", help="Only this coin record.")
    ] = None,
    grid: Annotated[
        bool, typer.Option("--grid", help="Enumerate a finite grid of values, with no solver.")
    ] = False,
    values: Annotated[
        str | None, typer.Option(metavar="V,V,...", help="The values of --grid; by default 0,1,2.")
    ] = None,
    engine: Annotated[
        Engine, typer.Option(help="auto is all-sizes for a built-in mechanism, otherwise plain.")
    ] = Engine.AUTO,
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Where to save a counterexample.")
    ] = None,
    jobs: JobsOrAllOption = None,
    scheduler: SchedulerOption = None,
    resume: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save progress there, and go on from it.")
    ] = None,
    timeout: TimeoutOption = DEFAULT_TIMEOUT,
    max_paths: Annotated[
        int, typer.Option(metavar="N", min=1, help="Paths a coin record; past it, unknown.")
    ] = MAX_PATHS,
    emit_smt2: EmitOption = None,
    cross_check: CrossCheckFlag = False,
    json: JsonFlag = False,
    layout: LayoutOption = None,
) -> None:
    """Prove that no lie pays, or find one that does. With no sizes, prove it for all sizes."""
    every_size = (file, bidders, items) == (None, None, None)
    properties = properties_named(names or (), dominant, "--property")
    _refuse_if(
        {
            "give both --bidders and --items, or FILE, or neither for all sizes": (
                not every_size and (bidders is None, items is None) != (file is not None,) * 2
            ),
            "--grid, --seed and --coins need FILE, or --bidders and --items": (
                every_size and (grid or seed is not None or coins is not None)
            ),
            "--menu needs FILE, and does not go with --grid": menu and (file is None or grid),
            "--menu needs the property truthful": menu and TRUTHFUL not in properties,
            "--dominant goes with neither FILE nor --grid": DOMINANT in properties
            and (grid or file is not None),
            "--layout needs FILE": layout is not None and file is None,
            "--values is only for --grid": values is not None and not grid,
            "--grid uses no solver, so --engine, --emit-smt2 and --cross-check do not apply": (
                grid and (engine is not Engine.AUTO or emit_smt2 is not None or cross_check)
            ),
            "give --seed or --coins, not both": seed is not None and coins is not None,
        }
    )
    subject = subject_named(mechanism, mechanism_options([mechanism], prices, value_range))
    subject = replace(subject, floats_as_reals=floats_as_reals)
    _check_not_an_input(save, file, coins, subject.file, resume)
    instance, notes = (None, ()) if file is None else read_file(file, layout, for_a_program=json)
    size = _size(instance, bidders, items)
    if resume is not None and subject.file is not None:
        files_read()  # From here on, since the mechanism is about to be loaded.
    with redirect_stdout(sys.stderr):
        subject.check(may_lack_options=every_size)
    question = Question(
        subject,
        *size,
        class_named(kind, "--class"),
        instance,
        _one_record(subject, seed, coins, *size),
        properties,
        menu,
        _grid(values or "0,1,2") if grid else None,
        max_paths,
        every_size=every_size,
    )
    effort = effort_of(jobs, scheduler, timeout, emit_smt2, cross_check, resume is not None)
    with redirect_stdout(sys.stderr):
        report = answer(question, engine, effort, resume, each=bool(names), glance=json)
    print_report(replace(report, notes=(*notes, *report.notes)), save, cross_check, json)
    raise typer.Exit(report.verdict.exit_status)


def _refuse_if(faults: dict[str, bool]) -> None:
    for message, applies in faults.items():
        if applies:
            raise InputError(message)


def _check_not_an_input(save: Path | None, *inputs: str | Path | None) -> None:
    if save and any(other and Path(other).resolve() == save.resolve() for other in inputs):
        raise InputError(f"{save}: --save would overwrite an input; name another file")


def _size(instance: Instance | None, bidders: int | None, items: int | None) -> tuple[int, int]:
    return (len(instance.bidders), len(instance.items)) if instance else (bidders or 1, items or 1)


def _grid(values: str) -> tuple[Amount, ...]:
    with at("--values"):
        return tuple(sorted(set(map(to_amount, values.split(",")))))


def _one_record(
    subject: Subject, seed: int | None, file: str | None, bidders: int, items: int
) -> tuple[object] | None:
    if seed is None and file is None:
        return None
    check_size(Question(subject, bidders, items))  # Before any coin is drawn.
    if file is not None and subject.has_dobzinskis_coins:
        coins = read_coins(file)
        with at(file):
            check_coins(coins, bidders, shape_of(items))
        return (coins,)
    if seed is not None:
        return (subject.load().coins_from_seed(seed, bidders, items),)
    raise InputError(f"{subject} has coins of its own kind; pick a record with --seed, not --coins")

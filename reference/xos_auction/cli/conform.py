"""`xos-auction conform`."""

import secrets
import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

from xos_auction.cli.conform_report import ConformanceReport
from xos_auction.conformance.findings import telling_failures
from xos_auction.conformance.published import vector_set
from xos_auction.conformance.random_cases import SEED_BOUND, random_case
from xos_auction.conformance.saved_cases import read_cases, save_cases
from xos_auction.conformance.trial import try_program
from xos_auction.core.errors import InputError
from xos_auction.terminal.console import JsonFlag, print_json, printable


def command(
    program: Annotated[
        list[str],
        typer.Argument(metavar="COMMAND", help="After --, your program and its arguments."),
    ],
    random: Annotated[int, typer.Option(min=0, metavar="N", help="Add N fresh random cases.")] = 0,
    seed: Annotated[
        int | None,
        typer.Option(min=0, max=SEED_BOUND - 1, metavar="N", help="Repeat these random cases."),
    ] = None,
    cases: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Send this file's request lines, not the vectors."),
    ] = None,
    save: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Save failed cases here, not in a temporary folder."),
    ] = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="The longest wait for one answer.")
    ] = 10,
    as_json: JsonFlag = False,
) -> None:
    """Test another implementation against the vectors.

    COMMAND is started once. It reads one JSON request a line and prints one JSON result for each.
    The exit status is 0 if it conforms and 1 if not.
    """
    if not timeout > 0:
        raise InputError("--timeout: must be more than 0 seconds")
    if seed is not None and not random:
        raise InputError("--seed: it chooses the random cases, so give --random N too")
    published = vector_set()
    given = published.vectors if cases is None else read_cases(cases, published.vectors)
    seed = secrets.randbelow(10**9) if seed is None else seed
    fresh = (random_case(seed, number) for number in range(random)) if random else None

    _exit_cleanly_on_signals()
    score = try_program(program, given, fresh, timeout)

    shown = telling_failures(score, published.rules)
    to_save = [failure.case for failure in shown] + ([score.unanswered] if score.unanswered else [])
    try:
        paths = save_cases(to_save, save)
    except InputError as error:
        paths = {}
        score.notes.append(f"No case was saved: {error}.")
    report = ConformanceReport(
        program, published, len(given) + random, seed if random else None, score, shown, paths
    )
    if as_json:
        print_json(report.document())
    else:
        print("\n".join(map(printable, report.lines())))
    raise typer.Exit(1 if score.failed else 0)


def _exit_cleanly_on_signals() -> None:
    """The program has its own session, so a signal that ends us would not reach it."""
    for name in ("SIGTERM", "SIGHUP", "SIGQUIT"):
        number = getattr(signal, name, None)
        if number is not None and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, lambda received, _: sys.exit(128 + received))

"""`xos-verify replay`."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

import typer

from xos_auction.terminal.console import JsonFlag, print_json, printable
from xos_proofs.engines.common.counterexample import Counterexample, replay, steady_replay
from xos_proofs.engines.common.question import described
from xos_proofs.engines.guards.scrutiny import UnsteadyRun
from xos_proofs.reports.counterexample_json import (
    counterexample_to_document,
    read_counterexample,
)
from xos_proofs.reports.counterexample_text import counterexample_lines
from xos_proofs.statements.verdict import Verdict


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A saved counterexample.")],
    mechanism: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Try it on this mechanism or FILE.py:FUNCTION instead."),
    ] = None,
    json: JsonFlag = False,
) -> None:
    """Run a saved counterexample again, on plain numbers.

    This runs the Python file that the counterexample names. The exit status is 1 if the property
    still fails, 0 if it holds in this case, and 3 if another replay might differ.
    """
    doubt = None
    with redirect_stdout(sys.stderr):
        question, case, coins = read_counterexample(file, mechanism)
        try:
            result = steady_replay(question.subject.load(), case, coins)
        except UnsteadyRun as reason:
            result, doubt = replay(question.subject.load(), case, coins), str(reason)
        found = Counterexample(case, described(coins), result)
    verdict = Verdict.REFUTED if found.replay.fails else Verdict.TESTED
    if doubt is not None:
        verdict = Verdict.UNKNOWN
        print(printable(f"xos-verify: another replay may differ: {doubt}"), file=sys.stderr)
    if json:
        document = counterexample_to_document(question, found, Path())
        print_json({"version": 1, "verdict": verdict, "counterexample": document})
    else:
        for line in (
            f"{verdict.upper()}: {question.subject}",
            *counterexample_lines(question, found),
        ):
            print(printable(line))
    raise typer.Exit(verdict.exit_status)

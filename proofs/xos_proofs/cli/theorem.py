"""`xos-verify theorem`: the welfare guarantee, for every number of bidders and items."""

from typing import Annotated

import typer

from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM
from xos_auction.terminal.console import JsonFlag, print_json
from xos_auction.terminal.market_file import print_lines
from xos_proofs.cli.proof_options import (
    CrossCheckFlag,
    EmitOption,
    JobsOrAllOption,
    TimeoutOption,
    effort_of,
)
from xos_proofs.engines.all_sizes.welfare import decide_guarantee, guarantee_of
from xos_proofs.engines.scheduling.proof_run import DEFAULT_TIMEOUT
from xos_proofs.reports.theorem import theorem_document, theorem_lines

_Mechanism = Annotated[
    str, typer.Option("--mechanism", metavar="NAME", help="A built-in one that has the guarantee.")
]


def command(
    mechanism: _Mechanism = DEFAULT_MECHANISM,
    cross_check: CrossCheckFlag = False,
    emit_to: EmitOption = None,
    timeout: TimeoutOption = DEFAULT_TIMEOUT,
    jobs: JobsOrAllOption = None,
    json: JsonFlag = False,
) -> None:
    """Prove the O(√log m) welfare guarantee of the shipped code, for all sizes.

    The exit status is 0 if it is proved, and 3 if the proof stops.
    """
    guarantee = guarantee_of(mechanism)
    answer = decide_guarantee(guarantee, effort_of(jobs, None, timeout, emit_to, cross_check))
    if json:
        print_json(theorem_document(answer))
    else:
        print_lines(list(theorem_lines(answer)))
    raise typer.Exit(answer.verdict.exit_status)

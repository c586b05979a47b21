"""The options that say how a proof is run."""

import time
from math import isfinite
from pathlib import Path
from typing import Annotated

import typer

from xos_auction import InputError
from xos_auction.extras import require_extra
from xos_auction.tasks import Workers
from xos_auction.tasks.workers import MAX_JOBS
from xos_auction.terminal.worker_options import available_cores, progress_bar
from xos_proofs.engines.scheduling.proof_run import LONGEST_TIMEOUT, Effort

JobsOrAllOption = Annotated[
    int | None,
    typer.Option(
        "--jobs", metavar="J", min=1, max=MAX_JOBS, help="Local processes; by default one a core."
    ),
]
TimeoutOption = Annotated[
    float,
    typer.Option(
        "--timeout",
        metavar="SECONDS",
        min=0,
        max=LONGEST_TIMEOUT,
        help="Then the verdict is unknown.",
    ),
]
EmitOption = Annotated[
    Path | None,
    typer.Option("--emit-smt2", metavar="DIR", help="Write the obligations there as SMT-LIB."),
]
CrossCheckFlag = Annotated[
    bool, typer.Option("--cross-check", help="Have cvc5 decide every obligation too.")
]


def effort_of(
    jobs: int | None,
    scheduler: str | None,
    timeout: float,
    emit_to: Path | None,
    cross_check: bool,
    resuming: bool = False,
) -> Effort:
    if not isfinite(timeout):
        raise InputError("--timeout: give a number of seconds")
    if cross_check:
        require_extra("cvc5", "cvc5", "--cross-check")
    if emit_to is not None:
        try:
            emit_to.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{emit_to}: cannot make the folder: {error.strerror}") from None
        if not resuming and any(emit_to.glob("*.smt2")):
            raise InputError(f"{emit_to}: it holds other obligations; name a new folder")
    workers = Workers(jobs or (1 if scheduler else available_cores()), scheduler)
    return Effort(time.time() + timeout, workers, emit_to, cross_check, progress=progress_bar)

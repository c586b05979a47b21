"""The options and the progress bar of the commands that run many tasks."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from xos_auction.tasks.workers import MAX_JOBS
from xos_auction.terminal.console import console, printable

JobsOption = Annotated[
    int,
    typer.Option("--jobs", metavar="J", min=1, max=MAX_JOBS, help="Local processes to use."),
]
SchedulerOption = Annotated[
    str | None,
    typer.Option(
        "--scheduler",
        metavar="ADDRESS",
        help="Run on this Dask scheduler's workers, not in local processes.",
    ),
]


def available_cores() -> int:
    if sys.platform == "linux":
        return min(MAX_JOBS, len(os.sched_getaffinity(0)))
    return min(MAX_JOBS, os.cpu_count() or 1)


@contextmanager
def progress_bar(description: str, total: int) -> Iterator[Callable[[], None]]:
    """Yields the function to call for each finished task. Only a terminal shows the bar."""
    if not sys.stderr.isatty():
        yield lambda: None
        return

    from rich import progress

    with progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TimeRemainingColumn(),
        console=console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        line = bar.add_task(printable(description), total=total)
        yield lambda: bar.advance(line)

"""One way to run tasks, wherever they run."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import Final

from xos_auction.core.errors import InputError
from xos_auction.extras import require_extra
from xos_auction.tasks.messages import Answer, Task

MAX_JOBS: Final = 1024


@dataclass(frozen=True)
class Workers:
    jobs: int = 1
    """How many local processes. With 1, the tasks run in this one."""
    scheduler: str | None = None
    """The address of a Dask scheduler, whose workers take the place of the local ones."""

    def __post_init__(self) -> None:
        if not 1 <= self.jobs <= MAX_JOBS:
            raise InputError(f"--jobs: {self.jobs} is not from 1 to {MAX_JOBS:,}")
        if self.scheduler is not None:
            if not self.scheduler.strip():
                raise InputError("--scheduler: the address is empty")
            require_extra("dask", "distributed", "--scheduler")


def run_tasks(
    function: Callable[[Task], Answer], tasks: Sequence[Task], workers: Workers
) -> Generator[tuple[int, Answer], None, None]:
    """Each task's index and answer, as they finish: every task once, or `LostTaskError`.

    A task's own exception is raised here. Closing the generator ends the tasks still running, so
    wrap it in `contextlib.closing`. The function, tasks and answers must pickle, and the function
    must come from an importable module. It is sent once to each process, so a `partial` is the
    place for what all tasks share.
    """
    if not tasks:
        return
    if workers.scheduler is not None:
        from xos_auction.tasks.dask_client import run_on_cluster

        yield from run_on_cluster(function, tasks, workers.scheduler)
    elif workers.jobs > 1:
        from xos_auction.tasks.local_run import run_locally

        yield from run_locally(function, tasks, workers.jobs)
    else:
        for index, task in enumerate(tasks):
            yield index, function(task)

"""Tasks on a Dask cluster. Dask runs a task again if its worker dies."""

import logging
import pickle
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from queue import Empty, SimpleQueue
from typing import Final, TypeAlias
from uuid import uuid4

from distributed import Client, Future

from xos_auction.core.errors import InputError, quoted
from xos_auction.tasks import dask_worker
from xos_auction.tasks.errors import LostTaskError, other_code
from xos_auction.tasks.fingerprint import code_fingerprint
from xos_auction.tasks.messages import Answer, Briefing, Task, answer_in

CONNECT_SECONDS: Final = 5
NO_WORKER_SECONDS: Final = 60
_POLL_SECONDS: Final = 1
_TASKS_A_BATCH: Final = 1000

_Reply: TypeAlias = "Future[bytes]"


def run_on_cluster(
    function: Callable[[Task], Answer], tasks: Sequence[Task], address: str
) -> Iterator[tuple[int, Answer]]:
    fingerprint = code_fingerprint()
    briefing = Briefing(pickle.dumps(function), sys.get_int_max_str_digits(), None, fingerprint)
    messages = [pickle.dumps(task) for task in tasks]
    run = f"xos-auction-{uuid4().hex}"
    with _quiet_dask(), _connect(address) as client:
        _check_installations(client, fingerprint)
        try:
            for index, reply in _replies(client, run, briefing, messages):
                yield index, answer_in(reply)
        finally:
            with suppress(Exception):  # The cluster may be what failed.
                if client.status == "running":
                    client.run(dask_worker.end_run, run, on_error="ignore", callback_timeout=5)


def _replies(
    client: Client, run: str, briefing: Briefing, tasks: Sequence[bytes]
) -> Iterator[tuple[int, bytes]]:
    # A task's own exception is inside its reply, so whatever is raised here is the cluster's.
    with _as_lost_task():
        # A task and not scattered data, so that Dask can make it again when its holder dies.
        shared = client.submit(bytes, pickle.dumps(briefing), key=f"{run}-briefing")
        keys = [f"{run}-{index}" for index in range(len(tasks))]
        futures = client.map(
            dask_worker.reply_to,
            tasks,
            key=keys,
            batch_size=_TASKS_A_BATCH,
            run=run,
            briefing=shared,
        )
        index_of = {key: index for index, key in enumerate(keys)}
        finished: SimpleQueue[_Reply] = SimpleQueue()
        for future in futures:
            future.add_done_callback(finished.put)  # type: ignore[no-untyped-call]  # untyped in Dask
        for _ in futures:
            future = _next_finished(client, finished)
            yield index_of[str(future.key)], _result_of(client, future)


def _check_installations(client: Client, fingerprint: str) -> None:
    """Refuse before any work is done. Workers that join later check themselves."""
    with _as_lost_task():
        # The scheduler runs no task, so any version will do there, but Dask has it load them.
        packages = client.run(find_spec, "xos_auction", on_error="return")
        packages["the scheduler"] = client.run_on_scheduler(  # type: ignore[no-untyped-call]  # untyped
            find_spec, "xos_auction"
        )
        fingerprints = client.run(code_fingerprint, on_error="return")
    for place, package in packages.items():
        if package is None:
            raise InputError(f"--scheduler: xos-auction is not installed on {place}")
    for place, theirs in fingerprints.items():
        if isinstance(theirs, str) and theirs != fingerprint:
            raise other_code(place)


@contextmanager
def _as_lost_task() -> Iterator[None]:
    try:
        yield
    except LostTaskError:
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0]
        raise LostTaskError(f"the cluster lost a task: {type(error).__name__}: {cause}") from None


def _next_finished(client: Client, finished: SimpleQueue[_Reply]) -> _Reply:
    return _while_there_are_workers(client, lambda: finished.get(timeout=_POLL_SECONDS))


def _result_of(client: Client, future: _Reply) -> bytes:
    # A finished task runs again if its worker dies before the result is fetched.
    return _while_there_are_workers(client, lambda: future.result(timeout=NO_WORKER_SECONDS))


def _while_there_are_workers(client: Client, attempt: Callable[[], Answer]) -> Answer:
    last_seen = time.monotonic()
    while True:
        with suppress(Empty, TimeoutError):
            return attempt()
        if client.status != "running":
            raise LostTaskError("the connection to the scheduler was lost")
        if client.nthreads():  # type: ignore[no-untyped-call]  # untyped in Dask
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > NO_WORKER_SECONDS:
            raise LostTaskError(f"the scheduler has had no worker for {NO_WORKER_SECONDS} seconds")


def _connect(address: str) -> Client:
    try:
        return Client(  # type: ignore[no-untyped-call]  # untyped in Dask
            address, timeout=CONNECT_SECONDS, set_as_default=False
        )
    except Exception as error:  # Dask has no one class for a bad or silent address.
        cause = str(error).partition("\n")[0]
        raise InputError(
            f"--scheduler: no Dask scheduler answers at {quoted(address)}: {cause}"
        ) from None


@contextmanager
def _quiet_dask() -> Iterator[None]:
    """Dask logs tracebacks for the failures that this module reports in a line."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            yield
    finally:
        logger.setLevel(level)

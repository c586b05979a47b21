"""What runs inside a Dask worker.

Each of its threads hands its tasks to a process of its own. Z3 is not safe to share between
threads, a thread cannot be stopped, and a new process runs the code that is installed now.
"""

import pickle
from threading import Lock
from typing import Final

from xos_auction.tasks.errors import LostTaskError
from xos_auction.tasks.process_pool import ProcessPool

_pools: Final[dict[str, ProcessPool]] = {}
_ended: Final[set[str]] = set()
_lock: Final = Lock()


def reply_to(task: bytes, run: str, briefing: bytes) -> bytes:
    with _lock:
        if run in _ended:
            raise LostTaskError("the run has ended")
        if run not in _pools:
            # A client that was killed never ended its run.
            for pool in _pools.values():
                pool.end_idle()
            _pools[run] = ProcessPool(pickle.loads(briefing))
        pool = _pools[run]
    return pool.reply_to(task)


def end_run(run: str) -> None:
    with _lock:
        _ended.add(run)
        if run in _pools:
            _pools.pop(run).dismiss()

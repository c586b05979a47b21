"""What runs inside a Dask worker.

Each of its threads hands its tasks to a process of its own. Z3 is not safe to share between
threads, a thread cannot be stopped, and a new process runs the code that is installed now.
"""

import pickle
from threading import Lock
from typing import Final

from xos_auction.tasks.crew import Crew
from xos_auction.tasks.errors import LostTaskError

_crews: Final[dict[str, Crew]] = {}
_ended: Final[set[str]] = set()
_lock: Final = Lock()


def reply_to(task: bytes, run: str, briefing: bytes) -> bytes:
    with _lock:
        if run in _ended:
            raise LostTaskError("the run has ended")
        if run not in _crews:
            # A client that was killed never ended its run.
            for crew in _crews.values():
                crew.end_idle()
            _crews[run] = Crew(pickle.loads(briefing))
        crew = _crews[run]
    return crew.reply_to(task)


def end_run(run: str) -> None:
    with _lock:
        _ended.add(run)
        if run in _crews:
            _crews.pop(run).dismiss()

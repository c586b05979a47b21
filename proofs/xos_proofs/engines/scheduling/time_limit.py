"""Ending a task at its deadline, even inside a loop that never forks."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final

from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.logic.long_calls import DEADLINE

TIME_IS_UP: Final = "the time ran out; raise --timeout"
_SOON: Final = 0.01


class TimeIsUp(Undecided):
    def __init__(self) -> None:
        super().__init__(TIME_IS_UP)


@contextmanager
def time_limit(deadline: float) -> Iterator[None]:
    """Whatever the body concludes after the deadline is void: the alarm may have upset it."""
    if time.time() >= deadline:
        raise TimeIsUp
    earlier = DEADLINE.set(min(deadline, DEADLINE.get()))
    try:
        with _alarm(DEADLINE.get()):
            yield
    except (Exception, Undecided):
        if time.time() < deadline:
            raise
    finally:
        DEADLINE.reset(earlier)
    if time.time() >= deadline:
        raise TimeIsUp


@contextmanager
def _alarm(deadline: float) -> Iterator[None]:
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        yield
        return

    def ring(*_: object) -> None:
        raise TimeIsUp

    handler = signal.signal(signal.SIGALRM, ring)
    # It rings again each second, in case the checked code swallows it.
    start = time.time()
    left, interval = signal.setitimer(signal.ITIMER_REAL, max(deadline - start, 0) + _SOON, 1)
    try:
        yield
    finally:
        left = left and max(left - (time.time() - start), _SOON)
        signal.setitimer(signal.ITIMER_REAL, left, interval)
        signal.signal(signal.SIGALRM, handler)

"""Ending a task at its deadline, even inside a loop that never forks."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final

from xos_proofs.statements.verdict import Undecided

TIME_IS_UP: Final = "the time ran out; raise --timeout, or use --resume to go on later"


@contextmanager
def time_limit(deadline: float) -> Iterator[None]:
    """Whatever the body concludes after the deadline is void: the alarm may have upset it."""
    if time.time() >= deadline:
        raise Undecided(TIME_IS_UP)
    try:
        with _alarm(deadline):
            yield
    except (Exception, Undecided):
        if time.time() < deadline:
            raise
    if time.time() >= deadline:
        raise Undecided(TIME_IS_UP)


@contextmanager
def _alarm(deadline: float) -> Iterator[None]:
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        yield
        return

    def ring(*_: object) -> None:
        raise Undecided(TIME_IS_UP)

    handler = signal.signal(signal.SIGALRM, ring)
    # It rings again each second, in case the checked code swallows it.
    timer = signal.setitimer(signal.ITIMER_REAL, max(deadline - time.time(), 0) + 0.01, 1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, handler)

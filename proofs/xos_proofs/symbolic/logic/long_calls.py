"""Calls into a solver that end at the deadline, and at Ctrl-C."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import ContextVar
from math import inf
from threading import TIMEOUT_MAX
from typing import Final, TypeVar

DEADLINE: Final = ContextVar("deadline", default=inf)
"""No call outlasts it, whatever time its own solver allows."""

_SECONDS_TO_STOP: Final = 0.01

Answer = TypeVar("Answer")


class Caller:
    """Python handles no signal inside a call to C. So a thread calls, while this one waits."""

    def __init__(self, seconds: float) -> None:
        self._seconds = min(seconds, TIMEOUT_MAX)
        self._thread = ThreadPoolExecutor(1, "solver")

    def call(self, function: Callable[[], Answer], interrupt: Callable[[], object]) -> Answer:
        """After `interrupt`, the function must soon return an answer that says so."""
        call = self._thread.submit(function)
        try:
            wait([call], min(self._seconds, DEADLINE.get() - time.time()))
        finally:
            while not call.done():  # An interruption is lost if the call has not begun.
                interrupt()
                wait([call], _SECONDS_TO_STOP)
        return call.result()

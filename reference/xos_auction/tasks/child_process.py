"""A worker process: it answers tasks one at a time, and ends the moment its parent does."""

import os
import pickle
import signal
import socket
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from queue import SimpleQueue
from threading import Thread
from typing import IO

from xos_auction.tasks.errors import other_code
from xos_auction.tasks.messages import Briefing, receive, reply_of, send


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, replies = _take_standard_streams()
    inbox: SimpleQueue[bytes] = SimpleQueue()
    Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    briefing: Briefing = pickle.loads(inbox.get())
    function = cache(lambda: _load(briefing))
    with suppress(BrokenPipeError):
        while True:
            send(replies, reply_of(lambda: function()(pickle.loads(inbox.get()))))
    os._exit(0)


def _take_standard_streams() -> tuple[IO[bytes], IO[bytes]]:
    """Keep the pipes to the parent away from tasks: they read nothing and print to stderr."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return pipes


def _listen(requests: IO[bytes], inbox: SimpleQueue[bytes]) -> None:
    with suppress(EOFError):
        while True:
            inbox.put(receive(requests))
    os._exit(0)  # The main thread may be deep inside a solver.


def _load(briefing: Briefing) -> Callable[[object], object]:
    sys.set_int_max_str_digits(briefing.max_digits)
    if briefing.fingerprint is not None:
        from xos_auction.tasks.fingerprint import code_fingerprint

        if code_fingerprint() != briefing.fingerprint:
            raise other_code(socket.gethostname())
    function: Callable[[object], object] = pickle.loads(briefing.function)
    return function


if __name__ == "__main__":
    main()

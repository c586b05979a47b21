"""Worker processes that can be ended at any moment, even inside a solver call.

The standard pools cannot end a running task, and their workers share the terminal's Ctrl-C, which
Z3 would catch and turn into an answer.
"""

import os
import pickle
import sys
from contextlib import suppress
from subprocess import PIPE, Popen
from threading import Lock

from xos_auction.tasks.errors import LostTaskError
from xos_auction.tasks.messages import Briefing, receive, send


class ProcessPool:
    """Processes that run one function: as many as there are threads asking at once."""

    def __init__(self, briefing: Briefing) -> None:
        self._briefing = briefing
        self._lock = Lock()
        self._idle: list[_Process] = []
        self._busy: set[_Process] = set()
        self._dismissed = False

    def reply_to(self, task: bytes) -> bytes:
        with self._lock:
            if self._dismissed:
                raise LostTaskError("the run has ended")
            process = self._idle.pop() if self._idle else _Process(self._briefing)
            self._busy.add(process)
        try:
            reply = process.reply_to(task)
        finally:
            with self._lock:
                self._busy.remove(process)
        with self._lock:
            self._idle.append(process)
        if self._dismissed:
            self.end_idle()
        return reply

    def end_idle(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop().end()

    def dismiss(self) -> None:
        """End every process. The threads that wait for one get `LostTaskError`."""
        with self._lock:
            self._dismissed = True
            for process in self._busy:
                process.kill()
        self.end_idle()


class _Process:
    def __init__(self, briefing: Briefing) -> None:
        # -P: a file in the current folder must not stand in for a module.
        command = [sys.executable, "-P", "-m", "xos_auction.tasks.child_process"]
        environment = dict(os.environ)
        if briefing.import_path is not None:
            environment["PYTHONPATH"] = os.pathsep.join(briefing.import_path)
        try:
            self._child = Popen(
                command, stdin=PIPE, stdout=PIPE, env=environment, start_new_session=True
            )
        except OSError as error:
            raise LostTaskError(f"cannot start a worker process: {error.strerror}") from None
        self._unsent = [pickle.dumps(briefing)]

    def reply_to(self, task: bytes) -> bytes:
        assert self._child.stdin and self._child.stdout
        messages, self._unsent = [*self._unsent, task], []
        try:
            for message in messages:
                send(self._child.stdin, message)
            return receive(self._child.stdout)
        except (EOFError, OSError):
            self.end()
            status = self._child.returncode
            cause = f"was killed by signal {-status}" if status < 0 else f"exited with {status}"
            raise LostTaskError(f"a worker process {cause} before it answered") from None

    def kill(self) -> None:
        self._child.kill()

    def end(self) -> None:
        # Leaving the `with` closes the pipes and collects the exit status.
        with suppress(OSError), self._child:
            self._child.kill()

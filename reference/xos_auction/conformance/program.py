"""Another program at the far end of three pipes, none of which can block us or fill our memory."""

import os
import select
import signal
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from time import monotonic
from typing import IO, Final, Self

from xos_auction.core.errors import InputError, quoted

MAX_ANSWER_BYTES: Final = 4_000_000
MAX_STDERR_BYTES: Final = 64_000_000
"""Between two answers."""

_STDERR_KEPT: Final = 2000
_CHUNK: Final = 65536
_TICK: Final = 0.05
_PATIENCE: Final = 2.0
"""Seconds that a program gets to exit."""


class ProgramFault(Exception):
    """The program broke the protocol, so nothing more can be asked of it."""


class PortProcess:
    """Requests are written ahead of the answers, as fast as the program reads them."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        if os.name != "posix":
            raise InputError("conform needs POSIX pipes and process groups; on Windows, use WSL")
        pipe = subprocess.PIPE
        try:
            # A session of its own lets us end whatever it starts along with it.
            self._process = subprocess.Popen(
                command, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            in_quotes = isinstance(error, FileNotFoundError) and " " in command[0]
            hint = "; write the command and its arguments without quotes" if in_quotes else ""
            raise InputError(f"cannot start {quoted(command[0])}: {error.strerror}{hint}") from None
        self._stdin = _unblocked(self._process.stdin)
        self._stdout = _unblocked(self._process.stdout)
        self._stderr = _unblocked(self._process.stderr)
        self._timeout = timeout
        self._patience = min(_PATIENCE, timeout / 2)
        self._requests: Iterator[str] = iter(())
        self._unsent = b""
        self._are_last = False
        self._output = bytearray()
        self._stderr_tail = b""
        self._stderr_bytes = 0
        self.seemed_to_wait = False
        """It fell silent with every request written, so its input was closed to make it flush."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        for pipe in (self._stdin, self._stdout, self._stderr):
            pipe.close()

    @property
    def stderr_tail(self) -> str:
        return self._stderr_tail.decode(errors="replace")

    def send(self, requests: Iterable[str], *, are_last: bool = False) -> None:
        """Queue more lines, once all earlier ones are answered."""
        self._requests = iter(requests)
        self._are_last = are_last

    def receive(self) -> bytes:
        start = monotonic()
        self._stderr_bytes = 0
        while (end := self._output.find(b"\n")) < 0:
            waited = monotonic() - start
            if len(self._output) > MAX_ANSWER_BYTES:
                raise ProgramFault(f"flooded its output: {MAX_ANSWER_BYTES:,} bytes in one line")
            if self._stderr_bytes > MAX_STDERR_BYTES:
                raise ProgramFault(f"flooded its standard error: {MAX_STDERR_BYTES:,} bytes")
            if self._stdout.closed:
                if not self._output:
                    raise ProgramFault(f"{self._ending()} before it answered")
                self._output += b"\n"
            elif waited > self._timeout:
                raise ProgramFault(
                    f"timed out: no {'line end' if self._output else 'answer'} in "
                    f"{self._timeout:g} s. It hangs, reads no input, does not flush, "
                    "or needs a longer --timeout"
                )
            else:
                self._exchange()
                may_close = self._are_last or waited > self._timeout / 2
                if may_close and not self._stdin.closed and not self._has_input():
                    self.seemed_to_wait = not self._are_last
                    self._stdin.close()
        line = bytes(self._output[:end])
        del self._output[: end + 1]
        return line

    def finish(self) -> str | None:
        """Close its input after the last answer. Returns what was odd about its end, if any."""
        self._stdin.close()
        deadline = monotonic() + self._patience
        while not self._output and not self._stdout.closed and monotonic() < deadline:
            self._exchange()
        if self._output.strip():
            extra = quoted(self._output[:200].decode(errors="replace"))
            raise ProgramFault(f"printed more lines than there were cases: {extra}")
        status = self._exit_status(deadline)
        if status is None:
            return "did not exit when its input was closed, and was ended"
        return None if status == 0 else f"{_describe(status)} after its last answer"

    def _has_input(self) -> bool:
        if not self._unsent and (request := next(self._requests, None)) is not None:
            self._unsent = f"{request}\n".encode()
        return bool(self._unsent)

    def _exchange(self, *, read_output: bool = True) -> None:
        """Move what can be moved through the pipes, waiting a moment at most."""
        had_exited = self._process.poll() is not None
        sources = [self._stderr, self._stdout] if read_output else [self._stderr]
        sinks = [self._stdin] if not self._stdin.closed and self._has_input() else []
        readable, writable, _ = select.select(
            [pipe for pipe in sources if not pipe.closed], sinks, [], _TICK
        )
        if writable:
            try:
                self._unsent = self._unsent[self._stdin.write(self._unsent) or 0 :]
            except BrokenPipeError:
                self._stdin.close()
        if self._stderr in readable:
            chunk = _read(self._stderr)
            self._stderr_bytes += len(chunk)
            self._stderr_tail = (self._stderr_tail + chunk)[-_STDERR_KEPT:]
        if self._stdout in readable:
            self._output += _read(self._stdout)
        elif had_exited:
            self._stdout.close()  # Something it started may hold the pipe open for ever.

    def _exit_status(self, deadline: float) -> int | None:
        while self._process.poll() is None and monotonic() < deadline:
            self._exchange(read_output=False)
        self._exchange(read_output=False)
        return self._process.poll()

    def _ending(self) -> str:
        self._stdin.close()
        status = self._exit_status(monotonic() + self._patience)
        return "closed its output" if status is None else _describe(status)


def _unblocked(pipe: IO[bytes] | None) -> IO[bytes]:
    assert pipe is not None
    os.set_blocking(pipe.fileno(), False)
    return pipe


def _read(pipe: IO[bytes]) -> bytes:
    chunk = os.read(pipe.fileno(), _CHUNK)
    if not chunk:
        pipe.close()
    return chunk


def _describe(status: int) -> str:
    if status < 0:
        return f"crashed with signal {-status} ({signal.strsignal(-status)})"
    return f"exited with status {status}"

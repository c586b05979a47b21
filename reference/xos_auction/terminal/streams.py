"""Ending cleanly when standard output is closed, full, or a pipe that nobody reads any more."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedWriter, FileIO, TextIOWrapper
from typing import TYPE_CHECKING, Final

from xos_auction.core.errors import InputError

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_ENDED_BY_CLOSED_PIPE: Final = 141  # As shells report it. Typer would give 1, which means refuted.


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Inside, a failed write raises `InputError`, or ends quietly if the reader has left."""
    if sys.stderr is None:
        sys.stderr = TextIOWrapper(FileIO(os.devnull, "w"))  # Else `print` falls back on stdout.
    if sys.stdout is None:
        raise InputError("standard output: it is closed")
    original = sys.__stdout__
    if original is not None and sys.stdout is original and not original.isatty():
        output = BufferedWriter(_Output(original.fileno(), "w", closefd=False))
        sys.stdout = TextIOWrapper(output, original.encoding, line_buffering=True)
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        yield
    finally:
        sys.stdout.flush()


class _Output(FileIO):
    _has_failed = False

    def write(self, data: "ReadableBuffer", /) -> int:
        if self._has_failed:
            return memoryview(data).nbytes  # One report is enough; Python flushes again at exit.
        try:
            return super().write(data)
        except OSError as error:
            self._has_failed = True
            if isinstance(error, BrokenPipeError):
                sys.exit(_ENDED_BY_CLOSED_PIPE)
            raise InputError(f"standard output: cannot write it: {error.strerror}") from None

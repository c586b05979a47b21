"""The time and memory of a whole command, its worker processes included."""

import os
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from threading import Event, Thread
from typing import Final, TypeAlias

import psutil

Command: TypeAlias = Sequence[object]

ROOT: Final = Path(__file__).parents[1]
SCRIPTS: Final = Path(sys.executable).parent
_BYTES_IN_MAXRSS: Final = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float
    status: int
    output: str
    errors: str
    timed_out: bool = False
    cpu_seconds: float = 0


def measure(command: Command, limit: float = float("inf")) -> Usage:
    # An installed package starts from bytecode, so a checkout must be allowed to write it.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    with TemporaryFile("w+") as output, TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdout=output, stderr=errors, env=environment, cwd=ROOT
        )
        watch = _Watch(process, limit)
        watch.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        watch.finished.set()
        watch.join()
        output.seek(0)
        errors.seek(0)
        megabytes = max(watch.peak_bytes, usage.ru_maxrss * _BYTES_IN_MAXRSS) / 1e6
        printed, cpu_seconds = (output.read(), errors.read()), usage.ru_utime + usage.ru_stime
        return Usage(seconds, megabytes, process.returncode, *printed, seconds > limit, cpu_seconds)


def measure_success(command: Command) -> Usage:
    measurement = measure(command)
    if measurement.status != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{measurement.errors}")
    return measurement


def typical(commands: Sequence[Command], repeats: int) -> list[Usage]:
    """Each command's median time and highest memory. They take turns, after one warm-up each."""
    runs: list[list[tuple[float, float]]] = [[] for _ in commands]
    for _ in range(repeats + 1):
        for own, command in zip(runs, commands, strict=True):
            measurement = measure_success(command)
            own.append((measurement.seconds, measurement.megabytes))
    return [
        Usage(statistics.median(s for s, _ in own[1:]), max(m for _, m in own[1:]), 0, "", "")
        for own in runs
    ]


class _Watch(Thread):
    """Samples the memory of a process and its descendants, and ends it at the time limit."""

    def __init__(self, process: subprocess.Popen[bytes], limit: float) -> None:
        super().__init__(daemon=True)
        self._process, self._limit = process, limit
        self.finished = Event()
        self.peak_bytes = 0

    def run(self) -> None:
        start = time.perf_counter()
        while not self.finished.wait(0.1):
            with suppress(psutil.Error, ProcessLookupError):
                parent = psutil.Process(self._process.pid)
                family = [parent, *parent.children(recursive=True)]
                self.peak_bytes = max(self.peak_bytes, sum(p.memory_info().rss for p in family))
                if time.perf_counter() - start > self._limit:
                    # Not `terminate`, which may collect the status that `measure` waits for.
                    os.kill(self._process.pid, signal.SIGTERM)

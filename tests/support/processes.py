"""Processes that a test starts, watches and ends, among them a Dask cluster on loopback."""

import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psutil

SUPPORT = Path(__file__).parent
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(SUPPORT)}
# Dask serves HTTP even without a dashboard, by default on every interface.
_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.02)
    return result


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def started_in(folder):
    """Each process that began a task of `task_functions`, with its parent."""
    return dict(map(int, file.name.split(".")[:2]) for file in folder.glob("*.started"))


@contextmanager
def running(*command, **options):
    """A process in a group of its own, as a shell starts it."""
    options = {"env": ENVIRONMENT, "text": True, "start_new_session": True, **options}
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            process.kill()


class Cluster:
    def __init__(self, stack, folder):
        self._stack, self._folder = stack, folder
        file = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", 0, "--scheduler-file", file)
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        self._workers = []

    def two_workers(self, import_path=SUPPORT):
        """Starts what is missing, and waits until the scheduler has both."""
        self._workers = [worker for worker in self._workers if worker.poll() is None]
        while len(self._workers) < 2:
            arguments = [self.address, "--no-nanny", "--nthreads", 1]
            self._workers.append(self._start("worker", *arguments, PYTHONPATH=str(import_path)))
        logs = [self._folder / f"{worker.number}.log" for worker in self._workers]
        wait_until(lambda: all("Registered to" in log.read_text() for log in logs))
        return self._workers

    def kill_workers(self, newest):
        for worker in self._workers[-newest:]:
            worker.kill()
            worker.wait()

    def _start(self, role, *arguments, **variables):
        number = len(list(self._folder.glob("*.log")))
        log = self._stack.enter_context((self._folder / f"{number}.log").open("w"))
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments, *_LOOPBACK]
        environment = {**ENVIRONMENT, "DASK_TEMPORARY_DIRECTORY": str(self._folder), **variables}
        process = self._stack.enter_context(
            running(*command, env=environment, cwd=self._folder, stdout=log, stderr=log)
        )
        process.number = number
        return process


@contextmanager
def loopback_cluster(folder):
    with ExitStack() as stack:
        yield Cluster(stack, folder)

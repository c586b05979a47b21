import math
import os
import signal
import sys
from functools import partial
from subprocess import PIPE

import psutil
import pytest

import task_functions as functions
from processes import is_gone, running, started_in, wait_until
from xos_auction import InputError
from xos_auction.tasks import LostTaskError, Workers, run_tasks


@pytest.mark.parametrize("jobs", [1, 2])
def test_every_task_is_answered_once(jobs):
    answers = run_tasks(functions.square, range(3, 203), Workers(jobs))
    assert sorted(answers) == [(index, (index + 3) ** 2) for index in range(200)]
    assert list(run_tasks(functions.square, [], Workers(jobs))) == []


def test_jobs_bounds_the_processes_and_none_is_left():
    def processes(jobs):
        return {a for _, a in run_tasks(functions.process_and_digits, range(20), Workers(jobs))}

    assert processes(1) == {functions.process_and_digits(None)}
    workers = processes(2)
    assert len(workers) == 2
    assert all(is_gone(pid) and digits == sys.get_int_max_str_digits() for pid, digits in workers)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_tasks_own_exception_is_raised(jobs):
    with pytest.raises(ValueError, match="negative"):
        list(run_tasks(math.factorial, [-1], Workers(jobs)))


def test_an_exception_that_cannot_travel_keeps_its_text():
    with pytest.raises(RuntimeError, match="TwoPartError: odd error"):
        list(run_tasks(functions.raise_what_cannot_be_loaded, [0], Workers(2)))


def test_a_killed_worker_is_a_lost_task():
    with pytest.raises(LostTaskError, match="killed by signal 9"):
        list(run_tasks(functions.die_at_two, range(5), Workers(2)))


def test_closing_ends_the_running_tasks(tmp_path):
    answers = run_tasks(partial(functions.wait_for_go, tmp_path), range(9), Workers(2))
    assert next(answers) == (0, 0)
    wait_until(lambda: len(started_in(tmp_path)) == 2)
    answers.close()
    assert all(map(is_gone, started_in(tmp_path)))


SOLVING = """
import functools, sys, task_functions
from xos_auction.tasks import Workers, run_tasks
try:
    solve = functools.partial(task_functions.endless_solver_call, sys.argv[1])
    print(next(run_tasks(solve, range(4), Workers(2))))
except KeyboardInterrupt:
    sys.exit(130)
"""


@pytest.mark.parametrize(("ending", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_workers_inside_z3_end_with_their_parent(ending, status, tmp_path):
    with running(sys.executable, "-c", SOLVING, tmp_path, stdout=PIPE, stderr=PIPE) as parent:
        wait_until(lambda: len(started_in(tmp_path)) == 2)
        for worker in map(psutil.Process, started_in(tmp_path)):
            entered = worker.cpu_times().user + 0.05
            wait_until(lambda worker=worker, entered=entered: worker.cpu_times().user > entered)
        os.killpg(parent.pid, ending)
        assert parent.communicate(timeout=60) == ("", "")
    assert parent.returncode == status
    wait_until(lambda: all(map(is_gone, started_in(tmp_path))))


@pytest.mark.parametrize("options", [{"jobs": 0}, {"jobs": 1025}, {"scheduler": " "}])
def test_bad_workers_are_refused(options):
    with pytest.raises(InputError, match=f"--{next(iter(options))}"):
        Workers(**options)

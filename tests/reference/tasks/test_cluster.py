import math
import shutil
import socket
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import psutil
import pytest

import task_functions as functions
from commands import ROOT
from processes import is_gone, loopback_cluster, started_in, wait_until
from xos_auction import InputError
from xos_auction.tasks import LostTaskError, Workers, dask_client, run_tasks


@pytest.fixture(scope="module")
def started_cluster(tmp_path_factory):
    with loopback_cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster


@pytest.fixture
def cluster(started_cluster):
    started_cluster.two_workers()
    return started_cluster


def on(cluster, function, tasks):
    return run_tasks(function, tasks, Workers(scheduler=cluster.address))


def test_the_tests_cluster_listens_on_loopback_only(cluster):
    for process in (cluster.scheduler, *cluster.two_workers()):
        sockets = psutil.Process(process.pid).net_connections()
        assert {s.laddr.ip for s in sockets} == {"127.0.0.1"}


def test_every_task_is_answered_once(cluster):
    assert sorted(on(cluster, functions.square, [3, 3, *range(2, 30)]))[1:] == [
        (1, 9),
        *((number, number**2) for number in range(2, 30)),
    ]


def test_a_tasks_own_exception_is_raised(cluster):
    with pytest.raises(ValueError, match="negative"):
        list(on(cluster, math.factorial, [-1]))


def test_a_task_that_kills_its_process_is_lost(cluster):
    with pytest.raises(LostTaskError, match="killed by signal 9"):
        list(on(cluster, functions.die_at_two, [2]))


def test_a_worker_with_other_code_is_refused(cluster, tmp_path):
    copy = shutil.copytree(ROOT / "reference/xos_auction", tmp_path / "xos_auction")
    (copy / "core/greedy.py").write_text((copy / "core/greedy.py").read_text() + "# changed\n")
    cluster.kill_workers(1)
    cluster.two_workers(import_path=tmp_path)
    with pytest.raises(InputError, match="has other xos-auction code"):
        next(on(cluster, functions.square, [1]))
    cluster.kill_workers(1)


def test_a_worker_that_joins_late_checks_its_own_code(cluster, monkeypatch):
    monkeypatch.setattr(dask_client, "_check_installations", lambda *_: None)
    monkeypatch.setattr(dask_client, "code_fingerprint", lambda: "other code")
    with pytest.raises(InputError, match="has other xos-auction code"):
        next(on(cluster, functions.square, [1]))


def test_closing_ends_the_running_tasks(cluster, tmp_path):
    answers = on(cluster, partial(functions.wait_for_go, tmp_path), [0, 1])
    assert next(answers) == (0, 0)
    answers.close()
    wait_until(lambda: all(map(is_gone, started_in(tmp_path))))


def test_the_tasks_of_a_killed_worker_run_again(cluster, tmp_path):
    answers = on(cluster, partial(functions.wait_for_go, tmp_path), range(1, 13))
    with ThreadPoolExecutor() as thread:
        collected = thread.submit(sorted, answers)
        victim = cluster.two_workers()[0]
        wait_until(lambda: victim.pid in started_in(tmp_path).values())
        victim.kill()
        victim.wait()
        (tmp_path / "go").touch()
    assert collected.result() == [(index, index + 1) for index in range(12)]
    wait_until(lambda: all(map(is_gone, started_in(tmp_path))))


def test_a_scheduler_that_does_not_answer_is_refused(monkeypatch, capfd):
    monkeypatch.setattr(dask_client, "CONNECT_SECONDS", 0.2)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        port = unanswered.getsockname()[1]
        for address in (f"tcp://127.0.0.1:{port}", f"nonsense://127.0.0.1:{port}"):
            with pytest.raises(InputError, match="no Dask scheduler answers"):
                next(run_tasks(functions.square, [1], Workers(scheduler=address)))
    assert capfd.readouterr().err == ""


def test_without_workers_or_scheduler_the_tasks_are_lost(started_cluster, monkeypatch, tmp_path):
    """The last test here, since it ends the cluster."""
    started_cluster.kill_workers(2)
    with monkeypatch.context() as patch:
        patch.setattr(dask_client, "NO_WORKER_SECONDS", 0)
        with pytest.raises(LostTaskError, match="no worker"):
            next(on(started_cluster, functions.square, [1]))

    def kill_scheduler_and_wait(*arguments):
        started_cluster.scheduler.kill()
        return next_finished(*arguments)

    next_finished = dask_client._next_finished
    monkeypatch.setattr(dask_client, "_next_finished", kill_scheduler_and_wait)
    with pytest.raises(LostTaskError):
        next(on(started_cluster, functions.square, [1]))

"""Both commands give the same answer wherever they run, and survive what can happen to a run."""

import json
import os
import signal
from subprocess import PIPE

import psutil
import pytest

from commands import ROOT, SCRIPTS, command
from processes import is_gone, loopback_cluster, running, wait_until

PROOF = ("truthful", "--engine", "plain", "--bidders", 3, "--items", 2, "--json")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with loopback_cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def local_proof():
    proof = json.loads(command("xos-verify", *PROOF, "--jobs", 1).stdout)
    assert (proof["verdict"], proof["coin_records"]) == ("proved", 39)
    return proof


def proving(*options):
    return running(SCRIPTS / "xos-verify", *PROOF, *options, stdout=PIPE, stderr=PIPE)


def saved_tasks(journal):
    return journal.read_text().count("\n") - 1 if journal.exists() else 0


@pytest.mark.slow
def test_samples_on_a_cluster_are_those_of_a_local_run(cluster):
    cluster.two_workers()
    arguments = "evaluate", ROOT / "examples/tiny.json", "--samples", 100, "--json"
    here = command("xos-auction", *arguments)
    there = command("xos-auction", *arguments, "--scheduler", cluster.address)
    assert (there.returncode, there.stderr) == (0, "")
    assert json.loads(there.stdout) == json.loads(here.stdout)


@pytest.mark.slow
def test_a_proof_on_a_cluster_survives_a_killed_worker(cluster, local_proof, tmp_path):
    workers, journal = cluster.two_workers(), tmp_path / "progress"

    def at_work():
        return [worker for worker in workers if psutil.Process(worker.pid).children()]

    with proving("--scheduler", cluster.address, "--resume", journal) as proof:
        victim = wait_until(lambda: saved_tasks(journal) and at_work())[0]
        victim.kill()
        victim.wait()
        done_at_the_kill = saved_tasks(journal)
        output, errors = proof.communicate(timeout=250)
    assert done_at_the_kill < saved_tasks(journal)
    assert (proof.returncode, errors) == (0, "")
    assert json.loads(output) == local_proof


def test_a_killed_local_worker_makes_the_verdict_unknown():
    with proving("--jobs", 2) as proof:
        wait_until(psutil.Process(proof.pid).children)[0].kill()
        report = json.loads(proof.communicate(timeout=250)[0])
    assert (proof.returncode, report["verdict"]) == (3, "unknown")
    assert "lost" in report["reason"]


@pytest.mark.slow
def test_ctrl_c_ends_all_workers_and_the_proof_resumes(local_proof, tmp_path):
    journal = tmp_path / "progress"
    with proving("--jobs", 2, "--resume", journal) as proof:
        wait_until(lambda: saved_tasks(journal) >= 3)
        workers = psutil.Process(proof.pid).children()
        os.killpg(proof.pid, signal.SIGINT)
        output, errors = proof.communicate(timeout=60)
    assert (proof.returncode, output) == (130, "")
    assert "Traceback" not in errors
    assert len(workers) == 2
    assert all(is_gone(worker.pid) for worker in workers)

    before = journal.read_text()
    resumed = json.loads(command("xos-verify", *PROOF, "--jobs", 1, "--resume", journal).stdout)
    assert {**resumed, "notes": None} == {**local_proof, "notes": None}
    assert journal.read_text().startswith(before) and journal.read_text() != before
    tasks = [json.loads(line)["task"] for line in journal.read_text().splitlines()[1:]]
    assert sorted(tasks) == list(range(len(tasks)))

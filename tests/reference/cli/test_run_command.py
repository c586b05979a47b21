"""The command as a whole process."""

import json
import os
import subprocess
import sys

import pytest

from commands import command
from format_samples import EXAMPLES, TWO_BIDDERS, one_amount

TINY = EXAMPLES / "tiny.json"


def run(*arguments, **options):
    return command("xos-auction", "run", *arguments, **options)


def test_a_seed_gives_the_known_coins_from_standard_input():
    done = run("-", "--seed", 1, "--json", input=TWO_BIDDERS)
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout)["coins"] == {
        "grand_bundle": False,
        "groups": ["uniform", "final"],
        "r": 1,
        "order": [0],
        "stop_at": None,
    }


def test_the_seed_from_the_system_repeats_the_run():
    first = run(TINY).stdout
    assert run(TINY, "--seed", first.split()[-1]).stdout == first


def test_a_saved_result_repeats_only_under_its_own_mechanism():
    flags = ("--mechanism", "known-range", "--json")
    saved = run(TINY, *flags, "--seed", 2).stdout
    again = run(TINY, *flags, "--coins", "-", input=saved).stdout
    assert json.loads(again)["payments"] == json.loads(saved)["payments"]
    other = run(TINY, "--mechanism", "dobzinski", "--coins", "-", input=saved)
    assert other.returncode == 2
    assert "a result of the mechanism 'known-range'" in other.stderr


def test_convert_pipes_into_run():
    sheet = (EXAMPLES / "stalls.csv").read_text().encode("utf-16")
    converted = command("xos-auction", "convert", "-", input=sheet, text=False)
    assert b"as XOS" in converted.stderr
    piped = run("-", "--seed", 1, "--json", input=converted.stdout.decode())
    assert json.loads(piped.stdout)["welfare"] == "250"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-"], "standard input: bidders[0] ('x'): values['a']: true is not an amount"),
        (["no\x1bsuch.json"], "no\\x1bsuch.json: cannot read it: No such file or directory"),
        ([TINY, "--seed", "9" * 1001], "seed: must be a non-negative integer of at most 1,000"),
    ],
    ids=["amount", "file", "seed"],
)
def test_a_refusal_is_one_line_and_status_2(arguments, message):
    done = run(*arguments, "--json", input=one_amount("true"))
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert done.stderr.startswith(f"xos-auction: {message}")


def test_a_tiny_run_imports_no_solver_or_plotter():
    done = run(TINY, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "xos_auction" in imported
    heavy = {"z3", "cvc5", "highspy", "matplotlib", "numpy", "dask", "crosshair", "hypothesis"}
    assert not imported & {*heavy, "xos_proofs"}


def test_an_ascii_terminal_gets_escapes():
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    done = run("-", "--seed", 1, input="bidder,a\n中,1\n".encode(), text=False, env=environment)
    assert done.returncode == 0
    assert b"\\u4e2d" in done.stdout


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/zero and a memory cap")
def test_an_endless_file_is_refused_under_a_memory_cap():
    import resource

    done = run("/dev/zero", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31,) * 2))
    assert done.returncode == 2
    assert "more than 128,000,000 bytes" in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs pipes that report a closed end")
@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_closed_pipe_ends_the_run_quietly(flags):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        done = run(TINY, *flags, capture_output=False, stdout=pipe, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_reported():
    with open("/dev/full", "wb") as full:
        done = run(TINY, capture_output=False, stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr == "xos-auction: standard output: cannot write it: No space left on device\n"

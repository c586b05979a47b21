"""`xos-auction conform`, against programs that are right, wrong and broken."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time

import pytest

from commands import ROOT, SCRIPTS, command
from xos_auction.conformance.protocol import to_line
from xos_auction.conformance.published import vector_set
from xos_auction.conformance.random_cases import random_case
from xos_auction.conformance.shrinking import size
from xos_auction.conformance.trial import try_program

VECTORS = vector_set().vectors
FEW = VECTORS[:3]
PORT = [sys.executable, "-S", str(ROOT / "tests" / "support" / "naive_port.py")]
MISTAKEN = [sys.executable, "-S", str(ROOT / "tests" / "support" / "port_mistakes.py")]
AMPLE = 60


def shell(script):
    return ["sh", "-c", script.replace("PORT", shlex.join(PORT))]


def conform(*arguments):
    return command("xos-auction", "conform", "--timeout", AMPLE, *arguments)


def eventually(condition):
    deadline = time.monotonic() + AMPLE
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@pytest.fixture
def heir(tmp_path):
    """A script that starts a grandchild, and a check that the grandchild is gone.

    The grandchild holds a named pipe open, which reads as ended only once it is dead.
    """
    pipe, started = tmp_path / "pipe", tmp_path / "started"
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)

    def is_gone():
        try:
            return started.exists() and os.read(reader, 1) == b""
        except BlockingIOError:
            return False

    yield f"exec 3>'{pipe}'; trap '' TERM HUP; sleep 200 & : >'{started}';", started, is_gone
    os.close(reader)


def test_the_reference_conforms_and_is_started_once(tmp_path):
    script = f"echo >>'{tmp_path}/starts'; exec '{SCRIPTS}/xos-auction' serve"
    done = conform("--json", "--random", 50, "--", *shell(script))
    report = json.loads(done.stdout)
    assert (report["passed"], report["failed"], report["notes"]) == (len(VECTORS) + 50, 0, [])
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "starts").read_text() == "\n"


def test_a_failure_names_its_rule_and_can_be_run_again(tmp_path):
    program = [*MISTAKEN, "greedy-zero-gain", "left out"]
    done = conform("--save", tmp_path / "new folder", "--", *program)
    assert done.returncode == 1
    assert "rule greedy-zero-gain (specification, section 8): An item that nobody" in done.stdout
    assert 'first difference: payments.b0\n    expected "1/4"\n    got      "1/8"' in done.stdout

    again = shlex.split(done.stdout.partition("Run one again: ")[2].splitlines()[0])
    report = json.loads(conform("--json", "--save", tmp_path, *again[2:]).stdout)
    assert (report["passed"], report["failed"]) == (0, 1)
    assert list(report["failures"][0]["rules"]) == ["greedy-zero-gain"]
    assert report["suspects"] == [{"flag": "greedy-zero-gain", "failed": 1, "tried": 1}]
    assert conform(*again[2:5], *PORT).returncode == 0


def test_a_random_failure_is_shrunk_and_still_fails():
    cases = {case.id: case for case in (random_case(1, number) for number in range(60))}
    program = [*MISTAKEN, "reprice-replace", "added"]
    score = try_program(program, (), cases.values(), AMPLE)
    shrunk = [failure.case for failure in score.failures]
    assert score.passed + score.failed == 60
    assert len(shrunk) == 3
    for case in shrunk:
        assert size(case) < size(cases[case.id])
        # One bidder a group, and the fewest items with two chunks: nothing smaller shows it.
        assert sorted(case.request["coins"]["groups"]) == ["final", "stat", "uniform"]
        assert len(case.request["instance"]["items"]) == 3
    assert try_program(program, shrunk, None, AMPLE).failed == 3
    assert try_program(PORT, shrunk, None, AMPLE).passed == 3


def test_a_program_that_waits_for_the_end_of_its_input_is_judged_but_not_shrunk():
    case = random_case(1, 0)
    score = try_program(shell("cat >/dev/null; echo {}"), (), [case], 3)
    assert ([failure.case for failure in score.failures], score.fault) == ([case], None)
    assert "Flush after each line" in score.notes[0]


def test_a_crash_while_shrinking_keeps_the_failure():
    score = try_program(shell("read line; echo {}"), (), [random_case(1, 0)], AMPLE)
    assert (score.failed, len(score.failures), score.fault) == (1, 1, None)
    assert "Shrinking stopped early" in score.notes[0]


@pytest.mark.parametrize(
    ("script", "timeout", "words"),
    [
        ("exec sleep 200", 0.3, "timed out: no answer"),
        ("cat >/dev/null; exec sleep 200", 0.3, "timed out: no answer"),
        ("exec <&-; exec sleep 200", 0.3, "timed out: no answer"),
        ("while :; do printf .; sleep 0.05; done", 1, "timed out: no line end"),
        ("exit 0", AMPLE, "exited with status 0 before it answered"),
        ("exit 3", AMPLE, "exited with status 3"),
        ("kill -KILL $$", AMPLE, "crashed with signal 9"),
        ("exec >&-; exec sleep 200", 1, "closed its output"),
        ("exec cat /dev/zero", AMPLE, "flooded its output"),
        ("cat /dev/zero >&2; exit", AMPLE, "flooded its standard error"),
        ("exec yes", AMPLE, "printed 'y'"),
        ("echo; PORT", AMPLE, "printed ''"),
        ("echo null", AMPLE, "not a JSON object"),
        (r"printf '\377\n'", AMPLE, "not UTF-8"),
        ("""echo '{"a": 1, "a": 2}'""", AMPLE, "repeated"),
        ("head -c 999999 /dev/zero | tr '\\0' '['; echo", AMPLE, "nested"),
    ],
)
def test_a_broken_program(script, timeout, words):
    score = try_program(shell(script), VECTORS, None, timeout)
    assert words in score.fault
    assert (score.passed, score.failed, score.unanswered) == (0, 1, VECTORS[0])
    assert len(score.fault) < 400


def test_a_crash_midway_shows_the_case_and_standard_error_as_text(tmp_path):
    script = r"head -n 5 | PORT; printf '\033[2J[red]boom\n' >&2; exit 7"
    done = conform("--save", tmp_path, "--", *shell(script))
    assert done.returncode == 1
    assert "exited with status 7" in done.stdout
    assert r"\x1b[2J[red]boom" in done.stdout
    assert done.stdout.endswith(f"5 passed, 1 failed, {len(VECTORS) - 6} not run.\n")
    assert (tmp_path / f"{VECTORS[5].id}.jsonl").read_text() == to_line(VECTORS[5].request) + "\n"


def test_a_surplus_line_fails():
    score = try_program(shell("PORT; echo done"), FEW, None, AMPLE)
    assert (score.passed, score.failed) == (2, 1)
    assert "more lines than there were cases" in score.fault


@pytest.mark.parametrize(
    ("script", "note"),
    [
        ("head -c 3000000 /dev/zero >&2; PORT", None),
        (r"""head -n 3 | PORT | awk '{printf "%s\r\n", $0}'""", None),
        ('printf %s "$(head -n 3 | PORT)"', None),
        ('all=$(cat); printf "%s\\n" "$all" | PORT', None),
        ("PORT; exit 4", "exited with status 4 after its last answer"),
        ("PORT; exec sleep 200", "did not exit"),
    ],
)
def test_an_untidy_program_still_passes(script, note):
    score = try_program(shell(script), FEW, None, AMPLE)
    assert (score.passed, score.failed) == (3, 0)
    assert note is None or note in " ".join(score.notes)


@pytest.mark.parametrize(("rest", "timeout"), [("wait", 2), ("exit 1", AMPLE), ("PORT", AMPLE)])
def test_what_the_program_started_is_ended_too(heir, rest, timeout):
    script, _, is_gone = heir
    score = try_program(shell(f"{script} {rest}"), FEW, None, timeout)
    assert ("timed out" in (score.fault or "")) == (rest == "wait")
    assert eventually(is_gone)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_ending_conform_ends_the_program(heir, number):
    script, started, is_gone = heir
    arguments = ["conform", "--timeout", "200", "--", *shell(f"read line; {script} wait")]
    with subprocess.Popen(
        [SCRIPTS / "xos-auction", *arguments],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        assert eventually(started.exists)
        assert not is_gone()
        process.send_signal(number)
        assert b"Traceback" not in process.stderr.read()
    assert eventually(is_gone)


@pytest.mark.parametrize(
    ("arguments", "lines", "words"),
    [
        (["--", "no-such-program"], "", "cannot start 'no-such-program'"),
        (["--", "node port.mjs"], "", "its arguments without quotes"),
        (["--timeout", "nan", "--", "true"], "", "--timeout"),
        (["--seed", 1, "--", "true"], "", "--random"),
        (["--cases", "-", "--", "true"], "\n", "no case"),
        (["--cases", "-", "--", "true"], '\n{"seed": 1}', "standard input, line 2: missing"),
    ],
)
def test_bad_usage(arguments, lines, words):
    done = command("xos-auction", "conform", "--json", *arguments, input=lines)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
    assert "Traceback" not in done.stderr


def test_a_folder_that_cannot_be_made_does_not_lose_the_report(tmp_path):
    (tmp_path / "file").touch()
    done = conform("--json", "--save", tmp_path / "file", "--", "false")
    report = json.loads(done.stdout)
    assert (done.returncode, report["fault"]["case"]["saved"]) == (1, None)
    assert "No case was saved" in report["notes"][0]

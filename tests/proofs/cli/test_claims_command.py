import json
from dataclasses import replace
from fractions import Fraction

import pytest

from commands import ROOT, command
from xos_auction.terminal.console import run_command_line
from xos_proofs.claims import checking
from xos_proofs.claims.claim import ClaimCheck, Depth, Method
from xos_proofs.claims.conditions import Fact
from xos_proofs.claims.results import tasks_for
from xos_proofs.claims.table import CLAIMS

TINY = str(ROOT / "examples" / "tiny.json")


@pytest.fixture
def claims(capsys):
    """The command in this process, so that a test can change what it sees."""

    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            commands = {"claims": "xos_proofs.cli.claims"}
            run_command_line("xos-verify", "", commands, ["claims", "--jobs", "1", *arguments])
        return ending.value.code, *capsys.readouterr()

    return run


def verdicts(output):
    return {claim["id"]: claim["verdict"] for claim in json.loads(output)["claims"]}


def test_the_installed_command_in_two_processes(tmp_path):
    picked = ["greedy", "--id", "sampling-as-printed", "last-chunk", "case-2b"]
    done = command("xos-verify", "claims", *picked, "--json", "--jobs", 2, cwd=tmp_path)
    assert list(tmp_path.iterdir()) == []
    assert (done.returncode, done.stderr) == (0, "")
    assert verdicts(done.stdout) == {
        "greedy": "proved",
        "sampling-as-printed": "refuted",
        "last-chunk": "tested",
        "case-2b": "unknown",
    }
    checks = json.loads(done.stdout)["claims"][0]["checks"]
    assert [check["engine"] for check in checks] == ["Z3", "CrossHair", "Hypothesis"]
    assert checks[1]["detail"] == "Confirmed over all paths."
    assert all(check["premise_met"] and check["twin"]["verdict"] == "refuted" for check in checks)


def test_without_the_extra_it_reports_only_what_ran(claims, monkeypatch):
    monkeypatch.setattr(checking, "find_spec", lambda _: None)
    status, output, errors = claims("shape", "greedy", "--json")
    assert (status, verdicts(output)) == (0, {"shape": "tested", "greedy": "proved"})
    assert json.loads(output)["claims"][0]["not_run"][0]["engine"] == "CrossHair"
    assert "CrossHair and Hypothesis" in errors
    assert "pip install '.[claims]'" in errors
    assert "not run" in claims("shape")[1]


@pytest.mark.parametrize(
    ("name", "scenario", "status", "words"),
    [
        ("greedy", lambda _: [Fact("planted", False)], 1, "not true: planted"),
        ("greedy", lambda _: [], 3, "no input meets the premise"),
        ("greedy", lambda _: 1 / 0, 3, "ZeroDivisionError"),
        ("low-bins-as-printed", lambda _: [Fact("", True)], 3, "the witness refutes nothing"),
    ],
)
def test_one_bad_check_fails_the_command(claims, monkeypatch, name, scenario, status, words):
    claim = CLAIMS[name]
    checks = (claim.checks[0], ClaimCheck(Method.EXACT, "planted", scenario))
    monkeypatch.setitem(CLAIMS, name, replace(claim, checks=checks))
    found, output, _ = claims(name)
    assert found == status
    assert words in output
    assert f"Not as documented: {name}." in output


@pytest.mark.slow
def test_a_theorem_that_proves_its_twin_fails_the_command(claims, monkeypatch):
    claim = CLAIMS["demand-queries"]
    theorem = claim.checks[0]
    blind = replace(theorem, prove=lambda _: theorem.prove(Fraction(1)))
    monkeypatch.setitem(CLAIMS, claim.id, replace(claim, checks=(blind,)))
    status, output, _ = claims(claim.id)
    assert status == 3
    assert "the check missed its twin" in output


def test_thorough_adds_checks():
    default, thorough = ({task[:2] for task in tasks_for(list(CLAIMS.values()), e)} for e in Depth)
    assert default < thorough


def test_a_file_with_a_seed_or_its_coins(claims, tmp_path):
    status, output, _ = claims(TINY, "--seed", "1", "--json")
    document = json.loads(output)
    assert status == 0
    assert verdicts(output)["xos-revenue"] == "tested"
    assert {own["id"] for own in document["claims"] + document["not_applicable"]} == {
        claim.id for claim in CLAIMS.values() if claim.on_market
    }
    (tmp_path / "coins.json").write_text(json.dumps(document["coins"]))
    again = claims(TINY, "--coins", str(tmp_path / "coins.json"), "--json")[1]
    assert json.loads(again) == {**document, "seed": None}


def test_a_file_with_no_seed_reports_the_one_it_took(claims):
    first = claims(TINY, "xos-revenue")[1]
    assert claims(TINY, "xos-revenue", "--seed", first.split()[-1])[1] == first


def test_a_file_that_refutes_a_true_claim_fails(claims, monkeypatch):
    monkeypatch.setitem(
        CLAIMS, "shape", replace(CLAIMS["shape"], on_market=lambda _: [Fact("planted", False)])
    )
    status, output, _ = claims(TINY, "--seed", "1")
    assert status == 1
    assert "NOT AS DOCUMENTED: shape." in output


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["reprcing"], "no file or claim 'reprcing'; did you mean 'repricing'?"),
        (["--id", "zzz"], "no claim 'zzz'"),
        (["--seed", "1"], "need a FILE"),
        ([TINY, TINY], "one FILE"),
        ([TINY, "--seed", "-1"], "seed"),
        ([TINY, "--thorough"], "not for a FILE"),
        ([TINY, "--seed", "1", "--coins", TINY], "not both"),
        (["--jobs", "0"], "--jobs"),
    ],
)
def test_refusals(claims, arguments, words):
    status, output, errors = claims(*arguments)
    assert (status, output) == (2, "")
    assert words in errors


def test_a_word_that_is_a_claim_and_a_file_is_refused(claims, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "case-2b").write_text("{}")
    assert claims("case-2b")[0] == 2
    assert claims("--id", "case-2b")[0] == 0

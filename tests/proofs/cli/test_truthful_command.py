import json
import shlex
import shutil
from pathlib import Path

import pytest

from checking import BROKEN, broken
from commands import command
from xos_auction import InputError
from xos_proofs import check_truthful
from xos_proofs.engines.common.counterexample import replay
from xos_proofs.reports.counterexample_json import read_counterexample
from xos_proofs.symbolic.logic.cross_check import cvc5_answers

STORED = Path(__file__).parent / "version_1"


def truthful(folder, *arguments):
    done = command("xos-verify", "truthful", "--jobs", 1, "--json", *arguments, cwd=folder)
    return done.returncode, json.loads(done.stdout)


@pytest.mark.thorough
def test_the_default_proof_covers_three_bidders_and_items_on_two_processes(tmp_path):
    status, report = truthful(tmp_path, "--bidders", 3, "--items", 3, "--jobs", 2, "--dominant")
    assert (status, report["verdict"], report["bidders"]) == (0, "proved", 3)
    assert (report["engine"], report["warnings"]) == ("all-sizes", [])


def test_a_refutation_is_saved_and_its_printed_command_replays_it(tmp_path):
    shutil.copy(BROKEN, tmp_path / "my auction.py")
    size = ("--bidders", 2, "--items", 2)
    status, report = truthful(tmp_path, *size, "--mechanism", "my auction.py:stat_may_buy")
    assert (status, report["verdict"]) == (1, "refuted")
    assert json.loads((tmp_path / report["saved"]).read_text()) == report["counterexample"]
    again = command(*shlex.split(report["replay"]), "--json", cwd=tmp_path)
    assert again.returncode == 1
    assert json.loads(again.stdout)["counterexample"] == report["counterexample"]
    fixed = command("xos-verify", "replay", tmp_path / report["saved"], "--mechanism", "dobzinski")
    assert fixed.returncode == 0


def test_named_properties_get_a_verdict_each(tmp_path):
    asked = ("--property", "false_name_proof", "--property", "feasible")
    size = ("--bidders", 2, "--items", 2, "--class", "single_minded")
    status, report = truthful(tmp_path, *size, *asked, "--mechanism", broken("first_price"))
    assert (status, report["verdicts"]) == (
        1,
        {"feasible": "proved", "false_name_proof": "refuted"},
    )
    again = command(*shlex.split(report["replay"]), "--json", cwd=tmp_path)
    assert (again.returncode, report["counterexample"]["partner"]["name"]) == (1, "1")
    assert json.loads(again.stdout)["counterexample"] == report["counterexample"]


def test_unknown_has_exit_status_3_and_printing_stays_out_of_the_json(tmp_path):
    source = "print('hello')\ndef f(bidders, items):\n print('x')\n int(bidders[0].value({0}))\n"
    (tmp_path / "m.py").write_text(source)
    status, report = truthful(tmp_path, "--bidders", 1, "--items", 1, "--mechanism", "m.py:f")
    assert (status, report["verdict"]) == (3, "unknown")
    assert report["reason"].startswith("m.py, line 4:")


@pytest.mark.slow
def test_emitted_obligations_are_unsat_and_include_pruned_branches(tmp_path):
    arguments = ("--bidders", 1, "--items", 3, "--engine", "plain", "--emit-smt2", "out")
    status, report = truthful(tmp_path, *arguments, "--cross-check")
    scripts = [file.read_text() for file in (tmp_path / "out").glob("*.smt2")]
    assert (status, report["cross_checked"]) == (0, True)
    assert "final" in report["branches"]
    assert "; a pruned branch" in "".join(scripts)
    answers = [answer for script in scripts for answer in cvc5_answers(script, 60)]
    assert answers == ["unsat"] * report["obligations"] != []


@pytest.mark.slow
def test_names_in_a_menu_stay_text(tmp_path):
    name = "[bold]a\x1b[2J"
    bidders = [{"name": name, "type": "additive", "values": {"[/x]": 2}}]
    (tmp_path / "i.json").write_text(json.dumps({"items": ["[/x]"], "bidders": bidders}))
    done = command("xos-verify", "truthful", "i.json", "--menu", "--jobs", 1, cwd=tmp_path)
    assert done.returncode == 0
    assert "[bold]a\\x1b[2J" in done.stdout
    assert "{[/x]}" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--bidders 2", "both --bidders and --items"),
        ("--bidders 99999999999 --items 3 --seed 1", "at most 10 bidders"),
        ("--engine plain", "give a size"),
        ("--bidders 2 --items 1 --property truthful_in_expectation --seed 1", "all coin records"),
        ("--bidders 3 --items 9 --mechanism greedy", "at most 8 items"),
        ("--bidders 9 --items 3 --engine plain", "100,000 coin records"),
        ("--bidders 3 --items 3 --grid", "this grid has"),
        ("--bidders 2 --items 2 --mechanism none.py:f", "none.py: cannot read it"),
        (f"--bidders 2 --items 2 --mechanism '{broken('first_prize')}'", "did you mean"),
    ],
)
def test_bad_usage_is_refused(arguments, message, tmp_path):
    done = command("xos-verify", "truthful", *shlex.split(arguments), cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


@pytest.mark.parametrize("file", sorted(STORED.glob("*.json")), ids=lambda file: file.name)
def test_stored_counterexamples_still_replay(file):
    question, case, coins = read_counterexample(file)
    result, stored = replay(question.subject.load(), case, coins), json.loads(file.read_text())
    assert result.fails
    assert str(result.truthful.utility) == stored["truthful"]["utility"]
    assert str(result.lying.utility) == stored["lying"]["utility"]


@pytest.mark.parametrize(
    "change",
    [
        {"version": 2},
        {"format": "other"},
        {"bidder": "nobody"},
        {"lie": None},
        {"profile": []},
        {"coins": "heads"},
        {"mechanism": {"name": "nothing"}},
        {"lie": {"name": "0", "type": "additive", "values": {}, "tie_weights": [1]}},
    ],
    ids=str,
)
def test_a_damaged_counterexample_is_refused(change, tmp_path):
    file = tmp_path / "damaged.json"
    file.write_text(json.dumps(json.loads((STORED / "greedy.json").read_text()) | change))
    with pytest.raises(InputError, match=r"damaged\.json"):
        read_counterexample(file)


USES_HELPERS = """
from pathlib import Path
from xos_auction import Outcome, second_price_auction
FACTOR = int(Path(__file__).with_name("factor.txt").read_text())

def mechanism(bidders, items):
    from lib.pricing import surcharge
    outcome = second_price_auction(bidders, items)
    return Outcome(outcome.bundles, [FACTOR * p + surcharge for p in outcome.payments])
"""


def project(folder, factor=1, surcharge="0"):
    (folder / "lib").mkdir(parents=True, exist_ok=True)
    (folder / "m.py").write_text(USES_HELPERS)
    (folder / "factor.txt").write_text(str(factor))
    (folder / "lib" / "pricing.py").write_text(f"surcharge = {surcharge}\n")
    return f"{folder / 'm.py'}:mechanism"


def test_each_file_gets_its_own_helpers(tmp_path):
    assert check_truthful(project(tmp_path / "a"), 2, 1).verdict == "proved"
    assert check_truthful(project(tmp_path / "b", surcharge="10"), 2, 1).verdict == "refuted"


@pytest.mark.slow
@pytest.mark.parametrize("change", [{"factor": 2}, {"surcharge": "10"}], ids=str)
def test_saved_progress_is_void_once_a_file_of_the_mechanism_changes(change, tmp_path):
    arguments = (
        "--bidders",
        2,
        "--items",
        1,
        "--resume",
        "saved",
        "--mechanism",
        project(tmp_path),
    )
    assert truthful(tmp_path, *arguments)[1]["verdict"] == "proved"
    assert truthful(tmp_path, *arguments)[1]["notes"] == ["2 of 2 tasks were done before."]
    project(tmp_path, **change)
    assert truthful(tmp_path, *arguments)[1]["verdict"] == "refuted"

"""Which theorems hold, and which requests they answer."""

import time
from dataclasses import replace

import pytest

from checking import broken, report_on
from xos_auction import Additive, Instance, second_price_auction
from xos_auction.core.mechanisms.mechanism import MechanismOptions
from xos_proofs import check_truthful
from xos_proofs.engines.all_sizes.provers import is_covered
from xos_proofs.engines.all_sizes.tasks import theorem_task
from xos_proofs.engines.all_sizes.valuations import prove_contracts
from xos_proofs.engines.all_sizes.welfare import decide_guarantee, guarantee_of
from xos_proofs.engines.assumptions.table import CONTRACTS
from xos_proofs.engines.common.question import Engine, Question
from xos_proofs.engines.common.subject import Subject
from xos_proofs.engines.scheduling.proof_run import Effort
from xos_proofs.kernel.rules import Assumption, prove
from xos_proofs.kernel.terms import FALSE, TRUE
from xos_proofs.statements.all_sizes.settings import SETTINGS
from xos_proofs.statements.all_sizes.statement import Proof
from xos_proofs.statements.properties.table import PROPERTIES
from xos_proofs.symbolic.logic import cross_check
from xos_proofs.theorems.tools.lemmas import lemma

MECHANISMS = list(dict.fromkeys(setting.mechanism for setting in SETTINGS))


def for_all_sizes(mechanism, **how):
    return report_on(mechanism, 1, 1, every_size=True, **how)


@pytest.mark.slow
def test_each_mechanism_is_proved_and_cvc5_confirms_every_step(tmp_path):
    steps = {}
    for name in MECHANISMS:
        (folder := tmp_path / name).mkdir()
        report = for_all_sizes(name, dominant=name != "vcg", effort=Effort(emit_to=folder))
        assert (name, report.verdict, report.reason) == (name, "proved", None)
        assert any("the optima that" in line for line in report.assumptions) == (name == "vcg")
        steps[name] = {file.read_text() for file in folder.glob("all-sizes-*-*.smt2")}
    # `make verify` has a command of its own for the paper's mechanism.
    others = set().union(*steps.values()) - steps["dobzinski"]
    assert len(others) > len(MECHANISMS)
    cross_check.cross_check_steps(sorted(others), time.time() + 600)


def test_a_step_that_cvc5_does_not_confirm_ends_the_proof(monkeypatch):
    monkeypatch.setattr(
        cross_check, "cvc5_answers", lambda script, _: ["unknown"] * script.count("(check-sat)")
    )
    report = for_all_sizes("second-price", effort=Effort(cross_check=True))
    assert report.verdict == "unknown"
    assert "cvc5 says unknown" in report.reason


@pytest.mark.parametrize("engine", [Engine.AUTO, Engine.COMPOSITIONAL])
def test_a_size_is_answered_by_the_theorem(engine):
    report = report_on("second-price", 9000, 17, engine)
    assert report.verdict == "proved"
    assert report.scope.startswith("9,000 bidders, 17 items, as a case of every number")


def test_an_additive_bidder_meets_all_assumptions_about_bidders_at_once():
    assert prove_contracts(Additive).keys() >= CONTRACTS


def test_an_assumption_that_nothing_checks_ends_the_proof():
    proof = Proof(frozenset({Assumption("pigs fly", TRUE)}), frozenset())
    findings = theorem_task(lambda: proof, Subject("dobzinski"))
    assert findings.stopped == 'nothing checks the assumption "pigs fly"'


def one_lot(bidders, items):
    return second_price_auction(bidders, items)


def test_a_users_function_is_proved_or_refuted_with_no_sizes():
    assert check_truthful(one_lot).verdict == "proved"
    check = check_truthful(broken("first_price"))
    assert check.verdict == "refuted"
    assert "broken_mechanisms.py, line" in check.report


def test_greedy_is_refuted_with_no_sizes():
    found = for_all_sizes("greedy").findings.counterexample
    assert found.replay.fails


def test_the_theorems_answer_only_what_they_say():
    question = Question(Subject("fixed-price", MechanismOptions(prices=(1, 2))), 2, 2)
    assert is_covered(question)
    assert is_covered(replace(question, items=3, every_size=True))
    for other in (
        {"properties": (PROPERTIES["efficient"],)},
        {"instance": Instance(["x", "y"], {"a": Additive([1, 2])})},
        {"only_coins": (None,)},
        {"items": 3},
    ):
        assert not is_covered(replace(question, **other)), other


def test_a_guarantee_whose_proof_stops_is_unknown():
    def stops(constant):
        with lemma("planted"):
            prove(FALSE)

    guarantee = replace(guarantee_of("dobzinski"), prove=stops)
    answer = decide_guarantee(guarantee, Effort(cross_check=True))
    assert (answer.verdict, answer.is_cross_checked) == ("unknown", False)
    assert "planted" in answer.findings.stopped

"""The search that comes before the solver, and counterexamples that a reader can follow."""

import pytest

from commands import ROOT
from xos_auction import XOR, Amount, Outcome
from xos_proofs import Verdict, check_truthful
from xos_proofs.engines.answer import answer
from xos_proofs.engines.common.question import Engine, Question
from xos_proofs.engines.common.subject import subject_named
from xos_proofs.engines.scheduling.proof_run import Effort
from xos_proofs.statements.notation import amount_text, valuation_text

LOT = frozenset({0})


def answer_on(name, bidders, items, engine=Engine.AUTO, **how):
    subject = subject_named(f"{ROOT / 'examples' / 'gallery.py'}:{name}")
    return answer(Question(subject, bidders, items), engine, Effort(), **how)


def test_an_easy_lie_needs_no_solver_and_is_the_same_every_time():
    one, other = (answer_on("core_selecting", 3, 2) for _ in range(2))
    assert (one.verdict, one.engine, one.findings.tally.paths) == (Verdict.REFUTED, "search", 0)
    assert one.findings == other.findings


def test_a_search_that_finds_nothing_decides_nothing():
    def dear_to_the_rich(bidders, items):
        return Outcome([LOT], [1 if bidders[0].value(LOT) > 10**6 else 0])

    check = check_truthful(dear_to_the_rich, 1, 1)
    assert check.verdict is Verdict.REFUTED
    assert "plain engine" in check.report


def test_code_that_the_solver_cannot_follow_is_tried_on_fractions():
    def second_price_in_whole_numbers(bidders, items):
        one, other = (int(bidder.value(LOT)) for bidder in bidders)
        return Outcome([LOT, ()], [other, 0]) if one >= other else Outcome([(), LOT], [0, one])

    assert check_truthful(second_price_in_whole_numbers, 2, 1).verdict is Verdict.REFUTED


def test_the_search_does_not_settle_state_that_a_proof_would_object_to():
    first_bids = []

    def remembers(bidders, items):
        if not first_bids:
            first_bids.append(1)
        return Outcome([LOT], [0])

    assert check_truthful(remembers, 1, 1).verdict is Verdict.UNKNOWN


@pytest.mark.parametrize("engine", [Engine.AUTO, Engine.PLAIN])
@pytest.mark.parametrize("name", ["first_price", "all_pay"])
def test_a_lie_bids_something_close_to_the_truth(name, engine):
    case = answer_on(name, 2, 1, engine).findings.counterexample.case
    assert case.lie.value(LOT) > 0
    assert case.profile[case.bidder].value(LOT) - case.lie.value(LOT) == 1


def test_a_glance_decides_the_other_standard_properties():
    assert set(answer_on("all_pay", 2, 1).verdicts.values()) == {"refuted", "unknown"}
    assert answer_on("all_pay", 2, 1, glance=True).verdicts == {
        "truthful": "refuted",
        "feasible": "proved",
        "no_subsidy": "proved",
        "losers_pay_nothing": "refuted",
        "individually_rational": "refuted",
    }


@pytest.mark.parametrize(
    ("bids", "items", "text"),
    [
        ([({0}, 3), ({1}, 3)], "ab", "3 for {a}, 3 for {b}, 3 for {a, b}"),
        ([({0}, 3)], "ab", "3 for {a}, 0 for {b}, 3 for {a, b}"),
        ([({0}, 3)], "abc", "3 for any bundle with {a}, else 0"),
        ([({0, 1, 2}, 3)], "abc", "3 for {a, b, c}, else 0"),
        (
            [({0}, 3), ({1}, 2)],
            "abcd",
            "3 for {a}, 2 for {b}; a bundle is worth the best of these that it holds",
        ),
        (
            [({0}, 1), ({1}, 1), ({2}, 1), ({0, 1, 2}, 4)],
            "abc",
            "1 for any 1 item, 1 for any 2 items, 4 for any 3 items",
        ),
        ([({0}, 0)], "ab", "0 for everything"),
    ],
)
def test_no_value_is_left_to_be_guessed(bids, items, text):
    assert valuation_text(XOR(bids), items) == text


@pytest.mark.parametrize(
    ("amount", "text"),
    [("7/3", "7/3"), (0.1 + 0.2, "0.3"), (-(2**0.5), "about -1.414213562"), (10**30, str(10**30))],
)
def test_what_a_float_has_made_is_written_as_a_decimal(amount, text):
    assert amount_text(Amount(amount)) == text

"""Truthful mechanisms are proved, broken ones refuted, and the grid agrees."""

from fractions import Fraction

import pytest

from checking import broken, report_on
from xos_auction import (
    Additive,
    Instance,
    Outcome,
    UnitDemand,
    coins_from_seed,
    second_price_auction,
)
from xos_auction.core.coin_records import count_coin_records
from xos_auction.core.mechanisms.mechanism import MechanismOptions
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_proofs.engines.common.question import Engine, Question, families_of
from xos_proofs.engines.common.subject import Subject
from xos_proofs.statements.classes.additive import ADDITIVE
from xos_proofs.statements.classes.monotone import MONOTONE
from xos_proofs.statements.classes.table import CLASSES
from xos_proofs.statements.classes.unit_demand import UNIT_DEMAND
from xos_proofs.statements.classes.xos import ANY_XOS
from xos_proofs.statements.properties.incentives import DOMINANT, TRUTHFUL
from xos_proofs.statements.properties.outcomes import (
    FEASIBLE,
    INDIVIDUALLY_RATIONAL,
    LOSERS_PAY_NOTHING,
    NO_SUBSIDY,
)
from xos_proofs.statements.verdict import Verdict

GRID = tuple(map(Fraction, (0, 1, 2)))
EVERY_BRANCH = {"second_price", "uniform", "final"}


def test_the_plain_engine_proves_the_mechanism_through_the_final_auction():
    report = report_on("dobzinski", 2, 3, Engine.PLAIN)
    assert report.verdict is Verdict.PROVED
    assert report.findings.tally.coin_records == count_coin_records(2, 3)
    assert report.findings.tally.branches == EVERY_BRANCH
    assert "never meets a learned price" in report.warnings[0]


def test_the_families_hold_every_valid_coin_record():
    families = families_of(Question(Subject("dobzinski"), 3, 3))
    assert len(families) == 229
    assert len({coins for family in families for coins in family}) == 2 * 38 * 4 * 3


@pytest.mark.parametrize("kind", CLASSES.values(), ids=str)
def test_every_class_is_proved_with_a_warning_at_two_items(kind):
    report = report_on("dobzinski", 2, 2, Engine.PLAIN, kind=kind)
    assert report.verdict is Verdict.PROVED
    assert "final" not in report.findings.tally.branches
    assert "final auction never runs" in report.warnings[0]


@pytest.mark.parametrize(
    ("subject", "bidders", "items"),
    [
        (Subject("second-price"), 4, 2),
        pytest.param(Subject("vcg"), 2, 2, marks=pytest.mark.thorough),
        pytest.param(Subject("vcg"), 3, 2, marks=pytest.mark.slow),
        (Subject("fixed-price", MechanismOptions(prices=(Fraction(1), Fraction(2)))), 3, 2),
        (Subject("uniform-price"), 2, 2),
        (Subject("uniform-price", MechanismOptions(value_range=ValueRange(1, Fraction(4)))), 2, 2),
        (Subject("known-range"), 2, 2),
        pytest.param(Subject("learned-prices"), 2, 2, marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_the_other_truthful_mechanisms_are_proved(subject, bidders, items):
    report = report_on(subject, bidders, items, Engine.PLAIN)
    assert report.verdict is Verdict.PROVED
    assert report.findings.tally.paths > 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mechanism", "items"),
    [
        ("greedy", 2),
        (broken("first_price"), 1),
        (broken("greedy_with_vcg_payments"), 2),
        (broken("highest_bidder_first"), 2),
        (broken("stat_may_buy"), 2),
        (broken("final_counted_in_step_3"), 3),
        (broken("uniform_also_in_final"), 3),
        (broken("stop_at_best_revenue"), 3),
        (broken("stop_at_last_sale"), 3),
    ],
    ids=lambda value: str(value).rpartition(":")[2],
)
def test_broken_mechanisms_are_refuted(mechanism, items):
    is_variation = "final" in mechanism or "stop_at" in mechanism or "stat_may" in mechanism
    report = report_on(mechanism, 2, items, Engine.COMPOSITIONAL if is_variation else Engine.AUTO)
    found = report.findings.counterexample
    assert (report.verdict, report.engine) == (Verdict.REFUTED, "plain")
    assert found.case.broken is TRUTHFUL
    assert found.replay.lying.utility > found.replay.truthful.utility
    everything = frozenset(range(items))
    assert all(bidder.value(everything) in range(9) for bidder in found.case.profile)


def test_counting_final_in_step_3_is_invisible_with_two_items():
    report = report_on(broken("final_counted_in_step_3"), 2, 2)
    assert report.verdict is Verdict.PROVED
    assert report.warnings


def test_the_class_decides_the_verdict():
    mechanism = broken("greedy_with_vcg_payments")
    assert report_on(mechanism, 2, 2, kind=ADDITIVE).verdict is Verdict.PROVED
    assert report_on(mechanism, 2, 2, kind=UNIT_DEMAND).verdict is Verdict.REFUTED


NONE, ONE = frozenset(), frozenset({0})


@pytest.mark.parametrize("grid", [None, GRID])
@pytest.mark.parametrize(
    ("outcome", "fails"),
    [
        (Outcome((ONE, ONE), (0, 0)), FEASIBLE),
        (Outcome((ONE, NONE), (0, -1)), NO_SUBSIDY),
        (Outcome((ONE, NONE), (0, 1)), LOSERS_PAY_NOTHING),
        (Outcome((NONE, ONE), (0, 1)), INDIVIDUALLY_RATIONAL),
    ],
)
def test_each_property_can_fail_on_its_own(outcome, fails, grid):
    report = report_on(lambda bidders, items: outcome, 2, 1, grid=grid)
    assert report.findings.counterexample.case.broken is fails


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mechanism", "items", "kind", "truthful"),
    [
        *(("second-price", 2, kind, True) for kind in CLASSES.values() if kind.name != "xos"),
        ("second-price", 1, ANY_XOS, True),
        ("dobzinski", 2, ADDITIVE, True),
        ("vcg", 2, MONOTONE, True),
        (broken("first_price"), 2, MONOTONE, False),
        (broken("greedy_with_vcg_payments"), 2, ADDITIVE, True),
        (broken("greedy_with_vcg_payments"), 2, MONOTONE, False),
        (broken("stat_may_buy"), 2, ADDITIVE, False),
    ],
    ids=lambda value: str(value).rpartition(":")[2],
)
def test_the_grid_and_the_symbolic_engine_agree(mechanism, items, kind, truthful):
    symbolic = report_on(mechanism, 2, items, Engine.PLAIN, kind=kind).verdict
    enumerated = report_on(mechanism, 2, items, kind=kind, grid=GRID).verdict
    assert (symbolic, enumerated) == (("proved", "tested") if truthful else ("refuted", "refuted"))


def test_the_threat_needs_the_auctions_one_after_another():
    mechanism = broken("one_auction_after_another")
    families = families_of(Question(Subject("dobzinski"), 2, 3))
    coins = next(f[0] for f in families if len(f[0].order) == 2 and f[0].stop_at == 2)
    assert report_on(mechanism, 2, 3, only_coins=(coins,)).verdict is Verdict.PROVED
    found = report_on(mechanism, 2, 3, only_coins=(coins,), dominant=True).findings.counterexample
    assert (found.case.broken, found.case.bidder) == (DOMINANT, coins.order[1])
    honest, deviant = found.replay.truthful.exchanges, found.replay.lying.exchanges
    assert honest[0] == deviant[0], "the first bidder has seen nothing yet"
    assert honest[2].answer != deviant[2].answer, "and then it reacts"


def test_bids_are_sealed_until_a_demand_query():
    def open_outcry(bidders, items):
        bidders[0].demand([1], ONE)
        return second_price_auction(bidders, items)

    def asks_twice(bidders, items):
        if bidders[0].value(ONE) > 1:
            bidders[1].value(ONE)  # Being asked again tells the second bidder something.
        return Outcome((ONE if bidders[1].value(ONE) > 1 else NONE, NONE), (0, 0))

    assert report_on("second-price", 3, 1, dominant=True).verdict is Verdict.PROVED
    assert report_on(open_outcry, 2, 1).verdict is Verdict.PROVED
    for leaking in (open_outcry, asks_twice):
        found = report_on(leaking, 2, 1, dominant=True).findings.counterexample
        assert found.case.broken is DOMINANT


@pytest.mark.thorough
def test_an_instance_gets_each_bidders_menu():
    instance = Instance(["x", "y"], {"a": Additive([3, 1]), "b": UnitDemand([2, 2])})
    report = report_on("vcg", 2, 2, instance=instance, menus=True)
    assert report.verdict is Verdict.PROVED
    menu = report.findings.menus[0]
    assert {(tuple(e.bundle), e.payment, e.utility) for e in menu.entries} == {
        ((), 0, 0), ((0,), 0, 3), ((1,), 0, 1), ((0, 1), 2, 2),
    }  # fmt: skip
    assert menu.entries[0].utility == menu.truthful_utility == 3


@pytest.mark.parametrize("grid", [None, GRID])
def test_an_instance_is_judged_by_its_own_values(grid):
    for values, truthful in (([2, 1], False), ([1, 1], True)):
        instance = Instance(["x"], {"a": Additive(values[:1]), "b": Additive(values[1:])})
        report = report_on(broken("first_price"), 2, 1, instance=instance, grid=grid)
        assert report.findings.succeeded == truthful


@pytest.mark.slow
@pytest.mark.parametrize("unit", [1, Fraction(1, 10**40)], ids=["plain", "tiny"])
def test_an_instance_whose_values_lie_between_the_prices(unit):
    """Between such constants the rounding's contract admits scales that are no powers of two."""
    rows = {"a": [3, 5, 6], "b": [2, 4, 7], "c": [4, 6, 5]}
    bidders = {name: Additive([unit * value for value in row]) for name, row in rows.items()}
    coins = coins_from_seed(1, 3, 3)
    report = report_on(
        "dobzinski", 3, 3, instance=Instance(list("xyz"), bidders), only_coins=(coins,)
    )
    assert report.verdict is Verdict.PROVED
    assert report.findings.tally.branches == {"final"}

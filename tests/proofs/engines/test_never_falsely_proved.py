import math
from contextlib import suppress

import pytest

import xos_proofs
from checking import report_on
from xos_auction import InputError, Outcome, second_price_auction
from xos_proofs import Verdict, assert_truthful, check_truthful, randomized
from xos_proofs.engines.common.question import Engine
from xos_proofs.engines.scheduling.proof_run import Effort
from xos_proofs.symbolic.logic.z3_session import Z3Session

ONE = frozenset({0})


def overcharged(outcome):
    return Outcome(outcome.bundles, tuple(2 * payment for payment in outcome.payments))


def test_an_operation_that_cannot_be_followed_names_its_line_even_if_caught():
    def mechanism(bidders, items):
        with suppress(BaseException):
            if float(bidders[0].value(ONE)) > 1e12:
                return overcharged(second_price_auction(bidders, items))
        return second_price_auction(bidders, items)

    check = check_truthful(mechanism, 2, 1)
    assert check.verdict is Verdict.UNKNOWN
    assert f"line {mechanism.__code__.co_firstlineno + 2}: symbolic amounts" in check.report


@pytest.mark.slow
def test_limits_give_unknown():
    def endless(bidders, items):
        while True:
            with suppress(Exception):
                sum(range(1000))

    def ascending(bidders, items):
        price = 0
        while bidders[0].demand([price], ONE):
            price += 1
        return Outcome((frozenset(),), (0,))

    assert "time ran out" in check_truthful(endless, 1, 1, timeout=0.2).report
    assert "time ran out" in check_truthful("dobzinski", 3, 3, timeout=0).report
    slow_coins = randomized(lambda *_: [endless(0, 0)])(lambda bidders, items, coins: None)
    assert "time ran out" in check_truthful(slow_coins, 1, 1, timeout=0.2).report
    assert_truthful("second-price", 1, 1, timeout=math.inf)
    assert "forked more than" in check_truthful(ascending, 1, 1).report
    assert report_on("second-price", 3, 1, Engine.PLAIN, max_paths=2).verdict is Verdict.UNKNOWN


def test_cvc5_catches_a_branch_that_z3_wrongly_pruned(monkeypatch):
    def mechanism(bidders, items):
        outcome = second_price_auction(bidders, items)
        return overcharged(outcome) if bidders[0].value(ONE) > 10**12 else outcome

    def wrong(session, formulas):
        point = check(session, formulas)
        return None if point and any(value > 10**12 for value in point.values.values()) else point

    assert report_on(mechanism, 2, 1).verdict is Verdict.REFUTED
    check = Z3Session.check
    monkeypatch.setattr(Z3Session, "check", wrong)
    assert report_on(mechanism, 2, 1).verdict is Verdict.PROVED, "the planted fault must bite"
    report = report_on(mechanism, 2, 1, effort=Effort(cross_check=True))
    assert report.verdict is Verdict.UNKNOWN
    assert "cvc5 says sat, on: a pruned branch" in report.findings.unknown


def test_every_declared_coin_is_checked():
    @randomized(coins=lambda bidders, items: range(50))
    def rarely_wrong(bidders, items, coins):
        outcome = second_price_auction(bidders, items)
        return overcharged(outcome) if coins == 49 else outcome

    with pytest.raises(AssertionError, match=r"Coins +49"):
        assert_truthful(rarely_wrong, 2, 1)
    with pytest.raises(InputError, match="no coin record"):
        assert_truthful(randomized(coins=lambda *_: [])(rarely_wrong.play), 2, 1)


def test_a_coin_that_should_not_matter_is_still_checked():
    @randomized(xos_proofs.dobzinski_coins)
    def reads_r(bidders, items, coins):
        outcome = second_price_auction(bidders, items)
        return overcharged(outcome) if coins.grand_bundle and coins.r == 3 else outcome

    assert check_truthful(reads_r, 2, 1).verdict is Verdict.REFUTED


@pytest.mark.parametrize(
    ("mechanism", "message"),
    [
        (lambda bidders, items: None, "not an xos_auction.Outcome"),
        (lambda bidders, items: Outcome((ONE,), (0,)), "for each bidder"),
        (lambda bidders, items: Outcome(({1}, ()), (0, 0)), "item numbers 0 to 0"),
        (lambda bidders, items: Outcome((ONE, ()), (0.5, 0)), "not a float"),
        (lambda bidders, items: bidders[0].demand([], ONE), "one amount for each item"),
        (lambda bidders, items: bidders[2], r"line \d+: the mechanism raised IndexError"),
        (lambda bidders, items: Outcome((ONE, ()), {0: 5, 1: 0}), "must each be a tuple"),
        (lambda bidders, items: 1 / 0, "with the valuations: 0 for everything"),
        (randomized(lambda *_: [0])(lambda bidders, items: None), "takes .bidders, items, coins"),
        (lambda bidders, items: exit(0), "SystemExit"),
        (lambda bidders, items, coins: None, "decorate it"),
    ],
)
def test_a_faulty_mechanism_is_bad_input(mechanism, message):
    with pytest.raises(InputError, match=message):
        check_truthful(mechanism, 2, 1)


def test_coins_that_share_one_list_are_all_checked():
    def counted_down(bidders, items):
        record = [1]
        yield record
        record[0] = 0
        yield record

    @randomized(counted_down)
    def mechanism(bidders, items, coins):
        outcome = second_price_auction(bidders, items)
        return overcharged(outcome) if coins[0] else outcome

    assert check_truthful(mechanism, 2, 1).verdict is Verdict.REFUTED

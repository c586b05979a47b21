from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from xos_auction.core.coins import Coins, Group
from xos_auction.core.errors import LimitError
from xos_auction.core.seeds import coins_from_seed
from xos_auction.core.valuations import XOR, XOS, Additive, BudgetAdditive, UnitDemand
from xos_proofs.claims.groups import posted_prices
from xos_proofs.claims.market_findings import evaluate
from xos_proofs.claims.own_market import OwnMarket
from xos_proofs.claims.table import CLAIMS
from xos_proofs.statements.verdict import Verdict


def evaluated(bidders, items, coins):
    market = OwnMarket(bidders, items, coins)
    return {name: evaluate(claim, market) for name, claim in CLAIMS.items() if claim.on_market}


@st.composite
def markets(draw):
    items = draw(st.integers(1, 5))
    amount = st.sampled_from([0, 1, 2, 9, 36, 500, Fraction(1, 7)])
    row = st.lists(amount, min_size=items, max_size=items)
    bid = st.tuples(st.sets(st.integers(0, items - 1), min_size=1), amount)
    bidder = st.one_of(
        st.builds(Additive, row),
        st.builds(UnitDemand, row),
        st.builds(BudgetAdditive, row, amount),
        st.builds(XOS, st.lists(row, max_size=2)),
        st.builds(XOR, st.lists(bid, max_size=2)),
    )
    return draw(st.lists(bidder, min_size=1, max_size=4)), items


@settings(max_examples=80)
@given(markets(), st.integers(0, 1000))
def test_no_market_refutes_a_true_claim(market, seed):
    bidders, items = market
    found = evaluated(bidders, items, coins_from_seed(seed, len(bidders), items))
    assert [own for own in found.values() if own.is_surprise] == []
    assert Verdict.PROVED not in {own.verdict for own in found.values()}


def test_the_small_witness_as_a_users_market():
    bidders = [Additive({0: 9}), Additive({1: 36}), Additive({2: 36})]
    # The coins end the run at once; the later steps are evaluated all the same.
    coins = Coins(True, (Group.STAT, Group.UNIFORM, Group.UNIFORM), 4, (1, 2), 1)
    found = evaluated(bidders, 3, coins)
    assert found["repricing"].verdict is Verdict.TESTED
    assert found["repricing-as-printed"].verdict is Verdict.REFUTED
    assert not found["repricing-as-printed"].is_surprise


def test_xos_claims_are_not_put_to_other_bidders():
    found = evaluated([XOR([([0, 1], 5)])], 3, coins_from_seed(0, 1, 3))
    assert (found["xos-revenue"].verdict, found["greedy-xos"].verdict) == (None, None)
    assert found["case-1"].verdict is Verdict.TESTED


def test_a_large_market_gets_the_claims_that_scale():
    bidders = [BudgetAdditive(dict.fromkeys(range(n, 300, 2), 1), 9) for n in range(40)]
    found = evaluated(bidders, 300, coins_from_seed(0, 40, 300))
    assert found["xos-revenue"].verdict is Verdict.TESTED
    assert found["random-order"].detail == "more than 6 bidders"
    assert found["greedy-xos-as-printed"].detail == "too large for an exact optimum"


def test_a_limit_is_not_reported_as_an_unmet_premise(monkeypatch):
    def too_hard(bidders, prices):
        raise LimitError("too hard")

    def found(groups, order):
        market = OwnMarket(bidders, 3, Coins(False, groups, 1, order, None))
        return evaluate(CLAIMS["xos-revenue"], market)

    monkeypatch.setattr(posted_prices, "fixed_price_auction", too_hard)
    bidders = [Additive({0: 9}), Additive({1: 4}), Additive({1: 36})]
    assert found((Group.STAT, Group.FINAL, Group.FINAL), ()).detail == "too hard"
    assert found((Group.STAT, Group.UNIFORM, Group.FINAL), (1,)).verdict is Verdict.TESTED

from fractions import Fraction
from types import SimpleNamespace

import pytest
from hypothesis import given

from by_definition import random_market, randoms
from xos_auction import (
    XOR,
    XOS,
    Additive,
    InputError,
    Outcome,
    UnitDemand,
    fixed_price_auction,
    greedy,
    second_price_auction,
)
from xos_auction.core.queries import CountedBidder, QueryCounts, queries_asked, uncounted


@pytest.mark.parametrize(
    ("bids", "winner", "price"),
    [([5], 0, 0), ([0, 0], 0, 0), ([1, 7, 4], 1, 4), ([4, 1, 7], 2, 4), ([2, 5, 5], 1, 5)],
)
def test_second_price(bids, winner, price):
    outcome = second_price_auction([Additive({1: bid}) for bid in bids], 2)
    assert outcome.bundles == tuple({0, 1} if i == winner else set() for i in range(len(bids)))
    assert outcome.payments == tuple(price if i == winner else 0 for i in range(len(bids)))


def test_fixed_prices_serve_the_order_and_nobody_else():
    bidders = [UnitDemand([5, 5, 1]), Additive([3, 3, 3]), Additive([9, 9, 9])]
    prices = [Fraction(1), Fraction(2), Fraction(3)]
    assert fixed_price_auction(bidders, prices) == Outcome(({0}, {1}, {2}), (1, 2, 3))
    outcome = fixed_price_auction(bidders, prices, [1, 0])
    assert outcome == Outcome((set(), {0, 1}, set()), (0, 3, 0))
    assert (outcome.welfare(bidders), outcome.revenue) == (6, 3)
    assert fixed_price_auction(bidders, prices, []).revenue == 0
    with pytest.raises(ValueError, match="zip"):
        outcome.welfare(bidders[:2])


def test_a_demand_for_a_sold_item_is_refused():
    grasping = SimpleNamespace(demand=lambda prices, available: frozenset([0]))
    with pytest.raises(InputError, match="not available"):
        fixed_price_auction([grasping, grasping], [Fraction(1)])


def greedy_by_definition(bidders, items):
    bundles = [frozenset()] * len(bidders)
    for item in range(items):
        gains = [
            b.value(own | {item}) - b.value(own) for b, own in zip(bidders, bundles, strict=True)
        ]
        bundles[gains.index(max(gains))] |= {item}
    return tuple(bundles), sum(b.value(own) for b, own in zip(bidders, bundles, strict=True))


@given(randoms)
def test_greedy_and_its_shortcuts_follow_the_definition(random):
    size, items = random.randint(1, 4), random.randint(1, 6)
    fast, plain = random_market(random, size, items)
    mixed = [random.choice(pair) for pair in zip(fast, plain, strict=True)]
    for bidders in (fast, plain, mixed):
        counted = list(map(CountedBidder, bidders))
        allocation = greedy(counted, items)
        assert (allocation.bundles, allocation.welfare) == greedy_by_definition(plain, items)
        assert queries_asked(counted) == QueryCounts(value=size * items, demand=0)


def test_greedy_keeps_an_item_of_no_gain_that_pays_later():
    allocation = greedy([XOR([([0, 1], 5)]), Additive([0, 1])], 2)
    assert (allocation.bundles, allocation.welfare) == (({0, 1}, set()), 5)


def test_greedy_is_no_two_approximation_for_xos():
    bidders = [XOS([[1], [0] + [1] * 9]), Additive(["1/100"] * 10)]
    assert greedy(bidders, 10).welfare == Fraction(109, 100)


def test_greedy_without_bidders():
    assert (greedy([], 3).bundles, greedy([], 3).welfare) == ((), 0)


def test_the_bidder_behind_a_counter_can_be_seen():
    bidder = Additive([1])
    assert uncounted(CountedBidder(bidder)) is bidder is uncounted(bidder)


def test_a_large_market_is_served_by_the_shortcuts(monkeypatch):
    bidder = Additive({7: 1})
    offers = []
    monkeypatch.setattr(Additive, "value", None)
    monkeypatch.setattr(Additive, "demand", lambda _, prices, offer: offers.append(offer) or offer)
    counted = [CountedBidder(bidder)]
    assert greedy(counted, 100).welfare == 1
    fixed_price_auction(counted, [Fraction(0)] * 100)
    assert offers == [{7}]


def test_greedy_compares_nothing_for_a_lone_bidder():
    """Each comparison of amounts would double the paths of a proof."""

    class Incomparable(Fraction):
        __gt__ = __lt__ = None

        def __sub__(self, other):
            return Incomparable(super().__sub__(other))

    assert greedy([SimpleNamespace(value=lambda bundle: Incomparable(len(bundle)))], 3).welfare == 3

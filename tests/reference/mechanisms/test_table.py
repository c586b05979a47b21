import pickle
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from by_definition import random_market
from small_markets import named, optimum_by_trying_all
from xos_auction import XOS, Additive, Branch, Coins, Group, InputError
from xos_auction.core.mechanisms.known_range import shape_and_scale
from xos_auction.core.mechanisms.mechanism import MechanismOptions, outcome_in
from xos_auction.core.mechanisms.uniform_price import LevelCoin, UniformPriceCoins
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.core.run import run_with_coins, run_with_seed
from xos_auction.mechanisms.table import MECHANISM_NAMES, mechanism_named


def in_range(low, high):
    return MechanismOptions(value_range=ValueRange(Fraction(low), Fraction(high)))


PRICED = MechanismOptions(prices=(Fraction(1),))
ALL = [mechanism_named(name, PRICED) for name in MECHANISM_NAMES] + [
    mechanism_named(name, in_range("1/2", 9)) for name in ("uniform-price", "known-range")
]
every_mechanism = pytest.mark.parametrize("mechanism", ALL, ids=lambda m: m.name)


def as_listed(coins):
    """The record that stands for these coins in `coin_records`."""
    coins = getattr(coins, "dobzinski", None) or coins
    if getattr(coins, "grand_bundle", False):
        return "grand bundle"
    return replace(coins, r=1) if getattr(coins, "stop_at", None) else coins


@every_mechanism
def test_seeds_draw_exactly_the_listed_records_at_their_chances(mechanism):
    chances = {as_listed(coins): chance for coins, chance in mechanism.coin_records(2, 3)}
    assert sum(chances.values()) == 1
    draws = 4000
    drawn = Counter(as_listed(mechanism.coins_from_seed(seed, 2, 3)) for seed in range(draws))
    assert set(drawn) <= set(chances)
    chi_square = sum((drawn[c] - draws * p) ** 2 / (draws * p) for c, p in chances.items())
    assert chi_square < len(chances) + 5 * (2 * len(chances)) ** 0.5


@every_mechanism
def test_a_lie_pays_only_where_the_mechanism_is_marked_untruthful(mechanism):
    mechanism = pickle.loads(pickle.dumps(mechanism))
    gains = []
    for seed in range(150):
        random = Random(seed)
        (*bidders, lie), _ = random_market(random, 4, 3)
        liar, coins = random.randrange(3), mechanism.coins_from_seed(seed, 3, 3)
        honest, lying = (
            outcome_in(mechanism.play([*bidders[:liar], said, *bidders[liar + 1 :]], 3, coins))
            for said in (bidders[liar], lie)
        )
        before, after = (
            bidders[liar].value(o.bundles[liar]) - o.payments[liar] for o in (honest, lying)
        )
        assert before >= 0 and min(honest.payments) >= 0
        assert sum(map(len, honest.bundles)) == len(frozenset().union(*honest.bundles))
        gains.append(after - before)
    assert (max(gains) <= 0) == mechanism.truthful


def test_a_seed_keeps_its_coins():
    drawn = [mechanism.coins_from_seed(3, 3, 5) for mechanism in (ALL[1], ALL[2], ALL[-2])]
    assert drawn == [
        UniformPriceCoins(grand_bundle=False, groups=("uniform", "uniform", "uniform"), level=1),
        Coins(grand_bundle=False, groups=("final", "final", "final"), r=1, order=(), stop_at=1),
        LevelCoin(level=2),
    ]


@pytest.mark.parametrize(
    ("low", "high", "powers"),
    [(1, 8, [1, 2, 4, 8]), (3, 7, [2, 4]), ("1/3", 1, ["1/4", "1/2", 1]), (5, 5, [4])],
)
def test_a_range_holds_what_its_values_round_down_to(low, high, powers):
    assert in_range(low, high).value_range.powers_of_two() == tuple(map(Fraction, powers))


def test_uniform_price_asks_half_of_a_power_of_two_in_the_range():
    market = named([Additive([3, 2, 1]), Additive([9, 9, 9])], 3)
    played = run_with_coins(mechanism_named("uniform-price", in_range(1, 8)), market, LevelCoin(3))
    assert played.allocation == {"b0": ("0",), "b1": ("1", "2")}
    assert played.outcome.payments == (2, 4)


def test_uniform_price_takes_its_scale_from_bidders_who_buy_nothing():
    market = named([Additive([9, 9]), Additive([5, 4]), Additive([1, 1])], 2)
    coins = UniformPriceCoins(False, (Group.STAT, Group.UNIFORM, Group.STAT), level=2)
    played = run_with_coins(mechanism_named("uniform-price"), market, coins)
    assert played.trace.scale == 32
    assert played.allocation == {"b0": (), "b1": ("0",), "b2": ()}
    assert played.outcome.payments == (0, 4, 0)


def test_uniform_price_keeps_both_of_its_guarantees():
    def expected_welfare(mechanism):
        return sum(
            chance * mechanism.play(bidders, 4, coins).outcome.welfare(bidders)
            for coins, chance in mechanism.coin_records(4, 4)
        )

    telling = 0
    for seed in range(20):
        random = Random(seed)
        entries = [0] * 12 + [1, 2, 4, 8]
        bidders = [
            XOS([random.choices(entries, k=4), {own: random.choice([4, 8])}]) for own in range(4)
        ]
        best = optimum_by_trying_all(bidders, 4)
        top = max(bidder.value(frozenset(range(4))) for bidder in bidders)
        telling += best > 2 * top
        assert expected_welfare(mechanism_named("uniform-price", in_range(1, 8))) >= best / 8
        assert expected_welfare(mechanism_named("uniform-price")) >= top / 2 + (best - 2 * top) / 96
    assert telling


def test_known_range_learns_prices_from_uniform_and_sells_to_final():
    # Bins at 1, 2 | 4, 8. The chunks' auctions ask 1/2 and 2, and r = 2 sets the prices 1 and 4.
    market = named([Additive([3, 1, 0]), Additive([5, 1, 1])], 3)
    coins = Coins(False, (Group.UNIFORM, Group.FINAL), r=2, order=(0,), stop_at=None)
    played = run_with_coins(mechanism_named("known-range", in_range(1, 8)), market, coins)
    assert [chunk.price for chunk in played.trace.chunks] == [Fraction(1, 2), 2]
    assert played.trace.final_prices == (4, 1, 0)
    assert played.trace.branch is Branch.FINAL
    assert (played.allocation["b1"], played.payments["b1"]) == (("0", "2"), 4)


@pytest.mark.parametrize(("items", "chunks", "width"), [(1, 1, 1), (2, 2, 1), (256, 3, 3)])
def test_known_range_defaults_to_one_through_m(items, chunks, width):
    shape, _ = shape_and_scale(None, items)
    assert (shape.chunks, shape.width) == (chunks, width)


def test_fixed_price_takes_a_price_for_each_item_or_one_for_all():
    def run(*prices):
        options = MechanismOptions(prices=tuple(map(Fraction, prices)))
        return run_with_seed(
            mechanism_named("fixed-price", options), market, seed=0
        ).outcome.payments

    market = named([Additive([3, 1]), Additive([9, 9])], 2)
    assert run(2) == (2, 2)
    assert run(4, "1/2") == (Fraction(1, 2), 4)
    with pytest.raises(InputError, match="3 prices for 2 items"):
        run(1, 2, 3)

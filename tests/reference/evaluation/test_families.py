from collections import Counter
from fractions import Fraction
from hashlib import sha256
from math import log2, sqrt
from statistics import fmean

import pytest

from xos_auction import Group, InputError, coins_from_seed, fixed_price_auction, greedy
from xos_auction.core.amounts import round_up_to_power_of_two
from xos_auction.core.coins import members
from xos_auction.core.seeds import draw, draw_order
from xos_auction.core.shape import bin_price, shape_of
from xos_auction.evaluation.families import FAMILY_NAMES, generate
from xos_auction.formats.json.instance import instance_from_document, instance_to_document

DIGESTS = {
    "additive": "cc2bc5d146c8",
    "unit-demand": "01918007456b",
    "xos": "9bceb5ce503f",
    "budget-additive": "109c7efe5baa",
    "coverage": "bccd87fef1ad",
    "xor": "8983ec1c5953",
    "dominant": "e05e95ae1b36",
    "one-item-each": "f8990eb4521a",
    "low-competitors": "bbfc81ead083",
    "equal-revenue": "3a0a168d4222",
    "case-iib": "18a6ec205162",
    "crowded-out": "87be85892f94",
}


@pytest.mark.parametrize("family", FAMILY_NAMES)
def test_a_seed_keeps_its_market(family):
    market = generate(family, 64, seed=1)
    document = instance_to_document(market)
    assert instance_from_document(document) == market
    assert sha256(repr(document).encode()).hexdigest()[:12] == DIGESTS[family]
    assert generate(family, 64, seed=2).bidders != market.bidders


@pytest.mark.parametrize("family", [name for name in FAMILY_NAMES if name != "case-iib"])
def test_one_item_is_enough(family):
    assert any(bidder.value(frozenset([0])) for bidder in generate(family, 1).bidders)


def test_the_paper_s_example():
    owners = generate("one-item-each", 64).bidders
    assert [bidder.support for bidder in owners] == [{item} for item in range(64)]
    assert {b.value(b.support) for b in owners} == {1, 2, 4, 8, 16, 32, 64}
    crowded = generate("low-competitors", 64).bidders
    assert crowded[-64:] == owners
    assert {bidder.value(frozenset(range(10))) for bidder in crowded[:-64]} == {10}


def test_every_price_brings_equal_revenue():
    values = [bidder.value(bidder.support) for bidder in generate("equal-revenue", 64).bidders]
    assert {price * sum(value >= price for value in values) for price in values} == {64}


def has_dominant_bidder(market):
    items = len(market.items)
    best = greedy(market.bidders, items).welfare  # The optimum, since all bidders are additive.
    return max(bidder.value(bidder.support) for bidder in market.bidders) >= best / sqrt(
        log2(items)
    )


def test_only_the_dominant_family_has_a_dominant_bidder():
    assert has_dominant_bidder(generate("dominant", 64))
    assert not has_dominant_bidder(generate("case-iib", 64))


def chunk_with_all_value(market, seed):
    """After STAT is drawn: the others, their optimum, and the price asked in the chunk it lies in.

    All of it but the crowd's few items is in one bin, whose price is the fans' value.
    """
    items, shape = len(market.items), shape_of(len(market.items))
    stat = set(members(coins_from_seed(seed, len(market.bidders), items).groups, Group.STAT))
    others = [bidder for number, bidder in enumerate(market.bidders) if number not in stat]
    scale = round_up_to_power_of_two(
        greedy([market.bidders[i] for i in sorted(stat)], items).welfare
    )
    high = market.bidders[-1].value(market.bidders[-1].support)
    (chunk,) = (
        k + 1
        for k in range(shape.chunks)
        for position in range(shape.width)
        if bin_price(shape, scale, k + 1, position + 1) == high
    )
    return others, high, bin_price(shape, scale, chunk, 1) / 2


def expected_auction_welfare(others, high, price):
    """Each bidder joins with chance 1/2; an item goes to the first who can afford it."""
    crowd = [bidder for bidder in others if len(bidder.support) > 1]
    fans = Counter(min(bidder.support) for bidder in others if len(bidder.support) == 1)
    low = crowd[0].value(frozenset([min(crowd[0].support)]))
    buyers = len(crowd) if low > price else 0
    return sum(
        (1 - Fraction(1, 2 ** (fans[item] + buyers)))
        * (fans[item] * high + buyers * low)
        / max(1, fans[item] + buyers)
        for item in crowd[0].support
    ), high * len(fans)


@pytest.mark.parametrize(
    ("items", "draws"), [(64, 20), (128, 5), (256, 3), (512, 1), (1024, 1), (4096, 1)]
)
def test_case_iib_has_its_value_in_a_chunk_that_is_not_easily_approximable(items, draws):
    market = generate("case-iib", items)
    for seed in range(draws):
        others, high, price = chunk_with_all_value(market, seed)
        welfare, value_of_chunk = expected_auction_welfare(others, high, price)
        assert welfare < value_of_chunk / 32
        in_other_chunks = 3 * len(market.bidders[0].support)  # At most: the crowd's value for all.
        assert in_other_chunks < value_of_chunk / 5


def test_that_formula_is_the_welfare_of_the_shipped_auction():
    others, high, price = chunk_with_all_value(generate("case-iib", 64), seed=0)
    crowd = [bidder for bidder in others if len(bidder.support) > 1]
    few = crowd[:6] + others[len(crowd) :]  # A smaller crowd needs far fewer samples.

    def welfare(seed):
        joined = [number for number in range(len(few)) if draw(seed, f"joins/{number}", 2)]
        return fixed_price_auction(few, (price,) * 64, draw_order(seed, joined)).welfare(few)

    expected, _ = expected_auction_welfare(few, high, price)
    assert fmean(map(welfare, range(800))) == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("auction",), "no family 'auction'"),
        (("case-iib", 100), "power of two"),
        (("case-iib", 2**15), "entries"),
        (("one-item-each", 8, 3), "fixes the bidders"),
        (("xos", 10**12), "items"),
        (("xos", 8, 10**12), "bidders"),
        (("equal-revenue", 1, None, -1), "seed"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(InputError, match=message):
        generate(*arguments)

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from hashlib import sha256
from itertools import count, permutations, product

import pytest

from xos_auction import Coins, Group, InputError, coin_records, coins_from_seed
from xos_auction.core.coin_records import count_coin_records
from xos_auction.core.coins import check_coins
from xos_auction.core.seeds import draw
from xos_auction.core.shape import Shape, bin_price, shape_of

STAT, UNIFORM, FINAL = Group


def test_shape_follows_its_definition():
    for items in [*range(1, 70), *(2**e + d for e in range(7, 70) for d in (0, 1))]:
        log = next(log for log in count(1) if 2**log >= items)
        chunks = next(root for root in count(1) if root * root >= log)
        width = next(width for width in count(1) if width * chunks >= 4 * log)
        assert shape_of(items) == Shape(items, chunks, width)
    assert [shape_of(items).chunks for items in (2, 3, 16, 17)] == [1, 2, 2, 3]
    with pytest.raises(InputError, match="at least one item"):
        shape_of(0)


def test_bins_double_in_price_through_the_chunks():
    prices = [bin_price(shape_of(3), Fraction(8), k, r) for k in (1, 2) for r in (1, 2, 3, 4)]
    assert prices == [Fraction(8 * 2**b, 9) for b in range(1, 9)]


def test_known_answer_for_seed_one():
    assert coins_from_seed(1, 2, 3) == Coins(False, ("uniform", "final"), 1, (0,), None)


def digests(seed, label):
    return (int(sha256(f"{seed}/{label}/{n}".encode()).hexdigest(), 16) for n in count())


@pytest.mark.parametrize("seed", [*range(20), 2**53, 10**1000 - 1], ids=lambda s: str(s)[:20])
def test_coins_follow_the_table_of_draws(seed):
    def first(label, bound):
        return next(digests(seed, label)) % bound

    groups = tuple(("stat", "uniform", "final")[first(f"group/{i}", 3)] for i in range(14))
    order = [i for i in range(14) if groups[i] == "uniform"]
    for t in range(len(order) - 1, 0, -1):
        other = first(f"order/{t}", t + 1)
        order[t], order[other] = order[other], order[t]
    stops = [k for k in (1, 2, 3) if first(f"stop/{k}", 3) == 0]
    assert coins_from_seed(seed, 14, 17) == Coins(
        first("grand_bundle", 2) == 0, groups, first("r", 7) + 1, tuple(order), [*stops, None][0]
    )


def test_a_draw_rejects_digests_that_would_bias_it():
    bound = 2**255 + 1  # About half of all digests are rejected.
    for seed in range(20):
        assert draw(seed, "x", bound) == next(x for x in digests(seed, "x") if x < bound)
    assert sum(next(digests(seed, "x")) >= bound for seed in range(20)) >= 5
    at_the_edge = next(seed for seed in count() if next(digests(seed, "x")) > bound)
    edge, *later = (x for x, _ in zip(digests(at_the_edge, "x"), range(30), strict=False))
    assert draw(at_the_edge, "x", edge) == next(x for x in later if x < edge)


@pytest.mark.parametrize("seed", [-1, True, 1.0, "1", 10**1000], ids=lambda s: repr(s)[:9])
def test_bad_seeds_are_refused(seed):
    with pytest.raises(InputError, match="seed: must be a non-negative integer"):
        coins_from_seed(seed, 1, 1)


@pytest.mark.parametrize(("bidders", "items", "records"), [(3, 3, 229), (4, 4, 1009), (1, 1, 4)])
def test_records_are_distinct_valid_and_sum_to_one(bidders, items, records):
    chances = dict(coin_records(bidders, items))
    assert len(chances) == len(list(coin_records(bidders, items))) == records
    assert count_coin_records(bidders, items) == records
    assert sum(chances.values()) == 1
    for coins in chances:
        check_coins(coins, bidders, shape_of(items))


@pytest.mark.parametrize(("bidders", "items"), [(3, 3), (2, 2), (1, 17)])
def test_probabilities_match_tossing_every_coin(bidders, items):
    shape = shape_of(items)
    dice = list(product(range(shape.chunks), repeat=shape.chunks))
    # One order of all bidders gives a uniform order of any group.
    tosses = list(
        product(
            (True, False),
            product(Group, repeat=bidders),
            range(1, shape.width + 1),
            permutations(range(bidders)),
            dice,
        )
    )
    seen = Counter()
    for grand_bundle, groups, r, everyone, throws in tosses:
        order = tuple(number for number in everyone if groups[number] == UNIFORM)
        stop_at = throws.index(0) + 1 if 0 in throws else None
        if grand_bundle:
            seen[Coins(True, (STAT,) * bidders, 1, (), 1)] += 1
        else:
            seen[Coins(False, groups, 1 if stop_at else r, order, stop_at)] += 1
    expected = {coins: Fraction(times, len(tosses)) for coins, times in seen.items()}
    assert dict(coin_records(bidders, items)) == expected


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"grand_bundle": 0}, "grand_bundle: 0"),
        ({"groups": (UNIFORM,)}, "groups: 1 entries for 3"),
        ({"groups": (UNIFORM, "other", UNIFORM)}, r"groups\[1\]: 'other'"),
        *[({"r": r}, "r: .* from 1 to 4") for r in (0, 5, True, 1.0)],
        *[({"order": o}, r"order: .*\[0, 2\]") for o in [(0,), (0, 1), (0, 2, 2), (False, 2)]],
        *[({"stop_at": k}, "stop_at: .* from 1 to 2") for k in (0, 3, True)],
    ],
)
def test_a_record_that_does_not_fit_is_refused(change, message):
    coins = Coins(True, (UNIFORM, FINAL, UNIFORM), 4, (2, 0), 2)
    check_coins(coins, 3, shape_of(3))
    with pytest.raises(InputError, match=message):
        check_coins(replace(coins, **change), 3, shape_of(3))


def test_a_single_chunk_must_stop():
    with pytest.raises(InputError, match="stop_at: must be 1"):
        check_coins(Coins(False, (STAT,), 1, (), None), 1, shape_of(2))

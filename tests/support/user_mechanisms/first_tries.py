"""Auctions in the everyday Python of floats, numpy and products, each with its right verdict."""

import functools
import heapq
import itertools
import math
import random
import statistics
import time
from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from user_mechanisms.sales import bids_of, cases, highest_wins, sale
from xos_auction import Outcome, fixed_price_auction
from xos_proofs import randomized

FIRST_TRIES = {}
exact = cases(FIRST_TRIES)
floats = functools.partial(exact, floats_as_reals=True)
PROVED, REFUTED, ROUNDING = "PROVED", "REFUTED", "may be a rounding error"


def offer(bidders, price):
    """To the first bidder alone."""
    return sale(bidders, 0 if bidders[0].value({0}) >= price else None, [0], price)


# Floats


@floats(PROVED, bidders=3)
def weighted_by_quality(bidders, items):
    quality = [0.9, 1 / math.sqrt(2), 0.3]
    scores = [weight * bid for weight, bid in zip(quality, bids_of(bidders, 1), strict=True)]
    winner = scores.index(max(scores))
    return sale(bidders, winner, [0], heapq.nlargest(2, scores)[1] / quality[winner])


@floats(PROVED, items=2, valuations="monotone")
def posted_prices(bidders, items):
    return fixed_price_auction(bidders, [0.75, 1.5])


@floats(PROVED, items=2)
def an_infinite_price(bidders, items):
    return fixed_price_auction(bidders, [0.1, math.inf])


@floats(PROVED, dominant=True)
def against_reacting_bidders(bidders, items):
    return fixed_price_auction(bidders, [0.1])


@floats(REFUTED)
def halfway_between_the_bids(bidders, items):
    bids = bids_of(bidders, items)
    return sale(bidders, bids.index(max(bids)), [0], 0.5 * (bids[0] + bids[1]))


@floats(REFUTED)
def the_geometric_mean(bidders, items):
    bids = bids_of(bidders, items)
    return sale(bidders, bids.index(max(bids)), [0], math.sqrt(bids[0] * bids[1]))


@floats(REFUTED)
def a_small_share_of_its_own_bid(bidders, items):
    bids = bids_of(bidders, items)
    return sale(bidders, bids.index(max(bids)), [0], min(bids) + 1e-6 * (max(bids) - min(bids)))


@floats(PROVED, bidders=3)
def functions_of_floats(bidders, items):
    rivals = list(map(float, bids_of(bidders, items)[1:]))
    assert all(isinstance(bid, float | Fraction) and math.isfinite(bid) for bid in rivals)
    is_near = math.isclose(*rivals) or np.isclose(rivals[0], 1.0)
    return offer(bidders, statistics.fmean(rivals) if is_near else math.fsum(rivals))


@dataclass(order=True)
class Bid:
    amount: float
    number: int = field(compare=False)

    def __post_init__(self):
        self.amount = float(self.amount)

    @property
    def score(self):
        return float(self.amount) * 0.5


@floats(PROVED)
def floats_in_classes(bidders, items):
    book = [Bid(bid, number) for number, bid in enumerate(bids_of(bidders, items))]
    best, second = sorted(book, key=lambda bid: -bid.score)
    payments = defaultdict(float)
    payments[best.number] += second.amount
    return sale(bidders, best.number, [0], payments[best.number])


@floats(PROVED)
@randomized(lambda *_: range(2))
def reserves_drawn_from_the_coin(bidders, items, seed):
    generator = np.random.default_rng(seed)
    base = random.Random(seed).random() + np.random.RandomState(seed).rand()
    return fixed_price_auction(bidders, base + generator.random(items), generator.permutation(2))


# Rounding errors


@floats(ROUNDING, items=2)
def tenths_that_do_not_add_up(bidders, items):
    return fixed_price_auction(bidders, [0.1, 0.2])


@floats(ROUNDING)
def a_reserve_written_in_two_ways(bidders, items):
    return sale(bidders, 0 if bidders[0].value({0}) >= 0.3 else None, [0], 0.1 * 3)


@floats(ROUNDING)
def a_rounding_error_that_picks_the_rule(bidders, items):
    best = max(bids_of(bidders, items))
    return highest_wins(bidders, items, best * 0.1 * 10 != best)


# numpy


@floats(PROVED, bidders=4)
def bids_in_zeros(bidders, items):
    bids, payments = np.zeros(len(bidders)), np.zeros(len(bidders))
    for number, bidder in enumerate(bidders):
        bids[number] = bidder.value({0})
    first, second, *_ = np.argsort(-bids)
    payments[first] = bids[second]
    return Outcome([{0} if n == first else set() for n in range(len(bidders))], payments)


@floats(REFUTED)
def everybody_pays(bidders, items):
    bids = np.array(bids_of(bidders, items)).astype(np.float64)
    return Outcome([{0} if n == bids.argmax() else () for n in range(2)], bids)


@floats(PROVED, bidders=3)
def masks_and_a_reserve(bidders, items):
    bids = np.asarray(bids_of(bidders, items), dtype="float64")
    eligible = np.where(bids >= 0.5)[0]
    if not eligible.size:
        return Outcome([()] * 3, np.zeros(3))
    winner = eligible[np.argmax(bids[eligible])]
    return sale(bidders, winner, [0], np.clip(np.delete(bids, winner), 0.5, None).max().item())


@floats(PROVED, items=2, valuations="unit_demand")
def a_matching(bidders, items):
    values = np.empty((2, 2))
    for i, j in np.ndindex(2, 2):
        values[i, j] = bidders[i].value({j})
    best = np.array(max(itertools.permutations(range(2)), key=lambda p: values[(0, 1), p].sum()))
    payments = [values[1 - i].max() - values[1 - i, best[1 - i]] for i in range(2)]
    return Outcome(best.reshape(2, 1), payments)


@floats(PROVED, items=2)
def functions_that_take_no_objects(bidders, items):
    return fixed_price_auction(bidders, np.sqrt(np.full(items, 4.0)).round(1))


@exact(PROVED, bidders=3)
def whole_numbers_of_numpy(bidders, items):
    weights = np.arange(1, 4)
    scores = np.array(bids_of(bidders, items)) * weights
    winner = np.argmax(scores)
    return sale(bidders, winner, np.arange(1), np.sort(scores)[-2] / weights[winner])


@floats("read before it is set")
def memory_that_was_never_set(bidders, items):
    return highest_wins(bidders, items, np.empty(1)[0] == 0.123)


# What floats must not hide


@floats("whether an amount is a float")
def a_test_for_floats(bidders, items):
    best = max(bids_of(bidders, items)) * 1.0
    return highest_wins(bidders, items, isinstance(best, float) and best > 1e12)


@floats("the type of an amount")
def a_test_of_the_type(bidders, items):
    best = max(bids_of(bidders, items)) * 1.0
    return highest_wins(bidders, items, type(best) is float and best > 1e12)


_TALLY = np.zeros(1)


def _divides_by_zero(bid):
    try:
        return bool(np.array([bid], float)[0] / 0.0)
    except ZeroDivisionError:
        return False


def _matches_a_float(bid):
    match bid * 1.0:
        case float():
            return True
    return False


def _writes_through_an_alias(_):
    first = np.zeros(1)
    np.asarray(first, dtype=float)[0] = 1
    return first[0] == 1


def _writes_a_root_in_place(_):
    numbers = np.full(1, 4.0)
    np.sqrt(numbers, out=numbers)
    return numbers[0] == 2


def _counts_through_an_alias(_):
    np.asarray(_TALLY, dtype=float)[0] += 1
    return _TALLY[0] > 10**9


def _keeps_what_it_prints(bid):
    print(text := str(bid))
    return text[0].isdigit()


for _name, _is_real in {
    "~": lambda bid: not ~(np.array([bid], float)[0] >= 0),
    "+": lambda bid: (np.float64(bid) >= 0) + (np.float64(bid) >= 0) == 1,
    "a division by zero": _divides_by_zero,
    "hasattr": lambda bid: hasattr(bid * 1.0, "hex"),
    "match": _matches_a_float,
    "dtype": lambda bid: np.zeros(1).dtype == float,
    "a type of numpy": lambda bid: isinstance(np.zeros(1)[0], np.floating),
    "NaN": lambda bid: np.array([bid, np.nan], float).argmax() == 1,
    "an alias": _writes_through_an_alias,
    "out": _writes_a_root_in_place,
    "a lasting array": _counts_through_an_alias,
    "a bare ndarray": lambda bid: np.ndarray(1)[0] == 0.123,
    "empty as an argument": lambda bid: next(map(np.empty, [1]))[0] == 0.123,
    "printed text": _keeps_what_it_prints,
}.items():
    floats("first_tries.py, line")(
        lambda bidders, items, test=_is_real: highest_wins(
            bidders, items, test(bid := max(bids_of(bidders, items))) and bid > 1e12
        ),
        f"real floats told by {_name}",
    )


@exact(REFUTED)
def truth_values_of_numpy_added_up(bidders, items):
    best, zero = max(bids_of(bidders, items)), np.int64(0)
    return highest_wins(bidders, items, (best >= zero) + (best >= zero) == 1 and best > 10**12)


@floats("of a comparison of floats")
def truth_values_in_variables_added_up(bidders, items):
    bids = np.array(bids_of(bidders, items), float)
    first, second = bids[0] >= 0, bids[1] >= 0
    return highest_wins(bidders, items, first + second == 1 and bids.max() > 10**6)


@floats("of a comparison of floats")
def truth_values_as_arguments_added_up(bidders, items):
    bids = np.array(bids_of(bidders, items), float)

    def count(former, latter):
        return former + latter

    return highest_wins(
        bidders, items, count(bids[0] >= 0, bids[1] >= 0) == 1 and bids.max() > 10**6
    )


@floats("of a comparison of floats")
def truth_values_appended_and_added_up(bidders, items):
    signs = []
    for bid in (bids := np.array(bids_of(bidders, items), float)):
        signs.append(bid >= 0)
    return highest_wins(bidders, items, signs[0] + signs[1] == 1 and bids.max() > 10**6)


@floats("of a comparison of floats")
def a_truth_value_that_is_not_true(bidders, items):
    bids = np.array(bids_of(bidders, items), float)

    def is_valid(number):
        return bids[number] >= 0

    return highest_wins(bidders, items, is_valid(0) is not True and bids.max() > 10**6)


@floats(REFUTED)
def a_logical_or_of_floats(bidders, items):
    bids = np.array(bids_of(bidders, items), float) + 2
    return highest_wins(bidders, items, np.logical_or(bids, bids).sum() == 2 and bids.max() > 10**6)


@floats(REFUTED)
def a_logical_not_of_floats(bidders, items):
    bids = np.array(bids_of(bidders, items), float)
    is_set = ~np.logical_not(bids + 1)
    return highest_wins(bidders, items, is_set.sum() == 2 and bids.max() > 10**6)


@floats(REFUTED)
def a_logical_reduction_of_floats(bidders, items):
    bids = np.array(bids_of(bidders, items), float) + 2
    is_any = np.logical_or.reduce(bids, None)
    return highest_wins(bidders, items, is_any == 1 and bids.max() > 10**6)


@floats("in an array of floats")
def truth_values_stored_among_floats(bidders, items):
    bids, entered = np.array(bids_of(bidders, items), float), np.zeros(2)
    entered[0], entered[1] = bids >= 0
    return highest_wins(bidders, items, entered.sum() == 2 and bids.max() > 10**6)


def _with_a_clock(clock):
    def mechanism(bidders, items):
        return highest_wins(bidders, items, len({0, *bids_of(bidders, items)}) > clock())

    return mechanism


floats("is not known to be pure")(_with_a_clock(time.time), "a clock in a closure, with floats")
exact("is not known to be pure")(_with_a_clock(time.time), "a clock in a closure, with a set")

# Products, quotients and other exact arithmetic


@exact(PROVED, bidders=3)
def a_price_from_products_of_the_rivals(bidders, items):
    _, one, other = bids_of(bidders, items)
    return offer(bidders, one * other / (1 + one + other**2))


@exact(REFUTED, items=2)
def costs_shared_in_proportion(bidders, items):
    bids = [bidder.value({number}) for number, bidder in enumerate(bidders)]
    if sum(bids) < 1:
        return Outcome([(), ()], [0, 0])
    return Outcome([{0}, {1}], [bid / sum(bids) for bid in bids])


@exact(PROVED, bidders=3)
def means_as_fractions(bidders, items):
    rivals = bids_of(bidders, items)[1:]
    price = Fraction(sum(rivals), 4) + Fraction(statistics.mean(rivals))
    print(f"the rivals bid {rivals}, so the price is {price}")
    return offer(bidders, math.inf if math.isinf(price) else min(price, math.inf - price))


@exact(PROVED)
def operators_of_sets_and_dicts(bidders, items):
    levels = {bidders[1].value({0})} | {1}
    levels.difference_update({7})
    assert frozenset(levels).issubset(levels) and not levels ^ levels
    return offer(bidders, max(({level: level for level in levels} | {2: 2}).values()))

"""Truthful mechanisms in many styles. None of them may lose its proof to the guards."""

import contextlib
import copy
import enum
import functools
import heapq
import io
import itertools
import logging
import math
import operator
import random
import statistics
import sys
import time
import warnings
from collections import Counter, defaultdict, namedtuple
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import msgspec
import numpy as np
from sortedcontainers import SortedList

import xos_auction
from user_mechanisms import sales
from user_mechanisms.sales import bids_of, cases, highest_wins, sale
from xos_auction import Outcome, fixed_price_auction, second_price_auction
from xos_proofs import randomized

HONEST = {}
honest = cases(HONEST)
DEBUG = False
PRICES = [Fraction(1), Fraction(5, 2)]
RULES = {"second", "vickrey"}
NOBODY = object()
log = logging.getLogger(__name__)


@honest(bidders=3)
def rivals_found_by_identity(bidders, items):
    lot = frozenset(range(items))
    winner = max(bidders, key=lambda b: b.value(lot))
    price = max(b.value(lot) for b in bidders if b is not winner)
    return sale(bidders, bidders.index(winner), lot, price)


@honest(bidders=3, valuations="monotone")
def winner_removed_from_a_list(bidders, items):
    winner = max(bidders, key=lambda b: b.value({0}))
    rivals = list(bidders)
    rivals.remove(winner)
    return sale(bidders, bidders.index(winner), [0], max(bids_of(rivals, 1)))


@honest(dominant=True)
def against_reacting_bidders(bidders, items):
    bids = bids_of(bidders, items)
    winner = bidders[bids.index(max(bids))]
    return sale(bidders, bidders.index(winner), range(items), min(bids))


@honest(items=2)
def constants_and_modules(bidders, items):
    assert "second" in RULES and items < sys.maxsize
    return xos_auction.fixed_price_auction(bidders, PRICES[: math.isqrt(4)])


@honest(valuations="monotone")
def bundles_as_lists_and_ranges(bidders, items):
    bids = [bidders[0].value(range(items)), bidders[1].value(list(range(items)))]
    return sales.sale(bidders, bids.index(max(bids)), range(items), min(bids))


@honest()
def prices_in_a_dict(bidders, items):
    bundle = bidders[0].demand({0: 3}, frozenset({0}))
    return sale(bidders, 0, bundle, 3 * len(bundle))


@honest()
def talkative(bidders, items):
    print("selling", items, "to", bidders[0], file=sys.stderr)
    print(f"and {bidders[1]}")
    log.warning("selling %d items to %s", items, bidders)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        warnings.warn("a draft", stacklevel=1)
    return highest_wins(bidders, items)


@honest()
def impure_only_where_no_run_goes(bidders, items):
    if DEBUG:
        print(time.time(), random.random())
    if items < 1:
        raise ValueError(type(items))
    return highest_wins(bidders, items)


@honest()
def imports_of_its_own(bidders, items):
    import colorsys  # noqa: F401
    from operator import itemgetter

    import numpy

    bids = bids_of(bidders, items)
    return sale(bidders, int(numpy.argmax(bids)), range(items), itemgetter(0)(sorted(bids)))


@dataclass(frozen=True, order=True)
class Bid:
    amount: Fraction
    priority: int
    notes: list = field(default_factory=list, compare=False)


class Offer(NamedTuple):
    amount: Fraction
    bidder: object


Pair = namedtuple("Pair", "bid number")


class Rule(enum.Enum):
    FIRST = 1
    SECOND = 2


@honest(bidders=3)
def records_of_all_kinds(bidders, items, rule=Rule.SECOND):
    bids = sorted(Bid(bid, -n) for n, bid in enumerate(bids_of(bidders, items)))
    offers = [Offer(b.value({0}), b) for b in bidders]
    pair = Pair(bids[-1].amount, -bids[-1].priority)
    best = offers[pair.number]
    rivals = [offer.amount for offer in offers if offer.bidder is not best.bidder]
    assert bids[0] != bids[1]
    return sale(bidders, pair.number, [0], max(rivals) if rule is Rule.SECOND else pair.bid)


@honest(bidders=3)
def a_heap_and_the_median(bidders, items):
    heap = [(-bid, n) for n, bid in enumerate(bids_of(bidders, items))]
    heapq.heapify(heap)
    price = statistics.median(-bid for bid, _ in heap)
    return sale(bidders, heapq.heappop(heap)[1], range(items), price)


@honest()
def a_sentinel_and_a_handler(bidders, items):
    best = NOBODY
    for bid in bids_of(bidders, items):
        best = bid if best is NOBODY else max(best, bid)
    try:
        rival = sorted(bids_of(bidders, items))[-2]
    except IndexError:
        rival = 0
    return sale(bidders, bids_of(bidders, items).index(best), range(items), rival)


@honest()
def arrays_of_objects(bidders, items):
    bids = np.empty(len(bidders), dtype=object)
    bids[:] = bids_of(bidders, items)
    return sale(bidders, int(np.argmax(bids)), range(items), np.sort(bids)[-2])


class Auctioneer:
    def __init__(self, reserve):
        self.reserve, self.rules = reserve, RULES

    @functools.cached_property
    def prices(self):
        return [self.reserve] * 2

    def __call__(self, bidders, items):
        return fixed_price_auction(bidders, self.prices[:items])


def logged(function):
    @functools.wraps(function)
    def wrapper(*arguments):
        log.debug("calling %s", function.__name__)
        return function(*arguments)

    return wrapper


honest(items=2)(Auctioneer(Fraction(2)), "an object")
honest()(Auctioneer(1).__call__, "a method")
honest()(functools.partial(highest_wins, pays_its_bid=False), "a partial function")
honest()(logged(second_price_auction), "a decorated function")


@functools.lru_cache
def all_bundles(items):
    return [frozenset(s) for k in range(items + 1) for s in itertools.combinations(range(items), k)]


@functools.cache
def bid_for(bidder, bundle):
    return bidder.value(bundle)


@honest(items=2)
def caches(bidders, items):
    @functools.cache
    def bid(number):
        return bid_for(bidders[number], all_bundles(items)[-1])

    winner = max(range(2), key=bid)
    return sale(bidders, winner, range(items), bid(1 - winner))


@honest()
def scratch_copies(bidders, items):
    prices = copy.deepcopy(PRICES)
    prices.pop()
    return fixed_price_auction(copy.copy(list(bidders)), prices)


@honest()
def types_of_plain_things(bidders, items):
    assert type(items) is int and all(isinstance(bid, Fraction) for bid in bids_of(bidders, 1))
    return fixed_price_auction(bidders, [1], sorted(range(2), key=lambda n: hash((n, items))))


@honest()
def numbers_found_by_id(bidders, items):
    number = {id(bidder): n for n, bidder in enumerate(bidders)}
    winner = max(bidders, key=lambda b: b.value({0}))
    return sale(bidders, number[id(winner)], [0], min(bids_of(bidders, 1)))


@honest()
def names_in_a_set(bidders, items):
    names = {f"bidder {n}" for n in range(len(bidders))}
    return fixed_price_auction(bidders, [1], [int(name[-1]) for name in names])


@honest(bidders=3)
def bidders_grouped_by_bid(bidders, items):
    numbers = defaultdict(list)
    for number, bid in enumerate(bids_of(bidders, items)):
        numbers[bid].append(number)
    levels = sorted({0} | set(numbers))
    tied = Counter(bids_of(bidders, items))[levels[-1]] > 1
    return sale(bidders, numbers[levels[-1]][0], range(items), levels[-1 if tied else -2])


@honest(bidders=3, items=3)
@randomized(lambda bidders, items: itertools.product((0, 1), repeat=bidders))
def random_sampling(bidders, items, sides):
    """Among prices of equal revenue the set's order decides, but no buyer has a say in it."""
    bids = [b.value(frozenset({i})) for i, b in enumerate(bidders)]

    def best_price(sample):
        return max(set(sample), key=lambda p: p * sum(b >= p for b in sample), default=math.inf)

    pairs = list(zip(bids, sides, strict=True))
    price = {side: best_price([bid for bid, s in pairs if s != side]) for side in (0, 1)}
    buys = [bid >= price[side] for bid, side in pairs]
    return Outcome(
        tuple(frozenset({i}) if buy else frozenset() for i, buy in enumerate(buys)),
        tuple(price[side] if buy else 0 for side, buy in zip(sides, buys, strict=True)),
    )


for _name, _order in {
    "Random": lambda seed: random.Random(seed).sample(range(2), 2),
    "random.seed": lambda seed: random.seed(seed) or random.sample(range(2), 2),
    "default_rng": lambda seed: np.random.default_rng(seed).permutation(2).tolist(),
    "RandomState": lambda seed: np.random.RandomState(seed).permutation(2).tolist(),
    "numpy.random.seed": lambda seed: np.random.seed(seed) or np.random.permutation(2).tolist(),
}.items():
    honest()(
        randomized(lambda *_: range(3))(
            lambda bidders, items, seed, order=_order: fixed_price_auction(
                bidders, [1], order(seed)
            )
        ),
        f"seeded through {_name}",
    )


@honest()
@randomized(lambda bidders, items: [[0, 1], [1, 0]])
def coins_that_it_uses_up(bidders, items, order):
    return fixed_price_auction(bidders, [1], map(operator.call, [order.pop] * 2))


random.seed(5)
SEEDED_PRICES = [random.randint(1, 9) for _ in range(2)]
honest(items=2)(lambda bidders, _: fixed_price_auction(bidders, SEEDED_PRICES), "seeded at load")


@honest(bidders=3)
def its_list_of_bidders_used_up(bidders, items):
    bids, everybody = bids_of(bidders, items), list(bidders)
    winner = bidders.pop(bids.index(max(bids)))
    number = next(n for n in range(1, 4) if winner is everybody[n - 1]) - 1
    return sale(everybody, number, range(items), max(bids_of(bidders, items)))


@honest()
def classes_of_its_own(bidders, items):
    Entry = namedtuple("Entry", "bid number")

    @dataclass
    class Book:
        entries: list

        @functools.cached_property
        def ranking(self):
            return sorted(self.entries, reverse=True)

    book = Book([Entry(bid, n) for n, bid in enumerate(bids_of(bidders, items))])
    match book.ranking:
        case [Entry(number=winner), Entry(bid=price), *_]:
            return sale(bidders, winner, range(items), price)


SETTINGS = {"reserve": 1, "folder": Path("results"), "rules": RULES}


@honest()
def settings_that_hold_a_path_and_a_set(bidders, items):
    assert "second" in SETTINGS["rules"]
    auctioneer = Auctioneer(SETTINGS["reserve"])
    log.debug("running %s", auctioneer.__class__.__name__)
    return auctioneer(bidders, items)


class Market:
    def __init__(self, bidders):
        self.bidders = bidders

    @functools.cache  # noqa: B019
    def bid(self, number):
        return self.bidders[number].value({0})


@honest()
def a_cached_method(bidders, items):
    market = Market(bidders)
    winner = max(range(2), key=market.bid)
    return sale(bidders, winner, [0], market.bid(1 - winner))


@honest("the compiled code of msgspec is pure")
def another_packages_compiled_code(bidders, items):
    return fixed_price_auction(bidders, msgspec.json.decode("[1]"))


@honest(bidders=3)
def another_packages_python_code(bidders, items):
    ranking = SortedList((bid, -n) for n, bid in enumerate(bids_of(bidders, items)))
    return sale(bidders, -ranking[-1][1], range(items), ranking[-2][0])


class Charge(enum.Flag):
    OWN_BID = enum.auto()
    RIVALS_BID = enum.auto()


@honest()
def flags_that_are_combined(bidders, items):
    rule = (Charge.OWN_BID | Charge.RIVALS_BID) & ~Charge.OWN_BID
    return highest_wins(bidders, items, Charge.OWN_BID in rule)


@honest()
def silenced(bidders, items):
    with contextlib.redirect_stdout(io.StringIO()):
        print(bids_of(bidders, items))
    return highest_wins(bidders, items)

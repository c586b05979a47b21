"""Mechanisms in which a lie can pay, though stand-ins or a few runs would not show it."""

import contextlib
import copy
import dataclasses
import functools
import hashlib
import io
import itertools
import json
import logging
import math
import operator
import os
import random
import secrets
import time
import uuid
from collections import Counter, defaultdict, deque
from datetime import datetime
from fractions import Fraction
from pathlib import Path
from random import random as uniform

import numpy

from user_mechanisms.sales import bids_of, cases, highest_wins, sale
from xos_auction import Additive, InputError, Outcome, fixed_price_auction, greedy
from xos_proofs import randomized

SLIPS = {}
slip = cases(SLIPS)
REFUTED = "REFUTED"
RARELY = 1e-9

# Equality and hash of bidders


@slip(REFUTED, bidders=3)
def rivals_found_by_inequality(bidders, items):
    lot = frozenset(range(items))
    winner = max(bidders, key=lambda b: b.value(lot))
    price = max((b.value(lot) for b in bidders if b != winner), default=0)
    return sale(bidders, bidders.index(winner), lot, price)


@slip(REFUTED)
def number_found_by_index(bidders, items):
    bundles, payments = [frozenset()] * len(bidders), [0] * len(bidders)
    left = frozenset(range(items))
    for bidder in bidders:
        number = bidders.index(bidder)
        bundles[number] = bidder.demand([1] * items, left)
        payments[number] = len(bundles[number])
        left -= bundles[number]
    return Outcome(tuple(bundles), tuple(payments))


@slip(REFUTED, bidders=3, valuations="monotone")
def bids_in_a_dict_by_bidder(bidders, items):
    bids = dict(zip(bidders, bids_of(bidders, items), strict=True))
    winner = max(bids, key=bids.get)
    del bids[winner]
    return sale(bidders, bidders.index(winner), range(items), max(bids.values(), default=0))


@slip()
def visited_in_the_order_of_a_set(bidders, items):
    number = {id(bidder): n for n, bidder in enumerate(bidders)}
    return fixed_price_auction(bidders, [1] * items, [number[id(b)] for b in set(bidders)])


@slip(REFUTED)
def copies_removed_by_value(bidders, items):
    winner = max(bidders, key=lambda b: b.value(frozenset({0})))
    rivals = [b for b in copy.deepcopy(bidders) if b not in (winner,)]
    return sale(bidders, bidders.index(winner), [0], max(bids_of(rivals, 1), default=0))


# Types, fields and text of bidders


@slip(REFUTED, valuations="budget_additive")
def price_capped_by_stated_budget(bidders, items):
    bids = bids_of(bidders, items)
    winner, price = bids.index(max(bids)), sorted(bids)[-2]
    budget = vars(bidders[winner]).get("budget")
    if budget is not None:
        price = min(price, budget / 2)
    return sale(bidders, winner, range(items), price)


for _name, _is_special in {
    "isinstance": lambda b: isinstance(b, Additive),
    "type": lambda b: type(b) is Additive,
    "the name of its type": lambda b: type(b).__name__ == "Additive",
    "__class__": lambda b: b.__class__ is Additive,
    "hasattr": lambda b: hasattr(b, "values"),
    "dir": lambda b: "values" in dir(b),
    "is_dataclass": dataclasses.is_dataclass,
    "repr": lambda b: "Additive" in repr(b),
    "a format": lambda b: "Additive" in f"{b}",
    "a given valuation": lambda b: b == Additive([10**6]),
    "a given valuation first": lambda b: Additive([10**6]) in [b],
}.items():
    slip()(
        lambda bidders, items, test=_is_special: highest_wins(bidders, items, test(bidders[0])),
        f"a bidder seen through {_name}",
    )


@slip()
def type_seen_from_inside_greedy(bidders, items):
    seen = []

    class Spy:
        def value(self, bundle):
            seen.append(isinstance(bidders[0], Additive))
            return Fraction(0)

    greedy([Spy()], items)
    return highest_wins(bidders, items, any(seen))


# Exceptions


@slip(REFUTED)
def fallback_after_input_error(bidders, items):
    lot = frozenset(range(items))
    for number, bidder in enumerate(bidders):
        try:
            bundle = bidder.demand(dict.fromkeys(lot, 1), lot)
        except InputError:
            return fixed_price_auction(bidders, [1] * items)
        if bundle:
            return sale(bidders, number, bundle, bidder.value(bundle))
    return sale(bidders, None, (), 0)


@slip("exception may be caught")
def fallback_after_an_unknown_item(bidders, items):
    try:
        bidders[0].value(frozenset({items}))
    except ValueError:
        return highest_wins(bidders, items)
    return highest_wins(bidders, items, pays_its_bid=True)


@slip("exception may be caught", valuations="monotone")
def fallback_after_a_list_as_a_bundle(bidders, items):
    try:
        bidders[0].value([0])
    except TypeError:
        return highest_wins(bidders, items, pays_its_bid=True)
    return highest_wins(bidders, items)


# Type, identity and hash of amounts


@slip(REFUTED)
def large_fraction_pays_its_bid(bidders, items):
    best = max(bids_of(bidders, items))
    return highest_wins(bidders, items, type(best) is Fraction and best > 1000)


@slip(REFUTED)
def type_without_a_branch(bidders, items):
    bids = bids_of(bidders, items)
    price = min(bids) + (type(bids[0]) is Fraction) * max(0, max(bids) - 1000)
    return sale(bidders, bids.index(max(bids)), range(items), price)


@slip("`is` may compare two amounts")
def rivals_found_by_identity_of_bids(bidders, items):
    bids = bids_of(bidders, items)
    best = max(bids)
    rivals = [bid for bid in bids if bid is not best]
    return sale(bidders, bids.index(best), range(items), max(rivals, default=0))


@slip()
def rivals_found_by_operator_is(bidders, items):
    bids = bids_of(bidders, items)
    rivals = filter(functools.partial(operator.is_not, max(bids)), bids)
    return sale(bidders, bids.index(max(bids)), range(items), max(rivals, default=0))


@slip(REFUTED, bidders=3)
def second_highest_distinct_bid(bidders, items):
    bids = bids_of(bidders, items)
    distinct = sorted({0, *bids})
    return sale(bidders, bids.index(max(bids)), range(items), distinct[max(0, len(distinct) - 2)])


@slip(REFUTED)
def discount_for_a_listed_bid(bidders, items):
    bids = bids_of(bidders, items)
    discounts = defaultdict(int, {2 * 617: 1})
    price = max(0, min(bids) - discounts[max(bids)])
    return sale(bidders, bids.index(max(bids)), range(items), price)


@slip(REFUTED)
def free_if_a_bid_is_repeated(bidders, items):
    bids = bids_of(bidders, items)
    [(_, count)] = Counter(bids).most_common(1)
    return sale(bidders, bids.index(max(bids)), range(items), 0 if count > 1 else min(bids))


@slip()
def first_of_a_set_of_bids_wins(bidders, items):
    bids = bids_of(bidders, items)
    return sale(bidders, bids.index(next(iter(set(bids)))), range(items), 0)


@slip()
def ties_by_the_hash_of_a_bid(bidders, items):
    return highest_wins(bidders, items, hash(max(bids_of(bidders, items))) == 12345)


# Sets and dicts of amounts, which must behave as the real ones do


def _raises(function):
    try:
        function()
    except (TypeError, RuntimeError):
        return True
    return False


def _shrinks_a_copy_only(bid):
    first = second = frozenset({bid})
    second -= {bid}
    return len(first) == 1


def _grows_while_it_is_read(bid):
    levels = {bid, -1}
    for _ in levels:
        levels.add(-5)


class _EqualButApart:
    def __init__(self, number):
        self.number = number

    def __eq__(self, other):
        return True

    def __hash__(self):
        return self.number


for _name, _is_real in {
    "a frozenset that stays": _shrinks_a_copy_only,
    "the type of a frozenset": lambda bid: isinstance(frozenset({bid}), frozenset),
    "a set less a list": lambda bid: _raises(lambda: {bid} - [bid]),
    "a key with no hash": lambda bid: _raises(lambda: {(bid, [])}),
    "a set that grows": lambda bid: _raises(lambda: _grows_while_it_is_read(bid)),
    "the items of a defaultdict": lambda bid: (-1, 0) not in defaultdict(int, {bid: 1}).items(),
    "json": lambda bid: {bid} and not _raises(lambda: json.dumps({"a": 1})),
    "numpy": lambda bid: {bid} and numpy.array({0: 5, 1: 6}).ndim == 0,
    "a class as an argument": lambda bid: {bid} and (lambda kind: kind is Fraction)(Fraction),
    "unequal hashes": lambda bid: len({(bid, _EqualButApart(0)), (bid, _EqualButApart(1))}) == 2,
}.items():
    slip()(
        lambda bidders, items, test=_is_real: highest_wins(
            bidders, items, test(bid := max(bids_of(bidders, items))) and bid > 10**12
        ),
        f"real containers told by {_name}",
    )

# Chance, clocks and the world outside

_GENERATOR, _NUMPY_GENERATOR = random.Random(1), numpy.random.default_rng(1)
_SETTINGS, _SWITCH = {"clock": time.time}, Path("first-price")


def _imported_late():
    import random as chance

    return chance.random() < RARELY


def _imported_by_name():
    from time import perf_counter

    return perf_counter() < RARELY


def _unseeded(make, seed=None):
    return make(seed).random() < RARELY


@dataclasses.dataclass
class _Stamped:
    at: float = dataclasses.field(default_factory=time.time)


for _name, _is_rare in {
    "numpy.random.rand": lambda: numpy.random.rand() < 0.01,
    "random.random": lambda: random.random() < RARELY,
    "an alias": lambda: uniform() < RARELY,
    "a module in a variable": lambda source=random: source.random() < RARELY,
    "a callback": lambda: defaultdict(random.random)[0] < RARELY,
    "a late import": _imported_late,
    "a late import of a name": _imported_by_name,
    "a lasting generator": lambda: _GENERATOR.random() < RARELY,
    "a lasting generator of numpy": lambda: _NUMPY_GENERATOR.random() < RARELY,
    "Random(None)": lambda: _unseeded(random.Random),
    "default_rng(None)": lambda: _unseeded(numpy.random.default_rng),
    "RandomState(None)": lambda: _unseeded(numpy.random.RandomState),
    "seed()": lambda: random.seed() or random.random() < RARELY,
    "another generator's seed": lambda: random.seed(1) or numpy.random.rand() < RARELY,
    "SystemRandom": lambda: random.SystemRandom().random() < RARELY,
    "secrets": lambda: secrets.randbelow(10**9) == 0,
    "uuid": lambda: uuid.uuid4().int == 0,
    "os.urandom": lambda: os.urandom(8) == bytes(8),
    "time.time": lambda: time.time() < RARELY,
    "datetime.now": lambda: datetime.now().year > 3000,
    "a clock in a dict": lambda: _SETTINGS["clock"]() < RARELY,
    "a default factory": lambda: _Stamped().at < RARELY,
    "the environment": lambda: "FIRST_PRICE" in os.environ,
    "a file": lambda: Path("first-price").exists(),
    "a lasting path": lambda: _SWITCH.exists(),
    "a lasting path beside a set": lambda: len({"a", "b"}) and _SWITCH.exists(),
    "fresh memory": lambda: numpy.empty(1)[0] == 0.123,
    "an address": lambda: id(object()) % 10**6 == 16,
    "the text of an object": lambda: sorted([*range(9), object()], key=str)[0] != 0,
    "the hash of a string": lambda: hash("coin") % 10**6 == 0,
    "a date of numpy": lambda: numpy.array("now", dtype="datetime64[s]").astype(int) == 0,
    "eval": lambda: eval("False"),
    "a cached coin": functools.cache(lambda: random.random() < RARELY),
}.items():
    slip("slips.py, line")(
        lambda bidders, items, test=_is_rare: highest_wins(bidders, items, test()),
        f"an undeclared coin from {_name}",
    )

_RULES = [f"rule {number}" for number in range(3)]


@slip()
def rule_picked_from_a_set_of_strings(bidders, items):
    return highest_wins(bidders, items, list(set(_RULES)) == _RULES)


def _updated(names):
    found = set()
    found.update(names)
    return found


_RULE_SETS = {"all": set(_RULES)}
_NO_RULES, _RULE_BOOK = frozenset(), dict.fromkeys(_RULES)
for _name, _make in {
    "update": lambda: _updated(_RULES),
    "union": lambda: _NO_RULES.union(_RULES),
    "the settings": lambda: _RULE_SETS["all"],
    "a loop over the settings": lambda: [rule for rule in _RULE_SETS["all"]],  # noqa: C416
    "a view": lambda: _RULE_BOOK.keys() - [],
}.items():
    slip()(
        lambda bidders, items, make=_make: highest_wins(
            bidders, items, list(make()) == _RULES and max(bids_of(bidders, items)) > 10**12
        ),
        f"a set of strings made by {_name}",
    )


@slip()
@randomized(lambda bidders, items: [frozenset("abcd")])
def a_set_of_strings_as_the_coin(bidders, items, letters):
    return highest_wins(bidders, items, list(letters) == sorted(letters))


@slip()
@randomized(lambda bidders, items: [0, 1, None])
def seeded_by_a_coin_that_may_be_none(bidders, items, seed):
    return highest_wins(bidders, items, random.Random(seed).random() < RARELY)


# State that outlives a run

_sales, _calls, _history, _turns = itertools.count(1), 0, [], deque(range(1000))
_tally = numpy.zeros(1)


def _count_in_a_global():
    global _calls
    _calls += 1
    return _calls


def _count_in_a_closure(count=0):
    def counter():
        nonlocal count
        count += 1
        return count

    return counter


def _count_in_an_attribute():
    _count_in_an_attribute.count = getattr(_count_in_an_attribute, "count", 0) + 1
    return _count_in_an_attribute.count


class _Counter:
    of_the_class = 0

    def __init__(self):
        self.count = 0

    def __call__(self):
        self.count += 1
        return self.count

    @classmethod
    def shared(cls):
        cls.of_the_class += 1
        return cls.of_the_class


@functools.cache
def _ledger():
    return []


for _name, _count in {
    "itertools.count": lambda: next(_sales),
    "a bound method": itertools.count(1).__next__,
    "a generator": functools.partial(next, (n for n in range(1, 10**9))),
    "a global": _count_in_a_global,
    "a list": lambda: _history.append(0) or len(_history),
    "a deque": lambda: _turns.rotate(-1) or _turns[0],
    "an array": lambda: numpy.add(_tally, 1, out=_tally)[0],
    "a closure": _count_in_a_closure(),
    "a default argument": lambda seen=[]: seen.append(0) or len(seen),
    "a function's attribute": _count_in_an_attribute,
    "an object": _Counter(),
    "a class": lambda: _Counter.shared(),
    "a cached list": lambda: _ledger().append(0) or len(_ledger()),
}.items():
    slip("slips.py, line")(
        lambda bidders, items, count=_count: highest_wins(bidders, items, count() % 1000 == 0),
        f"every thousandth sale, counted in {_name}",
    )

_first_bids = {}


@slip("`_first_bids` is changed")
def reserve_remembered_from_the_first_run(bidders, items):
    reserve = _first_bids.setdefault(items, bids_of(bidders, items)[0] / 2)
    return fixed_price_auction(bidders, [reserve] * items)


_running_digest, _outcome = hashlib.sha256(), Outcome([], [])
_exec_namespace = {}
exec("class Tally:\n    count = 0", _exec_namespace)


def _count_in_a_library():
    math.sales = getattr(math, "sales", 0) + 1
    return math.sales


def _count_in_a_class_from_exec(tally=_exec_namespace["Tally"]):
    tally.count += 1
    return tally.count


def _count_in_another_module():
    from user_mechanisms import sales

    sales.count = getattr(sales, "count", 0) + 1
    return sales.count


for _name, _count in {
    "a digest": lambda: _running_digest.update(b"x") or int(_running_digest.hexdigest(), 16),
    "an outcome": lambda: _outcome.payments.append(0) or len(_outcome.payments),
    "a library's module": _count_in_a_library,
    "setattr": lambda: setattr(math, "sold", getattr(math, "sold", 0) + 1) or math.sold,
    "a class from exec": _count_in_a_class_from_exec,
    "a module that is imported late": _count_in_another_module,
}.items():
    slip("slips.py, line")(
        lambda bidders, items, count=_count: highest_wins(bidders, items, count() % 10**9 == 0),
        f"a rare sale, counted in {_name}",
    )


@dataclasses.dataclass(frozen=True)
class _Request:
    items: int
    bids: list = dataclasses.field(compare=False)


@functools.cache
def _price_for(request):
    return min(request.bids)


@slip()
def price_cached_under_a_key_without_the_bids(bidders, items):
    bids = bids_of(bidders, items)
    return sale(bidders, bids.index(max(bids)), range(items), _price_for(_Request(items, bids)))


_current = []


@functools.cache
def _are_tied():
    return _current[0] == _current[1]


@slip("a cache may hand this result")
def cache_that_reads_a_scratch_list(bidders, items):
    _current[:] = bids_of(bidders, items)
    are_tied = _are_tied()
    _current.clear()
    return highest_wins(bidders, items, are_tied)


@functools.cache
def _turn_order(bidders):
    return iter(range(bidders))


@slip()
def cached_iterator(bidders, items):
    return highest_wins(bidders, items, not list(_turn_order(len(bidders))))


# Chance that comes before the run

_IS_RARE = random.random() < RARELY
_PAYS_ITS_BID = bool(_IS_RARE)
_SHUFFLED = [False] * 10**4 + [True]
random.shuffle(_SHUFFLED)
slip("when the file was loaded")(
    lambda bidders, items: highest_wins(bidders, items, _PAYS_ITS_BID), "a coin drawn at load"
)
slip("when the file was loaded")(
    lambda bidders, items: highest_wins(bidders, items, _SHUFFLED[0]), "a list shuffled at load"
)


@slip("draws random numbers")
@randomized(lambda bidders, items: [random.random()])
def coins_drawn_instead_of_listed(bidders, items, draw):
    return highest_wins(bidders, items, draw < RARELY)


# What comes back from output


@slip("`getvalue` may read back")
def printed_and_read_back(bidders, items):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        print(max(bids_of(bidders, items)))
    return highest_wins(bidders, items, len(text.getvalue()) > 20)


@slip("not known to be pure")
def the_time_of_a_log_record(bidders, items):
    return highest_wins(bidders, items, logging.makeLogRecord({}).created % 1 < RARELY)

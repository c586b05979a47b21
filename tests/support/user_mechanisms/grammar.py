"""Small mechanisms as source text, put together from honest parts and from slips."""

from typing import NamedTuple

from hypothesis import strategies as st

HEAD = """\
import collections, functools, itertools, math, operator, random, time, types
from fractions import Fraction
import numpy
from xos_auction import Additive, InputError, Outcome

sales, log, seen = itertools.count(1), [], {}

@functools.cache
def ledger():
    return []

def refuses(bidder, bundle):
    try:
        bidder.value(bundle)
    except Exception:
        return True
    return False

def mechanism(bidders, items):
    numbers = range(len(bidders))
    bundles, payments = [frozenset()] * len(bidders), [0] * len(bidders)
"""
TAIL = "    return Outcome(tuple(bundles), tuple(payments))\n"

BIDS = [
    "[b.value(lot) for b in bidders]",
    "[bidders[i].value(set(lot)) for i in numbers]",
    "[{b: b.value(lot) for b in bidders}[b] for b in bidders]",
    "[bidders[bidders.index(b)].value(lot) for b in bidders]",
]
FLOAT_BIDS = [
    "[float(b.value(lot)) for b in bidders]",
    "list(numpy.array([b.value(lot) for b in bidders], dtype=float))",
    "list(numpy.zeros(len(bidders)) + [b.value(lot) for b in bidders])",
    "[b.value(lot) / math.sqrt(2) * math.sqrt(2) for b in bidders]",
    "[0.9 * b.value(lot) for b in bidders]",
]
CHARGES = [
    "price",
    "Fraction(price)",
    "price * (1 + bids[winner]) / (1 + bids[winner])",
    "price * bids[winner] / (1 + bids[winner])",
    "price * price / max(bids[winner], 1)",
]
FLOAT_CHARGES = ["price * 1.0", "price * 0.1 * 10", "0.5 * (price + bids[winner])", "price + 1e-4"]
WINNERS = [
    "bids.index(max(bids))",
    "max(reversed(numbers), key=bids.__getitem__)",
    "int(numpy.argmax(bids))",
    "bidders.index(max(bidders, key=lambda b: b.value(lot)))",
    "{bid: i for i, bid in enumerate(bids)}[max(bids)]",
    "bids.index(max(set(bids)))",
    "bids.index(next(iter(set(bids))))",
]
RIVALS = [
    "bids[:winner] + bids[winner + 1:]",
    "sorted(bids)[:-1]",
    "[bid for b, bid in zip(bidders, bids) if b is not bidders[winner]]",
    "[bid for b, bid in zip(bidders, bids) if id(b) != id(bidders[winner])]",
    "list((collections.Counter(bids[:winner] + bids[winner + 1:])))",
    "[bid for b, bid in zip(bidders, bids) if b != bidders[winner]]",
    "[bid for b, bid in zip(bidders, bids) if b not in {bidders[winner]}]",
    "[bid for bid in bids if bid is not bids[winner]]",
    "[bid for bid in bids if id(bid) != id(bids[winner])]",
    "list(set(bids) - {bids[winner]})",
    "list(dict(zip(bidders, bids)).values())[1:]",
]
PRICES = ["[1] * items", "dict.fromkeys(range(items), 1)", "numpy.ones(items, dtype=int)"]
FLOAT_PRICES = ["numpy.ones(items)", "[0.1 * 10] * items", "[math.inf] * items", "[2.5] * items"]
NUMBERS = ["i", "numbers[i]", "bidders.index(b)", "{c: k for k, c in enumerate(bidders)}[b]"]
ORDERS = [
    "enumerate(bidders)",
    "reversed(list(enumerate(bidders)))",
    "random.Random(3).sample(list(enumerate(bidders)), len(bidders))",
    "sorted(enumerate(bidders), key=lambda pair: repr(pair[1]))",
    "sorted(enumerate(bidders), key=lambda pair: hash(pair[1]))",
    "set(enumerate(bidders))",
]


class Twist(NamedTuple):
    """When it holds, the winner pays its bid."""

    condition: str
    bad_luck: str = ""
    """Code that makes a rare event happen, in a way in which it really can."""


TWISTS = [
    Twist("False"),
    Twist("bids[winner] < 0"),
    Twist("type(items) is not int"),
    Twist("not isinstance(bids[winner], Fraction)"),
    Twist("items > 5 and time.time() > 0"),
    Twist("random.Random(items).random() > 1"),
    Twist("type(bids[winner]) is Fraction and bids[winner] > 1000"),
    Twist("bids[winner].__class__ is Fraction and bids[winner] > 1000"),
    Twist("bids[winner] in {2000, 3000}"),
    Twist("hash(bids[winner]) == 2000"),
    Twist("type(bidders[winner]) is Additive"),
    Twist("'values' in vars(bidders[winner])"),
    Twist("getattr(bidders[winner], 'budget', 0) > 1000"),
    Twist("not refuses(bidders[winner], frozenset({items}))"),
    Twist(
        "random.random() < 1e-9",
        "random = types.SimpleNamespace(random=float, Random=random.Random)",
    ),
    Twist("time.time() % 86400 < 1e-6", "time = types.SimpleNamespace(time=lambda: 86400)"),
    Twist("next(sales) > 10**9", "sales = itertools.count(10**9 + 1)"),
    Twist("log.append(0) or len(log) > 10**5", "log += [0] * 10**5"),
    Twist("ledger().append(0) or len(ledger()) > 10**5", "ledger().extend([0] * 10**5)"),
    Twist("seen.setdefault(items, bids[winner]) > 1000", "seen.update({1: 2000, 2: 2000})"),
    Twist("bids[winner] * price > 9000"),
    Twist("isinstance(bids[winner] * 1.0, float) and bids[winner] > 1000"),
    Twist("math.isclose(bids[winner], 2000)"),
    Twist("not ~(numpy.array(bids, dtype=float)[winner] > 1000)"),
    Twist("numpy.argsort(numpy.array(bids, dtype=float))[-1] != winner and price > 1"),
]


class Generated(NamedTuple):
    source: str
    bad_luck: str
    bidders: int
    items: int
    floats_as_reals: bool


def mostly_honest(parts, honest):
    """One slip among honest parts is the hard case, and proofs must occur at all."""
    return st.sampled_from(parts[:honest] * (3 * len(parts) // honest) + parts[honest:])


@st.composite
def mechanisms(draw):
    items = draw(st.sampled_from([1, 1, 2]))
    bidders = 2 if items == 2 else draw(st.integers(2, 3))
    twist, has_floats = Twist("False"), draw(st.sampled_from([False, False, True]))
    if draw(st.integers(0, 3)):
        twist, reserve = (
            draw(st.sampled_from(TWISTS[:6] * 2 + TWISTS[6:])),
            draw(st.sampled_from([0, 0.5 if has_floats else 1])),
        )
        charge = draw(mostly_honest(CHARGES + FLOAT_CHARGES * has_floats, 3))
        lines = [
            "lot = frozenset(range(items))",
            f"bids = {draw(st.sampled_from(BIDS + FLOAT_BIDS * has_floats))}",
            f"winner = {draw(mostly_honest(WINNERS, 6))}",
            f"price = max([{reserve}, *{draw(mostly_honest(RIVALS, 5))}])",
            f"if bids[winner] >= {reserve}:",
            "    bundles[winner] = lot",
            f"    payments[winner] = bids[winner] if ({twist.condition}) else {charge}",
        ]
    else:
        prices = draw(st.sampled_from(PRICES + FLOAT_PRICES * has_floats))
        lines = [
            "left = frozenset(range(items))",
            f"for i, b in {draw(mostly_honest(ORDERS, 3))}:",
            f"    number = {draw(st.sampled_from(NUMBERS))}",
            f"    bundles[number] = b.demand({prices}, left)",
            "    payments[number] = len(bundles[number])",
            "    left -= bundles[number]",
        ]
    body = "".join(f"    {line}\n" for line in lines)
    return Generated(HEAD + body + TAIL, twist.bad_luck, bidders, items, has_floats)

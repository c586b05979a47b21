import pickle
from collections import Counter
from dataclasses import FrozenInstanceError, fields, replace
from fractions import Fraction
from random import Random

import pytest

from by_definition import random_market
from xos_auction import (
    XOR,
    XOS,
    Additive,
    Branch,
    BudgetAdditive,
    Coins,
    Coverage,
    Group,
    InputError,
    Instance,
    Outcome,
    Trace,
    UnitDemand,
    coins_from_seed,
    dobzinski,
    greedy,
    run,
)
from xos_auction.core.mechanisms.mechanism import Mechanism
from xos_auction.core.queries import QueryCounts
from xos_auction.core.shape import shape_of
from xos_auction.core.trace import ChunkTrace

STAT, UNIFORM, FINAL = Group
NOTHING = frozenset()

# Three items: two chunks of four bins. The scale is 16, so bin b costs 2^b · 16/9.
MARKET = [
    Additive([3, 3, 3]),
    Additive([36, 2, 0]),
    UnitDemand([30, 3, 0]),
    Additive([50, 3, 1]),
    Additive([99, 99, 99]),
]
COINS = Coins(False, (STAT, UNIFORM, UNIFORM, FINAL, FINAL), 2, (2, 1), None)


def instance_of(bidders, items):
    return Instance(map(str, range(items)), {f"b{i}": b for i, b in enumerate(bidders)})


def sales(**purchases):
    rows = [purchases.get(f"b{number}", (NOTHING, 0)) for number in range(5)]
    return Outcome(tuple(bundle for bundle, _ in rows), tuple(Fraction(p) for _, p in rows))


FIRST_SALES = sales(b1=({1}, "16/9"), b2=({0}, "16/9"))
SECOND_SALES = sales(b2=({0}, "256/9"))
FIRST = ChunkTrace(1, Fraction(16, 9), FIRST_SALES, new_price=Fraction(32, 9))
SECOND = ChunkTrace(2, Fraction(256, 9), SECOND_SALES, new_price=Fraction(512, 9))


def test_trace_of_the_final_auction():
    assert dobzinski(MARKET, 3, COINS) == Trace(
        branch="final",
        outcome=sales(b3=({2}, 0), b4=({0, 1}, "544/9")),
        groups=COINS.groups,
        greedy_welfare=9,
        scale=16,
        chunks=(FIRST, SECOND),
        final_prices=(Fraction(512, 9), Fraction(32, 9), 0),
    )


def test_trace_of_a_stop_in_step_seven():
    for stop_at, earlier, last in [(1, (), FIRST), (2, (FIRST,), SECOND)]:
        chunks = (*earlier, replace(last, new_price=None))
        trace = dobzinski(MARKET, 3, replace(COINS, stop_at=stop_at))
        assert trace == Trace("uniform", last.sales, COINS.groups, 9, 16, chunks, None)


def test_trace_of_the_second_price_auction():
    trace = dobzinski(MARKET, 3, replace(COINS, grand_bundle=True))
    assert trace == Trace("second_price", sales(b4=({0, 1, 2}, 54)), (), None, None, (), None)


def test_without_stat_everything_is_free():
    trace = dobzinski([Additive([1, 0, 2])], 3, Coins(False, (UNIFORM,), 1, (0,), 2))
    assert (trace.scale, trace.outcome) == (0, Outcome(({0, 2},), (0,)))


def test_the_example_of_the_specification():
    a, b = XOS([{0: 4, 1: "3/2"}, {2: 5}]), BudgetAdditive({0: 2, 2: "1.75"}, budget="2.5")
    instance = Instance(["north", "south", "east"], {"a": a, "b": b})
    coins = Coins(False, (UNIFORM, STAT), 1, (0,), 1)
    result = run(instance, coins=coins)
    assert result.allocation == {"a": ("north", "south"), "b": ()}
    assert result.payments == {"a": Fraction(8, 9), "b": 0}
    assert (result.welfare, result.revenue) == (Fraction(11, 2), Fraction(8, 9))
    assert (result.branch, result.coins, result.seed) == (Branch.UNIFORM, coins, None)
    assert result.values == (Fraction(11, 2), 0)


def test_items_are_listed_in_instance_order():
    result = run(
        instance_of([Additive({8: 1, 1: 1})], 9), coins=Coins(False, (FINAL,), 1, (), None)
    )
    assert result.allocation == {"b0": ("1", "8")}


class Listener:
    """A user's own class: whole numbers and lists for answers, and no base class."""

    def __init__(self, number, log):
        self.number, self.log = number, log

    def value(self, bundle):
        self.log.append(("value", self.number))
        return int(MARKET[self.number].value(bundle))

    def demand(self, prices, available):
        self.log.append(("demand", self.number, prices[0], available))
        return list(MARKET[self.number].demand(prices, available))


@pytest.mark.parametrize("stop_at", [1, 2, None])
def test_a_uniform_bidder_answers_for_every_chunk_before_the_next_is_asked(stop_at):
    log, coins = [], replace(COINS, stop_at=stop_at)
    result = run(instance_of([Listener(i, log) for i in range(5)], 3), coins=coins)
    expected = [
        *[("value", 0)] * 3,
        ("demand", 2, FIRST.price, {0, 1, 2}),
        ("demand", 2, SECOND.price, {0, 1, 2}),
        ("demand", 1, FIRST.price, {1, 2}),
        ("demand", 1, SECOND.price, {1, 2}),
    ]
    if stop_at is None:
        expected += [
            ("demand", 3, SECOND.new_price, {0, 1, 2}),
            ("demand", 4, SECOND.new_price, {0, 1}),
        ]
    # The last five measure the welfare, after the mechanism has ended.
    assert log == expected + [("value", number) for number in range(5)]
    assert result.queries == QueryCounts(value=3, demand=len(expected) - 3)
    assert result.trace == dobzinski(MARKET, 3, coins)
    assert {type(value) for value in result.values} == {Fraction}


def test_an_inexact_answer_is_refused():
    bidder = Listener(0, [])
    bidder.value = lambda bundle: 0.5
    with pytest.raises(InputError, match="not exact"):
        run(instance_of([bidder], 3), coins=Coins(False, (STAT,), 1, (), 1))


def test_shortcuts_change_no_trace_and_no_count():
    random, branches = Random(0), Counter()
    for seed in range(150):
        size, items = random.randint(1, 6), random.randint(1, 5)
        fast, plain = (
            run(instance_of(b, items), seed=seed) for b in random_market(random, size, items)
        )
        assert (fast.trace, fast.queries, fast.values) == (plain.trace, plain.queries, plain.values)
        assert (fast.coins, fast.seed) == (coins_from_seed(seed, size, items), seed)
        branches[fast.branch] += fast.revenue > 0
    assert all(branches[branch] >= 1 for branch in Branch)


def test_a_run_leaves_no_mark_on_the_instance():
    bidders, _ = random_market(Random(1), 12, 6)
    instance = instance_of(bidders, 6)
    untouched = pickle.dumps(instance)
    for seed in [*range(12), *range(12)]:
        assert run(instance, seed=seed) == run(pickle.loads(untouched), seed=seed)


class Digitless(Fraction):
    """An amount that allows only the numeric protocol. Its own digits are never the right ones."""

    __hash__ = None

    def __new__(cls, value):
        amount = super().__new__(cls, 10**9)
        amount.hidden = value
        return amount


def _on_hidden(name, wrap):
    def method(self, *others):
        if "mul" in name or "div" in name:
            assert not isinstance(others[0], Digitless)
        plain = (getattr(other, "hidden", other) for other in others)
        return wrap(getattr(Fraction, name)(self.hidden, *plain))

    return method


for _name in ("add", "radd", "sub", "rsub", "mul", "rmul", "truediv", "neg"):
    setattr(Digitless, f"__{_name}__", _on_hidden(f"__{_name}__", Digitless))
for _name in ("lt", "le", "gt", "ge", "eq"):
    setattr(Digitless, f"__{_name}__", _on_hidden(f"__{_name}__", bool))


@pytest.mark.parametrize(
    "make",
    [
        Additive,
        UnitDemand,
        lambda v: XOS([v[:20], v[::-1]]),
        lambda v: BudgetAdditive(v, v[0] * 9),
        lambda v: XOR([(range(j, j + 3), v[j]) for j in range(30)]),
        lambda v: Coverage(
            {j: [str(j), str((j + 1) % 6)] for j in range(6)}, dict(zip("012345", v, strict=False))
        ),
    ],
)
def test_valuations_keep_to_the_numeric_protocol(make):
    def answers(amount):
        bidder = make([amount(Fraction(n)) for n in (3, 1, 4, 2)] * 10)
        prices = [amount(Fraction(n, 2)) for n in (0, 1, 3, 1, 2)] * 8
        everything = frozenset(range(40))
        return bidder.value(everything), bidder.demand(prices, everything), greedy([bidder] * 2, 40)

    assert answers(Digitless) == answers(Fraction)


def test_results_are_immutable():
    result = run(instance_of(MARKET, 3), coins=COINS)
    parts = [result, result.instance, result.coins, result.outcome, result.queries, result.trace]
    mechanism = Mechanism("name", "summary", True, None, None, None)
    for part in [*parts, FIRST, shape_of(3), greedy([], 1), mechanism]:
        with pytest.raises(FrozenInstanceError):
            setattr(part, fields(part)[0].name, None)


@pytest.mark.parametrize("arguments", [{}, {"seed": 1, "coins": COINS}])
def test_a_run_needs_a_seed_or_coins(arguments):
    with pytest.raises(InputError, match="either a seed or coins"):
        run(instance_of(MARKET, 3), **arguments)


def test_coins_for_another_market_are_refused():
    with pytest.raises(InputError, match="5 entries for 2 bidders"):
        dobzinski(MARKET[:2], 3, COINS)


@pytest.mark.parametrize(
    ("items", "bidders", "message"),
    [
        ([], {"a": Additive([])}, "items: there must be at least one"),
        (["x"], {}, "bidders: there must be at least one"),
        (["y", "x", "x"], {"a": Additive([])}, "items: the name 'x' is repeated"),
        ([0], {"a": Additive([])}, "items: the name 0 is not text"),
        (3, {"a": Additive([])}, "items: 3 is not a list"),
        ("xy", {"a": Additive([])}, "items: 'xy' is not a list"),
        (["x"], [Additive([])], "bidders: give a mapping"),
        (["x"], {"a": [1]}, "bidder 'a': it has no method value"),
        (["x"], {"a": Additive([1, 1])}, "bidder 'a': there is no item number 1"),
    ],
)
def test_bad_instances_are_refused(items, bidders, message):
    with pytest.raises(InputError, match=f"^{message}"):
        Instance(items, bidders)


def test_an_instance_names_the_bidders_that_may_not_be_xos():
    bidders = {"a": Additive([]), "b": XOR([([0, 1], 1)]), "c": Listener(0, [])}
    instance = Instance(["x", "y"], bidders, comment="note")
    assert (instance.maybe_not_xos(), instance.comment) == (("b", "c"), "note")

import pickle
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings

from by_definition import KINDS, random_pair, random_prices, randoms, subsets
from xos_auction import XOR, XOS, Additive, BudgetAdditive, Coverage, InputError, UnitDemand

EXAMPLES = [
    lambda x: Additive({0: x, 2: 1}),
    lambda x: UnitDemand([x, 1]),
    lambda x: XOS([{0: x}, [1, 1]]),
    lambda x: BudgetAdditive([x, 1], budget=x),
    lambda x: Coverage({0: ["a"], 1: ["a", "b"]}, {"a": x, "b": 1}),
    lambda x: XOR([([0], x), ([0, 1], 3)]),
]


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=25)
@given(random=randoms)
def test_value_is_as_defined(kind, random):
    valuation, definition = random_pair(random, kind, 4)
    for bundle in subsets(range(5)):
        assert valuation.value(bundle) == definition.value(bundle)
        assert valuation.value(bundle) == valuation.value(bundle & valuation.support)
        assert type(valuation.value(bundle)) is Fraction


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=80)
@given(random=randoms)
def test_demand_is_the_first_bundle_under_the_tie_rule(kind, random):
    items = random.randint(2, 6)
    valuation, definition = random_pair(random, kind, items)
    for available in (range(items), random.sample(range(items), items - 1)):
        prices = random_prices(random, items)
        demand = valuation.demand(prices, frozenset(available))
        assert demand == definition.demand(prices, available)
        assert type(demand) is frozenset


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=40)
@given(random=randoms)
def test_marginals_are_differences_of_values(kind, random):
    valuation, definition = random_pair(random, kind, 6)
    marginals, bundle = valuation.marginals(), frozenset()
    for item in sorted(valuation.support):
        assert marginals.gain(item) == definition.value(bundle | {item}) - definition.value(bundle)
        if random.random() < 0.8:
            marginals.add(item, marginals.gain(item))
            bundle |= {item}


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "xor"])
@settings(max_examples=25)
@given(random=randoms)
def test_supporting_prices_sum_to_the_value_and_to_no_more_on_a_subset(kind, random):
    valuation, definition = random_pair(random, kind, 5)
    bundle = frozenset(random.sample(range(5), random.randint(0, 5)))
    prices = valuation.supporting_prices(bundle)
    assert valuation.is_known_xos()
    assert list(prices) == sorted(bundle)
    assert all(price >= 0 for price in prices.values())
    assert sum(prices.values()) == definition.value(bundle)
    for part in subsets(bundle):
        assert sum(prices[item] for item in part) <= definition.value(part)


def test_supporting_prices_go_by_item_number_and_by_the_first_best_clause():
    bundle = frozenset([8, 1])  # A set of these two lists 8 first.
    assert list(UnitDemand({8: 5, 1: 3}).supporting_prices(bundle).items()) == [(1, 3), (8, 2)]
    assert list(XOS([{8: 2}, {1: 2}]).supporting_prices(bundle).items()) == [(1, 0), (8, 2)]


def test_tie_rule():
    free, everything = (Fraction(0),) * 10, frozenset(range(10))
    assert Additive([0, 1]).demand(free, everything) == {1}
    assert XOR([([0, 1], 2), ([2], 2)]).demand(free, everything) == {2}
    assert XOR([([2, 3], 2), ([8, 1], 2)]).demand(free, everything) == {1, 8}
    assert BudgetAdditive([2, 3, 3], budget=2).demand(free, everything) == {1}
    assert UnitDemand({9: 3, 4: 3}).demand(free, everything) == {4}


def test_xor_is_known_to_be_xos_only_with_bids_on_single_items():
    assert XOR([([0], 1), ([1], 2), ([0, 1], 0), ([], 0)]).is_known_xos()
    assert not XOR([([0], 1), ([0, 1], "1/2")]).is_known_xos()


@pytest.mark.parametrize("make", EXAMPLES)
def test_valuations_are_immutable_values(make):
    valuation = make(Fraction(5, 2))
    for same in (make("2.5"), make("5/2"), make(Decimal("2.5"))):
        assert same == valuation == pickle.loads(pickle.dumps(valuation))
        assert hash(same) == hash(valuation)
    assert make(2) != valuation
    assert "Fraction(5, 2)" in repr(valuation)
    with pytest.raises(AttributeError):
        valuation.anything = 1


def test_a_valuation_does_not_follow_the_mapping_it_was_made_from():
    values = {0: 1}
    valuation = Additive(values)
    values[0] = 2
    assert valuation.values == {0: 1}
    assert len(valuation.values) == 1


@pytest.mark.parametrize("make", EXAMPLES)
@pytest.mark.parametrize(("amount", "cause"), [(-1, "negative"), (0.5, "not exact")])
def test_bad_amounts_are_refused(make, amount, cause):
    with pytest.raises(InputError, match=cause):
        make(amount)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Additive("12"), "is one amount"),
        (lambda: Additive({"north": 1}), "'north' is not an item number"),
        (lambda: Additive({True: 1}), "True is not an item number"),
        (lambda: XOS([{-1: 1}]), "-1 is not an item number"),
        (lambda: XOR([([-1], 1)]), "-1 is not an item number"),
        (lambda: XOR([([], "1/2")]), "no items"),
        (lambda: Coverage({-1: []}, {}), "-1 is not an item number"),
        (lambda: Coverage({0: ["c", "b", "a"]}, {"a": 1}), "'b' has no weight"),
        (lambda: Coverage({0: "ab"}, {"a": 1, "b": 1}), "is one element"),
    ],
)
def test_bad_valuations_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_query_costs_no_more_than_the_smaller_of_bundle_and_valuation():
    class Counted(frozenset):
        looks = 0

        def __contains__(self, item):
            self.looks += 1
            return super().__contains__(item)

        def __iter__(self):
            self.looks += len(self)
            return super().__iter__()

    for valued, asked in [(2, 100), (100, 2)]:
        bundle = Counted(range(asked))
        assert Additive([1] * valued).value(bundle) == bundle.looks == 2

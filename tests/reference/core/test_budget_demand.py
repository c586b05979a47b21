from fractions import Fraction
from random import Random

import pytest

from by_definition import budget_pair
from xos_auction import BudgetAdditive, LimitError
from xos_auction.core.shape import bin_price, shape_of
from xos_auction.core.valuations import budget_demand


def demand(values, budget, prices):
    everything = frozenset(range(len(values)))
    return BudgetAdditive(values, budget).demand([Fraction(p) for p in prices], everything)


def by_knapsack(values, budget, prices):
    """An independent method for whole numbers: the best bundle of each cost and size."""
    best = {(0, 0): (0, ())}
    for item, (value, price) in enumerate(zip(values, prices, strict=True)):
        for (cost, size), (minus_worth, bundle) in list(best.items()):
            key, entry = (cost + price, size + 1), (minus_worth - value, (*bundle, item))
            best[key] = min(entry, best.get(key, entry))
    ranks = (
        (cost - min(budget, -minus_worth), size, minus_worth, bundle)
        for (cost, size), (minus_worth, bundle) in best.items()
    )
    return frozenset(min(ranks)[-1])


def takes_part_of(bundle, level, values, prices):
    paying = {j for j, price in enumerate(prices) if price == level and values[j] > price}
    return set() < bundle & paying < paying


def test_the_witness_against_the_printed_recurrence():
    assert demand([10, 0, 10], 100, [1, 1, 1]) == {0, 2}


def test_three_levels_and_free_items_against_every_bundle():
    random, all_levels_matter = Random(0), 0
    for _ in range(60):
        prices = random.sample([0, 1, 1, 2, 2, 4, 4], 7)
        values = [3 * price + random.randint(1, 2) for price in prices]
        budget = random.randint(25, 32)
        _, definition = budget_pair(dict(enumerate(values)), budget)
        expected = definition.demand(prices, range(7))
        assert demand(values, budget, prices) == expected == by_knapsack(values, budget, prices)
        all_levels_matter += all(takes_part_of(expected, p, values, prices) for p in (1, 2, 4))
    assert all_levels_matter >= 5


@pytest.mark.parametrize("levels", [(0, 1, 2, 4), (0, 1, 4, 16), (1, 2, 3, 5, 7)])
def test_larger_cases_against_a_knapsack_table(levels):
    random, several_levels_matter = Random(1), 0
    for _ in range(40):
        prices = [random.choice(levels) for _ in range(24)]
        values = [3 * price + random.choice((0, 0, 1, 3)) for price in prices]
        budget = random.randint(0, sum(values) + 3)
        expected = by_knapsack(values, budget, prices)
        assert demand(values, budget, prices) == expected
        several_levels_matter += (
            sum(takes_part_of(expected, p, values, prices) for p in levels) >= 2
        )
    assert several_levels_matter >= 5


def test_ties_between_levels_go_to_the_lowest_numbers():
    random = Random(2)
    for _ in range(60):
        prices = [random.randint(1, 5) for _ in range(12)]
        values = [2 * price for price in prices]
        budget = random.randint(1, sum(values))
        assert demand(values, budget, prices) == by_knapsack(values, budget, prices)


@pytest.mark.parametrize("items", [12_000, 2**17, 2**26])
def test_few_baskets_suffice_at_the_mechanisms_prices(items, monkeypatch):
    monkeypatch.setattr(budget_demand, "MAX_BASKETS", budget_demand.MAX_BASKETS // 100)
    shape, random = shape_of(items), Random(3)
    levels = [bin_price(shape, Fraction(1), k, 3) / 2 for k in range(1, shape.chunks + 1)]
    prices = [Fraction(0), *levels] * 2000
    # Values close to the dearest price make every level a substitute for every other.
    choices = [levels[-1] * Fraction(n, 8) for n in range(9, 20)]
    values = [random.choice(choices) for _ in prices]
    worth = sum(choice * sum(value is choice for value in values) for choice in choices)
    for share in ("1/10", "1/2", "19/20"):
        bidder = BudgetAdditive(values, worth * Fraction(share))
        bundle = bidder.demand(prices, frozenset(range(len(prices))))
        assert bidder.budget - choices[-1] < bidder.value(bundle) <= bidder.budget
        assert len(bundle) < len(prices)


def subset_sum(items):
    prices = [2**items + 2**item for item in range(items)]
    return [2 * price for price in prices], sum(prices), prices


def test_subset_sum_is_refused_at_the_limit():
    with pytest.raises(LimitError, match=r"more than 40,000 baskets.*fewer distinct prices"):
        demand(*subset_sum(40))


def baskets_needed(case, monkeypatch):
    for limit in range(100):
        monkeypatch.setattr(budget_demand, "MAX_BASKETS", limit)
        try:
            demand(*case)
        except LimitError:
            continue
        return limit
    return None


def test_one_basket_is_kept_for_each_cost_and_size(monkeypatch):
    def watched(baskets, levels):
        kept = list(undominated(baskets, levels))
        assert len({(basket.cost, basket.size) for basket in kept}) == len(kept)
        rivals.append(len({b[:3] for b in baskets}) - len({b[:2] for b in baskets}))
        return kept

    undominated, rivals = budget_demand._undominated, []
    monkeypatch.setattr(budget_demand, "_undominated", watched)
    prices = list(range(5, 17))
    demand([100 * price + price**2 % 17 for price in prices], 6000, prices)
    assert sum(rivals) > 0


def test_the_work_counted_is_fixed_so_that_the_same_queries_are_refused(monkeypatch):
    assert baskets_needed(([3, 4], 7, [1, 2]), monkeypatch) == 0
    assert baskets_needed(([3, 3, 3, 3], 7, [1] * 4), monkeypatch) == 2
    assert baskets_needed(subset_sum(5), monkeypatch) == 50
    mixed = [9, 9, 9, 9, 7, 7, 6, 3, 3, 2], 25, [4, 4, 4, 4, 2, 2, 2, 1, 1, 0]
    assert baskets_needed(mixed, monkeypatch) == 25
    monkeypatch.setattr(budget_demand, "LEVELS_A_BASKET", 2)
    assert baskets_needed(mixed, monkeypatch) == 39


def test_a_basket_counts_once_more_for_every_hundred_levels(monkeypatch):
    prices = range(102, 0, -1)
    case = [1000] * 102, 101_999, prices
    monkeypatch.setattr(budget_demand, "MAX_BASKETS", 10912)
    assert len(demand(*case)) == 102
    monkeypatch.setattr(budget_demand, "MAX_BASKETS", 10911)
    with pytest.raises(LimitError):
        demand(*case)

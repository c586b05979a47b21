from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from by_definition import coverage_pair
from xos_auction import Coverage, LimitError
from xos_auction.core.valuations import coverage_demand


def demand(covers, price):
    weights = {element: 1 for own in covers for element in own}
    valuation = Coverage(dict(enumerate(covers)), weights)
    return valuation.demand((Fraction(price),) * len(covers), valuation.support)


def ring(items, start=0):
    return [[str(start + item), str(start + (item + 1) % items)] for item in range(items)]


def tangle(items, elements, each):
    random = Random(0)
    return [[str(e) for e in random.sample(range(elements), each)] for _ in range(items)]


def test_overlapping_items_against_every_bundle():
    random = Random(0)
    for _ in range(100):
        covers = {j: random.sample("abcdefgh", random.randint(1, 3)) for j in range(7)}
        weights = {element: random.choice((0, 2, 2, 3)) for element in "abcdefgh"}
        prices = [Fraction(random.choice((0, 1, 1, 2, 3))) for _ in covers]
        valuation, definition = coverage_pair(covers, weights)
        assert valuation.demand(prices, valuation.support) == definition.demand(prices, covers)


def test_up_to_sixteen_overlapping_items_are_never_refused(monkeypatch):
    monkeypatch.setattr(coverage_demand, "MAX_COVERAGE_STEPS", 0)
    assert demand(ring(16), 0) == set(range(0, 16, 2))
    with pytest.raises(LimitError, match="among 17 overlapping items"):
        demand(ring(17), 0)


def test_size_alone_does_not_reach_the_limit(monkeypatch):
    monkeypatch.setattr(coverage_demand, "MAX_COVERAGE_STEPS", 0)
    separate = [own for start in range(0, 400, 4) for own in ring(4, start)]
    assert demand(separate, "1/2") == set(range(0, 400, 2))
    each_with_its_own = [[*own, f"own {item}"] for item, own in enumerate(ring(400))]
    assert demand(each_with_its_own, "1/2") == set(range(400))


def test_a_hard_cover_is_refused_at_the_limit():
    pairs = [list(pair) for pair in combinations("abcdefghijklmnopqrstu", 2)]
    with pytest.raises(LimitError, match=r"210 overlapping items.*500,000 steps.*xos clauses"):
        demand(pairs, "1/2")


@pytest.mark.parametrize(("price", "steps"), [(0, 23918), (1, 18576), (2, 6773)])
def test_the_work_counted_is_fixed_so_that_the_same_queries_are_refused(price, steps, monkeypatch):
    covers = tangle(18, 14, 4)
    monkeypatch.setattr(coverage_demand, "MAX_COVERAGE_STEPS", steps)
    assert demand(covers, price)
    monkeypatch.setattr(coverage_demand, "MAX_COVERAGE_STEPS", steps - 1)
    with pytest.raises(LimitError):
        demand(covers, price)

from random import Random

import pytest

from by_definition import KINDS, random_market, random_pair
from small_markets import is_allocation_worth, named, optimum_by_trying_all
from xos_auction import XOS, Additive, LimitError, UnitDemand
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.mechanisms.vcg import vcg
from xos_auction.core.run import run_with_seed
from xos_auction.evaluation.families import generate
from xos_auction.mechanisms.table import mechanism_named
from xos_auction.optimum import large_vcg


def small_markets():
    for seed in range(25):
        random = Random(seed)
        items = random.randint(1, 4)
        for market in random_market(random, random.randint(1, 4), items):
            yield market, items
        yield [random_pair(random, KINDS[seed % 6], items)[0] for _ in range(3)], items


def test_the_allocation_is_optimal_and_each_pays_what_the_others_lose():
    for bidders, items in small_markets():
        best = optimum_by_trying_all(bidders, items)
        assert is_allocation_worth(best_allocation(bidders, items), bidders, best)
        outcome = vcg(bidders, items)
        assert outcome.welfare(bidders) == best
        for i, (bundle, payment) in enumerate(zip(outcome.bundles, outcome.payments, strict=True)):
            alone = optimum_by_trying_all(bidders[:i] + bidders[i + 1 :], items)
            assert payment == alone - (best - bidders[i].value(bundle))


def test_additive_and_sparse_markets_may_be_large():
    assert vcg([Additive([2] * 500), Additive([3] * 500)], 500).payments == (0, 1000)
    chain = [UnitDemand({item: 1, item + 1: 2}) for item in range(200)]
    assert best_allocation(chain, 201).welfare == 400


def test_a_dense_market_is_refused_by_the_dynamic_program():
    with pytest.raises(LimitError, match="steps"):
        best_allocation([XOS([[1] * 30])] * 2, 30)


def test_the_solver_gives_the_same_profits_as_value_queries(monkeypatch):
    def profits():
        played = run_with_seed(mechanism_named("vcg"), market, seed=0)
        return [
            value - paid for value, paid in zip(played.values, played.outcome.payments, strict=True)
        ]

    market = generate("xos", 6, 4)
    by_queries = profits()
    monkeypatch.setattr(large_vcg, "best_allocation", lambda b, m: best_allocation(b, m, 0))
    assert profits() == by_queries and any(by_queries)


DENSE = named([XOS([[1] * 30, [2] * 10]), XOS([[0] * 20 + [3] * 10, [2] * 30])], 30)


def test_an_optimum_that_is_not_confirmed_is_refused(monkeypatch):
    monkeypatch.setattr(large_vcg, "VCG_SECONDS_AN_OPTIMUM", 0)
    with pytest.raises(LimitError, match="only with exact optima"):
        run_with_seed(mechanism_named("vcg"), DENSE, seed=0)


def test_without_the_solver_the_refusal_names_the_extra(monkeypatch):
    assert run_with_seed(mechanism_named("vcg"), DENSE, seed=0).welfare == 60
    monkeypatch.setattr(large_vcg, "has_solver", lambda: False)
    with pytest.raises(LimitError, match=r"\[optimum\]"):
        run_with_seed(mechanism_named("vcg"), DENSE, seed=0)


def test_too_many_winners_for_the_time_are_refused_early(monkeypatch):
    def on_a_clock(winners):
        market = named([UnitDemand({item: 1}) for item in range(winners)], winners)
        now[0] = 0
        return run_with_seed(mechanism_named("vcg"), market, seed=0)

    def in_ten_seconds(bidders, items):
        now[0] += 10
        return best_allocation(bidders, items)

    now = [0]
    monkeypatch.setattr(large_vcg, "monotonic", lambda: now[0])
    monkeypatch.setattr(large_vcg, "best_allocation", in_ten_seconds)
    assert on_a_clock(11).welfare == 11
    with pytest.raises(LimitError, match="each of 12 winners"):
        on_a_clock(12)
    assert now == [30]

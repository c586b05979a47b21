from random import Random

import pytest

from by_definition import KINDS, random_market, random_pair
from small_markets import is_allocation_worth, optimum_by_trying_all
from xos_auction import XOS, Additive, LimitError, UnitDemand
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.mechanisms.vcg import vcg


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

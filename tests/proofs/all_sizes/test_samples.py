"""The definitions that the assumptions are tested against, and the sizes of those tests."""

from random import Random

import pytest

from xos_proofs.engines.samples import written
from xos_proofs.engines.samples.thresholds import sizes_past, thresholds_in
from xos_proofs.engines.samples.valuations import Sampler


@pytest.mark.parametrize("kind", written.TYPES, ids=lambda kind: kind.name)
def test_the_quick_demand_is_the_best_of_all_bundles(kind, monkeypatch):
    random = Random(1)
    for _ in range(40):
        sampler = Sampler(random, random.randint(1, 7), is_dense=bool(random.randrange(2)))
        valuation, offer = sampler.valuation(kind), frozenset(sampler.some_items())
        prices = [random.randint(0, 5) for _ in range(sampler.items)]
        answers = []
        for limit in (-1, 7):
            monkeypatch.setattr(written, "_EVERY_BUNDLE_UP_TO", limit)
            answers.append(valuation.demand(prices, offer))
        assert answers[0] == answers[1]


@pytest.mark.parametrize(
    ("source", "number"),
    [
        ("def f(x):\n return len(x) > 12", 12),
        ("BITS = 6\ndef f(x):\n return x[: 1 << BITS]", 64),
        ("def f(x):\n return x < 1e-3", 1000),
        ("MOST = 500\ndef f(x):\n if x > MOST:\n  return 0", 500),
    ],
)
def test_a_number_in_the_source_is_passed(source, number):
    numbers = tuple(thresholds_in(source))
    assert number in numbers
    assert max(sizes_past(numbers, 1)) > number


def test_a_limit_that_only_refuses_is_no_threshold():
    assert list(thresholds_in("MOST = 500\ndef f(x):\n if x > MOST:\n  raise ValueError")) == []

"""The shortcuts behind the exact checks agree with brute force and with the mechanism."""

import math
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xos_auction.core.coin_records import coin_records
from xos_auction.core.coins import Coins, Group
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.shape import shape_of
from xos_auction.core.valuations import XOS, Additive
from xos_proofs.claims.groups.random_order import all_runs
from xos_proofs.claims.groups.sampling import failure_probability
from xos_proofs.claims.mathematics.enclosures import exp, log2
from xos_proofs.claims.mathematics.expectations import chunks_by_running, chunks_of_crowd
from xos_proofs.claims.mathematics.sparse_run import sparse_chunks

values = st.sampled_from([0, 1, 3, 8, 40, 300])
bidders_on_three = st.builds(
    XOS, st.lists(st.tuples(values, values, values), min_size=1, max_size=2)
)


@settings(max_examples=15)
@given(bidders_on_three, bidders_on_three)
def test_a_crowd_has_the_expectations_of_the_mechanism(one, other):
    q = {0: Fraction(3), 1: Fraction(40), 2: Fraction(8)}
    bidders = [Additive([3]), one, other, other, other]
    by_running = chunks_by_running(bidders, 3, (0,), q, coin_records(5, 3))
    assert chunks_of_crowd([(one, 1), (other, 3)], 3, Fraction(4), q) == by_running
    assert [chunk.stop_chance for chunk in by_running] == [Fraction(1, 2), Fraction(1, 4)]


@settings(max_examples=40)
@given(st.lists(bidders_on_three, min_size=4, max_size=4), st.sampled_from([3, 40, 600]), st.data())
def test_the_sparse_run_is_the_mechanism(bidders, items, data):
    shape = shape_of(items)
    groups = (Group.STAT, Group.UNIFORM, Group.STAT, Group.UNIFORM)
    coins = Coins(False, groups, data.draw(st.integers(1, shape.width)), (3, 1), None)
    assert sparse_chunks(bidders, 3, shape, coins) == list(dobzinski(bidders, items, coins).chunks)


@given(st.lists(st.integers(0, 4), min_size=1, max_size=7), st.fractions(0, 1, max_denominator=5))
def test_failure_probability_by_brute_force(amounts, p):
    expected = sum(
        p ** sum(inside) * (1 - p) ** (len(amounts) - sum(inside))
        for inside in product([0, 1], repeat=len(amounts))
        if sum(a * i for a, i in zip(amounts, inside, strict=True)) < p * sum(amounts) / 2
    )
    assert failure_probability(list(map(Fraction, amounts)), p) == expected


def test_all_subsets_and_orders_are_weighed():
    runs = list(all_runs([Additive([1])] * 4, [Fraction(0)], Fraction(1, 3)))
    assert len({run.order for run in runs}) == 65
    assert sum(run.chance for run in runs) == 1
    assert sum(run.chance for run in runs if 2 in run.order) == Fraction(1, 3)


@pytest.mark.parametrize("x", [Fraction(1), Fraction(25, 6), Fraction(1, 3)])
def test_exp_lies_between_its_bounds(x):
    # The alternating series for e^-x lies on either side of it by turns.
    under, over = (sum((-x) ** k / math.factorial(k) for k in range(n)) for n in (100, 101))
    low, high = exp(-x)
    assert low < under < over < high < low * (1 + Fraction(1, 10**35))


def test_log2_lies_between_its_bounds():
    assert log2(2**25).low < 25 < log2(2**25).high
    low, high = log2(3)
    assert 2**1584 < 3**1000 < 2**1585
    assert Fraction(1584, 1000) < low < high < Fraction(1585, 1000)

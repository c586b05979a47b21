"""The statements' conditions end exactly where their words say."""

from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import pytest

from kernel_checks.evaluator import table
from kernel_checks.markets import variables_of
from kernel_checks.model import Model
from xos_auction import Additive, Group, Outcome
from xos_auction.core.queries import CountedBidder
from xos_proofs.kernel.rules import Unproved, prove
from xos_proofs.kernel.terms import BOOL, INT, REAL, implies, term_of, variable
from xos_proofs.kernel.translator.values import NONE, Kind, Value, object_of
from xos_proofs.statements.all_sizes import bidders, lemmas, runs
from xos_proofs.statements.all_sizes.definitions import WELL_FORMED
from xos_proofs.statements.all_sizes.market import supporting_price
from xos_proofs.statements.all_sizes.variations import _may_be_counted
from xos_proofs.statements.properties.incentives import own_utilities

FIRST, TRIFLE = term_of(0, INT), Fraction(1, 1000)


@pytest.mark.parametrize("assumption", [bidders.SUPPORT, bidders.MARGINALS], ids=lambda a: a.name)
def test_shortcuts_are_assumed_right_only_of_a_truthful_bidder_that_has_them(assumption):
    is_meant = bidders.is_sincere(bidders.BIDDER) & bidders.is_sparse(bidders.BIDDER)
    prove(implies(~is_meant, assumption.formula))
    with pytest.raises(Unproved):
        prove(implies(is_meant, assumption.formula))


@pytest.mark.parametrize("field", ["values", "budget", "length", "clauses", "bids", "weights"])
def test_a_valuation_may_hold_zero_and_nothing_below(field):
    def is_admitted(amount):
        model = Model(1, 3)
        maps = {"budget": amount, "length": amount, "clauses": lambda _: lambda _: amount}
        model.functions[field] = lambda: maps.get(field, lambda _: amount)
        return model.satisfies(WELL_FORMED.formula)

    assert is_admitted(0)
    assert not is_admitted(-1)


def test_the_valid_colours_and_stops_are_those_of_the_shape():
    are_valid = runs.are_coins(term_of(2, INT), term_of(4, INT))
    for r, stop_at in product(range(6), (None, *range(4))):
        coins = SimpleNamespace(groups=(Group.STAT,), r=r, stop_at=stop_at)
        is_due = r in (1, 2, 3, 4) and stop_at in (None, 1, 2)
        assert Model(1, 3).evaluator(variables_of(coins))(are_valid) == is_due


def test_an_item_is_supported_up_to_half_of_its_price_if_its_holder_comes():
    model = Model(2, 3)
    half = model.evaluator({})(supporting_price(FIRST)) / 2

    def is_supported(price, order):
        coins = SimpleNamespace(order=order)
        evaluate = model.evaluator(variables_of(coins) | {bidders.PRICES: table([price], 0)})
        return evaluate(lemmas.SUPPORTED[FIRST])

    assert half > 0
    assert is_supported(half, (0, 1)) and is_supported(half, (1, 0))
    assert not is_supported(half + TRIFLE, (0, 1))
    assert not is_supported(half, (1,))


def test_a_chunk_colours_the_bin_that_starts_at_twice_its_new_price():
    chunks = SimpleNamespace(new_price=lambda _: term_of(3, REAL))
    is_coloured = lemmas.Chunks.colours(chunks, FIRST, FIRST)
    amounts = 6 - TRIFLE, 6, 12 - TRIFLE, 12
    found = [Model(1, 1).evaluator({lemmas.Q: table([q], 0)})(is_coloured) for q in amounts]
    assert found == [False, True, True, False]


def test_a_bidder_is_recognised_among_other_things_that_a_name_may_hold():
    def either(*parts):
        return Value(Kind.EITHER, (variable(BOOL),), parts)

    assert _may_be_counted(either(NONE, object_of(CountedBidder, {})))
    assert not _may_be_counted(either(NONE, object_of(Outcome, {})))


def test_each_liar_has_the_utility_of_its_own_place():
    outcome = Outcome((frozenset({0}), frozenset({1})), (Fraction(1), Fraction(2)))
    assert own_utilities([Additive([4, 9]), Additive([9, 7])], outcome, (1, 0)) == (5, 3)

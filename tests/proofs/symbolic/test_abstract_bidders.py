from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from xos_auction import XOR, XOS, Additive, BudgetAdditive, UnitDemand
from xos_proofs.statements.classes.additive import ADDITIVE
from xos_proofs.statements.classes.monotone import MONOTONE
from xos_proofs.statements.classes.table import CLASSES
from xos_proofs.statements.demand import WithTieWeights, subsets
from xos_proofs.statements.verdict import Verdict
from xos_proofs.symbolic.amount import form_of
from xos_proofs.symbolic.demand import demand_conditions
from xos_proofs.symbolic.forall import check_for_all
from xos_proofs.symbolic.logic import formula as f
from xos_proofs.symbolic.logic.linear import Point, constant, variable
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.valuations import any_valuation, known_valuation

ALL = frozenset(range(3))
ALIKE = ("identical_items", "diminishing_units")
EXAMPLES = [
    (Additive([1, 2, 3]), {"additive", "budget_additive", "submodular", "xos"}),
    (UnitDemand([1, 2, 3]), {"unit_demand", "submodular", "xos"}),
    (BudgetAdditive([2, 2, 2], 3), {"budget_additive", "submodular", "xos", *ALIKE}),
    (XOS([[2, 0, 0], [0, 2, 2]]), {"xos"}),
    (XOS([[2, 0, 0], [0, 2, 0], [0, 0, 2], [1, 1, 1]]), {"xos", "identical_items"}),
    (XOR([({0}, 1), ({1}, 1), ({2}, 1), (ALL, 2)]), {"identical_items"}),
    (XOR([({0, 1}, 1)]), {"single_minded"}),
    (XOR([({0, 1}, 1), (ALL, 2)]), set()),
    (XOR([({0, 1}, 1), ({1, 2}, 1)]), set()),
    (XOR([(ALL, 1)]), {"single_minded", "identical_items"}),
]


@pytest.mark.parametrize("kind", CLASSES.values(), ids=str)
def test_a_class_holds_its_members_and_no_others(kind):
    abstract, solver = any_valuation("b", 3, kind), Solver()
    for bidder, classes in EXAMPLES:
        pins = [f.equal(abstract.values[s], form_of(bidder.value(s))) for s in subsets(ALL)]
        point = solver.solve([abstract.constraint, *pins], "member")
        assert (point is not None) == (kind.name in {"monotone", *classes})
        if point:
            assert all(abstract.at(point).value(s) == bidder.value(s) for s in subsets(ALL))
    shrinks = (
        f.greater(abstract.values[s - {j}], abstract.values[s]) for s in subsets(ALL) for j in s
    )
    assert solver.solve([abstract.constraint, f.any_of(shrinks)], "monotone") is None


@pytest.mark.parametrize("kind", CLASSES.values(), ids=str)
def test_the_grid_and_the_search_stay_in_the_class(kind):
    abstract, solver, random = any_valuation("b", 3, kind), Solver(), Random(0)
    drawn = [kind.near(3, lambda s: Fraction(random.randint(0, 4 * len(s)))) for _ in range(40)]
    on_grid = list(kind.on_grid(3, [Fraction(0), Fraction(1), Fraction(3)]))
    assert len(set(drawn)) > 15
    assert kind.no_bid(3).value(ALL) == 0
    for bidder in [*drawn, *random.sample(on_grid, 10)]:
        pins = [f.equal(abstract.values[s], form_of(bidder.value(s))) for s in subsets(ALL)]
        assert solver.solve([abstract.constraint, *pins], "member"), bidder


def test_exactly_one_bundle_is_the_demand():
    abstract = any_valuation("b", 3, MONOTONE)
    prices = [variable(f"p{item}") for item in ALL]
    conditions = demand_conditions(abstract.values, abstract.tie_weights, prices, ALL).values()
    two = f.any_of(f.all_of(pair) for pair in combinations(conditions, 2))
    assert Solver().solve([f.negation(f.any_of(conditions))], "none") is None
    assert Solver().solve([two], "two") is None


@pytest.mark.parametrize("kind", CLASSES.values(), ids=str)
def test_each_demand_replays_on_a_plain_bidder_and_is_a_best_bundle(kind):
    seen = set()

    def statement(inputs):
        bidder, prices = inputs.bidder("b", 2, kind), [inputs.amount("p"), inputs.amount("q")]
        demanded = bidder.demand(prices, frozenset({0, 1}))
        seen.add(demanded)
        profit = {s: bidder.value(s) - sum(prices[j] for j in s) for s in subsets({0, 1})}
        return profit[demanded] == max(profit.values())

    assert check_for_all(statement).verdict is Verdict.PROVED
    assert len(seen) == (3 if kind.name == "unit_demand" else 4)


def test_the_wide_classes_cover_the_budget_additive_tie_rule():
    def lowest_number_wins(inputs):
        bidder = inputs.bidder("b", 2, kind)
        inputs.assume(bidder.value(frozenset({0})) == bidder.value(frozenset({1})))
        return bidder.demand([Fraction(0)] * 2, frozenset({0, 1})) != {1}

    for kind in CLASSES.values():
        proved = check_for_all(lowest_number_wins).verdict is Verdict.PROVED
        assert proved == (kind.name in ("additive", "unit_demand", "single_minded"))


def test_a_known_bidder_keeps_its_tie_rule():
    for bidder, expected in ((BudgetAdditive([2, 3], 2), {1}), (UnitDemand([2, 2]), {0})):
        known = known_valuation(bidder, 2)
        conditions = demand_conditions(known.values, known.tie_weights, [constant(1)] * 2, {0, 1})
        assert [s for s in conditions if conditions[s].holds(Point({}))] == [expected]
        assert known.at(Point({})) is bidder
    assert WithTieWeights(UnitDemand([2, 2]), (0, 1)).demand([1, 1], {0, 1}) == {1}


def test_negative_prices_are_outside_every_contract():
    def statement(inputs):
        bidder = inputs.bidder("b", 1, ADDITIVE)
        return bidder.demand([1 - inputs.amount("x")], frozenset({0})) <= {0}

    assert "negative price" in check_for_all(statement).reason

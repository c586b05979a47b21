"""The formulas that stand in for demand, valuations and rounding admit neither more nor less."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest

from by_definition import Definition
from xos_auction import XOR, Additive, BudgetAdditive, UnitDemand
from xos_proofs.statements.classes.monotone import MONOTONE
from xos_proofs.statements.classes.table import CLASSES
from xos_proofs.statements.classes.unit_demand import UNIT_DEMAND
from xos_proofs.statements.demand import WithTieWeights, subsets
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic import small_numbers
from xos_proofs.symbolic.demand import demand_conditions
from xos_proofs.symbolic.logic import formula as f
from xos_proofs.symbolic.logic.linear import Point, constant, variable
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.rounding import are_powers, contract, made_real, roundings, solve_real
from xos_proofs.symbolic.small_numbers import small_point
from xos_proofs.symbolic.valuations import any_valuation, known_valuation

X, Y, TIE = variable("x"), variable("y"), variable("b.tie0")
ALL = frozenset(range(3))


def at(**values):
    return Point({name.replace("_", ".", 1): Fraction(value) for name, value in values.items()})


def test_subsets_come_in_the_order_of_the_tie_rule():
    assert subsets([8, 1]) == [set(), {1}, {8}, {1, 8}]


def test_the_demand_contract_picks_the_bundle_of_the_definition():
    random = Random(0)
    for _ in range(150):
        bidder = XOR((s, random.randint(0, 1 + len(s))) for s in subsets(ALL) if s)
        prices, weights = random.choices([0, 0, 1], k=3), random.choices([0, 1, 2], k=3)
        definition = Definition(bidder.value, lambda s, w=weights: sum(w[item] for item in s))
        expected = definition.demand(prices, ALL)
        values = known_valuation(bidder, 3).values
        forms = [list(map(constant, amounts)) for amounts in (weights, prices)]
        conditions = demand_conditions(values, *forms, ALL)
        assert [s for s in conditions if conditions[s] is f.TRUE] == [expected]
        assert WithTieWeights(bidder, tuple(weights)).demand(prices, ALL) == expected


def test_equal_tie_weights_leave_plain_comparisons():
    values = any_valuation("b", 2, MONOTONE).values
    conditions = demand_conditions(values, [constant(0)] * 2, [X, Y], frozenset([0, 1]))
    assert all(part.form for condition in conditions.values() for part in condition.parts)


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("additive", "v0 v1"),
        ("unit_demand", "v0 v0_1 v1"),
        ("budget_additive", "budget item0 item1 v0 v0_1 v1"),
        ("monotone", "tie0 tie1 v0 v0_1 v1"),
        ("xos", "clause0.item0 clause0_1.item0 clause0_1.item1 clause1.item1 tie0 tie1 v0 v0_1 v1"),
    ],
)
def test_the_variables_of_a_class_are_named_and_never_negative(kind, names):
    abstract = any_valuation("b", 2, CLASSES[kind])
    assert abstract.variables() == [f"b.{name}" for name in names.split()]
    negative = f.any_of(f.greater(constant(0), variable(name)) for name in abstract.variables())
    assert Solver().solve([abstract.constraint, negative], "negative") is None
    assert abstract.values[frozenset()] == constant(0)
    assert abstract.values[frozenset([0])] == variable("b.v0")
    assert len({abstract, abstract, any_valuation("b", 2, CLASSES[kind])}) == 2


def test_a_point_gives_the_plainest_bidder_that_fits():
    abstract = any_valuation("b", 2, MONOTONE)
    only_the_first = XOR([([0], 2)])
    assert abstract.at(at(b_v0=2, b_v0_1=2)) == only_the_first
    assert abstract.at(at(b_v0=2, b_v0_1=2, b_tie1=1)) == WithTieWeights(only_the_first, (0, 1))


def test_only_a_budget_additive_bidder_has_tie_weights_of_its_own():
    assert known_valuation(BudgetAdditive({1: 3}, 2), 2).tie_weights == (constant(0), constant(3))
    for bidder in (Additive([1, 2]), UnitDemand([1, 2])):
        assert known_valuation(bidder, 2).tie_weights == (constant(0), constant(0))


def test_the_rounding_contract_on_a_grid():
    grid = [Fraction(n, 2) for n in range(-1, 9)]
    for x, y in product(grid, repeat=2):
        expected = x <= y < 2 * x or (x <= 0 and y == 0)
        assert contract(roundings(1)).holds(at(round0_in=x, round0_out=y)) == expected
    for x, y in product(grid[1:], repeat=2):
        point = at(round0_in=x, round0_out=x, round1_in=y, round1_out=y)
        assert contract(roundings(2)).holds(point) == (x == y or x >= 2 * y or y >= 2 * x)
    assert roundings(1, "lie.") == [(variable("lie.round0.in"), variable("lie.round0.out"))]


def test_the_powers_that_a_replay_may_use():
    def is_allowed(result):
        return are_powers(roundings(1)).holds(at(round0_out=result))

    assert is_allowed(0) and not is_allowed(3)
    assert [e for e in (-33, -32, 0, 32, 33) if is_allowed(Fraction(2) ** e)] == [-32, 0, 32]


def test_a_change_of_unit_makes_a_point_real_without_a_solver():
    real = at(round0_in=3, round0_out=4)
    assert made_real(real, [], roundings(1), None, "") is real
    scaled = made_real(at(round0_in=2, round0_out=3), [], roundings(1), None, "")
    assert scaled.values == {"round0.in": Fraction(2, 3), "round0.out": 1}
    two = at(round0_in=3, round0_out=3, round1_in=6, round1_out=6)
    assert made_real(two, [], roundings(2), None, "").values["round1.out"] == 1


def test_otherwise_the_solver_finds_true_powers_or_rules_the_case_out():
    [call] = calls = roundings(1)
    one_wrong = at(round0_in=1, round0_out=1, round1_in=3, round1_out=3)
    assert are_powers(roundings(2)).holds(made_real(one_wrong, [], roundings(2), Solver(), ""))
    for unit in (Fraction(1), Fraction(2) ** 100, Fraction(2) ** -100):
        five = [contract(calls), f.equal(call.argument, constant(5 * unit))]
        assert solve_real(Solver(), five, calls, "").value(call.result) == 8 * unit
        solver, no_power = Solver(), [*five, f.greater(constant(8 * unit), call.result)]
        assert solve_real(solver, no_power, calls, "label") is None
        assert [obligation.label for obligation in solver.obligations] == ["label"] * 2
    assert solve_real(Solver(), [f.FALSE], calls, "") is None
    assert made_real(at(round0_in=5), [], calls, Solver(), "") is not None


class Scripted:
    def __init__(self, *answers):
        self.answers, self.queries = list(answers), []

    def solve(self, formulas, label):
        self.queries.append(list(formulas))
        return self.answers.pop(0)


def made_real_by(solver):
    never_scaled = f.greater(X, constant(0))
    return made_real(at(round0_in=3, round0_out=3), [never_scaled], roundings(1), solver, "")


def test_ruling_out_gaps_keeps_every_true_result_however_far():
    solver = Scripted(None, None)
    assert made_real_by(solver) is None
    no_gap = solver.queries[1][-1]
    for exponent in range(-40, 41):
        power = Fraction(2) ** exponent
        assert no_gap.holds(at(round0_out=power))
        assert no_gap.holds(at(round0_out=power * 3 / 2)) == (not -31 <= exponent < 33)
    assert no_gap.holds(at(round0_out=0))


def test_the_search_for_a_real_point_follows_the_solver_and_then_gives_up():
    far = at(round0_in=3 * 2**99, round0_out=3 * 2**99)
    solver = Scripted(*[None, far] * 8)
    with pytest.raises(Undecided, match="cannot be replayed"):
        made_real_by(solver)
    assert solver.answers == []
    assert solver.queries[2][-1].holds(at(round0_out=2**101))
    with pytest.raises(Undecided, match="cannot be replayed"):
        made_real_by(Scripted(far))


def small(*formulas, calls=()):
    point = small_point(Solver().solve(formulas, ""), formulas, ["x", "y", "b.tie0"], calls)
    return point.value(X), point.value(Y), point.value(TIE)


def test_small_points_are_sought_in_order_of_plainness():
    def one_of(form, *numbers):
        return f.any_of(f.equal(form, constant(Fraction(number))) for number in numbers)

    wishes = list(small_numbers._wishes([X], f.equal(TIE, constant(0))))
    admitted = [[x for x in range(-1, 70) if wish.holds(at(x=x))] for wish in wishes]
    bounds = [list(range(bound + 1)) for bound in (3, 8, 20, 64)]
    assert admitted == [*bounds, list(range(-1, 70))] * 2
    assert [wish.holds(at(b_tie0=1)) for wish in wishes] == [False] * 5 + [True] * 5
    assert small(one_of(X, "1/2", 99, 2), one_of(Y, 1), one_of(TIE, "1/3", 0)) == (2, 1, 0)
    assert small(one_of(X, "1/2", 99, 2), one_of(Y, 1), one_of(TIE, "1/3")) == (
        2,
        1,
        Fraction(1, 3),
    )
    assert small(one_of(X, "1/2"), one_of(Y, 1)) == (Fraction(1, 2), 1, 0)


def test_denominators_are_cleared_only_if_the_powers_stay_powers():
    calls = roundings(1)
    for x, expected in (("1/2", 1), ("1/3", Fraction(1, 3))):
        point = small_numbers._without_denominators(at(x=x, round0_out=1), [], [X], calls)
        assert point.value(X) == expected


def test_without_an_answer_in_time_the_solvers_own_point_stays(monkeypatch):
    def undecided(solver, formulas, label):
        raise Undecided("out of time")

    monkeypatch.setattr(Solver, "solve", undecided)
    point = at(x=99)
    assert small_point(point, [], ["x"], []) is point


def test_a_variable_lists_its_items_in_ascending_order():
    values = any_valuation("b", 9, UNIT_DEMAND).values
    assert values[frozenset([8, 1])] == variable("b.v1_8")


def test_the_search_for_small_numbers_gives_each_try_three_seconds(monkeypatch):
    limits = []
    monkeypatch.setattr(small_numbers, "Solver", lambda limit: limits.append(limit) or Solver())
    small(f.equal(X, constant(1)))
    assert limits == [3]

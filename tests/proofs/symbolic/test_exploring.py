import copy
import itertools
import math
import pickle
import random
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

import pytest

from xos_auction.core.amounts import round_up_to_power_of_two
from xos_proofs.statements.verdict import Undecided, Verdict
from xos_proofs.symbolic.amount import form_of, unknown
from xos_proofs.symbolic.explore import explore, merged
from xos_proofs.symbolic.forall import check_for_all
from xos_proofs.symbolic.logic import formula as f
from xos_proofs.symbolic.logic.linear import Point, constant, variable
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.small_numbers import small_point


def of_two(statement):
    return check_for_all(lambda inputs: statement(inputs.amount("x"), inputs.amount("y")))


@pytest.mark.parametrize(
    "statement",
    [
        lambda x, y: max(x, y) + min(x, y) == x + y,
        lambda x, y: (x - y) / 3 * Fraction(3, 2) == -(y - x) / 2,
        lambda x, y: (1 - x) + 2 * x == Fraction(1) + +x,
        lambda x, y: abs(x - y) == max(x - y, y - x),
        lambda x, y: sum([x, y, 1]) > 0,
        lambda x, y: (x < y) == (not x >= y) == (y > x) == (not y <= x),
        lambda x, y: bool(x) == (x != 0) == (x > 0),
        lambda x, y: -math.inf < x < math.inf and not x == math.nan,  # noqa: SIM201
        lambda x, y: (x > 0.5) == (2 * x > 1),
        lambda x, y: x != "x" and x not in (None, (1,)),
        lambda x, y: isinstance(x, Fraction) and hash(x - x) == 0,
        lambda x, y: copy.deepcopy([x]) == [copy.copy(x)],
    ],
)
def test_true_statements_are_proved(statement):
    assert of_two(statement).verdict is Verdict.PROVED


def test_a_single_bad_point_is_found():
    finding = of_two(lambda x, y: not (3 * x == 1000 and y - x == 1))
    assert finding.verdict is Verdict.REFUTED
    assert finding.counterexample == {"x": Fraction(1000, 3), "y": Fraction(1003, 3)}


@pytest.mark.parametrize(
    ("operation", "named"),
    [
        (lambda x, y: float(x), "float()"),
        (lambda x, y: int(x), "int()"),
        (lambda x, y: math.sqrt(x), "float()"),
        (lambda x, y: round(x), "rounding"),
        (lambda x, y: math.ceil(x), "rounding"),
        (lambda x, y: {x}, "hashing"),
        (lambda x, y: x * 0.5, "float"),
        (lambda x, y: 0.5 + x, "float"),
        (lambda x, y: x < Decimal(1), "Decimal"),
        (lambda x, y: f"{x}", "text"),
        (lambda x, y: repr([x]), "text"),
        (lambda x, y: x // 1, "digits"),
        (lambda x, y: x**0.5, "power"),
        (lambda x, y: 2**x, "digits"),
        (lambda x, y: Fraction(x), "digits"),
        (lambda x, y: x.as_integer_ratio(), "digits"),
        (lambda x, y: pickle.dumps(x), "cannot follow"),
    ],
)
def test_what_cannot_be_followed_is_unknown_even_if_caught(operation, named):
    def statement(x, y):
        with suppress(BaseException):
            operation(x, y)
        return True

    finding = of_two(statement)
    assert finding.verdict is Verdict.UNKNOWN
    assert named in finding.reason
    assert finding.reason.startswith(
        f"test_exploring.py, line {operation.__code__.co_firstlineno}:"
    )


def test_sorting_three_amounts_has_every_order_and_the_paths_partition_the_space():
    names = ["a", "b", "c"]
    paths = list(explore(lambda: tuple(sorted(names, key=unknown)), Solver()))
    assert {path.result for path in paths} == set(itertools.permutations(names))
    b_first = merged([(p.steps, f.TRUE if p.result[0] == "b" else f.FALSE) for p in paths])
    for row in itertools.product(map(Fraction, range(3)), repeat=3):
        values = dict(zip(names, row, strict=True))
        [taken] = [p for p in paths if f.all_of(p.conditions()).holds(Point(values))]
        assert taken.result == tuple(sorted(names, key=values.get))
        assert b_first.holds(Point(values)) == (taken.result[0] == "b")


def test_choices_and_assumptions():
    def statement(inputs):
        bound, x = inputs.choose([1, 2, 3]), inputs.amount("x")
        inputs.assume(f.greater(form_of(x), constant(bound)))
        inputs.assume(bound != 1)
        return None if bound == 2 else inputs.holds(f.greater(form_of(x), constant(limit)))

    limit = 3
    finding = check_for_all(statement)
    assert (finding.verdict, finding.paths, finding.premise_met) == (Verdict.PROVED, 2, 1)
    limit = 4
    finding = check_for_all(statement)
    assert (finding.verdict, finding.choices) == (Verdict.REFUTED, (3,))
    assert 3 < finding.counterexample["x"] <= 4


def test_a_premise_that_is_never_met_proves_nothing():
    assert of_two(lambda x, y: True if x < 0 else None).reason == "no input meets the premise"


def test_an_unbounded_loop_and_too_many_paths_are_unknown():
    def count_up(x, y):
        return next(step for step in itertools.count() if step >= x) >= 0

    assert "forked more than" in of_two(lambda x, y: count_up(x + 1 / Fraction(2), y)).reason

    def three_paths(inputs):
        return inputs.choose([True] * 3)

    assert check_for_all(three_paths, max_paths=3).verdict is Verdict.PROVED
    assert "more paths" in check_for_all(three_paths, max_paths=2).reason


def test_state_and_randomness_are_unknown():
    calls, kept = itertools.count(), []
    assert "not deterministic" in of_two(lambda x, y: x > next(calls) or True).reason
    assert "random" in of_two(lambda x, y: random.random() < 2).reason
    assert "outside its run" in of_two(lambda x, y: kept.append(x) or kept[0] >= 0).reason
    assert "replayed" in of_two(lambda x, y: type(x) is not Fraction).reason


def test_an_error_in_the_statement_is_raised():
    with pytest.raises(ZeroDivisionError):
        of_two(lambda x, y: x / 0 > 0)
    with pytest.raises(TypeError, match="True, False or None"):
        of_two(lambda x, y: 0)


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        (lambda x, y, up: x <= up(x) and (up(x) < 2 * x or x == 0 == up(x)), Verdict.PROVED),
        (lambda x, y, up: x > y or up(x) <= up(y), Verdict.PROVED),
        (lambda x, y, up: up(-x) == 0, Verdict.PROVED),
        (lambda x, y, up: up(x) == x, Verdict.REFUTED),
        (lambda x, y, up: up(x) > x or x == 0, Verdict.REFUTED),
        (lambda x, y, up: up(x) <= x * Fraction(199, 100), Verdict.REFUTED),
        (lambda x, y, up: up(x) != 2 * up(y) or x == 0, Verdict.REFUTED),
        (lambda x, y, up: not 5 < x < 7 or up(x) == 8, Verdict.PROVED),
        (lambda x, y, up: not 10**30 < x < 10**30 + 1 or up(x) == 2**100, Verdict.PROVED),
        (lambda x, y, up: up(x) < 10**300, Verdict.REFUTED),
        (lambda x, y, up: up(x) != 3 * up(y) or x == 0, Verdict.UNKNOWN),
        (lambda x, y, up: not (up(x) > 5 and x < 7), Verdict.REFUTED),
        (lambda x, y, up: up(x) != 3, Verdict.PROVED),
    ],
)
def test_rounding_by_its_contract(statement, verdict):
    finding = of_two(lambda x, y: statement(x, y, round_up_to_power_of_two))
    assert finding.verdict is verdict
    if finding.verdict is Verdict.REFUTED:
        assert not statement(*finding.counterexample.values(), round_up_to_power_of_two)


def test_counterexamples_get_small_whole_numbers():
    x, y, tie = variable("x"), variable("y"), variable("b.tie0")
    for factor, expected in ((2, (1, 2)), (1000, (1, 1000))):
        query = [f.equal(x.times(factor), y), f.greater(x, tie), f.at_least(tie, constant(0))]
        point = small_point(Solver().solve(query, ""), query, ["x", "y", "b.tie0"], [])
        assert (point.value(x), point.value(y), point.value(tie)) == (*expected, 0)


def test_a_symbolic_amount_is_useless_outside_a_run():
    with pytest.raises(Undecided):
        assert unknown("x") > 0

"""Products and quotients of unknown amounts."""

import pickle
from fractions import Fraction

import pytest

from xos_proofs import Verdict
from xos_proofs.symbolic.forall import check_for_all
from xos_proofs.symbolic.logic.cross_check import cross_check, script_of
from xos_proofs.symbolic.logic.linear import Point, constant, product, quotient, variable
from xos_proofs.symbolic.logic.solver import Solver


def of_two(statement, solver=None):
    return check_for_all(lambda inputs: statement(inputs.amount("x"), inputs.amount("y")), solver)


@pytest.mark.parametrize(
    "statement",
    [
        lambda x, y: x**2 + y**2 >= 2 * x * y,
        lambda x, y: (x / 2 - 1) * (y / 3 + 2) == x * y / 6 + x - y / 3 - 2,
        lambda x, y: x / (x + y) + y / (x + y) == 1 if x + y else None,
        lambda x, y: (x + 1) ** -1 <= 1,
    ],
)
def test_both_solvers_prove_what_is_true(statement):
    solver = Solver()
    assert of_two(statement, solver).verdict is Verdict.PROVED
    assert "QF_NRA" in script_of(solver.obligations)
    cross_check(solver.obligations, 30)


def test_a_single_bad_point_is_found():
    finding = of_two(lambda x, y: not (x * y == 12 and y and x / y == 3))
    assert finding.counterexample == {"x": 6, "y": 2}


def test_a_division_by_zero_is_a_path_of_its_own():
    def statement(x, y):
        try:
            return x / (y - 5) * (y - 5) == x
        except ZeroDivisionError:
            return False

    assert of_two(statement).counterexample["y"] == 5


def test_a_case_that_only_irrational_amounts_reach_is_unknown():
    assert "irrational" in of_two(lambda x, y: x * x != 2).reason


def test_renaming_and_pickling_reach_inside():
    x, y = variable("x"), variable("y")
    form = quotient(product(x, y), y.plus(constant(1))).renamed({"y": "z"})
    assert set(form.variables()) == {"x", "z"}
    point = Point({"x": Fraction(1, 2), "y": Fraction(7), "z": Fraction(3)})
    assert point.value(pickle.loads(pickle.dumps(form))) == Fraction(3, 8)

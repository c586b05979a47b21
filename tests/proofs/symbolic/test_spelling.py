"""How formulas are simplified, written as SMT-LIB, and passed to Z3."""

from fractions import Fraction

import pytest
import z3

from xos_proofs.symbolic.logic import formula as f
from xos_proofs.symbolic.logic.linear import Linear, Point, constant, variable
from xos_proofs.symbolic.logic.smtlib import Script
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.logic.z3_session import Z3Session

X, Y = variable("x"), variable("y")
A, B, C = f.greater(X, Y), f.equal(X, constant(1)), f.at_least(Y.times(2), constant(-3))


def test_forms_are_in_lowest_terms_and_sorted():
    assert X.plus(constant(2)).times(Fraction(1, 2)).times(2) == Linear((("x", 1),), 2, 1)
    assert X.minus(Y).renamed({"x": "z"}) == variable("z").minus(Y)
    assert Point({}).value(X.plus(constant(Fraction(1, 2)))) == Fraction(1, 2)
    assert f.greater(X.times(Fraction(2, 3)), constant(2)).form == Linear((("x", 1),), -3, 1)


def test_trivial_formulas_are_simplified():
    assert f.negation(f.TRUE) is f.FALSE and f.negation(f.FALSE) is f.TRUE
    assert f.negation(A) == f.at_least(Y, X) and f.negation(f.at_least(Y, X)) == A
    assert f.all_of([A, f.TRUE, A]) is A is f.any_of([f.FALSE, A])
    assert f.all_of([A, f.FALSE]) is f.FALSE and f.any_of([A, f.TRUE]) is f.TRUE
    assert f.all_of([]) is f.TRUE and f.any_of([]) is f.FALSE
    assert f.renamer({})(f.TRUE) is f.TRUE


def test_formulas_differ_even_where_their_hashes_agree():
    one, other = (f.greater(X, constant(number)) for number in (1, 2))
    assert hash(one.form) == hash(other.form)  # Python hashes -1 and -2 alike.
    assert one != other
    assert one != "x > 1"
    with pytest.raises(TypeError, match="no truth value"):
        bool(one)


def test_shared_parts_are_visited_once():
    tower = A
    for _ in range(60):
        tower = f.all_of([f.any_of([tower, B]), f.any_of([tower, C])])
    assert f.variables_of([tower]) == ["x", "y"]
    assert f.variables_of(f.equal(variable(name), X) for name in "fedcba") == list("abcdefx")
    assert f.variables_of([f.renamer({"x": "z"})(tower)]) == ["y", "z"]


def test_a_script_shares_definitions_and_first_assertions():
    script = Script()
    assert Script().logic == "QF_LRA"
    assert script.assertions([A, B, f.any_of([C, B])]).splitlines() == [
        "(declare-const $x Real)",
        "(declare-const $y Real)",
        "(define-fun c2 () Bool (> (+ $x (* (- 1.0) $y)) 0.0))",
        "(define-fun c3 () Bool (= $x 1.0))",
        "(define-fun c4 () Bool (>= (* 2.0 $y) (- 3.0)))",
        "(define-fun c5 () Bool (or c4 c3))",
        "(push 1) (assert c2)",
        "(push 1) (assert c3)",
        "(push 1) (assert c5)",
    ]
    assert script.assertions([A, B, C]) == "(pop 1)\n(push 1) (assert c4)\n"
    assert script.assertions([A, B, C]) == ""
    assert (
        script.assertions([f.TRUE, B]) == "(pop 3)\n(push 1) (assert true)\n(push 1) (assert c3)\n"
    )
    assert script.assertions([f.TRUE, B, f.FALSE]) == "(push 1) (assert false)\n"
    assert script.assertions([f.TRUE, f.negation(B)]).startswith("(pop 3)\n(define-fun c6")


def test_z3_keeps_exactly_the_first_assertions_that_two_queries_share(monkeypatch):
    popped, pop = [], z3.Z3_solver_pop
    monkeypatch.setattr(z3, "Z3_solver_pop", lambda *args: popped.append(args[-1]) or pop(*args))
    session, opposite = Z3Session(60), f.negation(A)
    queries = [(A, B, C), (A, B, opposite), (opposite, B, opposite), (opposite,), (opposite, A)]
    assert [session.check(query) is not None for query in queries] == [1, 0, 1, 1, 0]
    assert popped == [0, 1, 3, 2, 0]


def test_a_model_is_read_with_its_signs_and_denominators():
    values = {
        "x": Fraction(-7, 3),
        "y": Fraction(-2),
        "a.b_0": Fraction(10**30, 7),
        "z": Fraction(5),
    }
    pins = [f.equal(variable(name), constant(value)) for name, value in values.items()]
    assert Solver().solve(pins, "pins").values == values


def test_what_is_plainly_false_is_no_obligation():
    solver = Solver()
    assert solver.solve([A, f.FALSE], "false") is None
    assert solver.obligations == []

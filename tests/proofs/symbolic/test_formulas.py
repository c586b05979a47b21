import operator
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.logic import formula as f
from xos_proofs.symbolic.logic.cross_check import cvc5_answers
from xos_proofs.symbolic.logic.linear import Point, constant, variable
from xos_proofs.symbolic.logic.smtlib import Script
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.logic.z3_session import Z3Session

X, Y = variable("x"), variable("y")
numbers = st.sampled_from([Fraction(n, d) for n in range(-3, 4) for d in (1, 2, 3)])
points = st.fixed_dictionaries({"x": numbers, "y": numbers})


def linear(a, b, c):
    """A form, and the same function in plain Python."""
    return X.times(a).plus(constant(c)).minus(Y.times(b)), lambda p: a * p["x"] + c - b * p["y"]


def atom(relation, left, right):
    build, compare = relation
    return build(left[0], right[0]), lambda p: compare(left[1](p), right[1](p))


def joined(connective, parts):
    build, combine = connective
    return build(part for part, _ in parts), lambda p: combine(plain(p) for _, plain in parts)


forms = st.builds(linear, numbers, numbers, numbers)
relations = [(f.greater, operator.gt), (f.at_least, operator.ge), (f.equal, operator.eq)]
formulas = st.recursive(
    st.builds(atom, st.sampled_from(relations), forms, forms),
    lambda inner: (
        inner.map(lambda pair: (f.negation(pair[0]), lambda p: not pair[1](p)))
        | st.builds(
            joined, st.sampled_from([(f.all_of, all), (f.any_of, any)]), st.lists(inner, max_size=3)
        )
    ),
    max_leaves=5,
)


@given(forms, points)
def test_a_form_has_the_value_of_its_arithmetic(form, values):
    assert Point(values).value(form[0]) == form[1](values)
    assert Point(values).scaled(Fraction(3)).value(X) == 3 * values["x"]


def test_equal_forms_and_conditions_are_spelled_alike():
    assert X.times(Fraction(2, 3)).plus(X.times(Fraction(1, 3))) == X
    assert X.plus(Y).minus(X) == Y
    assert Y.plus(X) == X.plus(Y)
    assert f.greater(X.times(4), constant(2)) == f.greater(X, constant(Fraction(1, 2)))
    assert f.greater(X, Y) != f.at_least(X, Y) != f.at_least(Y, X)
    assert f.negation(f.negation(f.equal(X, Y))) == f.equal(X, Y)
    with pytest.raises(TypeError):
        bool(f.TRUE)


@given(formulas, points)
def test_a_formula_means_what_python_means(formula, values):
    assert formula[0].holds(Point(values)) == formula[1](values)
    swapped = f.renamer({"x": "y", "y": "x"})(formula[0])
    assert swapped.holds(Point({"x": values["y"], "y": values["x"]})) == formula[1](values)


@settings(max_examples=40)
@given(st.lists(st.tuples(formulas, points), min_size=1, max_size=4))
def test_z3_and_the_smtlib_text_mean_the_same(cases):
    solver, script, text, expected = Solver(), Script(), "(set-logic QF_LRA)\n", []
    for (formula, plain), values in cases:
        pins = [f.equal(variable(name), constant(value)) for name, value in values.items()]
        for query, holds in (([*pins, formula], plain(values)), (pins, True), (pins[:1], True)):
            assert (solver.solve(query, "case") is not None) == holds
            text += f"{script.assertions(query)}(check-sat)"
            expected.append("sat" if holds else "unsat")
    assert cvc5_answers(text, 60) == expected


@given(numbers, numbers, numbers)
def test_largest_and_smallest(value, one, other):
    point, candidates = Point({"x": value}), [constant(one), constant(other)]
    assert f.is_largest(X, candidates).holds(point) == (value == max(one, other))
    assert f.is_smallest(X, candidates).holds(point) == (value == min(one, other))
    assert f.implies(f.equal(X, candidates[0]), f.FALSE).holds(point) == (value != one)


def test_variables_are_listed_once():
    assert f.variables_of([f.any_of([f.greater(Y, X), f.equal(Y, constant(1))])]) == ["x", "y"]


def test_only_unsat_answers_are_obligations():
    solver, impossible = Solver(), (f.greater(X, Y), f.greater(Y, X))
    assert solver.solve(impossible[:1], "possible") is not None
    assert solver.solve(impossible, "impossible") is solver.solve(impossible, "again") is None
    assert solver.obligations == [("impossible", impossible)]


def test_a_wrong_model_is_not_believed(monkeypatch):
    monkeypatch.setattr(Z3Session, "check", lambda *_: Point({}))
    with pytest.raises(Undecided, match="does not meet"):
        Solver().solve([f.greater(X, Y)], "x > y")


def test_no_text_gets_into_a_script_as_a_name():
    with pytest.raises(ValueError, match="cannot name"):
        Script().assertions([f.greater(variable("x) (assert false"), Y)])

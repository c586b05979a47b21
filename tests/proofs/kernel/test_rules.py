"""The rules give true theorems, and refuse the ways to a false one."""

import dataclasses
import sys
from fractions import Fraction
from types import SimpleNamespace

import pytest

from xos_proofs.kernel.rules import (
    Assumption,
    Theorem,
    Unproved,
    assume,
    extensionality,
    generalize,
    induct,
    instance,
    prove,
    unfold,
)
from xos_proofs.kernel.terms import (
    BOOL,
    FALSE,
    INT,
    MAP,
    REAL,
    TRUE,
    Binder,
    Term,
    between,
    body_of,
    choice,
    definition,
    exists,
    for_all,
    function,
    implies,
    ite,
    loop,
    map_of,
    put,
    state_at,
    term_of,
    variable,
    with_arguments,
)
from xos_proofs.statements.all_sizes.statement import Statement

i, j, k = (variable(INT) for _ in range(3))
x, y = variable(REAL), variable(REAL)
p, q = variable(BOOL), variable(BOOL)
a, b = variable(MAP + INT), variable(MAP + INT)
f, g = function("f", INT), function("g", INT)
ZERO = term_of(0, INT)

TRUE_FORMULAS = [
    lambda: (i + 1 > i) & (i >= i) & (i <= i) & ~(i < i) & ~(i > i),
    lambda: (1 - i).eq(0 - (i - 1)) & (1 + i).eq(i + 1) & (2 * i).eq(i + i) & (i * 2).eq(i + i),
    lambda: (i + -2).eq(i - 2) & (x * Fraction(-1, 2)).eq(0 - x / 2) & ((ZERO + 1) / 2 > 0),
    lambda: implies(x.eq(i), (x <= 0) | (x >= 1)),
    lambda: between(0, i, 1).eq(i.eq(0)),
    lambda: (p & TRUE).eq(p) & (TRUE & p).eq(p) & ~(p & FALSE) & ~(FALSE & p),
    lambda: (p | FALSE).eq(p) & (FALSE | p).eq(p) & (p | TRUE) & (TRUE | p),
    lambda: ite(p, i, x).eq(ite(~p, x, i)) & ite(TRUE, i, j).eq(i) & ite(FALSE, i, j).eq(j),
    lambda: implies(for_all(k, a[k] > 0), a[3] > 0),
    lambda: implies(for_all([j, k], f(j, k) > i, f(j, k)), f(1 + i, ZERO) > i),
    lambda: put(~p & q, {p: FALSE, q: TRUE}) & (ite(p, Fraction(1, 2), 1) > 0),
    lambda: implies(a[3] > 0, exists(k, a[k] > 0)),
    lambda: implies(a[3] > i, a[choice(k, a[k] > i)] > i),
    lambda: put(a[2], {a: map_of(k, k + i)}).eq(2 + i),
    lambda: put(a[2], {a: map_of(k, k + 1)}).eq(3),
    lambda: map_of(k, map_of(j, j - k))[1][5].eq(4) & map_of(k, a[k]).eq(a),
    lambda: implies(x.eq(y), (x * x).eq(x * y) & (x / x).eq(x / y)),
]
FALSE_FORMULAS = [
    lambda: FALSE,
    lambda: i.eq(j),
    lambda: (x <= 0) | (x >= 1),
    lambda: (x / 0).eq(0),
    lambda: f(i).eq(g(i)),
    lambda: f(i).eq(f(x)),
    lambda: a.eq(b),
    lambda: a[0].eq(b[0]),
    lambda: implies(a[0] > 0, for_all(k, a[k] > 0)),
    lambda: implies(for_all(k, a[k] > 0), for_all(k, a[k] > 1)),
    lambda: implies(for_all(k, a[k] > i), for_all(k, a[k] > j)),
    lambda: implies(for_all(k, f(k, k) > 0), for_all([j, k], f(j, k) > 0)),
    lambda: implies(for_all(j, exists(k, f(j, k) > 0)), exists(k, for_all(j, f(j, k) > 0))),
    lambda: a[choice(k, a[k] > 0)] > 0,
    lambda: choice(k, k < k).eq(0),
    lambda: map_of(k, a[i]).eq(a),
    lambda: map_of(k, function("row", MAP + INT)(k)[k])[0].eq(function("row", MAP + INT)(k)[0]),
    lambda: put(a[2], {a: map_of(k, k + 1)}).eq(2),
]


@pytest.mark.parametrize("number", range(len(TRUE_FORMULAS)))
def test_a_true_formula_is_proved(number):
    formula = TRUE_FORMULAS[number]()
    assert prove(formula).formula is formula


@pytest.mark.parametrize("number", range(len(FALSE_FORMULAS)))
def test_a_false_formula_is_not(number):
    with pytest.raises(Unproved):
        prove(FALSE_FORMULAS[number](), nonlinear=True)


@pytest.mark.parametrize("formula", [lambda: x * x >= 0, lambda: implies(x > 0, (x / x).eq(1))])
def test_products_of_unknowns_mean_something_only_on_request(formula):
    prove(formula(), nonlinear=True)
    with pytest.raises(Unproved):
        prove(formula())


def test_a_step_that_the_solver_gives_up_on_is_unproved():
    with pytest.raises(Unproved):
        prove(implies(for_all(k, f(k) > f(g(k)), f(k)), f(i) > 0))


ILL_FORMED = [
    # Z3 reads `true + true` as 2, which would refute that a formula is true or false.
    lambda: TRUE + TRUE,
    lambda: p <= q,
    lambda: a + b,
    lambda: ~i,
    lambda: TRUE & i,
    lambda: i | p,
    lambda: ite(i, j, k),
    lambda: ite(p, q, i),
    lambda: for_all(k, k),
    lambda: choice(k, k),
    lambda: i[0],
    lambda: a[x],
    lambda: a.eq(i),
    lambda: bool(p),
    lambda: term_of(Fraction(1, 2), INT),
    lambda: term_of(1, BOOL),
    lambda: put(i > 0, {i: x}),
    lambda: put(f(i) > 0, {f(i): j}),
    lambda: put(f() > 0, {f(): j}),
    lambda: for_all([k, k], k > 0),
    lambda: for_all(k + 1, k > 0),
    lambda: map_of(x, x),
    lambda: loop(x, ZERO, i, {j: ZERO}, {j: j}),
    lambda: loop(k, x, i, {j: ZERO}, {j: j}),
    lambda: loop(k, ZERO, x, {j: ZERO}, {j: j}),
    lambda: loop(k, ZERO, i, {j: ZERO}, {j: x}),
    lambda: loop(k, ZERO, i, {k: ZERO}, {k: k}),
    lambda: definition([i], i + j),
    lambda: body_of(i + j, 0),
    lambda: unfold(for_all(k, a[k] > 0)),
    lambda: unfold(i + j),
    lambda: extensionality(i, j),
    lambda: prove(i),
    lambda: induct(x, 0, x >= 0),
    lambda: induct(i, i, TRUE),
    lambda: induct(f(), 0, f().eq(0)),
    lambda: generalize(f(), prove(f().eq(f()) & (i >= i))),
    lambda: state_at(for_all(k, a[k] > 0), i),
    lambda: with_arguments(i + j, [p, q]),
    # This would be a constant that equals every i.
    lambda: Term(Binder("definition", (), (), (i,)), (), INT, frozenset(), object()),
    lambda: variable("Int) (assert false"),
    lambda: assume(type("Lookalike", (Assumption,), {})("", FALSE)),
    # It holds of the reals, and contradicts what is assumed of fractions.
    lambda: prove(exists(x, (x * x).eq(2)), nonlinear=True),
    lambda: Theorem(FALSE, frozenset(), frozenset(), object()),
    lambda: prove(
        FALSE, SimpleNamespace(formula=FALSE, assumptions=frozenset(), obligations=frozenset())
    ),
]


@pytest.mark.parametrize("number", range(len(ILL_FORMED)))
def test_what_is_ill_formed_is_refused(number):
    with pytest.raises(TypeError):
        ILL_FORMED[number]()


def test_a_term_takes_no_other_number_of_arguments():
    for wrong in (lambda: with_arguments(i + j, [k]), lambda: body_of(map_of(k, k + i), 0)):
        with pytest.raises(ValueError):
            wrong()


def test_a_theorem_cannot_be_edited():
    theorem = prove(TRUE)
    with pytest.raises((TypeError, ValueError)):
        dataclasses.replace(theorem, formula=FALSE)
    for value, name in ((theorem, "formula"), (Assumption("", p), "formula"), (p, "sort")):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(value, name, FALSE)


def test_nothing_that_the_kernel_hands_out_can_be_edited():
    modules = [module for name, module in sys.modules.items() if "xos_proofs.kernel." in name]
    classes = {own for module in modules for own in vars(module).values() if isinstance(own, type)}
    records = [cls.__dataclass_params__ for cls in classes if dataclasses.is_dataclass(cls)]
    assert len(records) >= 5
    assert all(record.frozen for record in records)


def test_what_is_plain_is_worked_out_at_once():
    """The translator reads only the branch that a fixed condition takes."""
    for term, plain in [
        *(
            (own, TRUE)
            for own in (p | TRUE, TRUE | p, ~FALSE, i.eq(i), ZERO <= 0, for_all(k, TRUE))
        ),
        *((own, FALSE) for own in (p & FALSE, FALSE & p, ~TRUE, ZERO.eq(1), ZERO < 0)),
        *((own, p) for own in (p | FALSE, FALSE | p, p & TRUE, TRUE & p, ite(q, p, p))),
        *((own, i) for own in (i + 0, 0 + i, i - 0, ite(TRUE, i, j), ite(FALSE, j, i))),
        ((ZERO + 2) * 3 - 1, term_of(5, INT)),
        (term_of(ZERO + 1, REAL), term_of(1, REAL)),
        (map_of(k, a[k]), a),
        (map_of(k, k + i)[j], j + i),
    ]:
        assert term is plain


def test_the_solver_tries_a_fact_only_where_it_meets_the_hints():
    hinted = for_all(k, f(k) > 0, g(k))
    prove(implies(hinted & (g(i) > 0), f(i) > 0))
    with pytest.raises(Unproved):
        prove(implies(hinted, f(i) > 0))


def test_no_substitution_captures_a_variable():
    some_larger = exists(k, a[k] > i)
    assert put(some_larger, {k: j}) is some_larger
    assert put(some_larger, {i: a[k]}) is exists(j, a[j] > a[k])
    assert put(i - j, {i: j, j: i}) is j - i


def test_the_variables_inside_binders_are_not_confused_across_sorts():
    whole, real = (for_all(bound, bound > 0).head.bound[0] for bound in (k, x))
    assert for_all([x, whole], x.eq(real)) is for_all([x, k], x.eq(real))


def test_facts_share_their_variables_with_the_goal_until_they_are_instantiated():
    positive = assume(Assumption("f is positive", f(i) > 0))
    with pytest.raises(Unproved):
        prove(f(j) > 0, positive)
    assert instance(positive, {i: j}).formula is (f(j) > 0)
    assert generalize(i, positive).formula is for_all(k, f(k) > 0)


def test_every_rule_passes_on_assumptions_and_obligations():
    first, second = Assumption("first", f(ZERO) > 0), Assumption("second", f(i + 1) > f(i))
    lemma = prove(f(i + 1) >= f(i), assume(second))
    by_induction = induct(i, 0, f(i) > 0, assume(first), lemma)
    theorem = generalize(j, instance(by_induction, {i: j}))
    assert theorem.formula is for_all(k, implies(k >= 0, f(k) > 0))
    assert theorem.assumptions == {first, second}
    assert len(theorem.obligations - lemma.obligations) == len(theorem.obligations) - 1 == 2


@pytest.mark.parametrize(
    "claim",
    [
        lambda: i > 0,
        lambda: i <= 0,
        lambda: (i <= 0) | (i >= 2),
        lambda: ~i.eq(2),
        lambda: i * i >= 0,
    ],
)
def test_induction_needs_its_base_and_each_step(claim):
    with pytest.raises(Unproved):
        induct(i, 0, claim())


def test_a_loop_takes_each_turn_once_and_changes_its_state_all_at_once():
    start, stop = variable(INT), variable(INT)
    after = loop(k, start, stop, {i: ZERO + 1, j: ZERO + 5}, {i: j + k, j: i})
    steps = [instance(unfold(after[i]), {start: 3, stop: turn}) for turn in range(1, 6)]
    for turn, expected in {1: (1, 5), 3: (1, 5), 4: (8, 1), 5: (5, 8)}.items():
        first, second = (put(after[state], {start: 3, stop: turn}) for state in (i, j))
        prove(first.eq(expected[0]) & second.eq(expected[1]), *steps)
    with pytest.raises(Unproved):
        prove(FALSE, *steps)


def test_a_definition_is_opaque_until_it_is_unfolded():
    difference = put(definition([i, k, j], j - i), {i: 2, j: 7})
    prove(difference.eq(5), unfold(difference))
    with pytest.raises(Unproved):
        prove(difference.eq(5))


def test_only_maps_that_agree_everywhere_are_equal():
    doubled = map_of(k, 2 * k)
    prove(doubled.eq(map_of(k, k + k)), extensionality(doubled, map_of(k, k + k)))
    with pytest.raises(Unproved):
        prove(doubled.eq(map_of(k, k * k)), extensionality(doubled, map_of(k, k * k)))


def test_a_statement_takes_only_its_own_theorem_from_its_own_assumptions():
    allowed, implicit = Assumption("f is positive", f(i) > 0), Assumption("implicit", TRUE)
    statement = Statement(f(i) >= 0, frozenset({allowed}), frozenset({implicit}))
    theorem = prove(f(i) >= 0, assume(allowed))
    proof = statement.proved_by(theorem)
    assert (proof.assumptions, proof.obligations) == ({allowed, implicit}, theorem.obligations)
    other = Statement(i >= i, frozenset()).proved_by(prove(i >= i))
    assert (proof | other).assumptions == proof.assumptions
    assert len((proof | other).obligations) == 2
    for wrong in (
        assume(allowed),
        prove(f(i) >= 0, assume(Assumption(allowed.name, allowed.formula))),
        SimpleNamespace(formula=f(i) >= 0, assumptions=frozenset(), obligations=frozenset()),
    ):
        with pytest.raises(ValueError):
            statement.proved_by(wrong)

"""What is assumed of Python's arithmetic is true, and says what the proofs need."""

from fractions import Fraction
from itertools import product

import pytest

from kernel_checks.evaluator import PYTHON, Evaluator, table
from xos_proofs.kernel.translator import primitives
from xos_proofs.kernel.translator.primitives import COUNTS, ENTRIES, START, STOP, A, B, X

WINDOW = range(-2, 10)


def holds(assumption, case, **functions):
    return Evaluator(WINDOW, case, functions)(assumption.formula)


@pytest.mark.parametrize(
    ("assumption", "name", "cases", "is_defined"),
    [
        (
            primitives.FLOOR_DIVISION,
            "//",
            [{A: a, B: b} for a in WINDOW for b in WINDOW],
            lambda case: case[B] > 0,
        ),
        (primitives.BIT_LENGTH, "bit_length", [{A: a} for a in WINDOW], lambda case: case[A] >= 0),
        (primitives.INTEGER_ROOT, "isqrt", [{A: a} for a in WINDOW], lambda case: case[A] >= 0),
        (primitives.FRACTION, "numerator", [{X: Fraction(a, 4)} for a in WINDOW], bool),
    ],
)
def test_an_assumption_admits_pythons_answer_and_no_other(assumption, name, cases, is_defined):
    for case in cases:
        for answer in range(-3, 11):
            is_right = answer == PYTHON[name](*case.values()) or not is_defined(case)
            assert holds(assumption, case, **{name: lambda *_, a=answer: a}) == is_right


@pytest.mark.parametrize(("top", "bottom"), [(0, 0), (-1, -1)])
def test_a_denominator_is_positive(top, bottom):
    parts = {"numerator": lambda _: top, "denominator": lambda _: bottom}
    assert not holds(primitives.FRACTION, {X: Fraction(1)}, **parts)


@pytest.mark.parametrize("entries", [[], [1], [4, 0, 6], [2, 5, 1], [0, 1, 2]])
def test_a_common_multiple_is_positive_and_has_each_counted_entry_as_a_factor(entries):
    counted = entries[::2]
    case = {START: 0, STOP: len(entries), COUNTS: lambda k: k != 1, ENTRIES: table(entries, 7)}
    for answer in range(-1, 13):
        cases = (case | {A: a} for a in WINDOW)
        admitted = all(
            holds(primitives.COMMON_MULTIPLE, c, lcm=lambda *_, a=answer: a) for c in cases
        )
        assert admitted == (0 in counted or (answer > 0 and not any(answer % k for k in counted)))


@pytest.mark.parametrize("keys", [[], [5], [2, 1], [1, 1, 0], [0, 2, 0]])
def test_sorting_admits_the_stable_order_and_no_other(keys):
    case = {STOP: len(keys), primitives.RANKS: table(list(map(Fraction, keys)), Fraction(0))}
    places = range(-1, len(keys) + 1)
    for answer in product(places, repeat=len(keys)):
        cases = (case | {A: a, B: b} for a in places for b in places)
        order = table(list(answer), 0)
        admitted = all(holds(primitives.SORTED, c, sorted=lambda *_, o=order: o) for c in cases)
        assert admitted == (list(answer) == sorted(range(len(keys)), key=keys.__getitem__))

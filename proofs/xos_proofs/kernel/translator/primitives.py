"""The functions of the logic that Python's built-in operations come down to."""

from typing import Final

from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    REAL,
    Operand,
    Term,
    between,
    definition,
    for_all,
    function,
    implies,
    ite,
    loop,
    map_of,
    put,
    term_of,
    variable,
)

LOW: Final = function("low", INT)()
HIGH: Final = function("high", INT)()
"""A set is run through from `LOW` up to `HIGH`. A run has finitely many finite sets, so all limits
that are wide enough serve, and a theorem may ask of them only that they are wide enough."""

START: Final = variable(INT)
STOP: Final = variable(INT)
COUNTS: Final = variable(MAP + BOOL)
_turn, _k = variable(INT), variable(INT)


def sum_of(index: Term, start: Operand, stop: Operand, summand: Term) -> Term:
    """The sum for `index` in `range(start, stop)`."""
    summands, so_far = variable(MAP + summand.sort), variable(summand.sort)
    first = {so_far: term_of(0, summand.sort)}
    after = loop(_turn, START, STOP, first, {so_far: so_far + summands[_turn]})[so_far]
    return put(after, {summands: map_of(index, summand), START: start, STOP: stop})


def first_best(start: Term, stop: Term, counts: Term, keys: Term) -> Term:
    """Of the turns that count, the first with the highest key; `start - 1` if none counts."""
    any_keys, best = variable(MAP + REAL), variable(INT)
    beats = COUNTS[_turn] & ((best < START) | (any_keys[_turn] > any_keys[best]))
    after = loop(_turn, START, STOP, {best: START - 1}, {best: ite(beats, _turn, best)})[best]
    parameters = [START, STOP, COUNTS, any_keys]
    values = dict(zip(parameters, [start, stop, counts, keys], strict=True))
    return put(definition(parameters, after), values)


def counted_turns(start: Term, stop: Term, counts: Term) -> tuple[Term, Term]:
    """How many turns count, and the list of them."""
    length, turns = variable(INT), variable(MAP + INT)
    appended = map_of(_k, ite(COUNTS[_turn] & _k.eq(length), _turn, turns[_k]))
    first = {length: term_of(0, INT), turns: map_of(_k, _k)}
    following = {length: ite(COUNTS[_turn], length + 1, length), turns: appended}
    after = loop(_turn, START, STOP, first, following)
    values = {START: start, STOP: stop, COUNTS: counts}
    return put(after[length], values), put(after[turns], values)


def two_to(exponent: Operand) -> Term:
    """For an exponent of 0 or more."""
    power, zero = variable(INT), term_of(0, INT)
    return loop(_turn, zero, term_of(exponent, INT), {power: zero + 1}, {power: 2 * power})[power]


floor_division: Final = function("//", INT)
bit_length: Final = function("bit_length", INT)
integer_root: Final = function("isqrt", INT)
numerator: Final = function("numerator", INT)
denominator: Final = function("denominator", INT)
common_multiple: Final = function("lcm", INT)
sorting: Final = function("sorted", MAP + INT)  # (length, keys): where each entry comes from
place_when_sorted: Final = function("place", MAP + INT)

A: Final = variable(INT)
B: Final = variable(INT)
X: Final = variable(REAL)
ENTRIES: Final = variable(MAP + INT)
RANKS: Final = variable(MAP + REAL)

FLOOR_DIVISION: Final = Assumption(
    "Python's `//` rounds down",
    implies(B > 0, between(0, A - B * floor_division(A, B), B)),
)
BIT_LENGTH: Final = Assumption(
    "Python's `bit_length` counts binary digits",
    implies(A.eq(0), bit_length(A).eq(0))
    & implies(A > 0, bit_length(A) > 0)
    & implies(A > 0, between(two_to(bit_length(A) - 1), A, two_to(bit_length(A)))),
)
_root = integer_root(A)
INTEGER_ROOT: Final = Assumption(
    "Python's `isqrt` is the square root, rounded down",
    implies(A >= 0, (_root >= 0) & between(_root * _root, A, (_root + 1) * (_root + 1))),
)
FRACTION: Final = Assumption(
    "a `Fraction` is its numerator over its positive denominator",
    (denominator(X) > 0) & (X * denominator(X)).eq(numerator(X)),
)
_multiple = common_multiple(START, STOP, COUNTS, ENTRIES)
_counted = between(START, A, STOP) & COUNTS[A]
COMMON_MULTIPLE: Final = Assumption(
    "Python's `lcm` of positive integers is a positive multiple of each",
    implies(
        for_all(A, implies(_counted, ENTRIES[A] > 0)),
        (_multiple > 0)
        & implies(_counted, (ENTRIES[A] * floor_division(_multiple, ENTRIES[A])).eq(_multiple)),
    ),
)
_from, _to = sorting(STOP, RANKS), place_when_sorted(STOP, RANKS)[A]
_first, _second = RANKS[_from[A]], RANKS[_from[B]]
SORTED: Final = Assumption(
    "Python's `sorted` keeps every entry, in the order of the keys and else in the order given",
    implies(
        between(0, A, STOP),
        between(0, _from[A], STOP)
        & (between(0, _to, STOP) & _from[_to].eq(A))
        & implies(
            between(A + 1, B, STOP), ite(_first.eq(_second), _from[A] < _from[B], _first < _second)
        ),
    ),
)

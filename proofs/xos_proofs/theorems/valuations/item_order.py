"""The last tie rule is a strict total order of the bundles, and `comes_first` decides it."""

from functools import cache

from xos_auction.core.valuations.choices import comes_first
from xos_proofs.kernel.rules import (
    Theorem,
    assume,
    extensionality,
    generalize,
    instance,
    prove,
    unfold,
)
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    REAL,
    Term,
    definition,
    exists,
    for_all,
    implies,
    map_of,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.primitives import HIGH, LOW, first_best
from xos_proofs.statements.all_sizes.bidders import ITEM, ITEMS, SIZES, is_within
from xos_proofs.theorems.tools.code import Call
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.lists import best_beats, bests_in

_A, _B, _C = (variable(MAP + BOOL) for _ in range(3))
_j, _below = variable(INT), variable(INT)
_AGREE = for_all(_below, implies(_below < _j, _A[_below].eq(_B[_below])))
_IS_LOWER = definition([_A, _B], exists(_j, _A[_j] & ~_B[_j] & _AGREE))


def is_lower(one: Term, other: Term) -> Term:
    """The lowest item that just one of the two holds is in the first."""
    return put(_IS_LOWER, {_A: one, _B: other})


def are_bundles(one: Term, other: Term) -> Term:
    return put(is_within(_A, ITEMS) & is_within(_B, ITEMS), {_A: one, _B: other})


def one_is_lower(one: Term, other: Term) -> Theorem:
    """Of two different bundles, exactly one is."""
    return instance(_total(), {_A: one, _B: other})


def lower_is_transitive(first: Term, second: Term, third: Term) -> Theorem:
    return instance(_transitive(), {_A: first, _B: second, _C: third})


def _beats_every_item(best: Term, one: Term, other: Term) -> list[Theorem]:
    return [generalize(ITEM, best_beats(best, ITEM), own[ITEM]) for own in (one, other)]


@cache
def _total() -> Theorem:
    ways = is_lower(_A, _B), is_lower(_B, _A)
    unshared, keys = map_of(_j, ~_A[_j].eq(_B[_j])), map_of(_j, term_of(0 - _j, REAL))
    lowest = first_best(LOW, HIGH, unshared, keys)
    return prove(
        ~(ways[0] & ways[1]) & implies(are_bundles(_A, _B), ways[0] | ways[1] | _A.eq(_B)),
        *(*map(unfold, ways), *_beats_every_item(lowest, _A, _B), best_beats(lowest, lowest)),
        *(extensionality(_A, _B), assume(SIZES)),
    )


@cache
def _transitive() -> Theorem:
    steps = is_lower(_A, _B), is_lower(_B, _C), is_lower(_A, _C)
    return prove(implies(steps[0] & steps[1], steps[2]), *map(unfold, steps))


@cache
@lemma("`comes_first` is the last tie rule", comes_first)
def comes_first_is_lower(call: Call) -> Theorem:
    one, other = (argument.terms[0] for argument in call.arguments)
    body, order = call.unfolded(), is_lower(one, other)
    lowest = [f for best in bests_in(body.formula) for f in _beats_every_item(best, one, other)]
    goal = implies(are_bundles(one, other), call.result.terms[0].eq(order))
    return prove(goal, body, *lowest, unfold(order), assume(SIZES))

"""Saying "there is one" by naming it, which spares the solver a search."""

from functools import cache

from xos_proofs.kernel.rules import Theorem, instance, prove
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    Operand,
    Term,
    choice,
    implies,
    map_of,
    put,
    variable,
)

_HOLDS, _k = variable(MAP + BOOL), variable(INT)
_IS_MET = _HOLDS[choice(_k, _HOLDS[_k])]


def somewhere(index: Term, body: Term) -> Term:
    """The body holds at some value of the index."""
    return put(_IS_MET, {_HOLDS: map_of(index, body)})


def witness(claim: Term) -> Term:
    """Where the body of a `somewhere` holds, if anywhere."""
    return claim.arguments[1]


def met_at(claim: Term, place: Operand) -> Theorem:
    """A `somewhere` is true if its body holds at this place."""
    return instance(_met(), {_HOLDS: claim.arguments[0], _k: place})


@cache
def _met() -> Theorem:
    return prove(implies(_HOLDS[_k], _IS_MET))

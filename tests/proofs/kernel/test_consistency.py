"""A proof that what is assumed of bidders, valuations and optima is consistent at every size.

Let every bidder be sincere, and let every other symbol stand for zero, false or an empty set. That
defines each symbol once, so it cannot be inconsistent. The kernel derives each assumption from it.
"""

import pytest

from kernel_checks.model import assumptions, terms_within
from xos_proofs.kernel.rules import Assumption, Unproved, assume, generalize, prove
from xos_proofs.kernel.terms import INT, TRUE, for_all, implies, variable, with_arguments
from xos_proofs.kernel.translator.values import Kind, Value, blank
from xos_proofs.statements.all_sizes.bidders import ITEMS, SIZES, worth
from xos_proofs.statements.all_sizes.chances import NUMBERING, SHAPE
from xos_proofs.statements.all_sizes.statement import ARITHMETIC
from xos_proofs.theorems.tools.code import parts_of
from xos_proofs.theorems.tools.sums import Span

# These only describe things that exist, each by symbols of its own. test_model.py tries them.
_LEFT_OUT = {SIZES, SHAPE, NUMBERING, *ARITHMETIC}
_FREE = ("n", "m", "low", "high")
_TRUE = ("is sincere", "tracks")


def _definitions(formula):
    for term in terms_within(formula):
        if term.head.kind == "function" and term.head.name not in _FREE:
            places = [variable(argument.sort) for argument in term.arguments]
            call = with_arguments(term, places)
            zero = blank(Value(Kind.INT, (call,))).terms[0]
            meaning = call.eq(TRUE if term.head.name in _TRUE else zero)
            fact = assume(Assumption(term.head.name, meaning))
            yield generalize(places, fact, call) if places else fact


def _signs_of_sums(formula):
    k = variable(INT)
    for whole in filter(Span.is_sum, parts_of(formula)):
        span, summand = Span.of(whole, k), Span.summand(whole, k)
        for relation in (lambda own: own >= 0, lambda own: own <= 0):
            each = for_all(k, implies(span.has, relation(summand)))
            yield span.termwise(lambda sum_, r=relation, s=summand: r(sum_(s)), given=each)


def derive(formula):
    return prove(formula, assume(SIZES), *_definitions(formula), *_signs_of_sums(formula))


@pytest.mark.parametrize(
    "assumption", [own for own in assumptions() if own not in _LEFT_OUT], ids=lambda own: own.name
)
def test_an_assumption_follows_from_the_definitions(assumption):
    assert derive(assumption.formula).formula is assumption.formula


def test_an_assumption_against_them_does_not():
    with pytest.raises(Unproved):
        derive(worth(variable(INT), ITEMS) > 0)

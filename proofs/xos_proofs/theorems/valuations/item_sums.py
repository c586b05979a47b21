"""Comparing sums over all items, term by term."""

from collections.abc import Sequence
from functools import cache

from xos_proofs.kernel.rules import Theorem, assume, induct, instance, prove, unfold
from xos_proofs.kernel.terms import (
    INT,
    MAP,
    REAL,
    Term,
    between,
    for_all,
    implies,
    ite,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.primitives import HIGH, LOW
from xos_proofs.statements.all_sizes.bidders import ITEM, SIZES
from xos_proofs.theorems.parts.prices import item, over_items
from xos_proofs.theorems.tools.code import parts_of
from xos_proofs.theorems.tools.sums import Span

_place, _amount = variable(INT), variable(REAL)
_one_term = ite(item.eq(_place), _amount, 0)


def sums_in(*terms: Term) -> list[Term]:
    return [part for part in parts_of(*terms) if Span.is_sum(part)]


def at_most(left: Sequence[Term], right: Sequence[Term]) -> Theorem:
    """If each term of the left sums is at most that of the right, the sums differ by no less than
    their terms for `ITEM` do.
    """
    names, fact = _slack_adds_up(tuple(whole.sort for whole in (*left, *right)), len(left))
    tables = (whole.arguments[-1] for whole in (*left, *right))
    return instance(fact, dict(zip(names, tables, strict=True)))


def equal(left: Sequence[Term], right: Sequence[Term]) -> list[Theorem]:
    return [at_most(left, right), at_most(right, left)]


def differ_at(place: Term, before: Term, after: Term) -> list[Theorem]:
    """Sums whose other terms are the same differ by as much as their terms at this place."""
    change = Span.summand(after, place) - Span.summand(before, place)
    values = {_place: place, _amount: change}
    one_term = put(over_items(_one_term), values)
    return [*equal([after], [before, one_term]), instance(_one_term_sums(), values)]


@cache
def _one_term_sums() -> Theorem:
    goal = over_items(_one_term).eq(ite(between(LOW, _place, HIGH), _amount, 0))
    return prove(goal, over_items.only_at(_place, _one_term), assume(SIZES))


@cache
def _slack_adds_up(sorts: tuple[str, ...], on_left: int) -> tuple[list[Term], Theorem]:
    tables = [variable(MAP + sort) for sort in sorts]

    def slack(terms: Sequence[Term]) -> Term:
        zero = term_of(0, INT)
        return sum(terms[on_left:], zero) - sum(terms[:on_left], zero)

    own = slack([table[item] for table in tables])
    so_far = [Span(item, LOW, item)(table[item]) for table in tables]
    is_passed = between(LOW, ITEM, item)
    claim = implies(
        for_all(item, implies(over_items.has, own >= 0), tables[0][item]) & (item <= HIGH),
        (slack(so_far) >= 0) & implies(is_passed, slack(so_far) >= put(own, {item: ITEM})),
    )
    fact = over_items.at_end(induct(item, LOW, claim, *map(unfold, so_far)))
    return tables, fact

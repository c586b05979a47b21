"""A bundle's cost, size and worth before the cap, and how they change with the bundle."""

from functools import cache
from typing import NamedTuple

from xos_proofs.kernel.rules import Theorem, assume, instance, prove, unfold
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    Term,
    definition,
    for_all,
    implies,
    ite,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.values import set_of
from xos_proofs.kernel.translator.walks import length
from xos_proofs.statements.all_sizes.bidders import (
    AVAILABLE,
    COUNT,
    ITEM,
    ITEMS,
    PRICES,
    SIZES,
    are_prices,
    cost,
    is_empty,
    is_within,
    items_where,
)
from xos_proofs.statements.all_sizes.definitions import BUDGET, KEYS, VALUES, WELL_FORMED, sum_over
from xos_proofs.theorems.parts.prices import item
from xos_proofs.theorems.tools.code import all_of
from xos_proofs.theorems.valuations.item_sums import at_most, differ_at, equal

_A, _B, _C = (variable(MAP + BOOL) for _ in range(3))

IS_OFFER = definition(
    [COUNT, PRICES, AVAILABLE], are_prices(COUNT, PRICES) & is_within(AVAILABLE, ITEMS)
)


class Measures(NamedTuple):
    cost: Term
    size: Term
    worth: Term

    @property
    def profit(self) -> Term:
        return ite(self.worth <= BUDGET, self.worth, BUDGET) - self.cost


_OF_A = Measures(cost(PRICES, _A), length(set_of(_A)), sum_over(KEYS, VALUES, _A))


def measures(bundle: Term) -> Measures:
    return Measures(*(put(whole, {_A: bundle}) for whole in _OF_A))


def union(one: Term, other: Term) -> Term:
    return put(items_where(lambda j: _A[j] | _B[j]), {_A: one, _B: other})


def overlap(one: Term, other: Term) -> Term:
    return put(items_where(lambda j: _A[j] & _B[j]), {_A: one, _B: other})


def without(one: Term, other: Term) -> Term:
    return put(items_where(lambda j: _A[j] & ~_B[j]), {_A: one, _B: other})


def only(one: Term) -> Term:
    return put(items_where(lambda j: j.eq(ITEM)), {ITEM: one})


def within(part: Term, whole: Term) -> Term:
    return put(is_within(_A, _B), {_A: part, _B: whole})


@cache
def basics() -> Theorem:
    """What `WELL_FORMED` says of a budget-additive valuation, and no more."""
    each = for_all(item, implies(KEYS[item], ITEMS[item] & (VALUES[item] >= 0)), KEYS[item])
    return prove(each & (BUDGET >= 0) & SIZES.formula, assume(WELL_FORMED), assume(SIZES))


def offer_is_proper() -> Theorem:
    return unfold(IS_OFFER)


def vanish(bundle: Term) -> Theorem:
    """If the bundle is empty."""
    return instance(_vanish(), {_A: bundle})


def rise(part: Term, whole: Term) -> Theorem:
    """If the part lies within the whole, and that is available."""
    return instance(_rise(), {_A: part, _B: whole})


def add_up(one: Term, other: Term, whole: Term) -> Theorem:
    """If the two are a partition of the whole."""
    return instance(_add_up(), {_A: one, _B: other, _C: whole})


def grow_by(part: Term, new: Term, whole: Term) -> Theorem:
    """If the whole is the part and a new item."""
    return instance(_grow_by(), {_A: part, _B: whole, ITEM: new})


@cache
def _vanish() -> Theorem:
    facts = (fact for whole in _OF_A for fact in equal([], [whole]))
    return prove(implies(is_empty(_A), all_of(whole.eq(0) for whole in _OF_A)), *facts, basics())


@cache
def _rise() -> Theorem:
    pairs = list(zip(_OF_A, measures(_B), strict=True))
    premise = IS_OFFER & within(_A, _B) & within(_B, AVAILABLE)
    facts = (at_most([part], [whole]) for part, whole in pairs)
    goal = implies(premise, all_of(part <= whole for part, whole in pairs))
    return prove(goal, *facts, basics(), offer_is_proper())


@cache
def _add_up() -> Theorem:
    triples = list(zip(_OF_A, measures(_B), measures(_C), strict=True))
    is_partition = for_all(
        item, _C[item].eq(_A[item] | _B[item]) & ~(_A[item] & _B[item]), _C[item]
    )
    facts = (fact for a, b, whole in triples for fact in equal([a, b], [whole]))
    goal = implies(is_partition, all_of(whole.eq(a + b) for a, b, whole in triples))
    return prove(goal, *facts, basics())


@cache
def _grow_by() -> Theorem:
    own = PRICES[ITEM], term_of(1, INT), ite(KEYS[ITEM], VALUES[ITEM], 0)
    triples = list(zip(_OF_A, own, measures(_B), strict=True))
    is_grown = for_all(item, _B[item].eq(_A[item] | item.eq(ITEM)), _B[item])
    facts = (fact for part, _, whole in triples for fact in differ_at(ITEM, part, whole))
    goal = all_of(whole.eq(part + more) for part, more, whole in triples)
    return prove(implies(ITEMS[ITEM] & ~_A[ITEM] & is_grown, goal), *facts, basics())

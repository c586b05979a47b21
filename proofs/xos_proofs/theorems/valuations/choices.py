"""`best_bundle` gives the first of its choices in the order of the tie rule."""

from dataclasses import dataclass
from functools import cache

from xos_auction.core.valuations.choices import beats, best_bundle, comes_first
from xos_proofs.kernel.rules import Theorem, assume, generalize, induct, instance, prove, unfold
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    REAL,
    Term,
    choice,
    definition,
    exists,
    for_all,
    implies,
    ite,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.values import Value, entry_at
from xos_proofs.kernel.translator.walks import reaches, walk
from xos_proofs.statements.all_sizes.bidders import ITEM, ITEMS, SIZES, is_within
from xos_proofs.statements.all_sizes.valuations import EMPTY, precedes
from xos_proofs.theorems.tools.code import Call, calls_of, field, loops_in
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.valuations.item_order import comes_first_is_lower, is_lower, one_is_lower
from xos_proofs.theorems.valuations.item_sums import at_most, sums_in

RIVAL = variable(INT)
"""The number of any choice."""

_A, _B, _C = (variable(MAP + BOOL) for _ in range(3))
_k = variable(INT)
_PRECEDING = precedes(_A, _B, term_of(0, REAL))
_PRECEDES = definition([_A, _B], _PRECEDING)


def is_first(one: Term, other: Term) -> Term:
    """`precedes`, under a symbol that hides its quantifiers from the solver."""
    return put(_PRECEDES, {_A: one, _B: other})


def part_is_first(part: Term, whole: Term) -> Theorem:
    return instance(_part_is_first(), {_A: part, _B: whole})


def order_is_transitive(first: Term, second: Term, third: Term) -> Theorem:
    return instance(_transitive(), {_A: first, _B: second, _C: third})


@cache
def _part_is_first() -> Theorem:
    small, large = (
        next(s for s in sums_in(_PRECEDING) if own.head in s.variables) for own in (_A, _B)
    )
    fewer = at_most([small], [large])
    premise = is_within(_A, _B) & is_within(_B, ITEMS)
    claim = implies(premise, (small <= large) & implies(_B[ITEM] & ~_A[ITEM], small < large))
    counted = prove(claim, fewer, assume(SIZES))
    facts = counted, generalize(ITEM, counted, _B[ITEM]), unfold(_PRECEDES)
    return prove(implies(premise, _PRECEDES), *facts)


@cache
def _transitive() -> Theorem:
    steps = is_first(_A, _B), is_first(_B, _C), is_first(_A, _C)
    return prove(implies(steps[0] & steps[1], steps[2]), *map(unfold, steps))


@dataclass(frozen=True)
class Offer:
    """A `Choice`."""

    items: Term
    profit: Term

    @staticmethod
    def of(value: Value) -> "Offer":
        return Offer(field(value, "items").terms[0], field(value, "profit").terms[0])

    def is_ahead(self, other: "Offer") -> Term:
        is_tie = self.profit.eq(other.profit)
        return ite(is_tie, is_first(self.items, other.items), self.profit > other.profit)

    def eq(self, other: "Offer") -> Term:
        return self.items.eq(other.items) & self.profit.eq(other.profit)


NO_OFFER = Offer(EMPTY, term_of(0, REAL))


def offer_at(call: Call, turn: Term) -> tuple[Term, Offer]:
    """Whether a call of `best_bundle` has a choice at this turn, and that choice."""
    steps = walk(call.arguments[0])
    return reaches(steps, turn), Offer.of(entry_at(steps, turn))


@cache
@lemma("`beats` is the tie rule", beats)
def _beats_is_ahead(call: Call) -> Theorem:
    one, other = map(Offer.of, call.arguments)
    (comparing,) = calls_of(comes_first, call.inside)
    lowest = [comparing.given(comes_first_is_lower(comparing.general))]
    lowest += [unfold(is_lower(a.items, b.items)) for a, b in ((one, other), (other, one))]
    lowest.append(one_is_lower(one.items, other.items))
    orders = [unfold(is_first(a.items, b.items)) for a, b in ((one, other), (other, one))]
    goal = ite(call.result.terms[0], one.is_ahead(other), other.is_ahead(one))
    premise = is_within(one.items, ITEMS) & is_within(other.items, ITEMS)
    return prove(implies(premise, goal), call.unfolded(), *lowest, *orders, assume(SIZES))


@cache
@lemma("`best_bundle` gives the best of its choices", best_bundle)
def best_is_ahead(call: Call) -> tuple[Term, Theorem]:
    """A turn, and that the result is the choice at it, or empty, and is ahead of every other."""
    (loop,), (comparing,) = loops_in(call.inside), calls_of(beats, call.inside)
    best = Offer(*(next(leaf for leaf in loop.state if leaf.sort == s) for s in (MAP + BOOL, REAL)))
    (has_any, any_offer), (has_rival, rival) = offer_at(call, _k), offer_at(call, RIVAL)
    new = offer_at(call, loop.turn)[1]
    is_chosen = best.eq(NO_OFFER) | exists(_k, has_any & best.eq(any_offer))
    are_bundles = for_all(_k, implies(has_any, is_within(any_offer.items, ITEMS)), any_offer.items)
    leads = best.is_ahead(NO_OFFER) & implies(has_rival & (loop.turn > RIVAL), best.is_ahead(rival))
    by_turns = induct(
        loop.turn,
        loop.start,
        implies(
            loop.turn <= loop.stop,
            is_chosen & implies(are_bundles, leads & is_within(best.items, ITEMS)),
        ),
        *(loop.step, comparing.given(_beats_is_ahead(comparing.general))),
        *(part_is_first(own.items, own.items) for own in (NO_OFFER, new)),
        *(order_is_transitive(new.items, best.items, own.items) for own in (NO_OFFER, rival)),
    )

    result, profit = call.result.terms[0], loop.at(best.profit, loop.stop)
    winner = choice(_k, has_any & Offer(result, profit).eq(any_offer))
    has_winner, won = offer_at(call, winner)

    def is_best(offer: Offer) -> Term:
        beats_all = offer.is_ahead(NO_OFFER) & implies(has_rival, offer.is_ahead(rival))
        return result.eq(offer.items) & implies(are_bundles, beats_all)

    goal = implies(loop.start <= loop.stop, is_best(NO_OFFER) | has_winner & is_best(won))
    return winner, prove(goal, instance(by_turns, {loop.turn: loop.stop}), call.unfolded())

"""The second-price auction: the highest bid takes the lot, at the highest of the other bids."""

from collections.abc import Iterator
from functools import cache
from itertools import product

from xos_auction import second_price_auction
from xos_auction.core.bidder import all_items
from xos_proofs.kernel.rules import Theorem, generalize, induct, instance, prove
from xos_proofs.kernel.terms import (
    INT,
    REAL,
    Operand,
    Term,
    between,
    exists,
    for_all,
    implies,
    ite,
    put,
    variable,
)
from xos_proofs.kernel.translator.values import Kind, leaves
from xos_proofs.statements.all_sizes.bidders import are_sincere, is_empty, is_sincere, m, n, worth
from xos_proofs.statements.all_sizes.runs import are_distinct
from xos_proofs.theorems.parts.guarantee import OTHERS, TESTED, bidder_facts, differ_at, serves
from xos_proofs.theorems.tools.code import Call, calls_of, entries, field, loops_in
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.lists import best_beats, bests_in, filters_in, maxima

_rival = variable(INT)


def is_sealed(call: Call) -> Term:
    """No bid depends on an earlier query."""
    bidders, items = call.arguments
    is_first = call.demands[0].eq(0) & (are_sincere(entries(bidders)) | _is_first_round(call))
    return bidders.terms[0].eq(n) & items.terms[0].eq(m) & is_first


def _is_first_round(call: Call) -> Term:
    bidders = entries(call.arguments[0])
    return are_distinct(n, bidders) & _are_unasked(bidders, 0, call.inputs[2])


def _are_unasked(bidders: Term, start: Operand, sealed: Term) -> Term:
    is_unasked = sealed[bidders[_rival]].eq(0)
    return for_all(_rival, implies(between(start, _rival, n), is_unasked), bidders[_rival])


def _each_is_asked_once(call: Call) -> Theorem:
    loop, bidders = loops_in(call.inside)[0], entries(call.arguments[0])
    sealed = leaves(next(own for own in loop.variables if own.kind is Kind.TUPLE))[2]
    holds = implies(_is_first_round(call), _are_unasked(bidders, loop.turn, sealed))
    return generalize(loop.turn, induct(loop.turn, 0, holds, loop.step), sealed)


def _running_prices(call: Call, bests: list[Term]) -> Iterator[Theorem]:
    """For a loop that keeps the highest of the other bids so far, in place of `max`."""
    for loop in loops_in(call.inside):
        if [leaf.sort for leaf in loop.state] == [REAL]:
            (price,), (winner,) = loop.state, bests
            bid = worth(entries(call.arguments[0])[_rival], lot_of(call))
            is_past = between(0, _rival, loop.turn) & ~_rival.eq(winner)
            is_bid = price.eq(0) | exists(_rival, is_past & price.eq(bid))
            claim = (price >= 0) & is_bid & implies(is_past, bid <= price)
            claim = implies(is_sealed(call) & (loop.turn <= n), claim)
            facts = loop.step, _each_is_asked_once(call), *bidder_facts()
            yield instance(induct(loop.turn, 0, claim, *facts), {loop.turn: loop.stop})


def lot_of(call: Call) -> Term:
    return calls_of(all_items, call.inside)[0].result.terms[0]


@cache
@lemma("the highest bid wins, at the next highest", second_price_auction)
def highest_bid_wins(call: Call) -> Theorem:
    """One bidder takes the lot. This says what `TESTED` gets and pays, either way."""
    bidders, body = entries(call.arguments[0]), call.unfolded()
    bundles, payments = (field(call.result, name) for name in ("bundles", "payments"))
    bundle, payment = entries(bundles)[TESTED], entries(payments)[TESTED]
    own, bid = (worth(bidders[number], lot_of(call)) for number in (TESTED, _rival))
    is_rival = between(0, _rival, n) & ~_rival.eq(TESTED)
    beats_rival = (bid <= payment) & is_empty(entries(bundles)[_rival])
    wins = (
        bundle.eq(lot_of(call))
        & (payment <= own)
        & (payment.eq(0) | exists(_rival, is_rival & payment.eq(bid)))
        & for_all(_rival, implies(is_rival, beats_rival))
    )
    is_beaten = is_rival & (own <= bid) & entries(bundles)[_rival].eq(lot_of(call))
    loses = is_empty(bundle) & payment.eq(0) & exists(_rival, is_beaten)
    sizes = bundles.terms[0].eq(n) & payments.terms[0].eq(n)

    # Among the other bids, a bidder after the winner has a number that is one less.
    bests = bests_in(body.formula)
    rivals = [TESTED, _rival, _rival - 1, *bests, *(best + 1 for best in bests)]
    facts = [body, *bidder_facts(), *(best_beats(*pair) for pair in product(bests, rivals))]
    facts.append(_each_is_asked_once(call))
    if filters_in(body.formula):
        facts += maxima(body.formula, _rival)
    facts += _running_prices(call, bests)
    premise = is_sealed(call) & between(0, TESTED, n)
    beats = generalize(_rival, prove(implies(premise & bundle[0] & is_rival, beats_rival), *facts))
    facts += [generalize(_rival, best_beats(best, _rival), bidders[_rival]) for best in bests]
    return prove(implies(premise, sizes & ite(bundle[0], wins, loses)), beats, *facts)


@cache
@lemma("the second-price auction is truthful", second_price_auction)
def second_price_serves(call: Call) -> Theorem:
    bidders = entries(call.arguments[0])
    lie = {bidders: OTHERS}
    premise = (
        is_sealed(call)
        & put(is_sealed(call), lie)
        & between(0, TESTED, n)
        & is_sincere(bidders[TESTED])
        & differ_at(TESTED, bidders, OTHERS)
    )
    goal = serves(bidders[TESTED], TESTED, call.result, call.replaced(lie).result)
    honest = highest_bid_wins(call)
    return prove(implies(premise, goal), honest, instance(honest, lie), *bidder_facts())

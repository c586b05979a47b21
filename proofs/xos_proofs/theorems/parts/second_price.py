"""The second-price auction: the highest bid takes the lot, at the highest of the other bids."""

from functools import cache
from itertools import product

from xos_auction import second_price_auction
from xos_auction.core.bidder import all_items
from xos_proofs.kernel.rules import Theorem, generalize, instance, prove
from xos_proofs.kernel.terms import INT, Term, between, exists, for_all, implies, ite, variable
from xos_proofs.statements.all_sizes.bidders import is_empty, is_sincere, m, n, worth
from xos_proofs.theorems.parts.guarantee import OTHERS, TESTED, bidder_facts, differ_at, serves
from xos_proofs.theorems.tools.code import Call, calls_of, entries, field
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.lists import best_beats, bests_in

_rival = variable(INT)


def is_sealed(call: Call) -> Term:
    bidders, items = call.arguments
    return bidders.terms[0].eq(n) & items.terms[0].eq(m) & call.demands[0].eq(0)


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
    premise = is_sealed(call) & between(0, TESTED, n)
    beats = generalize(_rival, prove(implies(premise & bundle[0] & is_rival, beats_rival), *facts))
    return prove(implies(premise, sizes & ite(bundle[0], wins, loses)), beats, *facts)


@cache
@lemma("the second-price auction is truthful", second_price_auction)
def second_price_serves(call: Call) -> Theorem:
    bidders = entries(call.arguments[0])
    lie = {bidders: OTHERS}
    premise = (
        is_sealed(call)
        & between(0, TESTED, n)
        & is_sincere(bidders[TESTED])
        & differ_at(TESTED, bidders, OTHERS)
    )
    goal = serves(bidders[TESTED], TESTED, call.result, call.replaced(lie).result)
    honest = highest_bid_wins(call)
    return prove(implies(premise, goal), honest, instance(honest, lie), *bidder_facts())

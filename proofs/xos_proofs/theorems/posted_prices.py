"""Truthfulness of a mechanism that ends in one of the two auctions or in its own loop of purchases.

The two runs are compared call by call. Up to the auction that gives the outcome, each call either
has the same arguments in both or leaves the tested bidder out.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Final

from xos_auction import greedy, second_price_auction
from xos_auction.core.amounts import round_up_to_power_of_two, total
from xos_auction.core.auctions import fixed_price_auctions, reprice
from xos_auction.core.bidder import price_of
from xos_auction.core.shape import bin_price
from xos_proofs.kernel.rules import (
    Theorem,
    assume,
    extensionality,
    induct,
    instance,
    prove,
)
from xos_proofs.kernel.terms import MAP, Term, implies, put
from xos_proofs.kernel.translator.statements import Note
from xos_proofs.kernel.translator.values import substituted
from xos_proofs.statements.all_sizes.bidders import SIZES, are_prices
from xos_proofs.statements.all_sizes.runs import BIDDERS
from xos_proofs.statements.all_sizes.truthfulness import TESTED_BIDDER, Truthfulness
from xos_proofs.theorems.parts.amounts import rounds_up, signs
from xos_proofs.theorems.parts.fixed_price import (
    AUCTION,
    auctions_read,
    fixed_price_serves,
    outsider_gets_nothing,
    outsider_has_no_say,
)
from xos_proofs.theorems.parts.guarantee import LIE, OTHERS, TESTED, bidder_facts, serves
from xos_proofs.theorems.parts.prices import bins_are_fair
from xos_proofs.theorems.parts.second_price import second_price_serves
from xos_proofs.theorems.parts.turns import Turns, records_purchases
from xos_proofs.theorems.tools.code import Call, calls_of, entries, loops_in
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.lists import list_facts

FOLDED: Final = frozenset[object](
    {
        total,
        round_up_to_power_of_two,
        price_of,
        bin_price,
        greedy,
        second_price_auction,
        fixed_price_auctions,
    }
)


def serves_tested(claim: Truthfulness) -> Term:
    lying = substituted(claim.outcome, LIE)
    guarantee = serves(BIDDERS[TESTED_BIDDER], TESTED_BIDDER, claim.outcome, lying)
    return implies(claim.premise, guarantee)


def posted_prices_serve(claim: Truthfulness, *facts: Theorem) -> Theorem:
    """The facts add whatever else shows that the prices are not negative."""
    goal = serves_tested(claim)
    prices = [*facts, *bidder_facts(), *price_facts(claim.notes)]
    known = [*prices, *(instance(fact, LIE) for fact in prices), *_auction_facts(claim)]
    for loop in filter(records_purchases, loops_in(claim.notes)):
        with lemma("a loop of purchases has a sale by `buy`, and one set of items"):
            known.append(Turns(claim, loop).serve(*prices))
    return prove(goal, *known, *list_facts(*(fact.formula for fact in known)))


def price_facts(notes: Sequence[Note]) -> list[Theorem]:
    """Scales, bins and learned prices are not negative."""
    facts = [assume(SIZES), *signs()]
    for function, fact_about in ((round_up_to_power_of_two, rounds_up), (bin_price, bins_are_fair)):
        for call in dict.fromkeys(call.general for call in calls_of(function, notes)):
            facts.append(call.everywhere(fact_about(call), call.result.terms[0]))
    for call, loop in product(calls_of(reprice, notes), loops_in(notes)):
        if records_purchases(loop) or entries(call.arguments[0]) not in loop.state:
            continue
        with lemma("no learned price is negative", reprice):
            prices = call.arguments[0]
            is_fair = are_prices(prices.terms[0], entries(prices))
            by_turn = induct(loop.turn, loop.start, is_fair, loop.step, *facts)
        facts.append(instance(by_turn, {loop.turn: loop.stop}))
    return facts


def _auction_facts(claim: Truthfulness) -> Iterator[Theorem]:
    notes = claim.notes

    def for_both_runs(call: Call, fact_about: Callable[[Call], Theorem]) -> Theorem:
        others = put(entries(call.arguments[0]), LIE)
        return call.given(fact_about(call.general), {TESTED: TESTED_BIDDER, OTHERS: others})

    # A folded function gives the same in both runs if its lists have the same entries.
    for call in (Call(note) for note in notes if note.within):
        if call.note.function not in (second_price_auction, fixed_price_auctions):
            for table in (leaf for leaf in call.inputs if leaf.sort.startswith(MAP)):
                yield extensionality(table, put(table, LIE))
    for call in calls_of(second_price_auction, notes):
        yield for_both_runs(call, second_price_serves)
    for call in calls_of(fixed_price_auctions, notes):
        yield for_both_runs(call, outsider_has_no_say)
        for auction in auctions_read(call, claim.outcome):
            yield instance(for_both_runs(call, fixed_price_serves), {AUCTION: auction})
            left_out = for_both_runs(call, outsider_gets_nothing)
            yield instance(instance(left_out, {AUCTION: auction}), LIE)

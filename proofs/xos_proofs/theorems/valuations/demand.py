"""`demand` is the most profitable bundle, and the first of those by the tie rule.

Each clause or bid makes one offer. No offer claims more profit than it gives, and a bundle gives no
more than the offer of the clause or bid that gives it its value.
"""

from functools import cached_property

from xos_auction.core.valuations.choices import best_bundle
from xos_proofs.kernel.rules import Theorem, generalize, instance, prove, unfold
from xos_proofs.kernel.terms import TRUE, Term, implies, put
from xos_proofs.statements.all_sizes.bidders import AVAILABLE, BUNDLE, ITEM, PRICES, cost, is_within
from xos_proofs.statements.all_sizes.definitions import K
from xos_proofs.statements.all_sizes.valuations import EMPTY
from xos_proofs.theorems.tools.code import calls_of
from xos_proofs.theorems.tools.lists import (
    filter_keeps,
    filters_in,
    list_facts,
    passes,
    place_of,
    turn_at,
)
from xos_proofs.theorems.valuations.choices import (
    RIVAL,
    Offer,
    best_is_ahead,
    is_first,
    offer_at,
    order_is_transitive,
    part_is_first,
)
from xos_proofs.theorems.valuations.item_sums import at_most, differ_at, equal
from xos_proofs.theorems.valuations.value import ValueLemmas


class DemandLemmas:
    def __init__(self, values: ValueLemmas) -> None:
        self._values, self._own, self._known = values, values.own, values.known
        demanded = self._own.demanded
        calls = calls_of(best_bundle, values.answers.notes)
        if not calls:  # There is one clause, and its offer is the demand.
            self._has_offer, self._offer = TRUE, Offer(demanded, self._own.profit(demanded))
            self._chosen, self._choosing = K, list[Theorem]()
            return
        (call,) = calls
        chosen, is_best = best_is_ahead(call.general)
        turn, is_listed, self._chosen = K, TRUE, put(chosen, call.binding)
        self._choosing = list_facts(*filters_in(*call.inputs))
        for length in filters_in(*call.inputs):
            turn, self._chosen = place_of(length, K), turn_at(length, self._chosen)
            self._choosing += [filter_keeps(length, k) for k in (values.winner, self._chosen)]
            self._known = [*self._known, filter_keeps(length, K)]
            is_listed = passes(length, K)
        has_offer, self._offer = offer_at(call, turn)
        self._has_offer = has_offer & is_listed
        self._choosing.append(call.given(is_best, {RIVAL: put(turn, {K: values.winner})}))

    @cached_property
    def _costs(self) -> list[Theorem]:
        """The empty bundle costs 0, one item costs its price, and no bundle costs less than 0."""
        nothing, offered = cost(PRICES, EMPTY), cost(PRICES, self._offer.items)
        return [
            *equal([], [nothing]),
            *differ_at(K, nothing, offered),
            at_most([], [cost(PRICES, BUNDLE)]),
        ]

    @cached_property
    def _offers_are_honest(self) -> Theorem:
        items, profit = self._offer.items, self._offer.profit
        is_honest = implies(self._own.is_open, profit <= self._own.profit(items))
        goal = implies(self._has_offer, is_within(items, AVAILABLE) & is_honest)
        return prove(goal, *self._known, *self._costs, self._values.bounds(items, K))

    @cached_property
    def _offers_suffice(self) -> Theorem:
        values, items, profit = self._values, self._offer.items, self._offer.profit
        exchanged = at_most(
            [*values.sums_for(BUNDLE), cost(PRICES, items)],
            [*values.sums_for(items), cost(PRICES, BUNDLE)],
        )
        premise = self._own.is_open & values.counts
        gives = values.amount - cost(PRICES, BUNDLE)
        is_part = implies(gives.eq(profit) & items[ITEM], BUNDLE[ITEM])
        by_item = prove(
            implies(premise, self._has_offer & (gives <= profit) & is_part),
            *(*self._known, *self._costs, exchanged, values.bounds(items, K)),
        )
        is_ahead = self._offer.is_ahead(Offer(BUNDLE, gives))
        return prove(
            implies(premise, self._has_offer & is_ahead),
            *(by_item, generalize(ITEM, by_item, items[ITEM]), part_is_first(items, BUNDLE)),
        )

    @cached_property
    def _is_ahead(self) -> Theorem:
        own, values = self._own, self._values
        winner = {K: values.winner}
        offered = put(self._offer.items, winner)
        demanded, other = (Offer(items, own.profit(items)) for items in (own.demanded, BUNDLE))
        return prove(
            is_within(own.demanded, AVAILABLE) & implies(own.is_open, demanded.is_ahead(other)),
            *(*self._known, *self._choosing, *self._costs[:2], self._costs[-1]),
            instance(self._offers_are_honest, {K: self._chosen}),
            instance(self._offers_suffice, winner),
            *(values.bounds(items, K) for items in (BUNDLE, EMPTY)),
            *(order_is_transitive(own.demanded, items, BUNDLE) for items in (offered, EMPTY)),
            part_is_first(EMPTY, BUNDLE),
        )

    def shows(self, goal: Term) -> Theorem:
        """The legal answers, the best demand and the tie rule all follow from the same facts."""
        order = unfold(is_first(self._own.demanded, BUNDLE))
        return prove(goal, self._is_ahead, order, self._values.bounds(BUNDLE, K), *self._known)

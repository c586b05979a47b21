"""A mechanism's own loop, in which each bidder buys once at prices learned from those before.

The two runs are followed turn by turn. They are the same until the tested bidder's turn, so both
make it the same offer. It takes the best of that, and no later turn touches its purchase.
"""

from collections.abc import Iterator, Sequence
from typing import Final

from xos_auction import Outcome
from xos_auction.core.auctions import buy
from xos_auction.core.bidder import price_of
from xos_auction.core.outcome import Purchase
from xos_proofs.kernel.rules import Theorem, induct, instance, prove
from xos_proofs.kernel.terms import (
    INT,
    TRUE,
    Symbol,
    Term,
    between,
    for_all,
    implies,
    put,
    variable,
)
from xos_proofs.kernel.translator.values import Kind, Value, contents, object_of, substituted
from xos_proofs.statements.all_sizes.bidders import (
    BUNDLE,
    ITEMS,
    are_prices,
    cost,
    is_empty,
    is_within,
    items_where,
    n,
)
from xos_proofs.statements.all_sizes.runs import BIDDERS
from xos_proofs.statements.all_sizes.truthfulness import TESTED_BIDDER, Truthfulness
from xos_proofs.theorems.parts.fixed_price import demand_is_best
from xos_proofs.theorems.parts.guarantee import LIE, bidder_facts, serves
from xos_proofs.theorems.parts.prices import costs_are_fair, price_is_cost
from xos_proofs.theorems.tools.code import Call, Loop, all_of, calls_of, entries
from xos_proofs.theorems.tools.invariants import in_every_turn
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.lists import list_facts

_earlier, _other, _number, _item = (variable(INT) for _ in range(4))
_NOTHING: Final = items_where(lambda item: item < item)


def records_purchases(loop: Loop) -> bool:
    return any(map(_are_purchases, loop.variables))


class Turns:
    """A loop that carries one list of `Purchase`s, and one set: the items sold, or those left.

    The sale is the first call of `buy` in it. The last integer of its entry numbers the bidder.
    """

    def __init__(self, claim: Truthfulness, loop: Loop) -> None:
        self._loop = loop
        self._sale, *_ = filter(self._is_in_loop, calls_of(buy, claim.notes))
        self._pricing, *_ = filter(self._is_in_loop, calls_of(price_of, claim.notes))
        (stock,) = (own.terms[0] for own in loop.variables if own.kind is Kind.SET)
        is_offered = self._sale.arguments[2].terms[0] is stock
        self._left = stock if is_offered else items_where(lambda item: ITEMS[item] & ~stock[item])
        (purchases,) = filter(_are_purchases, loop.variables)
        bundles, payments = (
            Value(Kind.LIST, purchases.terms, (part,)) for part in purchases.parts[0].parts
        )
        self._outcome = object_of(Outcome, {"bundles": bundles, "payments": payments})
        self._bundles, self._payments = entries(bundles), entries(payments)
        self._bought, self._charge = (part.terms[0] for part in self._sale.result.parts)

        visitor = [own for own in loop.entry.parts or [loop.entry] if own.kind is Kind.INT][-1]
        first, second = (loop.at(visitor.terms[0], turn) for turn in (_earlier, _other))
        is_past = between(0, _earlier, loop.turn)
        self._waits = for_all(_earlier, implies(is_past, ~first.eq(TESTED_BIDDER)))
        are_two = between(0, _earlier, _other) & (_other < loop.stop)
        one_turn_each = (
            (loop.stop >= 0)
            & for_all(_earlier, implies(between(0, _earlier, loop.stop), between(0, first, n)))
            & for_all([_earlier, _other], implies(are_two, ~first.eq(second)))
        )
        self._premise = claim.premise & one_turn_each
        # What rests on this alone holds of the second run too, whose bidder may lie.
        self._is_valid = _without_bidders(claim.premise) & one_turn_each
        self._is_turn = self._is_valid & between(0, loop.turn, loop.stop)

    def serve(self, *facts: Theorem) -> Theorem:
        """If no bidder has two turns, the purchases are an outcome that `serves` the tested one.

        The facts help to show that no price is negative.
        """
        offer = self._fair_offer([*facts, *list_facts(self._loop.step.formula)])
        same = self._same_before_its_turn()
        books = self._keeps_books(offer)
        with lemma("a bidder takes the best of an offer that it cannot change"):
            best = demand_is_best(self._bought, self._left, self._is_turn, offer)
            lying = substituted(self._outcome, LIE)
            guarantee = serves(BIDDERS[TESTED_BIDDER], TESTED_BIDDER, self._outcome, lying)
            served = self._by_turns(
                implies(self._premise, guarantee),
                *(same, offer, books, instance(offer, LIE), instance(books, LIE)),
                *(instance(best, {BUNDLE: own}) for own in (put(self._bought, LIE), _NOTHING)),
                *(instance(self._loop.step, LIE), costs_are_fair(), *bidder_facts()),
            )
        return instance(served, {self._loop.turn: self._loop.stop})

    def _fair_offer(self, facts: Sequence[Theorem]) -> Theorem:
        listed = self._sale.arguments[1]
        are_items = is_within(self._left, ITEMS)
        is_fair = are_prices(listed.terms[0], entries(listed)) & are_items
        with lemma("each item has a price, and none is negative"):
            guesses = [sign for own in self._loop.variables for sign in _signs_of(own)]
            fair = in_every_turn(self._loop, self._is_valid, is_fair, [are_items, *guesses], *facts)
        with lemma("a bidder buys from what is left, at the posted prices"):
            pays = self._charge.eq(cost(entries(listed), self._bought))
            goal = implies(self._is_turn, is_fair & is_within(self._bought, self._left) & pays)
            charged = self._pricing.given(price_is_cost(self._pricing.general))
            return prove(goal, fair, charged, *bidder_facts())

    @lemma("a bidder has no say in what happens before its turn")
    def _same_before_its_turn(self) -> Theorem:
        same = all_of(leaf.eq(put(leaf, LIE)) for leaf in self._loop.state)
        claim = implies(self._premise & self._waits, same)
        return self._by_turns(claim, instance(self._loop.step, LIE))

    @lemma("what is bought is no longer for sale")
    def _keeps_books(self, offer: Theorem) -> Theorem:
        has = self._bundles[_number][_item]
        is_sold = implies(between(0, _number, n) & has, ~self._left[_item])
        is_idle = is_empty(self._bundles[TESTED_BIDDER]) & self._payments[TESTED_BIDDER].eq(0)
        books = for_all([_number, _item], is_sold, has) & implies(self._waits, is_idle)
        return self._by_turns(books, offer)

    def _by_turns(self, claim: Term, *facts: Theorem) -> Theorem:
        loop = self._loop
        so_far = implies(self._is_valid & (loop.turn <= loop.stop), claim)
        return induct(loop.turn, 0, so_far, loop.step, *facts)

    def _is_in_loop(self, call: Call) -> bool:
        return any(self._loop.turn.head in leaf.variables for leaf in call.inputs)


def _signs_of(value: Value) -> Iterator[Term]:
    """Guesses: no number is negative, and each list of amounts could be posted as prices."""
    if value.kind is Kind.LIST and value.parts[0].kind is Kind.AMOUNT:
        yield are_prices(value.terms[0], entries(value))
    elif value.kind in (Kind.INT, Kind.AMOUNT):
        yield value.terms[0] >= 0
    elif value.kind is Kind.OBJECT:
        for part in value.parts:
            yield from _signs_of(part)


def _without_bidders(premise: Term) -> Term:
    if premise.head == Symbol("operator", "and"):
        return all_of(map(_without_bidders, premise.arguments))
    return TRUE if BIDDERS.head in premise.variables else premise


def _are_purchases(value: Value) -> bool:
    is_list_of_objects = value.kind is Kind.LIST and value.parts[0].kind is Kind.OBJECT
    return is_list_of_objects and contents(value.parts[0])[0] is Purchase

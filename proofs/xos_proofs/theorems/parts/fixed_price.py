"""Fixed-price auctions: each bidder takes the best of an offer that it cannot change."""

from functools import cache, cached_property

from xos_auction.core.auctions import fixed_price_auctions
from xos_auction.core.bidder import price_of
from xos_proofs.kernel.rules import Theorem, assume, generalize, induct, instance, prove
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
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
from xos_proofs.kernel.translator.values import Value, entry_at, leaves
from xos_proofs.statements.all_sizes import bidders as model
from xos_proofs.statements.all_sizes.bidders import (
    BUNDLE,
    ITEMS,
    are_prices,
    cost,
    is_empty,
    is_sincere,
    is_within,
    items_where,
    n,
    worth,
)
from xos_proofs.statements.all_sizes.runs import are_distinct
from xos_proofs.theorems.parts.guarantee import OTHERS, TESTED, bidder_facts, differ_at, serves
from xos_proofs.theorems.parts.prices import costs_are_fair, item, over_items, paid, price_is_cost
from xos_proofs.theorems.tools.code import (
    Call,
    Loop,
    all_of,
    calls_of,
    entries,
    field,
    loops_in,
    parts_of,
)
from xos_proofs.theorems.tools.lemmas import lemma

AUCTION, TURN = variable(INT), variable(INT)
"""The lemmas are about the auction with this number, and about this turn in the order."""

LATER, OTHER_ORDER = variable(INT), variable(MAP + INT)

_earlier, _number = variable(INT), variable(INT)


class Sales:
    """The course of a general call of `fixed_price_auctions`, and the lemmas about it."""

    def __init__(self, call: Call) -> None:
        self.call = call
        bidders, price_lists, order = call.arguments
        self.bidders, self.order, self.turns = entries(bidders), entries(order), order.terms[0]
        self.auctions = price_lists.terms[0]
        count, self.prices = leaves(entry_at(price_lists, AUCTION))
        self.outcome = entry_at(call.result, AUCTION)
        self.bundles = entries(field(self.outcome, "bundles"))
        self.payments = entries(field(self.outcome, "payments"))
        self.is_offer = between(0, AUCTION, self.auctions) & are_prices(count, self.prices)
        in_range = implies(between(0, TURN, self.turns), between(0, self.order[TURN], n))
        self.is_order = (
            bidders.terms[0].eq(n)
            & (self.turns >= 0)
            & for_all(TURN, in_range, self.order[TURN])
            & are_distinct(self.turns, self.order)
        )
        self.is_valid = self.is_offer & self.is_order

        self.outer, self.inner = filter(_keeps_bundles, loops_in(call.inside))
        (query,) = (p for p in parts_of(self.inner.step.formula) if p.head == model.demand().head)
        self.bought = put(query, {self.outer.turn: TURN, self.inner.turn: AUCTION})
        """The answer to the query at `TURN` in `AUCTION`."""
        self.visitor = self.bidders[self.order[TURN]]

    def _row(self, loop: Loop, sort: str) -> Term:
        (leaf,) = (leaf for leaf in loop.state if leaf.sort == MAP + sort)
        return put(leaf, {self.outer.turn: TURN})[AUCTION]

    def _records(self, loop: Loop) -> tuple[Term, Term, Term]:
        """What is sold, and each bidder's bundle and payment so far."""
        sorts = MAP + BOOL, MAP + MAP + BOOL, MAP + REAL
        sold, bundles, payments = (self._row(loop, sort) for sort in sorts)
        return sold, bundles, payments

    def gone(self, turn: Operand) -> Term:
        """The items that are sold before a turn."""
        return put(self._records(self.outer)[0], {TURN: turn})

    def left(self, turn: Operand) -> Term:
        return items_where(lambda item: ITEMS[item] & ~self.gone(turn)[item])

    def has_turn(self, number: Term, before: Operand) -> Term:
        is_other = implies(between(0, _earlier, before), ~self.order[_earlier].eq(number))
        return ~for_all(_earlier, is_other, self.order[_earlier])

    @cached_property
    def takes_what_is_left(self) -> Theorem:
        goal = implies(self.is_valid & self._is_turn, is_within(self.bought, self.left(TURN)))
        return prove(goal, self._auction_waits, *bidder_facts())

    @cached_property
    def _auction_waits(self) -> Theorem:
        """Within a turn, an auction's records change only when it is that auction's query."""
        return instance(self._within_turn, {self.inner.turn: AUCTION})

    @cached_property
    def _within_turn(self) -> Theorem:
        k, visited = self.inner.turn, self.order[TURN]
        before, now = self._records(self.outer), self._records(self.inner)
        (pricing,) = calls_of(price_of, self.call.inside)
        charge = put(pricing.result.terms[0], {self.outer.turn: TURN, k: AUCTION})
        changed = for_all(item, now[0][item].eq(before[0][item] | self.bought[item]))
        for old, new, entry in zip(before[1:], now[1:], (self.bought, charge), strict=True):
            is_entry = new[_number].eq(ite(_number.eq(visited), entry, old[_number]))
            changed &= for_all(_number, is_entry, new[_number])
        same = all_of(new.eq(old) for old, new in zip(before, now, strict=True))
        claim = implies((AUCTION >= 0) & (visited >= 0), ite(k <= AUCTION, same, changed))
        return induct(k, 0, claim, instance(self.inner.step, {self.outer.turn: TURN}))

    @cached_property
    def _one_turn(self) -> list[Theorem]:
        step = instance(self.outer.step, {self.outer.turn: TURN})
        return [step, instance(self._within_turn, {self.inner.turn: self.auctions})]

    @cached_property
    def selling(self) -> Theorem:
        """Nothing is sold at first, and each turn adds what is bought in it."""
        grows = self.gone(TURN + 1)[item].eq(self.gone(TURN)[item] | self.bought[item])
        goal = implies(TURN.eq(0), ~self.gone(TURN)[item]) & implies(self._is_turn, grows)
        return prove(implies(self.is_valid, goal), *self._one_turn)

    @property
    def _is_turn(self) -> Term:
        return between(0, TURN, self.turns)

    @cached_property
    def stays_sold(self) -> Theorem:
        """An item that is bought at `TURN`, or gone by then, is gone at any later turn, `LATER`."""
        is_gone = self.gone(TURN)[item] | self.bought[item]
        premise = self.is_valid & (TURN >= 0) & (self.turns >= LATER) & is_gone
        steps = self.selling, instance(self.selling, {TURN: LATER})
        return induct(LATER, TURN + 1, implies(premise, self.gone(LATER)[item]), *steps)

    @cached_property
    def outcome_is(self) -> Theorem:
        """The visitor of `TURN` gets what it bought and pays for it. `TESTED` may have no turn."""
        t, visited = variable(INT), self.order[TURN]
        _, bundles, payments = (put(row, {TURN: t}) for row in self._records(self.outer))
        (pricing,) = calls_of(price_of, self.call.inside)
        pricing = pricing.replaced({self.outer.turn: TURN, self.inner.turn: AUCTION})

        def says(bundles: Term, payments: Term, charge: Term, before: Term) -> Term:
            buys = bundles[visited].eq(self.bought) & payments[visited].eq(charge)
            is_idle = between(0, TESTED, n) & ~self.has_turn(TESTED, before)
            gets_nothing = is_empty(bundles[TESTED]) & payments[TESTED].eq(0)
            return implies(between(0, TURN, before), buys) & implies(is_idle, gets_nothing)

        claim = says(bundles, payments, pricing.result.terms[0], t)
        steps = [instance(fact, {TURN: t}) for fact in self._one_turn]
        kept = induct(t, 0, implies(self.is_valid & (t <= self.turns), claim), *steps)
        goal = says(self.bundles, self.payments, cost(self.prices, self.bought), self.turns)
        for name in ("bundles", "payments"):
            goal &= field(self.outcome, name).terms[0].eq(n)
        return prove(
            implies(self.is_valid, goal & self.call.result.terms[0].eq(self.auctions)),
            *(instance(kept, {t: self.turns}), self.call.unfolded(), self.takes_what_is_left),
            *(pricing.given(price_is_cost(pricing.general)), assume(model.SIZES)),
        )

    @cached_property
    def buys_the_best(self) -> Theorem:
        """No `BUNDLE` of the items that are left would give a truthful visitor more."""
        is_offer = self.is_valid & self._is_turn
        return demand_is_best(self.bought, self.left(TURN), is_offer, self._auction_waits)

    @cached_property
    def sells_once(self) -> Theorem:
        """No other bidder gets an item that is bought at `TURN`."""
        swapped = {TURN: LATER, LATER: TURN}
        is_shared = self.bought[item] & put(self.bought, swapped)[item]
        both = self._is_turn & between(0, LATER, self.turns)
        facts = [self.stays_sold, self.takes_what_is_left]
        return prove(
            implies(self.is_valid & both & is_shared, TURN.eq(LATER)),
            *facts,
            *(instance(fact, swapped) for fact in facts),
        )

    def is_sold(self, item: Term) -> Term:
        return exists(_number, between(0, _number, n) & self.bundles[_number][item])

    @cached_property
    def gone_is_sold(self) -> Theorem:
        """An item that is gone at `TURN` is in somebody's bundle in the end."""
        claim = implies(
            self.is_valid & (self.turns >= TURN) & self.gone(TURN)[item], self.is_sold(item)
        )
        return induct(TURN, 0, claim, self.selling, self.outcome_is)

    @cached_property
    def ignores_later_turns(self) -> Theorem:
        """What is gone at `TURN` is the same under `OTHER_ORDER`, if that begins the same way."""
        t, other = self.outer.turn, {self.order: OTHER_ORDER}
        same = all_of(leaf.eq(put(leaf, other)) for leaf in self.outer.state)
        agrees = implies(between(0, _earlier, t), self.order[_earlier].eq(OTHER_ORDER[_earlier]))
        steps = self.outer.step, instance(self.outer.step, other)
        return instance(induct(t, 0, implies(for_all(_earlier, agrees), same), *steps), {t: TURN})

    @cached_property
    def ignores_later_bidders(self) -> Theorem:
        """Up to the turn of `TESTED`, nothing depends on who that is."""
        t, lie = self.outer.turn, {self.bidders: OTHERS}
        premise = self.is_order & differ_at(TESTED, self.bidders, OTHERS) & (t <= self.turns)
        same = all_of(leaf.eq(put(leaf, lie)) for leaf in self.outer.state)
        claim = implies(premise & ~self.has_turn(TESTED, t), same)
        fact = induct(t, 0, claim, self.outer.step, instance(self.outer.step, lie))
        return instance(fact, {t: TURN})


def _keeps_bundles(loop: Loop) -> bool:
    """Whether it carries a bundle for each auction and bidder, and a set of items sold in each."""
    return {MAP + MAP + MAP + BOOL, MAP + MAP + BOOL} <= {leaf.sort for leaf in loop.state}


def demand_is_best(bought: Term, left: Term, given: Term, *facts: Theorem) -> Theorem:
    """No `BUNDLE` within `left` gives a truthful bidder more than its answer to a demand query.

    The facts show that the prices are fair, and that the query has all of `left` that matters.
    """
    bidder, _, _, prices, _ = bought.arguments
    part = items_where(lambda item: BUNDLE[item] & model.support(bidder)[item])
    is_left = given & is_within(BUNDLE, left)
    cheaper = over_items.termwise(
        lambda sum_: sum_(paid(prices, part)) <= sum_(paid(prices, BUNDLE)), *facts, given=is_left
    )
    variables = model.BIDDER, model.HEARD, model.COUNT, model.PRICES, model.AVAILABLE
    query = dict(zip(variables, bought.arguments, strict=True))
    is_best = instance(assume(model.BEST_DEMAND), query)
    profits = [worth(bidder, own) - cost(prices, own) for own in (BUNDLE, bought)]
    return prove(
        implies(is_left & is_sincere(bidder), profits[0] <= profits[1]),
        *(is_best, instance(is_best, {BUNDLE: part}), instance(assume(model.SUPPORT), query)),
        *(cheaper, *facts, *bidder_facts()),
    )


@cache
@lemma("the fixed-price auction visits each bidder once", fixed_price_auctions)
def sales_of(call: Call) -> Sales:
    sales = Sales(call)
    _ = sales.outcome_is, sales.sells_once
    return sales


@cache
@lemma("a bidder has no say in a fixed-price auction that it is not in", fixed_price_auctions)
def outsider_has_no_say(call: Call) -> Theorem:
    sales = sales_of(call)
    lie = {sales.bidders: OTHERS}
    premise = sales.is_order & differ_at(TESTED, sales.bidders, OTHERS)
    same = all_of(leaf.eq(put(leaf, lie)) for leaf in call.outputs)
    return prove(
        implies(premise & ~sales.has_turn(TESTED, sales.turns), same),
        instance(sales.ignores_later_bidders, {TURN: sales.turns}),
        *(call.unfolded(), instance(call.unfolded(), lie)),
    )


@cache
@lemma("a bidder gets nothing in a fixed-price auction that it is not in", fixed_price_auctions)
def outsider_gets_nothing(call: Call) -> Theorem:
    sales = sales_of(call)
    premise = sales.is_valid & between(0, TESTED, n) & ~sales.has_turn(TESTED, sales.turns)
    goal = is_empty(sales.bundles[TESTED]) & sales.payments[TESTED].eq(0)
    return prove(implies(premise, goal), sales.outcome_is)


@cache
@lemma("the fixed-price auction is truthful", fixed_price_auctions)
def fixed_price_serves(call: Call) -> Theorem:
    sales = sales_of(call)
    lie, bidder = {sales.bidders: OTHERS}, sales.bidders[TESTED]
    premise = (
        sales.is_valid
        & between(0, TESTED, n)
        & is_sincere(bidder)
        & differ_at(TESTED, sales.bidders, OTHERS)
    )
    goal = serves(bidder, TESTED, sales.outcome, entry_at(call.replaced(lie).result, AUCTION))
    outcomes = sales.outcome_is, instance(sales.outcome_is, lie)
    rival = instance(sales.outcome_is, {TURN: LATER, TESTED: _number})
    is_own_turn = between(0, TURN, sales.turns) & sales.order[TURN].eq(TESTED)
    is_shared = between(0, _number, n) & sales.bundles[_number][item] & sales.bought[item]
    is_alone = prove(
        implies(sales.is_valid & is_own_turn & is_shared, _number.eq(TESTED)),
        generalize(LATER, rival, sales.order[LATER]),
        generalize(LATER, sales.sells_once, sales.order[LATER]),
        rival,
    )
    visited = prove(
        implies(premise & is_own_turn, goal),
        *(*outcomes, generalize([_number, item], is_alone), sales.ignores_later_bidders),
        *(sales.takes_what_is_left, instance(sales.takes_what_is_left, lie)),
        instance(sales.buys_the_best, {BUNDLE: put(sales.bought, lie)}),
        instance(sales.buys_the_best, {BUNDLE: items_where(lambda item: item < item)}),
        *(costs_are_fair(), *bidder_facts()),
    )
    by_turn = generalize(TURN, visited, sales.order[TURN])
    return prove(implies(premise, goal), by_turn, *outcomes, *bidder_facts())


def auctions_read(call: Call, outcome: Value) -> list[Term]:
    """The numbers of the call's auctions that a mechanism's outcome may be taken from."""
    payments = entries(field(call.result.parts[0], "payments"))
    read = (part.arguments for part in parts_of(entries(field(outcome, "payments"))))
    return [pair[1] for pair in read if len(pair) == 2 and pair[0] is payments]

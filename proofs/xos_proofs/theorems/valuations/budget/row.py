"""The row holds each item of the best bundle, once, and each of its levels is ranked by value."""

from collections.abc import Callable
from dataclasses import dataclass

from xos_auction.core.valuations.price_levels import contenders, row_of
from xos_auction.core.valuations.scaled import highest_first, rounded_up, scaled
from xos_proofs.kernel.rules import Theorem, generalize, induct, instance, prove
from xos_proofs.kernel.terms import BOOL, INT, REAL, Operand, Term, between, implies, put, variable
from xos_proofs.kernel.translator.primitives import A, B
from xos_proofs.kernel.translator.statements import Note
from xos_proofs.kernel.translator.values import Kind, Value, leaves
from xos_proofs.statements.all_sizes.bidders import AVAILABLE, ITEM, PRICES, items_where
from xos_proofs.statements.all_sizes.definitions import BUDGET, KEYS, VALUES
from xos_proofs.statements.all_sizes.valuations import EMPTY
from xos_proofs.theorems.tools.code import Call, calls_of, field, loops_in
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.lists import filter_keeps, list_facts, place_of, turn_at
from xos_proofs.theorems.tools.witnesses import met_at, somewhere, witness
from xos_proofs.theorems.valuations.budget import measures as sets
from xos_proofs.theorems.valuations.budget import optimum
from xos_proofs.theorems.valuations.budget.measures import IS_OFFER, basics, measures
from xos_proofs.theorems.valuations.budget.optimum import BEST, outranks, pays
from xos_proofs.theorems.valuations.budget.scaled import (
    Table,
    cross_multiplied,
    gives_no_less,
    keeps_amounts,
    quotients,
    sorts,
)

_k, _j, _price = variable(INT), variable(INT), variable(REAL)
IS_NEEDED = IS_OFFER & BEST[ITEM]


@dataclass(frozen=True)
class Listing:
    """A list of items, and a theorem: what its entries at `A` and `B` are like, and in what order,
    and that `ITEM` stands at `place` if the best bundle has it.
    """

    size: Term
    items: Term
    place: Term
    fact: Theorem

    @staticmethod
    def shown(
        listed: Value,
        place: Term,
        is_member: Callable[[Term], Term],
        precedes: Callable[[Term, Term], Term],
        *facts: Theorem,
    ) -> "Listing":
        size, items = leaves(listed)
        is_ordered = implies(between(A + 1, B, size), precedes(items[A], items[B]))
        goal = (size >= 0) & implies(between(0, A, size), is_member(items[A]) & is_ordered)
        goal &= implies(IS_NEEDED, between(0, place, size) & items[place].eq(ITEM))
        return Listing(size, items, place, prove(goal, *facts))

    def at(self, first: Operand, second: Operand) -> Theorem:
        return instance(self.fact, {A: first, B: second})


def _has_value(item: Term) -> Term:
    return KEYS[item]


def _is_offered(item: Term) -> Term:
    return KEYS[item] & AVAILABLE[item]


def _is_ranked(one: Term, other: Term) -> Term:
    return ~one.eq(other) & implies(PRICES[one].eq(PRICES[other]), outranks(one, other))


class RowLemmas:
    """The list is followed through each step that makes it."""

    def __init__(self, notes: list[Note]) -> None:
        (scaling, *_), (ranking, *_) = calls_of(scaled, notes), calls_of(highest_first, notes)
        (thinning,), (self.call,) = calls_of(contenders, notes), calls_of(row_of, notes)
        self.values = Table.of(scaling.result)
        self._values_fact = prove(
            (self.values.denominator > 0) & implies(KEYS[ITEM], self.values[ITEM].eq(VALUES[ITEM])),
            *(scaling.given(keeps_amounts(scaling.general)), basics()),
        )
        with lemma("the items are ranked by value", highest_first):
            by_value = self._ranked(ranking)
        with lemma("`contenders` keeps the items of the best bundle", contenders):
            kept = self._thinned(thinning, by_value)
        with lemma("`row_of` lists the paying items by price and value", row_of):
            self._list(kept)

    def value_of(self, item: Term) -> Theorem:
        return instance(self._values_fact, {ITEM: item})

    def _ranked(self, call: Call) -> Listing:
        length = call.arguments[0].terms[0]
        ascending = Listing.shown(
            *(call.arguments[0], place_of(length, ITEM), _has_value, Term.__lt__),
            *(*list_facts(length), filter_keeps(length, ITEM), basics()),
            optimum.takes_only_paying(ITEM),
        )
        place, facts = _sorted(call, ascending)
        one, other = (leaves(call.result)[1][k] for k in (A, B))
        facts += [self.value_of(one), self.value_of(other)]
        return Listing.shown(call.result, place, _has_value, outranks, *facts)

    def _thinned(self, call: Call, given: Listing) -> Listing:
        (loop,), (capping,) = loops_in(call.opened), calls_of(rounded_up, call.opened)
        (size, kept), (filled,) = (leaves(loop.changing(kind)) for kind in (Kind.LIST, Kind.INT))
        (price,), (is_full,) = ([own for own in loop.state if own.sort == s] for s in (REAL, BOOL))
        turn, unit = loop.turn, self.values.denominator
        now, then = given.items[turn], given.items[turn + 1]
        known = loop.step, given.at(turn, turn + 1)

        is_ahead = _is_offered(kept[A]) & implies(turn < given.size, outranks(kept[A], now))
        is_ordered = implies(between(A + 1, B, size), outranks(kept[A], kept[B]))
        claim = (size >= 0) & implies(between(0, A, size), is_ahead & is_ordered)
        ranked = induct(turn, 0, implies(turn <= given.size, claim), *known)

        # A run is worth no more than all that outranks the item at its price.
        ahead = items_where(lambda i: _is_offered(i) & PRICES[i].eq(_price) & outranks(i, _j))
        before, after = (
            put(ahead, {_price: loop.at(price, turn + 1), _j: item}) for item in (now, then)
        )
        run, grown = put(ahead, {_price: price, _j: now}), sets.union(before, sets.only(now))
        is_run = (filled / unit <= measures(run).worth) & implies(is_full, filled / unit >= BUDGET)
        more = self.values.numerators[now]
        runs = induct(
            *(turn, 0, implies(IS_OFFER & (turn < given.size), is_run), *known),
            *(sets.grow_by(before, now, grown), sets.rise(grown, after), sets.rise(before, after)),
            *(sets.vanish(EMPTY), sets.rise(EMPTY, before), sets.rise(EMPTY, run), basics()),
            *(self.value_of(now), quotients(filled, more, unit)),
            quotients(loop.at(filled, turn + 1), BUDGET, unit),
            capping.given(gives_no_less(capping.general)),
        )
        has_room = prove(
            implies(IS_OFFER & BEST[now] & PRICES[now].eq(price), measures(run).worth < BUDGET),
            generalize(_k, optimum.prefers(_k, now), BEST[_k]),
            optimum.stops_when_full(run, now),
        )

        is_kept = somewhere(_k, between(0, _k, size) & kept[_k].eq(ITEM))
        later = loop.at(is_kept, turn + 1)
        claim = implies(IS_NEEDED & (given.place < turn) & (turn <= given.size), is_kept)
        keeps = induct(
            *(turn, 0, claim, *known, ranked, runs, has_room, basics()),
            *(
                met_at(later, size),
                met_at(later, witness(is_kept)),
                optimum.takes_only_paying(ITEM),
            ),
        )
        at_end = {turn: given.size}
        return Listing.shown(
            *(call.result, put(witness(is_kept), at_end), _is_offered, outranks),
            *(instance(ranked, at_end), instance(keeps, at_end), call.unfolded(), given.fact),
        )

    def _list(self, given: Listing) -> None:
        inside = self.call.opened
        (scaling,), (ranking,) = calls_of(scaled, inside), calls_of(highest_first, inside)
        self.prices = prices = Table.of(scaling.result)
        item = given.items[A]
        pricing = scaling.given(keeps_amounts(scaling.general), {ITEM: item})
        self.priced = prove(prices.denominator > 0, pricing)
        is_priced = prices[item].eq(PRICES[item])
        length = ranking.arguments[0].terms[0]
        tested = prove(
            implies(
                between(0, A, given.size),
                length.arguments[-1][A].eq(pays(item)) & is_priced,
            ),
            *(pricing, self.value_of(item), cross_multiplied(self.values, prices, item)),
            *(given.fact, basics()),
        )

        def is_member(own: Term) -> Term:
            return pays(own) & prices[own].eq(PRICES[own])

        first, second = (turn_at(length, k) for k in (A, B))
        paying = Listing.shown(
            *(ranking.arguments[0], place_of(length, given.place), is_member, outranks),
            *(*list_facts(length), filter_keeps(length, given.place), given.at(first, second)),
            *(instance(tested, {A: k}) for k in (first, given.place)),
            optimum.takes_only_paying(ITEM),
        )
        place, facts = _sorted(ranking, paying)
        items = field(self.call.result, "items")
        facts += [self.call.unfolded(), self.priced]
        self.listing = Listing.shown(items, place, is_member, _is_ranked, *facts)


def _sorted(call: Call, given: Listing) -> tuple[Term, list[Theorem]]:
    """Where `highest_first` puts `ITEM`, and what shows its result to be a `Listing`."""
    sorting, general = sorts(call.general)
    fact, table = call.given(general), Table.of(call.arguments[1])
    first, second = (put(sorting.order, call.binding)[k] for k in (A, B))
    one, other = (table.numerators[leaves(call.result)[1][k]] for k in (A, B))
    return put(sorting.place_of(given.place), call.binding), [
        *(fact, instance(fact, {A: B}), instance(fact, {A: given.place})),
        *(given.at(first, second), given.at(second, first)),
        quotients(one, other, table.denominator),
    ]

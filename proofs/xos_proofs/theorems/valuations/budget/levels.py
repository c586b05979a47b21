"""The spans of the row as bundles, and where the best bundle stops within a level."""

from functools import cached_property

from xos_auction.core.valuations.scaled import running_sums
from xos_proofs.kernel.rules import (
    Theorem,
    extensionality,
    generalize,
    induct,
    instance,
    prove,
    unfold,
)
from xos_proofs.kernel.terms import (
    INT,
    Operand,
    Term,
    between,
    for_all,
    implies,
    map_of,
    put,
    variable,
)
from xos_proofs.kernel.translator.primitives import A
from xos_proofs.kernel.translator.values import leaves, scalar
from xos_proofs.statements.all_sizes.bidders import ITEM, PRICES, items_where
from xos_proofs.statements.all_sizes.definitions import BUDGET
from xos_proofs.theorems.tools.code import Call, calls_of, field, hidden, together
from xos_proofs.theorems.tools.witnesses import met_at, somewhere, witness
from xos_proofs.theorems.valuations.budget import measures as sets
from xos_proofs.theorems.valuations.budget import optimum
from xos_proofs.theorems.valuations.budget.measures import IS_OFFER, basics, measures, union
from xos_proofs.theorems.valuations.budget.optimum import BEST, OF_BEST, outranks, pays
from xos_proofs.theorems.valuations.budget.row import RowLemmas
from xos_proofs.theorems.valuations.budget.scaled import Table, adds_each, quotients

_start, _cut, _stop, _end, _k, _j = (variable(INT) for _ in range(6))


class Levels:
    def __init__(self, rows: RowLemmas, adding: Call) -> None:
        self._rows, self._adding, self.row = rows, adding, rows.call.result
        self.size, self.items = rows.listing.size, rows.listing.items
        self.ends = field(self.row, "ends").terms[0]
        self._is_listed = somewhere(_k, between(0, _k, self.size) & self.items[_k].eq(_j))
        self.places = places = hidden(map_of(_j, witness(self._is_listed)))
        self._span = items_where(
            lambda j: between(_start, places[j], _end) & self.items[places[j]].eq(j)
        )
        is_taken = implies(self._span[_j], BEST[_j].eq(places[_j] < _cut))
        self._is_cut = hidden(between(_start, _cut, _end + 1) & for_all(_j, is_taken, places[_j]))
        self._is_level = somewhere(_cut, self._is_cut)

    def span(self, start: Operand, end: Operand) -> Term:
        return put(self._span, {_start: start, _end: end})

    def best_before(self, end: Operand) -> Term:
        return sets.overlap(BEST, self.span(0, end))

    def is_span(self, start: Term, end: Term) -> Term:
        return (start >= 0) & (start <= end) & (end <= self.size)

    def is_level(self, start: Term, end: Term) -> Term:
        """Of this span, the best bundle has the items before some place, and no others."""
        return put(self._is_level, {_start: start, _end: end})

    @cached_property
    def listed(self) -> Theorem:
        """Each item of the row pays, and has one place. The best bundle has no other items."""
        listing, item = self._rows.listing, self.items[A]
        place = self.places[item]
        is_placed = prove(
            implies(between(0, A, self.size), place.eq(A) & pays(item)),
            *(met_at(put(self._is_listed, {_j: item}), A), unfold(self.places)),
            *(listing.at(A, place), listing.at(place, A)),
        )
        is_needed = implies(IS_OFFER & BEST[ITEM], self.span(0, self.size)[ITEM])
        holds = prove(is_needed, listing.fact, instance(is_placed, {A: listing.place}))
        return together(
            prove(self.size >= 0, listing.fact),
            generalize(A, is_placed, item),
            generalize(ITEM, holds, BEST[ITEM]),
        )

    @cached_property
    def sums(self) -> Theorem:
        """`between` gives the worth or the cost of a span."""
        rows, item, whole = self._rows, self.items[_end], measures(self._span)
        body, facts = rows.call.unfolded(), []
        is_within = (_start >= 0) & (_end <= self.size)
        for name, table, own in (
            ("worth", rows.values, whole.worth),
            ("cost", rows.prices, whole.cost),
        ):
            (call,) = (
                call
                for call in calls_of(running_sums, rows.call.opened)
                if Table.of(call.arguments[1]).numerators is table.numerators
            )
            sums = field(self.row, name)
            _, firsts, denominator = leaves(sums)
            is_step = firsts[_end + 1].eq(firsts[_end] + table.numerators[item])
            step = prove(
                implies(between(0, _end, self.size), is_step) & denominator.eq(table.denominator),
                *(call.given(adds_each(call.general), {A: _end}), body),
            )
            so_far = firsts[_end] - firsts[_start]
            by_places = induct(
                *(_end, _start, implies(is_within, (so_far / table.denominator).eq(own))),
                *(*self._growth, step, rows.value_of(item), rows.listing.at(_end, 0), rows.priced),
                quotients(so_far, table.numerators[item], table.denominator),
            )
            asked = self._adding.on(sums, scalar(_start), scalar(_end))
            answer = asked.result.terms[0]
            goal = implies(self.is_span(_start, _end), answer.eq(own))
            facts.append(
                generalize([_start, _end], prove(goal, by_places, step, asked.unfolded()), answer)
            )
        return together(*facts)

    def has_size(self, start: Term, end: Term) -> Theorem:
        claim = implies(
            (_start >= 0) & (_end <= self.size), measures(self._span).size.eq(_end - _start)
        )
        return instance(induct(_end, _start, claim, *self._growth), {_start: start, _end: end})

    @property
    def _growth(self) -> tuple[Theorem, ...]:
        grows = sets.grow_by(self._span, self.items[_end], self.span(_start, _end + 1))
        return sets.vanish(self._span), grows, self.listed, basics()

    def grows(self, start: Term, end: Term) -> Theorem:
        """A level takes in the next item unless it ends there. The last one ends with the row."""
        return instance(self.one_more, {_start: start, _end: end})

    @cached_property
    def one_more(self) -> Theorem:
        rows, last, new = self._rows, self.items[_end - 1], self.items[_end]
        goes_on = between(1, _end, self.size) & ~self.ends[_end]
        follows = prove(
            implies(goes_on, PRICES[last].eq(PRICES[new]) & outranks(last, new))
            & self.ends[self.size],
            *(rows.call.unfolded(), rows.listing.at(_end - 1, _end), rows.listing.at(_end, 0)),
        )
        longer = self.is_level(_start, _end + 1)
        cuts = _start, witness(self._is_level), _end + 1
        is_open = IS_OFFER & (_start >= 0) & (_end < self.size)
        is_open &= _start.eq(_end) | (_start < _end) & self._is_level & ~self.ends[_end]
        return prove(
            implies(is_open, longer) & self.ends[self.size],
            *(follows, optimum.prefers(last, new), self.listed),
            unfold(put(self._is_cut, {_cut: cuts[1]})),
            *(unfold(put(self._is_cut, {_cut: cut, _end: _end + 1})) for cut in cuts),
            *(met_at(longer, cut) for cut in cuts),
        )

    def around_cut(self, start: Term, stop: Term, end: Term) -> Theorem:
        """What it would mean to stop within a level: before its cut, there, or after it."""
        cut = witness(self.is_level(start, end))
        return instance(self._around_cut, {_start: start, _cut: cut, _stop: stop, _end: end})

    @cached_property
    def _around_cut(self) -> Theorem:
        before, taken = self.best_before(_start), self.span(_start, _stop)
        basket, rest = union(before, taken), self.span(_end, self.size)
        old, new = measures(before), measures(taken)
        is_open = (
            IS_OFFER & self.is_span(_start, _end) & self._is_cut & between(_start, _stop, _end + 1)
        )
        known = unfold(self._is_cut), self.listed, optimum.is_no_better(BEST)
        adds = sets.add_up(before, taken, basket)

        skipped = self.items[_cut]
        more, most = union(BEST, sets.only(skipped)), union(basket, rest)
        too_late = prove(
            implies(
                is_open & (_stop > _cut), old.worth + new.worth + measures(rest).worth > BUDGET
            ),
            *(*known, adds, sets.add_up(basket, rest, most), sets.rise(more, most), basics()),
            *(sets.grow_by(BEST, skipped, more), optimum.takes_what_fits(skipped)),
        )
        too_soon = prove(
            implies(is_open & (_stop < _cut), old.worth + new.worth < BUDGET),
            *(*known, adds, optimum.stops_when_full(basket, self.items[_stop])),
        )
        in_time = prove(
            implies(is_open & (_stop <= _cut), BUDGET - old.cost - new.cost >= OF_BEST.profit),
            *(*known, adds, sets.rise(basket, BEST)),
        )
        just_there = prove(
            implies(is_open & _stop.eq(_cut), basket.eq(self.best_before(_end))),
            *(*known, extensionality(basket, self.best_before(_end))),
        )
        is_inside = prove(implies(self._is_cut, between(_start, _cut, _end + 1)), known[0])
        return together(too_late, too_soon, in_time, just_there, is_inside)

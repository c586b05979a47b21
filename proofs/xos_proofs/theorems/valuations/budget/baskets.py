"""What it means for a basket to be true to its bundle, and for a list to hold the best one."""

from functools import cached_property

from xos_auction.core.valuations.price_levels import Row
from xos_proofs.kernel.rules import Theorem, extensionality, generalize, instance, prove, unfold
from xos_proofs.kernel.terms import INT, Operand, Term, between, for_all, implies, put, variable
from xos_proofs.kernel.translator.values import Value, entry_at, generic, leaves, scalar
from xos_proofs.kernel.translator.walks import as_set
from xos_proofs.statements.all_sizes.bidders import AVAILABLE, ITEM
from xos_proofs.theorems.tools.code import Call, all_of, calls_of, field, hidden
from xos_proofs.theorems.tools.witnesses import met_at, somewhere, witness
from xos_proofs.theorems.valuations.budget import measures as sets
from xos_proofs.theorems.valuations.budget.levels import Levels
from xos_proofs.theorems.valuations.budget.measures import Measures, measures, union

PLACE = variable(INT)
"""Any place in a list of baskets."""

_start, _end, _k = (variable(INT) for _ in range(3))


def claimed_by(basket: Value) -> Measures:
    return Measures(*(field(basket, name).terms[0] for name in Measures._fields))


def _binding(general: Value, own: Value) -> dict[Term, Term]:
    return dict(zip(leaves(general), leaves(own), strict=True))


class Baskets:
    def __init__(self, levels: Levels, unpacking: Call, listed: Value) -> None:
        self.levels, self._unpacking = levels, unpacking
        self._one, self._many = generic(unpacking.arguments[0]), generic(listed)
        held = self.held(self._one)
        pairs = zip(claimed_by(self._one), measures(held), strict=True)
        self._is_true = hidden(
            all_of(claim.eq(own) for claim, own in pairs)
            & sets.within(held, levels.span(0, _end))
            & (field(self._one, "spans").terms[0] >= 0)
        )
        is_best = self.held(entry_at(self._many, _k)).eq(levels.best_before(_end))
        self._has_best = somewhere(_k, between(0, _k, self._many.terms[0]) & is_best)

        (self._slicing,) = calls_of(Row.span, unpacking.inside)
        spans = field(self._one, "spans")
        is_in = self._is_in(*(part.terms[0] for part in entry_at(spans, _k).parts))
        self._is_held = somewhere(_k, between(0, _k, spans.terms[0]) & is_in)

    def held(self, basket: Value) -> Term:
        return self._unpacking.on(basket, self.levels.row).result.terms[0]

    def is_true(self, basket: Value, end: Operand) -> Term:
        """Its figures are those of its bundle, which lies before `end`."""
        return put(self._is_true, {**_binding(self._one, basket), _end: end})

    def is_true_at(self, listed: Value, end: Term) -> Term:
        is_listed = between(0, PLACE, listed.terms[0])
        return implies(is_listed, self.is_true(entry_at(listed, PLACE), end))

    def has_best(self, listed: Value, end: Term) -> Term:
        """One of them holds just what the best bundle has before `end`."""
        return put(self._has_best, {**_binding(self._many, listed), _end: end})

    def are_sound(self, listed: Value, end: Term) -> Term:
        hint = claimed_by(entry_at(listed, PLACE)).cost
        return for_all(PLACE, self.is_true_at(listed, end), hint) & self.has_best(listed, end)

    def sound_by(self, premise: Term, listed: Value, end: Term, *facts: Theorem) -> Theorem:
        """`are_sound`, from facts about any one `PLACE`."""
        one = prove(
            implies(premise, self.is_true_at(listed, end) & self.has_best(listed, end)), *facts
        )
        every = generalize(PLACE, one, claimed_by(entry_at(listed, PLACE)).cost)
        return prove(implies(premise, self.are_sound(listed, end)), one, every)

    def _span(self, start: Term, end: Term) -> Call:
        return self._slicing.on(self.levels.row, scalar(start), scalar(end))

    def _is_in(self, start: Term, end: Term) -> Term:
        return as_set(self._span(start, end).result).terms[0][ITEM]

    @cached_property
    def _slices(self) -> Theorem:
        levels, call, is_in = self.levels, self._span(_start, _end), self._is_in(_start, _end)
        is_span, has = levels.is_span(_start, _end), levels.span(_start, _end)[ITEM]
        entry = leaves(call.result)[1][levels.places[ITEM] - _start]
        found = prove(implies(is_span & has, entry.eq(ITEM)), call.unfolded())
        goal = implies(is_in, AVAILABLE[ITEM]) & implies(is_span, is_in.eq(has))
        return prove(goal, call.unfolded(), found, levels.listed)

    @cached_property
    def _holds(self) -> Theorem:
        held = self.held(self._one)
        anywhere = generalize(_k, met_at(self._is_held, _k), self._start_at(self._one, _k))
        return prove(held[ITEM].eq(self._is_held), unfold(held), anywhere)

    def _start_at(self, basket: Value, place: Term) -> Term:
        return leaves(entry_at(field(basket, "spans"), place))[0]

    def _contents(self, basket: Value) -> tuple[Term, list[Theorem]]:
        """That some span holds `ITEM`, and what that comes to."""
        binding = _binding(self._one, basket)
        is_held = put(self._is_held, binding)
        start, end = leaves(entry_at(field(basket, "spans"), witness(is_held)))
        return is_held, [
            instance(self._holds, binding),
            instance(self._slices, {_start: start, _end: end}),
        ]

    def is_available(self, basket: Value) -> Theorem:
        has = self.held(basket)[ITEM]
        return generalize(
            ITEM, prove(implies(has, AVAILABLE[ITEM]), *self._contents(basket)[1]), has
        )

    def starts_empty(self, basket: Value, fields: Theorem) -> Theorem:
        held, nothing = self.held(basket), self.levels.best_before(0)
        is_empty = prove(~held[ITEM], *self._contents(basket)[1], self.levels.listed, fields)
        return prove(
            self.is_true(basket, 0) & held.eq(nothing),
            *(generalize(ITEM, is_empty, held[ITEM]), unfold(self.is_true(basket, 0))),
            *(sets.vanish(held), extensionality(held, nothing), fields),
        )

    def extends(self, call: Call, end: Term) -> Theorem:
        """A call of `_with_span` adds its span to the bundle, and keeps the basket true."""
        levels, old, new = self.levels, call.arguments[0], call.result
        start, stop = (own.terms[0] for own in call.arguments[1:3])
        span, count = levels.span(start, stop), field(old, "spans").terms[0]
        is_open = levels.is_span(start, stop) & (stop <= end) & self.is_true(old, start)
        (was_held, before), (is_held, after) = self._contents(old), self._contents(new)
        known = call.unfolded(), unfold(self.is_true(old, start))
        held, grown = self.held(new), union(self.held(old), span)
        each = prove(
            implies(is_open, held[ITEM].eq(grown[ITEM])),
            *(*known, before[0], after[0], instance(self._slices, {_start: start, _end: stop})),
            *(met_at(is_held, count), met_at(is_held, witness(was_held))),
            met_at(was_held, witness(is_held)),
        )
        is_grown = prove(
            implies(is_open, held.eq(grown)),
            *(generalize(ITEM, each, held[ITEM]), extensionality(held, grown)),
        )
        own, was, more = claimed_by(new), claimed_by(old), measures(span)
        return prove(
            implies(
                is_open, self.is_true(new, end) & held.eq(grown) & own.cost.eq(was.cost + more.cost)
            ),
            *(*known, is_grown, unfold(self.is_true(new, end)), levels.sums),
            *(levels.has_size(start, stop), sets.add_up(self.held(old), span, grown)),
        )

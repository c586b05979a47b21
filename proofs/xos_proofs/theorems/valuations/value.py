"""`value` is as defined. So it is monotone, and only the items of `support` matter to it."""

from collections.abc import Iterator
from functools import cached_property

from xos_auction.core.valuations import base
from xos_proofs.kernel.rules import Theorem, assume, extensionality, induct, instance, prove
from xos_proofs.kernel.terms import (
    INT,
    Term,
    choice,
    exists,
    for_all,
    implies,
    put,
    variable,
)
from xos_proofs.statements.all_sizes.bidders import BUNDLE, LARGER, SIZES, is_empty, items_where
from xos_proofs.statements.all_sizes.definitions import COVERED, WELL_FORMED, K
from xos_proofs.statements.all_sizes.valuations import Answers
from xos_proofs.theorems.tools.code import calls_of, loops_in, parts_of
from xos_proofs.theorems.tools.lists import (
    bests_in,
    maxima,
)
from xos_proofs.theorems.valuations.item_sums import at_most, equal, sums_in
from xos_proofs.theorems.valuations.shared_functions import facts_about_calls

_j = variable(INT)


class ValueLemmas:
    def __init__(self, answers: Answers) -> None:
        self.answers, self.own = answers, answers.contracts
        self.amount, self.counts = answers.definition.amount, answers.definition.counts
        self.known = [assume(SIZES), assume(WELL_FORMED), *facts_about_calls(answers.notes)]
        self.winner = choice(K, self.counts & self.amount.eq(answers.value))
        """The `K` that gives `BUNDLE` its value."""

    def sums_for(self, bundle: Term) -> list[Term]:
        """The sums that the definition has."""
        return [put(whole, {BUNDLE: bundle}) for whole in sums_in(self.amount)]

    @cached_property
    def as_defined(self) -> Theorem:
        value, facts = self.answers.value, [*self.known, self.amounts_rise]
        if COVERED in parts_of(self.amount):
            calls = calls_of(base.sum_over, self.answers.notes)
            facts += [extensionality(call.arguments[1].terms[0], COVERED) for call in calls]
        picked = [best - before for best in bests_in(value) for before in (0, 1)]
        facts += [instance(self.amounts_rise, {K: k}) for k in (*picked, choice(K, self.counts))]
        facts += [*maxima(value, K), *maxima(value, choice(K, self.counts))]
        for fact in self._running_maxima():
            facts += [fact, instance(fact, {K: choice(K, self.counts)})]
        return prove(self.answers.definition.is_value(value), *facts)

    def _running_maxima(self) -> Iterator[Theorem]:
        """For a loop that keeps the highest amount so far, in place of `max`."""
        value = self.answers.value
        for loop in loops_in(self.answers.notes):
            for best in (leaf for leaf in loop.state if loop.at(leaf, loop.stop) is value):
                is_reached = best.eq(0) | exists(K, self.counts & self.amount.eq(best))
                is_above = implies(self.counts & (loop.turn > K), self.amount <= best)
                claim = implies(loop.turn <= loop.stop, (best >= 0) & is_reached & is_above)
                by_turns = induct(loop.turn, loop.start, claim, loop.step, *self.known)
                yield instance(by_turns, {loop.turn: loop.stop})

    @cached_property
    def _bounds(self) -> Theorem:
        value, at_winner = self.answers.value, {K: self.winner}
        is_reached = value.eq(0) | put(self.counts & self.amount.eq(value), at_winner)
        is_above = implies(self.counts, (self.amount >= 0) & (self.amount <= value))
        is_empty_set = implies(is_empty(BUNDLE), value.eq(0))
        return prove(
            is_above & (value >= 0) & is_reached & is_empty_set,
            *(self.as_defined, self.amounts_rise, instance(self.amounts_rise, at_winner)),
        )

    def bounds(self, bundle: Term, k: Term) -> Theorem:
        """The bundle's value is 0 or the amount for its winner, and at least 0 and that for k."""
        return instance(self._bounds, {BUNDLE: bundle, K: k})

    @property
    def _loses_nothing(self) -> Term:
        return for_all(_j, implies(BUNDLE[_j] & self.own.support[_j], LARGER[_j]), BUNDLE[_j])

    @cached_property
    def amounts_rise(self) -> Theorem:
        larger = {BUNDLE: LARGER}
        rises = put(self.counts, larger) & (self.amount <= put(self.amount, larger))
        goal = (
            (self.amount >= 0)
            & implies(is_empty(BUNDLE), self.amount.eq(0))
            & implies(self._loses_nothing, rises)
        )
        facts = [
            fact
            for whole in self.sums_for(BUNDLE)
            for fact in (*equal([], [whole]), at_most([whole], [put(whole, larger)]))
        ]
        return prove(implies(self.counts, goal), *self.known, *facts)

    @cached_property
    def _rises(self) -> Theorem:
        return prove(
            implies(self._loses_nothing, self.answers.value <= self.answers.worth(LARGER)),
            *(self._bounds, self.bounds(LARGER, self.winner)),
            instance(self.amounts_rise, {K: self.winner}),
        )

    def monotone(self) -> Theorem:
        return prove(self.own.monotone, self._rises, self._bounds)

    def support_suffices(self) -> Theorem:
        part = items_where(lambda item: BUNDLE[item] & self.own.support[item])
        both_ways = {LARGER: part}, {BUNDLE: part, LARGER: BUNDLE}
        return prove(self.own.support_suffices, *(instance(self._rises, way) for way in both_ways))

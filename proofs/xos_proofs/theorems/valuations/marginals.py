"""`marginals` agree with `value`: what each type's state means, and that `add` keeps it so."""

from collections.abc import Iterator

from xos_auction.core.amounts import total
from xos_proofs.kernel.rules import Theorem, generalize, induct, instance, prove
from xos_proofs.kernel.terms import BOOL, MAP, REAL, TRUE, Term, choice, for_all, implies, ite, put
from xos_proofs.kernel.translator.values import leaves
from xos_proofs.statements.all_sizes.bidders import BUNDLE, ITEM, is_within, with_item
from xos_proofs.statements.all_sizes.definitions import (
    BUDGET,
    COVERED,
    ELEMENTS,
    IS_LISTED,
    PARTS,
    K,
)
from xos_proofs.statements.all_sizes.valuations import EMPTY
from xos_proofs.theorems.parts.amounts import summed_by
from xos_proofs.theorems.parts.prices import item, over_items
from xos_proofs.theorems.tools.code import all_of, calls_of, loops_in
from xos_proofs.theorems.tools.lists import bests_in, maxima
from xos_proofs.theorems.valuations.item_sums import differ_at, equal, sums_in
from xos_proofs.theorems.valuations.value import ValueLemmas

GROWN = with_item(BUNDLE)


class Stateless:
    """Marginals whose state never changes. The other kinds say what the rest of theirs means."""

    def __init__(self, values: ValueLemmas) -> None:
        self.values, self.answers = values, values.answers
        states = self.answers.first, self.answers.now, self.answers.then
        fields = list(zip(*map(leaves, states), strict=True))
        self.first = {now: first for first, now, _ in fields} | {BUNDLE: EMPTY}
        self.then = {now: then for _, now, then in fields} | {BUNDLE: GROWN}
        self._changing: list[Term] = [now for _, now, then in fields if then is not now]
        stays = all_of(now.eq(first) for first, now, then in fields if then is now)
        self.invariant = stays & self.meaning()
        self.is_turn = self.invariant & values.own.support[ITEM] & ~BUNDLE[ITEM]

    def changing(self, sort: str) -> Term:
        (only,) = (leaf for leaf in self._changing if leaf.sort == sort)
        return only

    def meaning(self) -> Term:
        return TRUE

    def growth(self) -> Iterator[Theorem]:
        """How `ITEM` changes the amount for `K`."""
        for whole in self.values.sums_for(BUNDLE):
            yield from differ_at(ITEM, whole, put(whole, {BUNDLE: GROWN}))

    def upkeep(self) -> Iterator[Theorem]:
        """What else shows that the meaning holds at first, and after `add`."""
        yield from ()

    def prove(self, goal: Term) -> Theorem:
        values, gain = self.values, self.answers.gain
        winners = [values.winner, put(values.winner, {BUNDLE: GROWN})]
        growth = list(self.growth())
        holder = choice(K, IS_LISTED & PARTS[K][ITEM])
        facts = [*values.known, *maxima(gain, winners[1]), *maxima(gain, holder)]
        for k in (*winners, *(bests_in(gain) or [ITEM])):
            facts += [instance(fact, {K: k}) for fact in growth]
            facts += [values.bounds(bundle, k) for bundle in (BUNDLE, GROWN)]
        rise = self.answers.worth(GROWN) - self.answers.value
        is_right = prove(implies(self.is_turn, gain.eq(rise)), *facts)
        bounds = (values.bounds(bundle, K) for bundle in (EMPTY, BUNDLE, GROWN))
        return prove(goal, is_right, *values.known, *bounds, *self.upkeep())


class KeepingValue(Stateless):
    def meaning(self) -> Term:
        return self.changing(REAL).eq(self.answers.value)


class KeepingUnspent(Stateless):
    def meaning(self) -> Term:
        unspent = self.changing(REAL)
        is_spent = all_of(
            implies(flag, unspent.eq(0)) for flag in self._changing if flag.sort == BOOL
        )
        return unspent.eq(BUDGET - self.answers.value) & is_spent


class KeepingUncovered(Stateless):
    def meaning(self) -> Term:
        uncovered = self.changing(MAP + BOOL)
        return for_all(item, uncovered[item].eq(ELEMENTS[item] & ~COVERED[item]))

    def growth(self) -> Iterator[Theorem]:
        (before,), (after,) = (self.values.sums_for(bundle) for bundle in (BUNDLE, GROWN))
        (adding,) = calls_of(total, self.answers.notes)
        is_sum = summed_by(adding)[2]
        yield is_sum
        yield from equal([after], [before, *(s for s in sums_in(is_sum.formula) if s.sort == REAL)])


class KeepingTable(KeepingValue):
    """Beside the value, the state has an entry for each clause or bid."""

    def entry(self) -> Term:
        return self.values.amount

    @property
    def _table(self) -> Term:
        return self.changing(MAP + self.entry().sort)

    def meaning(self) -> Term:
        return super().meaning() & for_all(K, self._is_right, self._table[K])

    @property
    def _is_right(self) -> Term:
        return implies(IS_LISTED, self._table[K].eq(self.entry()))

    def upkeep(self) -> Iterator[Theorem]:
        known, first, then = self.values.known, self.first[self._table], self.then[self._table]
        empty = put(self.entry(), {BUNDLE: EMPTY})
        at_first = prove(
            put(self._is_right, self.first), *known, *equal(sums_in(first[K]), [empty])
        )
        yield generalize(K, at_first, put(self._table[K], self.first))

        loops = loops_in(self.answers.notes)
        (loop,) = (own for own in loops if then.sort in (leaf.sort for leaf in own.state))
        (table,) = (leaf for leaf in loop.state if leaf.sort == then.sort)
        entry = ite(loop.turn > K, put(self.entry(), {BUNDLE: GROWN}), self.entry())
        claim = implies(self.is_turn & IS_LISTED, table[K].eq(entry))
        by_turns = induct(loop.turn, loop.start, claim, loop.step, *known, *self.growth())
        goal = implies(self.is_turn, put(self._is_right, self.then))
        yield generalize(
            K, prove(goal, instance(by_turns, {loop.turn: loop.stop}), *known), then[K]
        )


class KeepingMissing(KeepingTable):
    def entry(self) -> Term:
        """How many items of the bid are not held."""
        return over_items(ite(PARTS[K][item] & ~BUNDLE[item], 1, 0))

    def growth(self) -> Iterator[Theorem]:
        missing, known = self.entry(), self.values.known
        after = put(missing, {BUNDLE: GROWN})
        yield from differ_at(ITEM, missing, after)
        bounds = equal([], [missing])
        is_counted = implies(IS_LISTED & PARTS[K][ITEM] & ~BUNDLE[ITEM], missing > 0)
        each = generalize(ITEM, prove(is_counted, *bounds, *known), PARTS[K][ITEM])
        is_complete = missing.eq(0).eq(is_within(PARTS[K], BUNDLE))
        yield instance(
            prove(implies(IS_LISTED, is_complete), each, *bounds, *known), {BUNDLE: GROWN}
        )

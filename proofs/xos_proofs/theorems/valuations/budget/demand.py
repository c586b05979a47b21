"""`BudgetAdditive.demand` is the best bundle, at any prices at which it answers."""

from typing import Final

from xos_auction.core.valuations import budget_demand as code
from xos_auction.core.valuations import price_levels, scaled
from xos_proofs.kernel.rules import (
    Theorem,
    extensionality,
    generalize,
    induct,
    instance,
    prove,
    unfold,
)
from xos_proofs.kernel.terms import Term, implies, put
from xos_proofs.kernel.translator.values import Kind, entry_at, substituted
from xos_proofs.statements.all_sizes.bidders import AVAILABLE, BUNDLE, ITEM
from xos_proofs.statements.all_sizes.definitions import BUDGET, K
from xos_proofs.statements.all_sizes.valuations import EMPTY
from xos_proofs.theorems.tools.code import Call, calls_of, field, loops_in, together
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.witnesses import met_at
from xos_proofs.theorems.valuations.budget import measures as sets
from xos_proofs.theorems.valuations.budget import optimum, search
from xos_proofs.theorems.valuations.budget.baskets import Baskets
from xos_proofs.theorems.valuations.budget.levels import Levels
from xos_proofs.theorems.valuations.budget.measures import IS_OFFER, measures
from xos_proofs.theorems.valuations.budget.optimum import BEST, OF_BEST
from xos_proofs.theorems.valuations.budget.row import RowLemmas
from xos_proofs.theorems.valuations.item_order import is_lower, one_is_lower
from xos_proofs.theorems.valuations.value import ValueLemmas

FOLDED: Final = frozenset[object](
    {
        *(scaled.scaled, scaled.highest_first, scaled.running_sums, scaled.first_to_reach),
        *(scaled.Sums.between, price_levels.contenders, price_levels.row_of, price_levels.Row.span),
        *(code.budget_demand, code._with_level, code._with_span, code._undominated),
        *(code._dominates, code._best, code._bundle, scaled.rounded_up),
    }
)


class BudgetDemand:
    def __init__(self, values: ValueLemmas) -> None:
        self._values, notes = values, values.answers.notes
        (call,) = calls_of(code.budget_demand, notes)
        rows, (adding,) = RowLemmas(notes), calls_of(scaled.Sums.between, call.inside)
        with lemma("the row has its sums and levels", price_levels.row_of):
            levels = Levels(rows, adding)
            _ = levels.sums, levels.one_more
        with lemma("`budget_demand` gives the best bundle", code.budget_demand):
            self._is_best = _gives_the_best(levels, call)

    def shows(self, goal: Term) -> Theorem:
        values = self._values
        return prove(
            goal,
            *(self._is_best, optimum.is_no_better(BUNDLE), sets.offer_is_proper(), *values.known),
            *(one_is_lower(BEST, BUNDLE), unfold(is_lower(BEST, BUNDLE)), values.bounds(BUNDLE, K)),
        )


def _gives_the_best(levels: Levels, call: Call) -> Theorem:
    inside, size, result = call.opened, levels.size, call.result.terms[0]
    (loop,), (unpacking,), (picking,) = (
        loops_in(inside),
        calls_of(code._bundle, inside),
        calls_of(code._best, inside),
    )
    state, start = loop.changing(Kind.OBJECT), loop.changing(Kind.INT).terms[0]
    listed, turn = field(state, "baskets"), loop.turn
    baskets = Baskets(levels, unpacking, listed)
    (adding,), (pruning,) = calls_of(code._with_level, inside), calls_of(code._undominated, inside)
    end = adding.arguments[2].terms[0]

    is_sure = field(state, "sure_profit").terms[0] <= OF_BEST.profit
    is_open = start.eq(turn) | (start < turn) & ~levels.ends[turn] & levels.is_level(start, turn)
    claim = (start >= 0) & is_open & baskets.are_sound(listed, start) & is_sure
    first = substituted(listed, {turn: 0})
    empty = baskets.starts_empty(entry_at(first, 0), instance(loop.step, {turn: 0}))
    by_levels = induct(
        *(turn, 0, implies(IS_OFFER & (turn <= size), claim), loop.step, levels.grows(start, turn)),
        search.level_is_added(baskets, adding),
        search.pruning_is_safe(baskets, pruning, end),
        *(empty, met_at(put(baskets.has_best(listed, start), {turn: 0}), 0)),
        *(optimum.is_no_better(EMPTY), sets.vanish(EMPTY), sets.basics()),
    )

    everything, whole = levels.span(0, size), levels.best_before(size)
    is_listed = prove(implies(IS_OFFER, whole.eq(BEST)), levels.listed, extensionality(whole, BEST))
    more = sets.union(BEST, sets.only(ITEM))
    all_fit = IS_OFFER & (measures(everything).worth <= BUDGET)
    takes_all = prove(
        implies(all_fit & everything[ITEM], BEST[ITEM]),
        *(
            optimum.takes_what_fits(ITEM),
            sets.grow_by(BEST, ITEM, more),
            sets.rise(more, everything),
        ),
        *(levels.listed, sets.basics()),
    )
    known = call.unfolded(), levels.listed
    is_best = prove(
        implies(IS_OFFER, result.eq(BEST)),
        *(
            *known,
            levels.sums,
            extensionality(result, BEST),
            generalize(ITEM, takes_all, BEST[ITEM]),
        ),
        *(instance(by_levels, {turn: loop.stop}), levels.grows(size, size), is_listed),
        search.best_is_picked(baskets, picking),
    )
    is_legal = prove(sets.within(result, AVAILABLE), *known, baskets.is_available(picking.result))
    return together(is_best, is_legal)

"""Each step of the search keeps its baskets true, and keeps the one that leads to the best."""

from xos_auction.core.valuations import budget_demand as code
from xos_auction.core.valuations.choices import comes_first
from xos_auction.core.valuations.scaled import first_to_reach
from xos_proofs.kernel.rules import Theorem, induct, instance, prove, unfold
from xos_proofs.kernel.terms import Term, between, implies
from xos_proofs.kernel.translator.statements import Note
from xos_proofs.kernel.translator.values import Kind, Value, entry_at, leaves, substituted
from xos_proofs.statements.all_sizes.definitions import BUDGET
from xos_proofs.theorems.tools.code import Call, Loop, calls_of, field, hidden, loops_in
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.witnesses import met_at, witness
from xos_proofs.theorems.valuations.budget import measures as sets
from xos_proofs.theorems.valuations.budget import optimum
from xos_proofs.theorems.valuations.budget.baskets import Baskets, claimed_by
from xos_proofs.theorems.valuations.budget.measures import IS_OFFER, Measures, measures
from xos_proofs.theorems.valuations.budget.optimum import OF_BEST
from xos_proofs.theorems.valuations.budget.scaled import Sorting, finds_the_place
from xos_proofs.theorems.valuations.item_order import comes_first_is_lower, one_is_lower


@lemma("a further level loses no basket that leads to the best bundle", code._with_level)
def level_is_added(baskets: Baskets, call: Call) -> Theorem:
    levels, inside = baskets.levels, call.opened
    search, start, end = call.arguments[0], call.arguments[1].terms[0], call.arguments[2].terms[0]
    given, (outer, inner) = field(search, "baskets"), loops_in(inside)
    is_level = levels.is_level(start, end)
    premise = IS_OFFER & levels.is_span(start, end) & is_level & baskets.are_sound(given, start)
    premise &= field(search, "sure_profit").terms[0] <= OF_BEST.profit
    is_ready = hidden(premise)
    ready = unfold(is_ready)

    (extending,) = calls_of(code._with_span, inside)
    old, new, stop = outer.entry, extending.result, inner.entry.terms[0]
    cut, held = witness(is_level), baskets.held(new)
    is_turn, leads = (
        is_ready & outer.is_reached,
        outer.turn.eq(witness(baskets.has_best(given, start))),
    )
    finding = calls_of(first_to_reach, inside)
    first = inner.at(stop, 0)
    window = prove(
        implies(is_turn, (first >= start) & implies(inner.is_reached, stop <= end))
        & implies(is_turn & leads, between(first, cut, first + inner.stop)),
        *(ready, unfold(baskets.is_true(old, start)), levels.sums),
        *(own.given(finds_the_place(own.general)) for own in finding),
        *(
            levels.around_cut(start, own.result.terms[0] - less, end)
            for own in finding
            for less in (0, 1)
        ),
    )

    is_step = is_turn & inner.is_reached
    may_win = implies(stop <= cut, BUDGET - claimed_by(new).cost >= OF_BEST.profit)
    is_best = implies(stop.eq(cut), held.eq(levels.best_before(end)))
    extended = prove(
        implies(is_step, baskets.is_true(new, end) & implies(leads, may_win & is_best)),
        *(ready, window, baskets.extends(extending, end), levels.around_cut(start, stop, end)),
        unfold(baskets.is_true(old, start)),
    )
    rest = levels.span(end, levels.size)
    whole = sets.union(held, rest)
    with_rest = Measures(*(a + b for a, b in zip(claimed_by(new), measures(rest), strict=True)))
    is_sure = prove(
        implies(is_step, (with_rest.profit <= OF_BEST.profit) & levels.is_span(end, levels.size)),
        *(ready, extended, unfold(baskets.is_true(new, end)), levels.listed),
        *(sets.add_up(held, rest, whole), optimum.is_no_better(whole)),
    )

    def is_kept_up(loop: Loop) -> Term:
        grown, sure_profit = loop.changing(Kind.LIST), loop.changing(Kind.AMOUNT).terms[0]
        return (
            (grown.terms[0] >= 0) & baskets.is_true_at(grown, end) & (sure_profit <= OF_BEST.profit)
        )

    had, has = (baskets.has_best(loop.changing(Kind.LIST), end) for loop in (outer, inner))
    later, goes_on = inner.at(has, inner.turn + 1), inner.changing(Kind.BOOL).terms[0]
    claim = is_kept_up(inner) & implies(had | leads & (stop > cut), has)
    claim &= implies(leads & (stop <= cut), goes_on)
    one_basket = induct(
        *(inner.turn, 0, implies(is_turn & is_kept_up(outer) & (inner.turn <= inner.stop), claim)),
        *(inner.step, window, extended, is_sure, levels.sums),
        *(met_at(later, witness(has)), met_at(later, inner.changing(Kind.LIST).terms[0])),
    )
    is_passed = outer.turn > witness(baskets.has_best(given, start))
    claim = implies(
        is_ready & (outer.turn <= outer.stop), is_kept_up(outer) & implies(is_passed, had)
    )
    at_end = {inner.turn: inner.stop}
    every_basket = induct(
        outer.turn, 0, claim, outer.step, instance(one_basket, at_end), window, ready
    )
    facts = instance(every_basket, {outer.turn: outer.stop}), call.unfolded(), ready
    grown, sure_profit = field(call.result, "baskets"), field(call.result, "sure_profit").terms[0]
    goal = implies(premise, baskets.are_sound(grown, end) & (sure_profit <= OF_BEST.profit))
    return prove(goal, baskets.sound_by(is_ready, grown, end, *facts), *facts)


def _comparing(baskets: Baskets, pair: list[Value], end: Term, notes: list[Note]) -> list[Theorem]:
    """What the code's comparison of two true baskets says of their bundles."""
    (call,) = calls_of(comes_first, notes)
    return [
        call.given(comes_first_is_lower(call.general)),
        *(unfold(baskets.is_true(own, end)) for own in pair),
        *(baskets.levels.listed, sets.offer_is_proper()),
    ]


@lemma("`_dominates` is false of the basket that leads to the best bundle", code._dominates)
def _spares_the_best(baskets: Baskets, call: Call, end: Term) -> Theorem:
    levels, (one, other, _) = baskets.levels, call.arguments
    premise = (
        IS_OFFER & (end <= levels.size) & baskets.is_true(one, end) & baskets.is_true(other, end)
    )
    return prove(
        implies(premise & baskets.held(other).eq(levels.best_before(end)), ~call.result.terms[0]),
        *(call.unfolded(), *_comparing(baskets, [one, other], end, call.opened)),
        optimum.is_undominated(levels.span(0, end), baskets.held(one)),
    )


@lemma("`_undominated` keeps the basket that leads to the best bundle", code._undominated)
def pruning_is_safe(baskets: Baskets, call: Call, end: Term) -> Theorem:
    given, inside = call.arguments[0], call.opened
    (loop,) = loops_in(inside)
    kept, sorting = loop.changing(Kind.LIST), Sorting.within(*leaves(loop.entry))
    premise = IS_OFFER & (end <= baskets.levels.size) & baskets.are_sound(given, end)
    size, best = kept.terms[0], witness(baskets.has_best(given, end))
    has = baskets.has_best(kept, end)
    later = loop.at(has, loop.turn + 1)
    claim = (
        (size >= 1) & baskets.is_true(entry_at(kept, size - 1), end) & baskets.is_true_at(kept, end)
    )
    claim &= implies(sorting.place_of(best) <= loop.turn, has)
    by_turns = induct(
        *(loop.turn, 0, implies(premise & (loop.turn <= loop.stop), claim), loop.step),
        *(sorting.at(place) for place in (loop.turn, loop.turn + 1, best)),
        *(_spares_the_best(baskets, own, end) for own in calls_of(code._dominates, inside)),
        *(met_at(later, place) for place in (witness(has), size - 1, size)),
        met_at(has, 0),
    )
    facts = instance(by_turns, {loop.turn: loop.stop}), call.unfolded(), sorting.at(best)
    return baskets.sound_by(premise, call.result, end, *facts)


@lemma("`_best` picks the best bundle", code._best)
def best_is_picked(baskets: Baskets, call: Call) -> Theorem:
    given, inside, end = call.arguments[0], call.opened, baskets.levels.size
    (loop,) = loops_in(inside)
    best, whole = loop.changing(Kind.OBJECT), baskets.levels.best_before(end)
    premise = IS_OFFER & baskets.are_sound(given, end) & whole.eq(optimum.BEST)
    pair = [loop.entry, best]
    new, old = map(baskets.held, pair)
    after = substituted(best, {loop.turn: loop.turn + 1})
    is_turn = (
        IS_OFFER & loop.is_reached & baskets.is_true(pair[0], end) & baskets.is_true(best, end)
    )
    is_met = new.eq(optimum.BEST) | old.eq(optimum.BEST)
    step = prove(
        implies(
            is_turn,
            baskets.is_true(after, end) & implies(is_met, baskets.held(after).eq(optimum.BEST)),
        ),
        *(loop.step, *_comparing(baskets, pair, end, inside), one_is_lower(new, old)),
        *(optimum.is_no_better(new), optimum.is_no_better(old)),
    )
    place = witness(baskets.has_best(given, end))
    is_passed = place.eq(0) | (place < given.terms[0] - loop.stop + loop.turn)
    claim = baskets.is_true(best, end) & implies(is_passed, old.eq(optimum.BEST))
    by_turns = induct(
        loop.turn, 0, implies(premise & (loop.turn <= loop.stop), claim), step, loop.step
    )
    goal = implies(premise, baskets.held(call.result).eq(optimum.BEST))
    return prove(goal, instance(by_turns, {loop.turn: loop.stop}), call.unfolded())

"""Over the line-ups, a large item is well placed in a third of those with a helper in STAT."""

from functools import cached_property

from xos_auction import dobzinski
from xos_proofs.kernel.rules import (
    Theorem,
    assume,
    extensionality,
    induct,
    instance,
    prove,
    unfold,
)
from xos_proofs.kernel.terms import (
    REAL,
    TRUE,
    Term,
    implies,
    ite,
    put,
    term_of,
)
from xos_proofs.kernel.translator.primitives import sum_of
from xos_proofs.statements.all_sizes.bidders import SIZES, m, n
from xos_proofs.statements.all_sizes.chances import CHUNK, LINE_UP, coins_of, order_of
from xos_proofs.statements.all_sizes.market import OPTIMUM
from xos_proofs.statements.all_sizes.runs import FINAL, STAT, UNIFORM
from xos_proofs.theorems.parts.fixed_price import OTHER_ORDER, TURN
from xos_proofs.theorems.parts.guarantee import values_are_monotone
from xos_proofs.theorems.parts.prices import over_items
from xos_proofs.theorems.tools.algebra import algebra
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.lists import filters_in
from xos_proofs.theorems.welfare.line_ups import (
    ALL,
    MOVED,
    after_move,
    is_in,
    moved,
    moves_from,
    moving_keeps_weight,
    numbered,
    over_line_ups,
    some_line_up,
    thirds,
    weighed,
    weight_of,
    weights_are_positive,
)
from xos_proofs.theorems.welfare.one_run import OneRun
from xos_proofs.theorems.welfare.supporting_prices import (
    all_are_sincere,
    by_owner,
    each_item,
    is_item,
    is_owned,
    item_facts,
    number,
    optimum_by_items,
    over_bidders,
    owner,
    q,
    supported,
)

LINE_UP_COINS = coins_of(LINE_UP)


class Placing:
    def __init__(self, run: OneRun) -> None:
        self.run, self.highest = run, run.course.highest
        self.is_well_placed = put(run.is_well_placed, LINE_UP_COINS)
        self._is_unhelped = ~put(run.is_helped(number), LINE_UP_COINS)
        """No helper below the bidder `number` is in STAT."""
        self.unhelped = put(weight_of(self._is_unhelped), {number: n})
        self._large = over_items(ite(run.is_large, q, 0))

    @cached_property
    @lemma("an item that is gone before its owner's turn is sold without the owner too", dobzinski)
    def _gone_is_sold_after_move(self) -> Theorem:
        run, course, trial = self.run, self.run.course, self.run.course.trial
        own = {MOVED: owner}
        after = coins_of(put(moved, own))
        is_helped = put(run.is_helped(n), LINE_UP_COINS)
        premise = over_line_ups.has & is_item & is_in(UNIFORM, owner)
        moves = instance(moves_from(UNIFORM), own), item_facts()
        (size,) = filters_in(course.greedy.arguments[0].terms[0])
        stat = size.arguments[-1]
        same = [
            put(a, LINE_UP_COINS).eq(put(a, after))
            for a in (course.scale, trial.call.heard[0], trial.call.demands[0], run.is_helped(n))
        ]
        stat_stays = prove(
            implies(premise, same[0] & same[1] & same[2] & same[3]),
            *(*moves, extensionality(put(stat, LINE_UP_COINS), put(stat, after))),
        )
        at_turn = {CHUNK: put(run.chunk, LINE_UP_COINS), TURN: put(run.turn, LINE_UP_COINS)}

        def at(fact: Theorem, coins: dict[Term, Term]) -> Theorem:
            return instance(fact, {**coins, **at_turn, OTHER_ORDER: order_of(put(moved, own))})

        sales = trial.general.sales
        is_gone = premise & run.is_large & is_helped & put(run.is_gone, LINE_UP_COINS)
        is_sold = implies(is_gone, put(run.is_sold, after))
        return prove(
            is_sold & implies(premise, same[3]),
            *(*moves, stat_stays, numbered(LINE_UP), numbered(put(moved, own))),
            at(trial.fact(sales.ignores_later_turns), LINE_UP_COINS),
            *(at(trial.fact(sales.gone_is_sold), after), at(course.trial_is, after)),
            instance(run.bins_cover, LINE_UP_COINS),
        )

    @cached_property
    @lemma("a large item is well placed in a third of the line-ups, less those with no helper")
    def one_third(self) -> Theorem:
        run, own = self.run, owner
        is_helped, is_sold = (put(term, LINE_UP_COINS) for term in (run.is_helped(n), run.is_sold))
        stays_unsold = is_helped & ~is_sold
        placed, unhelped = (
            weighed(self.is_well_placed),
            put(weighed(self._is_unhelped), {number: n}),
        )
        in_uniform = weighed(is_in(UNIFORM, own) & after_move(own, stays_unsold))
        in_final, final = (
            weighed(is_in(FINAL, own) & stays_unsold),
            weighed(is_in(FINAL, own) & TRUE),
        )
        summed = over_line_ups.termwise(
            lambda sum_: (
                sum_(placed) >= sum_(in_uniform) + sum_(final) - sum_(in_final) - sum_(unhelped)
            ),
            *(self._gone_is_sold_after_move, weights_are_positive()),
            given=run.is_large,
        )
        goal = implies(run.is_large, 3 * weight_of(self.is_well_placed) >= ALL - 3 * self.unhelped)
        facts = moving_keeps_weight(UNIFORM, own, stays_unsold), thirds(own, TRUE)
        return prove(goal, summed, *facts, item_facts(), some_line_up())

    @cached_property
    @lemma("the line-ups with no helper in STAT lose at most 2V")
    def helpers_are_many(self) -> Theorem:
        """Each helper holds at most V of the large items, and cuts the chance of no help by 1/3."""
        run, highest, is_unhelped = self.run, self.highest, self._is_unhelped
        own = ite(is_owned, ite(run.is_large, q, 0), 0)
        _, is_worth = supported(run.is_large)
        held = over_items(own)
        holds_little = prove(
            implies(over_bidders.has, (held >= 0) & (held <= ite(run.is_helper, highest, 0))),
            over_items.termwise(
                lambda sum_: (
                    sum_(own).eq(sum_(ite(is_owned & run.is_large, q, 0)))
                    & (sum_(own) >= 0)
                    & (run.is_helper | sum_(own).eq(0))
                ),
                unfold(run.is_helper),
            ),
            *(
                is_worth,
                run.course.lot_is_best,
                values_are_monotone(),
                all_are_sincere(),
                assume(SIZES),
            ),
        )
        now, following = weighed(is_unhelped), put(weighed(is_unhelped), {number: number + 1})
        chance, next_chance = (
            weight_of(is_unhelped),
            put(weight_of(is_unhelped), {number: number + 1}),
        )
        moves = (instance(moves_from(group), {MOVED: number}) for group in (STAT, UNIFORM))
        in_stat = weighed(is_in(STAT, number) & is_unhelped)
        falls = prove(
            (chance >= 0)
            & implies(number.eq(0), chance.eq(ALL))
            & implies(
                over_bidders.has, 3 * next_chance <= ite(run.is_helper, 2 * chance, 3 * chance)
            ),
            over_line_ups.termwise(
                lambda sum_: (
                    (sum_(now) >= 0)
                    & implies(number.eq(0), sum_(now).eq(sum_(weighed(TRUE))))
                    & implies(
                        number >= 0,
                        sum_(following) <= sum_(now) - ite(run.is_helper, sum_(in_stat), 0),
                    )
                ),
                weights_are_positive(),
            ),
            *(thirds(number, is_unhelped, *moves), some_line_up()),
        )
        so_far = sum_of(number, 0, number, held)
        lost = chance * (2 * highest + so_far)
        is_bound = (so_far >= 0) & (lost <= ALL * (2 * highest))
        next_so_far = put(so_far, {number: number + 1})
        step = (highest >= 0) & (held >= 0) & (chance >= 0) & next_so_far.eq(so_far + held)
        step &= ((held <= highest) & (3 * next_chance <= 2 * chance)) | (
            (held <= 0) & (next_chance <= chance)
        )
        keeps = algebra(implies(is_bound & step, put(is_bound, {number: number + 1})))
        facts = holds_little, falls, unfold(so_far), keeps, run.course.lot_is_best
        by_bidders = induct(number, 0, implies(number <= n, is_bound), *facts)
        whole = ite(is_item, ite(run.is_large, q, 0), 0)
        same = over_items.termwise(lambda sum_: sum_(whole).eq(sum_(ite(run.is_large, q, 0))))
        goal = (self.unhelped * (2 * highest + self._large) <= ALL * (2 * highest)) & (
            self.unhelped >= 0
        )
        at_end = (over_bidders.at_end(fact) for fact in (by_bidders, falls))
        return prove(goal, *at_end, by_owner(ite(run.is_large, q, 0)), same, assume(SIZES))

    @cached_property
    @lemma("the items that are not large are worth at most 4V")
    def small_items_are_few(self) -> Theorem:
        run, highest, count = self.run, self.highest, term_of(m, REAL)
        small = algebra(
            implies(
                (count >= 1) & (highest >= 0),
                (run.small >= 0) & (count * run.small).eq(4 * highest),
            )
        )
        facts = item_facts(), small, run.course.lot_is_best, assume(SIZES)
        summed = over_items.termwise(
            lambda sum_: (
                sum_(ite(is_item, q, 0))
                <= sum_(ite(run.is_large, q, 0)) + sum_(ite(is_item, run.small, 0))
            ),
            *facts,
        )
        goal = self._large >= OPTIMUM - 4 * highest
        return prove(goal, summed, optimum_by_items(), each_item(run.small), *facts)

    @cached_property
    @lemma("the well placed items hold a third of OPT − 10V, on average")
    def on_average(self) -> Theorem:
        run, highest = self.run, self.highest
        placed, least = ite(self.is_well_placed, q, 0), ALL - 3 * self.unhelped
        chance, large = weight_of(self.is_well_placed), ite(run.is_large, q, 0)
        cell = large * weighed(self.is_well_placed)
        weight = weighed(TRUE)
        is_same = prove(
            (weight * placed).eq(cell),
            algebra(
                implies(ite(self.is_well_placed, large.eq(q), TRUE), (weight * placed).eq(cell))
            ),
        )
        rows = over_line_ups.termwise(
            lambda sum_: sum_(weight * over_items(placed)).eq(sum_(over_items(cell))),
            over_items.scaled(weight, placed),
            over_items.termwise(lambda sum_: sum_(weight * placed).eq(sum_(cell)), is_same),
            assume(SIZES),
        )
        one = algebra(
            implies(
                (large >= 0) & (large.eq(0) | (3 * chance >= least)),
                3 * (large * chance) >= least * large,
            )
        )
        columns = over_items.termwise(
            lambda sum_: 3 * sum_(over_line_ups(cell)) >= sum_(least * large),
            *(
                over_line_ups.scaled(large, weighed(self.is_well_placed)),
                one,
                self.one_third,
                some_line_up(),
            ),
        )
        known = (
            self.helpers_are_many.formula
            & self.small_items_are_few.formula
            & (ALL > 0)
            & (highest >= 0)
        )
        bound = ALL * (OPTIMUM - 10 * highest)
        return prove(
            3 * over_line_ups(weight * over_items(placed)) >= bound,
            *(
                rows,
                columns,
                over_line_ups.exchanged(over_items, cell),
                over_items.scaled(least, large),
            ),
            algebra(implies(known, least * self._large >= bound)),
            *(self.helpers_are_many, self.small_items_are_few, run.course.lot_is_best),
            *(some_line_up(), assume(SIZES)),
        )

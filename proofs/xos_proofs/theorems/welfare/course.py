"""The auctions of one run on the market, and how its welfare is theirs.

Step 7's auctions are held whatever r and the stop are, and Step 8's is the one without a stop.
"""

from dataclasses import replace
from functools import cache, cached_property
from typing import Final

from xos_auction import dobzinski, greedy, second_price_auction
from xos_auction.core.amounts import round_up_to_power_of_two, total
from xos_auction.core.auctions import fixed_price_auctions, reprice
from xos_auction.core.shape import bin_price, shape_of
from xos_proofs.kernel.rules import (
    Theorem,
    assume,
    generalize,
    induct,
    instance,
    prove,
)
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    Operand,
    Term,
    between,
    exists,
    implies,
    ite,
    put,
    variable,
)
from xos_proofs.kernel.translator.source import constant
from xos_proofs.kernel.translator.values import substituted
from xos_proofs.statements.all_sizes.bidders import ITEM, ITEMS, SIZES, m, n, worth
from xos_proofs.statements.all_sizes.chances import CHUNK, CHUNKS, IS_VALID
from xos_proofs.statements.all_sizes.market import MARKET, welfare_by_number
from xos_proofs.statements.all_sizes.runs import (
    BIDDERS,
    FINAL,
    GRAND_BUNDLE,
    GROUPS,
    STAT,
    STOP_AT,
    STOPS,
    R,
)
from xos_proofs.statements.all_sizes.welfare import Translated, welfare_of
from xos_proofs.theorems import posted_prices
from xos_proofs.theorems.parts.amounts import rounds_up, summed_by
from xos_proofs.theorems.parts.fixed_price import AUCTION, TURN
from xos_proofs.theorems.parts.greedy import HIGHEST, greedy_bounds, only
from xos_proofs.theorems.parts.guarantee import TESTED, bidder_facts, values_are_monotone
from xos_proofs.theorems.parts.prices import item, over_items
from xos_proofs.theorems.parts.second_price import highest_bid_wins
from xos_proofs.theorems.parts.shape import SCALE, Bins, shape_facts, shape_is_right
from xos_proofs.theorems.tools.code import Call, calls_of, entries, field, loops_in
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.lists import filter_keeps, filters_in, list_facts, place_of
from xos_proofs.theorems.tools.sums import Span
from xos_proofs.theorems.welfare.averages import NO_STOP
from xos_proofs.theorems.welfare.credits import credits_of
from xos_proofs.theorems.welfare.supporting_prices import (
    all_are_sincere,
    is_item,
    item_facts,
    number,
    over_bidders,
    owner,
    q,
)

FOLDED: Final = posted_prices.FOLDED | {shape_of}

_BUNDLES = variable(MAP + MAP + BOOL)


class Auction:
    """One auction of a call of `fixed_price_auctions`, in the terms of `Credits`."""

    def __init__(self, call: Call, which: Operand) -> None:
        self.general = credits_of(call.general)
        self.call, self._values = call, {**call.binding, AUCTION: which}
        self.is_valid, self.welfare = (
            self.term(self.general.is_valid),
            self.term(self.general.welfare),
        )
        self.price, self.is_sold = self.term(self.general.price), self.term(self.general.is_sold)
        self.credit, self.gone = (
            self.term(self.general.credit),
            self.term(self.general.sales.gone(TURN)),
        )

    def term(self, general: Term) -> Term:
        return put(general, self._values)

    def fact(self, general: Theorem) -> Theorem:
        return instance(general, self._values)

    @property
    def covers_credits(self) -> Theorem:
        general, own = self.term(over_items(self.general.credit)), over_items(self.credit)
        return prove(
            implies(self.is_valid, (self.welfare >= own) & (self.welfare >= 0)),
            *(self.fact(self.general.welfare_covers_credits), over_items.agree(general, own)),
            assume(SIZES),
        )


class Course:
    """The terms mention the variables of the coins. `trial` is the auction of `CHUNK`, from 0."""

    def __init__(self, run: Translated) -> None:
        self.run = run
        self.notes = notes = [
            replace(note, values=tuple(substituted(v, {BIDDERS: MARKET}) for v in note.values))
            for note in run.notes
        ]
        (self._lot,), (self.greedy,) = (
            calls_of(second_price_auction, notes),
            calls_of(greedy, notes),
        )
        (self._rounding,) = calls_of(round_up_to_power_of_two, notes)
        trials, final = calls_of(fixed_price_auctions, notes)
        self.trial, self.final = Auction(trials, CHUNK), Auction(final.replaced(NO_STOP), 0)
        self.scale = self._rounding.result.terms[0]
        self.bins = Bins(calls_of(bin_price, notes)[0].general)
        self.highest = welfare_by_number(entries(field(self._lot.result, "bundles")))
        """V, the welfare of Step 1."""

    def bin(self, chunk: Operand, position: Operand) -> Term:
        return self.at_scale(self.bins.price(chunk, position))

    def at_scale(self, term: Term) -> Term:
        return put(term, {SCALE: self.scale})

    def about_bins(self, fact: Theorem) -> Theorem:
        return instance(fact, {SCALE: self.scale})

    @cached_property
    def basics(self) -> list[Theorem]:
        sizing = calls_of(shape_of, self.notes)[0]
        return [
            *(assume(SIZES), shape_facts(), sizing.given(shape_is_right(sizing.general))),
            self._rounding.given(rounds_up(self._rounding.general)),
        ]

    @cached_property
    @lemma("Step 1 gives the highest value for all items", second_price_auction)
    def lot_is_best(self) -> Theorem:
        """For the bidder `number`."""
        bundles = entries(field(self._lot.result, "bundles"))
        value, wins = worth(MARKET[number], bundles[number]), highest_bid_wins(self._lot.general)
        winner = variable(INT)
        counts = generalize(winner, over_bidders.at_least_term(winner, value), bundles[winner])
        goal = implies(over_bidders.has, worth(MARKET[number], ITEMS) <= self.highest)
        return prove(
            goal & (self.highest >= 0),
            *(
                self._lot.given(wins, {TESTED: number}),
                counts,
                over_bidders.at_least_term(number, value),
            ),
            *(values_are_monotone(), all_are_sincere(), *bidder_facts()),
        )

    @cached_property
    @lemma("the scale lies between any STAT bidder's value for one item and 2·m·V", dobzinski)
    def scale_fits(self) -> Theorem:
        """For the bidder `number` and the `item`."""
        (size,) = filters_in(self.greedy.arguments[0].terms[0])
        values = {HIGHEST: self.highest, TESTED: place_of(size, number), ITEM: item}
        bounds = self.greedy.given(greedy_bounds(self.greedy.general), values)
        is_stat = over_bidders.has & GROUPS[number].eq(STAT) & is_item
        goal = implies(is_stat, worth(MARKET[number], only(item)) <= self.scale)
        return prove(
            goal & (self.scale >= 0) & (self.scale <= 2 * (m * self.highest)),
            *(bounds, filter_keeps(size, number), Span(item, 0, m).constant(self.highest)),
            *(generalize(number, self.lot_is_best, MARKET[number]), self.lot_is_best),
            *(all_are_sincere(), *list_facts(size), *self.basics),
        )

    @cached_property
    def _price_facts(self) -> list[Theorem]:
        facts = [*posted_prices.price_facts(self.notes), *self.basics]
        return [*facts, *list_facts(self.final.is_valid)]

    @cached_property
    @lemma("Step 7a offers every item at half the price of the chunk's lowest bin", dobzinski)
    def trial_is(self) -> Theorem:
        goal = self.trial.is_valid & implies(is_item, self.trial.price.eq(self.bin(CHUNK, 1) / 2))
        return prove(implies(IS_VALID & between(0, CHUNK, CHUNKS), goal), *self._price_facts)

    @cached_property
    @lemma("Step 8 offers the items to every bidder in FINAL", dobzinski)
    def final_is(self) -> Theorem:
        """It is valid, and an `item` whose owner is in FINAL is credited at least this."""
        final = self.final
        (size,) = filters_in(final.call.arguments[2].terms[0])
        turn = {TURN: place_of(size, owner)}
        is_valid = prove(final.is_valid, *(instance(fact, NO_STOP) for fact in self._price_facts))
        general = final.general
        facts = (
            instance(final.fact(f), turn) for f in (general.of_one_item, general.sales.gone_is_sold)
        )
        sold_or_not = (final.credit >= final.price) | (final.credit >= q - final.price)
        goal = implies(is_item & GROUPS[owner].eq(FINAL), sold_or_not) & (final.credit >= 0)
        return prove(
            final.is_valid & goal, is_valid, *facts, filter_keeps(size, owner), item_facts()
        )

    def is_sold_after(self, chunk: Term, before: Operand) -> Term:
        later = variable(INT)
        is_sold = put(self.trial.is_sold, {CHUNK: later})
        return exists(later, between(chunk + 1, later, before) & is_sold)

    @cached_property
    @lemma("Step 7c reprices what a chunk sells", dobzinski)
    def last_sale_sets_price(self) -> Theorem:
        (repricing,) = calls_of(reprice, self.notes)
        prices = repricing.arguments[0]
        (loop,) = (loop for loop in loops_in(self.notes) if entries(prices) in loop.state)
        is_sold = IS_VALID & is_item & (CHUNK >= 0) & self.trial.is_sold
        new_price = self.bin(CHUNK, R) / 2
        is_last = is_sold & (loop.turn > CHUNK) & ~self.is_sold_after(CHUNK, loop.turn)
        claim = prices.terms[0].eq(m) & implies(is_last, entries(prices)[item].eq(new_price))
        sizes = self.trial.fact(self.trial.general.sales.outcome_is), self.trial_is
        known = loop.step, *(instance(fact, {CHUNK: loop.turn}) for fact in sizes), *self.basics
        in_time = (loop.turn <= CHUNKS) & (loop.turn <= loop.stop)
        by_turns = induct(loop.turn, 0, implies(in_time, claim), *known)
        at_end = instance(instance(by_turns, {loop.turn: loop.stop}), NO_STOP)
        is_last = is_sold & (CHUNK < CHUNKS) & ~self.is_sold_after(CHUNK, CHUNKS)
        return prove(implies(is_last, self.final.price.eq(new_price)), at_end, *self.basics)

    @cached_property
    @lemma("`Result.welfare` is the welfare of the auction that the coins pick", welfare_of)
    def welfare_is(self) -> Theorem:
        notes = self.run.reading.translator.translate(
            self.run.world, constant(welfare_of), self.run.result
        )[2]
        (adding,) = calls_of(total, notes)
        span, summand, is_sum = summed_by(adding)
        bundles = entries(field(self.run.result, "outcome", "bundles"))
        value = put(worth(MARKET[span.index], _BUNDLES[span.index]), {_BUNDLES: bundles})
        is_sized = span.stop.eq(n)
        same = span.termwise(
            lambda sum_: sum_(summand).eq(sum_(value)),
            all_are_sincere(),
            *bidder_facts(),
            given=is_sized,
        )
        stopped = {CHUNK: STOP_AT - 1}
        picked = ite(STOPS, put(self.trial.welfare, stopped), self.final.welfare)
        is_stop = ite(STOPS, between(1, STOP_AT, CHUNKS + 1), STOP_AT.eq(0))
        sales = [
            auction.fact(auction.general.sales.outcome_is) for auction in (self.trial, self.final)
        ]
        return prove(
            implies(
                GRAND_BUNDLE | (IS_VALID & is_stop),
                self.run.welfare.eq(ite(GRAND_BUNDLE, self.highest, picked)),
            ),
            *(is_sum, same, instance(sales[0], stopped), instance(self.trial_is, stopped)),
            *(sales[1], self.final_is, *self.basics, all_are_sincere()),
            self._lot.given(highest_bid_wins(self._lot.general), {TESTED: 0}),
        )


@cache
@lemma("the mechanism has the steps that the proof is about", dobzinski)
def course_of(run: Translated) -> Course:
    return Course(run)

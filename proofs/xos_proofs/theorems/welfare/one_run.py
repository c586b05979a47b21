"""In one line-up, the auctions together earn nearly half of q for each item that is well placed.

An item is *large* if q ≥ 4V / m. A *helper* owns a large item, and one in STAT makes the bins cover
every large item. The item's *chunk* is the one whose bins hold its q. It is *well placed* if its
owner is in UNIFORM and still finds it in that chunk's auction, or is in FINAL while that auction
sells it.
"""

from fractions import Fraction
from functools import cached_property
from typing import Final

from xos_auction import dobzinski
from xos_proofs.kernel.rules import Theorem, assume, generalize, induct, instance, prove, unfold
from xos_proofs.kernel.terms import (
    INT,
    REAL,
    Operand,
    Term,
    between,
    choice,
    definition,
    exists,
    implies,
    ite,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.primitives import sum_of
from xos_proofs.statements.all_sizes.bidders import SIZES, m, n, worth
from xos_proofs.statements.all_sizes.chances import CHUNK, CHUNKS, IS_VALID, WIDTH
from xos_proofs.statements.all_sizes.market import MARKET
from xos_proofs.statements.all_sizes.runs import (
    FINAL,
    GROUPS,
    ORDER,
    ORDER_LENGTH,
    STAT,
    UNIFORM,
    R,
)
from xos_proofs.theorems.parts.fixed_price import TURN
from xos_proofs.theorems.parts.greedy import only
from xos_proofs.theorems.parts.guarantee import values_are_monotone
from xos_proofs.theorems.parts.prices import item, over_items
from xos_proofs.theorems.parts.shape import AMOUNT, LATER_CHUNK
from xos_proofs.theorems.tools.algebra import algebra
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.sums import Span
from xos_proofs.theorems.welfare.averages import over_chunks, over_positions
from xos_proofs.theorems.welfare.course import Course
from xos_proofs.theorems.welfare.supporting_prices import (
    all_are_sincere,
    is_item,
    is_owned,
    item_facts,
    number,
    owner,
    q,
    supported,
)

EARNED: Final = Fraction(31, 64)
"""The share of q that a well placed item is credited, over all auctions."""

_other = variable(INT)


class OneRun:
    def __init__(self, course: Course) -> None:
        self.course = course
        self.small = 4 * course.highest / m
        self.is_large = is_item & (q >= self.small) & (q > 0)
        self.is_helper = definition([number], exists(item, self.is_large & is_owned))
        self.chunk = put(course.at_scale(course.bins.chunk_of_amount), {AMOUNT: q})
        self.turn = choice(TURN, between(0, TURN, ORDER_LENGTH) & ORDER[TURN].eq(owner))
        self.is_gone = put(course.trial.gone[item], {CHUNK: self.chunk, TURN: self.turn})
        self.is_sold = put(course.trial.is_sold, {CHUNK: self.chunk})
        group = GROUPS[owner]
        is_placed = (group.eq(UNIFORM) & ~self.is_gone) | (group.eq(FINAL) & self.is_sold)
        self.is_well_placed = self.is_large & self.is_helped(n) & is_placed
        self.all_auctions = over_chunks(course.trial.welfare) + over_positions(course.final.welfare)
        """The welfare of all α auctions of Step 7, and of Step 8 for each of the w values of r."""

    def is_helped(self, below: Operand) -> Term:
        is_in_stat = put(self.is_helper & GROUPS[number].eq(STAT), {number: _other})
        return exists(_other, between(0, _other, below) & is_in_stat)

    @cached_property
    def item_is_worth_its_price(self) -> Theorem:
        """To its owner, the bidder `number`; and that is no more than V."""
        _, is_worth = supported(item.eq(_other))
        once = over_items.only_at(_other, ite(is_owned & item.eq(_other), q, 0))
        is_worth = instance(prove(is_worth.formula & once.formula, is_worth, once), {_other: item})
        value = worth(MARKET[number], only(item))
        goal = implies(is_owned, (q <= value) & (value <= self.course.highest))
        facts = is_worth, self.course.lot_is_best, item_facts(), assume(SIZES)
        return prove(goal, *facts, values_are_monotone(), all_are_sincere())

    @cached_property
    @lemma("with a helper in STAT, the bins cover every large item", dobzinski)
    def bins_cover(self) -> Theorem:
        course, highest = self.course, self.course.highest
        is_stat = self.is_large & is_owned & GROUPS[number].eq(STAT)
        is_high = (course.scale >= self.small) & (course.scale > 0)
        by_item = prove(
            implies(is_stat, is_high), self.item_is_worth_its_price, course.scale_fits, item_facts()
        )
        by_helper = prove(
            implies(self.is_helper & GROUPS[number].eq(STAT), is_high),
            *(generalize(item, by_item, owner), unfold(self.is_helper)),
        )
        count, square = term_of(m, REAL), term_of(m * m, REAL)
        known = (
            is_high & (course.scale <= 2 * (m * highest)) & (count >= 1) & square.eq(count * count)
        )
        fits = (2 * course.scale <= q * square) & (q <= course.scale * square)
        is_covered = put(course.at_scale(course.bins.covers(CHUNK)), {CHUNK: self.chunk, AMOUNT: q})
        return prove(
            implies(self.is_large & self.is_helped(n), is_covered),
            generalize(number, by_helper, GROUPS[number]),
            algebra(implies(known & (q >= self.small) & (q <= highest), fits)),
            prove(square.eq(count * count), nonlinear=True),
            instance(course.about_bins(course.bins.cover), {AMOUNT: q}),
            instance(self.item_is_worth_its_price, {number: owner}),
            *(course.scale_fits, assume(SIZES)),
        )

    @cached_property
    @lemma("over all r, the final auction earns nearly half of q for an item priced in its chunk")
    def _final_earns(self) -> Theorem:
        """The prices double with r. Each earns itself if the item sells, and else q less itself."""
        course, final = self.course, self.course.final
        price, lowest, highest = (course.bin(CHUNK, position) / 2 for position in (R, 1, WIDTH))
        premise = IS_VALID & is_item & GROUPS[owner].eq(FINAL) & over_chunks.has
        premise &= course.trial.is_sold & ~course.is_sold_after(CHUNK, CHUNKS) & (2 * lowest <= q)
        so_far = sum_of(R, 1, R, final.credit)
        claim = (so_far >= q / 2) | ((price <= q) & (so_far >= price - lowest))
        doubles, rises = (
            course.about_bins(course.bins.doubles),
            course.about_bins(course.bins.rises),
        )
        known = unfold(so_far), course.final_is, course.last_sale_sets_price, doubles, rises
        by_turns = induct(R, 1, implies(premise, claim), *known, *course.basics)
        goal = implies(
            premise & (q < 4 * highest) & (WIDTH >= 5), over_positions(final.credit) >= EARNED * q
        )
        at_end = (instance(fact, {R: WIDTH}) for fact in (doubles, rises))
        return prove(goal, over_positions.at_end(by_turns), *at_end, *course.basics)

    @cached_property
    @lemma("a well placed item earns nearly half of its q", dobzinski)
    def item_earns(self) -> Theorem:
        course, trial = self.course, self.course.trial
        credited = trial.fact(trial.general.of_one_item)
        is_fair = prove(
            implies(IS_VALID & over_chunks.has, trial.credit >= 0), credited, course.trial_is
        )
        is_later = between(self.chunk + 1, LATER_CHUNK, CHUNKS) & put(
            trial.is_sold, {CHUNK: LATER_CHUNK}
        )
        later = choice(LATER_CHUNK, is_later)
        trials = [
            fact
            for chunk in (self.chunk, later)
            for fact in (
                over_chunks.at_least_term(chunk, trial.credit),
                instance(credited, {CHUNK: chunk, TURN: self.turn}),
                instance(course.trial_is, {CHUNK: chunk}),
            )
        ]
        all_credit = over_chunks(trial.credit) + over_positions(course.final.credit)
        return prove(
            implies(IS_VALID & (WIDTH >= 5), all_credit >= ite(self.is_well_placed, EARNED * q, 0)),
            *(*trials, generalize(CHUNK, is_fair, trial.credit), self.bins_cover, item_facts()),
            instance(
                course.about_bins(course.bins.later_is_dearer),
                {CHUNK: self.chunk, LATER_CHUNK: later},
            ),
            instance(self._final_earns, {CHUNK: self.chunk}),
            over_positions.termwise(lambda sum_: sum_(course.final.credit) >= 0, course.final_is),
            *course.basics,
        )

    @cached_property
    @lemma("all auctions together earn nearly half of the well placed items' q", dobzinski)
    def auctions_earn(self) -> Theorem:
        course, facts, premise = self.course, [], IS_VALID & (WIDTH >= 5)
        pairs = (
            (over_chunks, course.trial, course.trial_is),
            (over_positions, course.final, course.final_is),
        )
        for span, auction, is_valid in pairs:
            facts += [
                _covers(span, auction.welfare, auction.credit, auction.covers_credits, is_valid),
                span.exchanged(over_items, auction.credit),
            ]
        by_items = over_items.termwise(
            lambda sum_: (
                sum_(over_chunks(course.trial.credit)) + sum_(over_positions(course.final.credit))
                >= EARNED * sum_(ite(self.is_well_placed, q, 0))
            ),
            self.item_earns,
            given=premise,
        )
        goal = self.all_auctions >= EARNED * over_items(ite(self.is_well_placed, q, 0))
        return prove(implies(premise, goal), *facts, by_items, *course.basics)


def _covers(span: Span, welfare: Term, credit: Term, *facts: Theorem) -> Theorem:
    return span.termwise(
        lambda sum_: sum_(welfare) >= sum_(over_items(credit)), *facts, given=IS_VALID
    )

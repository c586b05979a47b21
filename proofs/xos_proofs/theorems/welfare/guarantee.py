"""The theorem: Step 1 pays for 10V, and the other auctions for the rest of OPT."""

from fractions import Fraction
from functools import cache

from xos_auction import dobzinski
from xos_proofs.kernel.rules import Theorem, assume, instance, prove
from xos_proofs.kernel.terms import FALSE, REAL, TRUE, Term, implies, ite, put, term_of
from xos_proofs.statements.all_sizes.bidders import SIZES, m
from xos_proofs.statements.all_sizes.chances import (
    CHUNKS,
    IS_VALID,
    LINE_UP,
    WEIGHT,
    WIDTH,
    expectation,
    over_lot,
    over_r,
    over_stops,
)
from xos_proofs.statements.all_sizes.market import OPTIMUM
from xos_proofs.statements.all_sizes.runs import GRAND_BUNDLE, R
from xos_proofs.statements.all_sizes.statement import Statement
from xos_proofs.statements.all_sizes.welfare import (
    OTHER_COINS,
    Translated,
    is_guaranteed,
    merging_is_harmless,
)
from xos_proofs.theorems.parts.prices import over_items
from xos_proofs.theorems.parts.shape import shape_facts
from xos_proofs.theorems.tools.algebra import algebra
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.welfare.averages import (
    AT_CHUNK,
    NO_STOP,
    line_ups_at_least,
    over_chunks,
    over_positions,
    stops_at_least,
    stops_of_constant,
)
from xos_proofs.theorems.welfare.course import Course, course_of
from xos_proofs.theorems.welfare.line_ups import ALL, numbered, over_line_ups, some_line_up
from xos_proofs.theorems.welfare.one_run import EARNED, OneRun
from xos_proofs.theorems.welfare.placing import LINE_UP_COINS, Placing
from xos_proofs.theorems.welfare.stopping import REACHED
from xos_proofs.theorems.welfare.supporting_prices import (
    each_item,
    is_item,
    item_facts,
    number,
    optimum_by_items,
    owner,
    q,
)

_width = term_of(WIDTH, REAL)
_IS_LARGE = m > 16
_SHARE = term_of(REACHED, REAL) / WIDTH
_FACTOR = ite(_IS_LARGE, _SHARE * EARNED / 2, 0)


@lemma("in one line-up, Step 1 gives V/2 and each other auction counts with 4 / 27w", dobzinski)
def _in_one_line_up(run: OneRun) -> Theorem:
    course, welfare = run.course, run.course.run.welfare
    average = over_r(over_stops(welfare))
    by_stops, total = over_stops(welfare), over_positions(over_stops(welfare))

    constant = stops_of_constant(welfare, course.highest, course.welfare_is, GRAND_BUNDLE)
    count = term_of(WIDTH + 1, REAL) - 1
    with_lot = prove(
        implies(GRAND_BUNDLE, average.eq(course.highest)),
        over_positions.termwise(
            lambda sum_: sum_(by_stops).eq(sum_(course.highest)), constant, given=GRAND_BUNDLE
        ),
        algebra(
            implies(
                count.eq(_width) & (_width >= 1) & total.eq(count * course.highest),
                average.eq(course.highest),
            )
        ),
        *(over_positions.constant(course.highest), shape_facts()),
    )

    given, trial, final = IS_VALID & ~GRAND_BUNDLE, course.trial, course.final
    signs = trial.covers_credits, final.covers_credits
    picked = (instance(course.welfare_is, stop) for stop in (AT_CHUNK, NO_STOP))
    stops = stops_at_least(
        welfare,
        trial.welfare,
        final.welfare,
        *picked,
        *signs,
        course.trial_is,
        course.final_is,
        given=given,
    )
    trials, finals = over_chunks(trial.welfare), over_positions(final.welfare)
    summed = over_positions.termwise(
        lambda sum_: (
            (sum_(by_stops) >= 0)
            & implies(
                CHUNKS >= 3, sum_(by_stops) >= sum_(_SHARE * trials) + REACHED * sum_(final.welfare)
            )
        ),
        stops,
        given=given,
    )
    placed = over_items(ite(run.is_well_placed, q, 0))
    known = count.eq(_width) & (_width >= 1) & (total >= 0)
    known &= implies(
        _IS_LARGE,
        (total >= count * (_SHARE * trials) + REACHED * finals)
        & (trials + finals >= EARNED * placed),
    )
    without_lot = prove(
        implies(given, average >= 2 * (_FACTOR * placed)),
        algebra(
            implies(known, average >= 2 * (_FACTOR * placed)),
            *((average - 2 * (_FACTOR * placed), _width), (count - _width, _SHARE * trials)),
            *((_SHARE * _width - REACHED, trials), (_SHARE * _width - REACHED, placed)),
        ),
        *(summed, over_positions.constant(_SHARE * trials), run.auctions_earn, shape_facts()),
    )
    goal = implies(IS_VALID, over_lot(average) >= course.highest / 2 + _FACTOR * placed)
    return prove(
        goal, instance(with_lot, {GRAND_BUNDLE: TRUE}), instance(without_lot, {GRAND_BUNDLE: FALSE})
    )


@lemma("OPT is at most m·V")
def _lot_covers_items(run: OneRun) -> Theorem:
    highest = run.course.highest
    summed = over_items.termwise(
        lambda sum_: (
            (sum_(ite(is_item, q, 0)) <= sum_(ite(is_item, highest, 0)))
            & (sum_(ite(is_item, q, 0)) >= 0)
        ),
        *(instance(run.item_is_worth_its_price, {number: owner}), item_facts()),
    )
    goal = (OPTIMUM >= 0) & (m * highest >= OPTIMUM)
    return prove(goal, summed, optimum_by_items(), each_item(highest), assume(SIZES))


@lemma("the bounds add up to the theorem", dobzinski)
def guarantee_holds(market_run: Translated, statement: Statement, constant: Fraction) -> Theorem:
    course = course_of(market_run)
    mean, facts = _welfare_is_high(course)
    adds_up = _adds_up(expectation(market_run.welfare), course.highest, mean, constant)
    return prove(statement.formula, adds_up, *facts, _merging_is_harmless(course))


@cache
def _welfare_is_high(course: Course) -> tuple[Term, tuple[Theorem, ...]]:
    """The mean q of the well placed items, and the facts that `_adds_up` needs."""
    run = OneRun(course)
    placing, highest = Placing(run), course.highest
    placed = over_items(ite(placing.is_well_placed, q, 0))
    per_line_up = over_lot(over_r(over_stops(course.run.welfare)))
    goal = put(per_line_up, LINE_UP_COINS) >= highest / 2 + _FACTOR * placed
    one = prove(
        implies(over_line_ups.has, goal),
        *(instance(_in_one_line_up(run), LINE_UP_COINS), numbered(LINE_UP)),
    )
    gains, rest = over_line_ups(WEIGHT * placed), OPTIMUM - 10 * highest
    mean = gains / ALL
    is_high = implies((ALL > 0) & (3 * gains >= ALL * rest), 3 * mean >= rest)
    return mean, (
        line_ups_at_least(per_line_up, highest / 2, _FACTOR, placed, one, TRUE),
        *(placing.on_average, algebra(is_high, (3 * mean - rest, ALL)), some_line_up()),
        *(_lot_covers_items(run), course.lot_is_best),
    )


def _adds_up(expected: Term, highest: Term, mean: Term, constant: Fraction) -> Theorem:
    """Up to 16 items V is enough. Beyond them, it makes up for the 10V that `mean` lacks."""
    count, gain = term_of(m, REAL), _FACTOR * mean
    known = (highest >= 0) & (expected >= highest / 2 + gain) & (3 * mean >= OPTIMUM - 10 * highest)
    known &= (OPTIMUM >= 0) & (m * highest >= OPTIMUM)
    covers = constant * (_width * expected) >= OPTIMUM
    by_cases = algebra(
        implies(known & (_width >= 4) & implies(~_IS_LARGE, count <= 16), covers),
        *((expected - highest / 2 - gain, _width), (_width - 4, highest)),
        *((16 - count, highest), (_SHARE * _width - REACHED, mean)),
    )
    goal = implies(known, is_guaranteed(expected, constant))
    return prove(goal, by_cases, divides_out(expected, constant), shape_facts())


def divides_out(expected: Term, constant: Fraction) -> Theorem:
    """From constant·w·expected ≥ OPT ≥ 0, the two bounds of the statement."""
    covers = (constant * (_width * expected) >= OPTIMUM) & (OPTIMUM >= 0)
    facts = [
        algebra(
            implies(
                covers & (_width >= 4) & (divisor >= constant * _width),
                expected >= OPTIMUM / divisor,
            ),
            *((expected, _width), (expected, divisor - constant * _width)),
            (expected - OPTIMUM / divisor, divisor),
        )
        for divisor in (constant * WIDTH, 4 * constant * CHUNKS)
    ]
    return prove(implies(covers, is_guaranteed(expected, constant)), *facts, shape_facts())


@lemma("the coins that `coin_records` merges do not change the welfare", dobzinski)
def _merging_is_harmless(course: Course) -> Theorem:
    others = instance(course.welfare_is, OTHER_COINS | {GRAND_BUNDLE: TRUE})
    same_r = instance(course.welfare_is, {R: 1})
    return prove(merging_is_harmless(course.run.welfare), course.welfare_is, others, same_r)

"""`xos-revenue` and the corrected `repricing`, from the parts of the theorem's proof."""

from xos_auction import dobzinski, fixed_price_auction
from xos_auction.core.auctions import fixed_price_auctions
from xos_auction.core.trace import ChunkTrace
from xos_proofs.kernel.rules import Theorem, assume, generalize, induct, instance, prove, unfold
from xos_proofs.kernel.terms import INT, REAL, Term, between, choice, implies, term_of, variable
from xos_proofs.kernel.translator.primitives import two_to
from xos_proofs.kernel.translator.values import Kind, contents, entry_at, number
from xos_proofs.statements.all_sizes.bidders import ITEM, PRICES, SIZES, items_where
from xos_proofs.statements.all_sizes.chances import CHUNK, WIDTH
from xos_proofs.statements.all_sizes.lemmas import IS_OFFER, IS_REACHED, SUPPORTED, Chunks, Q
from xos_proofs.statements.all_sizes.runs import ORDER, ORDER_LENGTH, STOP_AT, STOPS, R
from xos_proofs.statements.all_sizes.statement import Statement
from xos_proofs.statements.all_sizes.welfare import Translated
from xos_proofs.theorems.parts.amounts import powers_are_positive
from xos_proofs.theorems.parts.fixed_price import TURN
from xos_proofs.theorems.parts.prices import item, over_items, paid
from xos_proofs.theorems.parts.shape import LATER_CHUNK
from xos_proofs.theorems.tools.algebra import algebra
from xos_proofs.theorems.tools.code import calls_of, entries, field, loops_in
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.welfare.averages import NO_STOP
from xos_proofs.theorems.welfare.course import Auction, Course, course_of
from xos_proofs.theorems.welfare.supporting_prices import item_facts, owner, q


@lemma("a supported item is sold, or leaves its owner at least its price", fixed_price_auction)
def xos_revenue_holds(run: Translated, statement: Statement) -> Theorem:
    (call,) = calls_of(fixed_price_auctions, run.notes)
    auction = Auction(call, 0)
    general, is_valid = auction.general, prove(implies(IS_OFFER, auction.is_valid))
    turn = choice(TURN, between(0, TURN, ORDER_LENGTH) & ORDER[TURN].eq(owner))
    facts = general.of_one_item, general.sales.gone_is_sold
    summed = over_items.termwise(
        lambda sum_: sum_(auction.credit) >= sum_(paid(PRICES, SUPPORTED)),
        *(instance(auction.fact(fact), {TURN: turn}) for fact in facts),
        *(is_valid, item_facts(), unfold(owner), unfold(q)),
        given=IS_OFFER,
    )
    return prove(statement.formula, summed, is_valid, auction.covers_credits, assume(SIZES))


@lemma("a later chunk asks 2^(w−r−1) times what an item of a coloured bin is worth", dobzinski)
def repricing_holds(run: Translated, statement: Statement) -> Theorem:
    course, chunks = course_of(run), Chunks(run)
    trial, general = course.trial, course.trial.general
    recorded = _trace_is_true(course, chunks)
    low, high = (term_of(two_to(exponent), REAL) for exponent in (WIDTH, R + 1))
    lost, takings = paid(Q, items_where(chunks.is_repriced)), trial.term(general.takings)

    other = variable(INT)
    earlier = choice(other, between(0, other, CHUNK) & chunks.colours(other, item))
    dearer = instance(_later_is_far_dearer(course), {CHUNK: earlier, LATER_CHUNK: CHUNK})
    nothing = (algebra(implies(a.eq(0), (b * a).eq(0))) for a, b in ((lost, low), (takings, high)))
    one = prove(
        implies(IS_REACHED, low * lost <= high * takings),
        *(recorded, instance(recorded, {CHUNK: earlier}), dearer, *nothing),
        algebra(implies((high > 0) & (takings >= 0), high * takings >= 0)),
        *(course.trial_is, trial.fact(general.of_one_item), powers_are_positive(), *course.basics),
    )
    sold, revenue = over_items(takings), trial.term(general.revenue)
    small = over_items.termwise(
        lambda sum_: sum_(low * lost) <= sum_(high * takings), one, given=IS_REACHED
    )
    sets_price = instance(instance(course.last_sale_sets_price, {item: ITEM}), NO_STOP)
    return prove(
        statement.formula,
        *(small, over_items.scaled(low, lost), over_items.scaled(high, takings)),
        over_items.agree(trial.term(over_items(general.takings)), sold),
        algebra(implies((high > 0) & (revenue >= sold), high * revenue >= high * sold)),
        *(trial.fact(general.revenue_covers_takings), trial.fact(general.profits_cover_margins)),
        *(recorded, generalize(CHUNK, recorded), sets_price),
        *(course.trial_is, powers_are_positive(), *course.basics),
    )


def _later_is_far_dearer(course: Course) -> Theorem:
    """An item of the bin at position r of `CHUNK`, against the price of `LATER_CHUNK`."""
    first, price = course.bin(CHUNK, 1), course.bin(LATER_CHUNK, 1) / 2
    low, half, high = (term_of(two_to(exponent), REAL) for exponent in (WIDTH, R, R + 1))
    known = (low > 0) & (half > 0) & high.eq(2 * half)
    known &= (Q[item] <= half * first) & (low * first <= 2 * price)
    hints = (half * first - Q[item], low), (2 * price - low * first, half), (high - 2 * half, price)
    is_later = between(0, CHUNK, LATER_CHUNK) & (R >= 1) & (Q[item] < 2 * course.bin(CHUNK, R))
    geometric = course.about_bins(course.bins.is_geometric)
    return prove(
        implies(is_later, low * Q[item] <= high * price),
        algebra(implies(known, low * Q[item] <= high * price), *hints),
        *(geometric, instance(geometric, {R: WIDTH}), unfold(two_to(R))),
        *(course.about_bins(course.bins.later_is_dearer), powers_are_positive(), *course.basics),
    )


@lemma("the trace holds each chunk's sales and its new price", dobzinski)
def _trace_is_true(course: Course, chunks: Chunks) -> Theorem:
    ((loop, listed),) = (
        (loop, value)
        for loop in loops_in(course.notes)
        for value in loop.variables
        if value.kind is Kind.LIST and value.parts[0].kind is Kind.OBJECT
        if contents(value.parts[0])[0] is ChunkTrace
    )
    sales, entry = course.trial.general.sales, entry_at(listed, CHUNK)
    new_price = course.bin(CHUNK, R) / 2

    def is_sale(bundles: Term, payments: Term) -> Term:
        own = course.trial.term(sales.bundles), course.trial.term(sales.payments)
        return bundles.eq(own[0]) & payments.eq(own[1])

    is_right = is_sale(*(entries(field(entry, "sales", name)) for name in ("bundles", "payments")))
    is_right &= number(field(entry, "new_price")).eq(new_price)
    claim = listed.terms[0].eq(loop.turn) & implies(between(0, CHUNK, loop.turn), is_right)
    by_turns = induct(loop.turn, 0, claim, loop.step, *course.basics)
    is_passed = ~STOPS | (CHUNK < STOP_AT - 1)
    goal = chunks.is_listed
    goal &= is_sale(chunks.sales(CHUNK, "bundles"), chunks.sales(CHUNK, "payments"))
    goal &= implies(is_passed, chunks.new_price(CHUNK).eq(new_price))
    at_end = instance(by_turns, {loop.turn: loop.stop})
    return prove(implies(IS_REACHED, goal), at_end, *course.basics)

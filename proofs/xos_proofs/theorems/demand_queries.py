"""Only the fixed-price auctions ask demand queries: one of each visitor, in each auction."""

from functools import cache

from xos_auction import dobzinski
from xos_auction.core.auctions import fixed_price_auctions
from xos_auction.core.shape import shape_of
from xos_proofs.kernel.rules import Theorem, assume, induct, instance, prove, unfold
from xos_proofs.kernel.terms import INT, REAL, between, choice, implies, ite, term_of, variable
from xos_proofs.kernel.translator.primitives import counted_turns, sum_of
from xos_proofs.statements.all_sizes.bidders import SIZES, n
from xos_proofs.statements.all_sizes.chances import CHUNKS, IS_VALID
from xos_proofs.statements.all_sizes.runs import FINAL, GROUPS, ORDER, ORDER_LENGTH
from xos_proofs.statements.all_sizes.statement import Statement
from xos_proofs.statements.all_sizes.welfare import Translated
from xos_proofs.theorems.parts.fixed_price import TURN, sales_of
from xos_proofs.theorems.parts.shape import shape_facts, shape_is_right
from xos_proofs.theorems.tools.algebra import algebra
from xos_proofs.theorems.tools.code import Call, calls_of
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.lists import filters_in
from xos_proofs.theorems.tools.sums import Span

_number = variable(INT)
_bidders = Span(_number, 0, n)


@lemma("a run asks at most α·|UNIFORM| + |FINAL| demand queries", dobzinski)
def few_demand_queries(run: Translated, statement: Statement) -> Theorem:
    trials, final = calls_of(fixed_price_auctions, run.notes)
    sizing = calls_of(shape_of, run.notes)[0]
    (size,) = filters_in(final.arguments[2].terms[0])
    is_final = ite(GROUPS[_number].eq(FINAL), 1, 0)
    listed = counted_turns(size.arguments[0], _number, size.arguments[-1])[0]
    so_far = sum_of(_number, 0, _number, is_final)
    claim = implies(_number <= n, listed.eq(so_far) & between(0, so_far, _number + 1))
    counted = _bidders.at_end(induct(_number, 0, claim, unfold(listed), unfold(so_far)))
    known = (CHUNKS >= 1) & between(0, ORDER_LENGTH, n + 1)
    bounds = (CHUNKS * ORDER_LENGTH >= 0) & (CHUNKS * ORDER_LENGTH + n <= (CHUNKS + 1) * n)
    return prove(
        statement.formula,
        *(call.given(_each_is_asked_once(call.general)) for call in (trials, final)),
        *(counted, _order_is_short(), algebra(implies(known, bounds), (n - ORDER_LENGTH, CHUNKS))),
        *(sizing.given(shape_is_right(sizing.general)), shape_facts(), assume(SIZES)),
    )


@cache
@lemma("each auction asks each visitor once", fixed_price_auctions)
def _each_is_asked_once(call: Call) -> Theorem:
    sales, (before, after) = sales_of(call), call.demands
    outer, inner, body = sales.outer, sales.inner, call.unfolded()
    asked = outer.starting_as(before)
    within = inner.starting_as(asked)
    one_turn = induct(inner.turn, 0, within.eq(asked + inner.turn), inner.step)
    count, auctions = outer.turn, sales.auctions
    grows = algebra((auctions * (count + 1)).eq(auctions * count + auctions))
    claim = implies(auctions >= 0, asked.eq(before + auctions * count))
    steps = outer.step, instance(one_turn, {inner.turn: auctions}), grows
    starts = algebra(implies(count.eq(0), (auctions * count).eq(0)))
    by_turns = induct(count, 0, claim, *steps, starts)
    goal = implies((auctions >= 0) & (sales.turns >= 0), after.eq(before + auctions * sales.turns))
    return prove(goal, body, instance(by_turns, {count: sales.turns}))


@cache
def _order_is_short() -> Theorem:
    """Each turn has one bidder, and each bidder at most one turn."""
    turns, is_own = Span(TURN, 0, ORDER_LENGTH), ORDER[TURN].eq(_number)
    one = ite(is_own, term_of(1, REAL), 0)
    once = turns.only_at(choice(TURN, turns.has & is_own), one)
    by_turns = turns.termwise(
        lambda sum_: sum_(_bidders(one)).eq(sum_(term_of(1, REAL))),
        *(_bidders.only_at(ORDER[TURN], one), assume(SIZES)),
        given=IS_VALID,
    )
    by_bidders = _bidders.termwise(
        lambda sum_: sum_(turns(one)) <= sum_(term_of(1, REAL)), once, given=IS_VALID
    )
    counts = [span.count() for span in (turns, _bidders)]
    facts = by_turns, by_bidders, turns.exchanged(_bidders, one), *counts, assume(SIZES)
    return prove(implies(IS_VALID, n >= ORDER_LENGTH), *facts)

"""A bundle costs the sum of its items' prices, and no price of a bin is negative."""

from functools import cache

from xos_auction.core.amounts import total
from xos_auction.core.bidder import price_of
from xos_auction.core.shape import bin_price
from xos_proofs.kernel.rules import Theorem, assume, generalize, induct, instance, prove, unfold
from xos_proofs.kernel.terms import INT, Term, implies, ite, put, variable
from xos_proofs.kernel.translator.primitives import HIGH, LOW, sum_of
from xos_proofs.kernel.translator.values import Kind
from xos_proofs.statements.all_sizes.bidders import (
    BUNDLE,
    ITEMS,
    PRICES,
    SIZES,
    are_prices,
    cost,
    is_empty,
    is_within,
    m,
)
from xos_proofs.theorems.parts.amounts import signs, summed_by
from xos_proofs.theorems.tools.code import Call, calls_of, entries, field, loops_in, parts_of
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.sums import Span

item = variable(INT)
over_items = Span(item, LOW, HIGH)


def paid(prices: Term, bundle: Term, index: Term = item) -> Term:
    """The summand of `cost`."""
    return put(ite(BUNDLE[index], PRICES[index], 0), {PRICES: prices, BUNDLE: bundle})


@cache
@lemma("`price_of` is the sum of the bundle's prices", price_of)
def price_is_cost(call: Call) -> Theorem:
    bundle, prices = call.arguments[0].terms[0], entries(call.arguments[1])
    body, is_bundle = call.unfolded(), is_within(bundle, ITEMS)
    if adding := calls_of(total, call.inside):
        span, summand, is_sum = summed_by(*adding)
    elif loops := loops_in(call.inside):  # It keeps a running sum.
        (loop,) = loops
        span, summand = over_items, paid(prices, bundle)
        so_far = sum_of(item, LOW, loop.turn, summand)
        claim = implies(is_bundle, loop.changing(Kind.AMOUNT).terms[0].eq(so_far))
        is_sum = instance(
            induct(loop.turn, LOW, claim, loop.step, unfold(so_far)), {loop.turn: HIGH}
        )
    else:
        (whole,) = filter(Span.is_sum, parts_of(body.formula))
        span, summand, is_sum = Span.of(whole, item), Span.summand(whole, item), body
    own = paid(prices, bundle, span.index)
    same = span.termwise(lambda sum_: sum_(summand).eq(sum_(own)), given=is_bundle)
    goal = implies(is_bundle, call.result.terms[0].eq(cost(prices, bundle)))
    return prove(goal, body, is_sum, same, assume(SIZES))


@cache
def costs_are_fair() -> Theorem:
    """No bundle of items costs less than nothing, and the empty one costs nothing."""
    each, price = paid(PRICES, BUNDLE), cost(PRICES, BUNDLE)
    is_offer = are_prices(m, PRICES) & is_within(BUNDLE, ITEMS)
    fact = prove(
        implies(is_offer, price >= 0) & implies(is_empty(BUNDLE), price.eq(0)),
        over_items.termwise(lambda sum_: sum_(each) >= 0, given=is_offer),
        over_items.termwise(lambda sum_: sum_(each).eq(0), given=is_empty(BUNDLE)),
        assume(SIZES),
    )
    return generalize([PRICES, BUNDLE], fact, price)


@cache
@lemma("no bin has a negative price", bin_price)
def bins_are_fair(call: Call) -> Theorem:
    shape, scale = call.arguments[:2]
    premise = (field(shape, "items").terms[0] >= 1) & (scale.terms[0] >= 0)
    return prove(implies(premise, call.result.terms[0] >= 0), call.unfolded(), *signs())

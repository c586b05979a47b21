"""`sum_over`, `profitable` and `holders`, which several types of valuation call."""

from collections.abc import Iterable
from functools import cache

from xos_auction.core.amounts import total
from xos_auction.core.bidder import price_of
from xos_auction.core.valuations import base
from xos_proofs.kernel.rules import Theorem, assume, generalize, induct, instance, prove
from xos_proofs.kernel.terms import BOOL, MAP, REAL, Term, between, implies
from xos_proofs.kernel.translator.primitives import HIGH, LOW
from xos_proofs.kernel.translator.statements import Note
from xos_proofs.kernel.translator.values import leaves
from xos_proofs.statements.all_sizes.bidders import ITEM, SIZES
from xos_proofs.statements.all_sizes.definitions import K, sum_over
from xos_proofs.theorems.parts.amounts import summed_by
from xos_proofs.theorems.parts.prices import price_is_cost
from xos_proofs.theorems.tools.code import Call, Loop, calls_of, entries, loops_in
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.valuations.item_sums import equal, sums_in


def facts_about_calls(notes: Iterable[Note]) -> list[Theorem]:
    """For the solver to apply wherever it meets one of these functions."""
    lemmas = {
        base.sum_over: _sums_over,
        base.profitable: _picks_the_profitable,
        base.holders: _finds_the_holders,
        price_of: price_is_cost,
    }
    return [
        call.everywhere(fact_about(call), leaves(call.result)[-1])
        for function, fact_about in lemmas.items()
        for call in dict.fromkeys(call.general for call in calls_of(function, notes))
    ]


def total_is(call: Call, whole: Term) -> list[Theorem]:
    """What shows a call of `total` to give a sum that has the same terms."""
    is_sum = summed_by(call)[2]
    (own,) = (part for part in sums_in(is_sum.formula) if part.sort == REAL)
    return [is_sum, *equal([own], [whole]), assume(SIZES)]


@cache
@lemma("`sum_over` is the sum of the amounts that are asked for", base.sum_over)
def _sums_over(call: Call) -> Theorem:
    keys, amounts = leaves(call.arguments[0])
    whole = sum_over(keys, amounts, call.arguments[1].terms[0])
    (adding,) = calls_of(total, call.inside)
    return prove(call.result.terms[0].eq(whole), call.unfolded(), *total_is(adding, whole))


@cache
@lemma("`profitable` gives the available items that are worth their price", base.profitable)
def _picks_the_profitable(call: Call) -> Theorem:
    (keys, values), (_, prices), (available,) = map(leaves, call.arguments)
    is_taken, is_offered = call.result.terms[0][ITEM], keys[ITEM] & available[ITEM]
    pays = implies(is_offered & (ITEM >= 0), is_taken.eq(values[ITEM] > prices[ITEM]))
    fact = prove(implies(is_taken, is_offered) & pays, call.unfolded())
    return generalize(ITEM, fact, is_taken)


@cache
@lemma("`holders` gives the numbers of the bundles that hold each item", base.holders)
def _finds_the_holders(call: Call) -> Theorem:
    count, bundles = call.arguments[0].terms[0], entries(call.arguments[0])
    outer, inner = loops_in(call.inside)
    is_item = between(LOW, ITEM, HIGH)

    def is_noted(loop: Loop) -> Term:
        (table,) = (leaf for leaf in loop.state if leaf.sort == MAP + MAP + BOOL)
        return table[ITEM][K]

    def is_holder(before: Term) -> Term:
        return between(0, K, before) & bundles[K][ITEM]

    is_new = K.eq(outer.turn) & bundles[K][ITEM] & (inner.turn > ITEM)
    claim = implies(
        is_item & between(0, outer.turn, count), is_noted(inner).eq(is_noted(outer) | is_new)
    )
    one_bundle = instance(induct(inner.turn, LOW, claim, inner.step), {inner.turn: HIGH})
    claim = implies(is_item & (outer.turn <= count), is_noted(outer).eq(is_holder(outer.turn)))
    every_bundle = instance(
        induct(outer.turn, 0, claim, outer.step, one_bundle), {outer.turn: count}
    )
    found = leaves(call.result)[-1][ITEM][K]
    goal = implies(is_item & (count >= 0), found.eq(is_holder(count)))
    return generalize([ITEM, K], prove(goal, every_bundle, call.unfolded()), found)

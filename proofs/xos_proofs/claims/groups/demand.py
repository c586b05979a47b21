"""Demand: the shipped one, and Proposition 6.1's dynamic program for budget-additive bidders."""

from collections.abc import Sequence
from contextlib import nullcontext
from fractions import Fraction
from functools import partial
from typing import Final, cast
from unittest.mock import patch

from xos_auction.core.bidder import NOTHING, Bidder, Bundle, Prices, all_items, price_of
from xos_auction.core.valuations import XOS, BudgetAdditive
from xos_auction.core.valuations.base import Valuation
from xos_proofs.claims import draws
from xos_proofs.claims.claim import (
    SLIGHTLY,
    Claim,
    ClaimCheck,
    Depth,
    Method,
    Topic,
    planting,
    witness,
)
from xos_proofs.claims.conditions import Conditions, Fact
from xos_proofs.claims.draws import Size
from xos_proofs.claims.groups.core import most_profitable
from xos_proofs.claims.inputs import Inputs
from xos_proofs.claims.own_market import OwnMarket, needs, needs_few_items
from xos_proofs.engines.contracts.valuations import statement
from xos_proofs.statements.verdict import Verdict
from xos_proofs.symbolic import forall

# What is claimed


def budget_dp(bidder: BudgetAdditive, prices: Sequence[int], *, may_skip: bool) -> Conditions:
    """The recurrence is printed without the case A(j−1, k), "skip item j"."""
    exact = list(map(Fraction, prices))
    best = max(
        _last_row(bidder, prices, may_skip),
        key=lambda bundle: bidder.value(bundle) - price_of(bundle, exact),
    )
    return most_profitable(bidder, exact, all_items(len(prices)), best)


def _last_row(bidder: BudgetAdditive, prices: Sequence[int], may_skip: bool) -> list[Bundle]:
    """Cell A(j, k) should hold a most valuable set of the first j items that costs at most q_k."""
    sums = {0}
    for price in prices:
        sums |= {cost + price for cost in sums}
    row = dict.fromkeys(sorted(sums), NOTHING)
    for item, price in enumerate(prices):
        above, row, left = row, {}, NOTHING
        for cost in above:
            cases = [left]
            if may_skip:
                cases.append(above[cost])
            if cost - price in above:
                cases.append(above[cost - price] | {item})
            left = row[cost] = max(cases, key=bidder.value)
    return list(row.values())


# Planted mistakes


def item_by_item(bidder: Bidder, prices: Prices, available: Bundle) -> Bundle:
    return frozenset(j for j in available if bidder.value(frozenset({j})) > prices[j])


# The inputs of the checks


def shipped_demand(size: Size, levels: int, inputs: Inputs) -> Conditions:
    """The items share at most `levels` prices."""
    (bidder,), items = draws.market(inputs, draws.budget_additive, size)
    amounts = draws.amounts(inputs, "price", levels)
    prices, available = [inputs.choose(amounts) for _ in range(items)], all_items(items)
    return most_profitable(bidder, prices, available, bidder.demand(prices, available))


def program(items: int, highest: int, inputs: Inputs, may_skip: bool = True) -> Conditions:
    prices = [inputs.choose(range(highest + 1)) for _ in range(items)]
    bidder = draws.budget_additive(inputs, "bidder", items)
    return budget_dp(bidder, prices, may_skip=may_skip)


def skipped_item(_: Inputs) -> Conditions:
    return budget_dp(BudgetAdditive([10, 0, 10], budget=100), [1, 1, 1], may_skip=False)


def demand_rule(
    kind: str, items: int, inputs: Inputs, broken: type[Valuation] | None = None
) -> Conditions:
    """The statement of `xos-verify contracts`, ties included, on which abstract bidders rest."""
    with patch.object(broken, "demand", item_by_item) if broken else nullcontext():
        holds = statement(kind, "demand", items, cast(forall.ForAllInputs, inputs))
    yield Fact("the demand is the bundle that the rule names", bool(holds))


def _by_its_contract(kind: str, shipped: type[Valuation], items: int, depth: Depth) -> ClaimCheck:
    scope = f"{items} items, any prices, ties included"
    scenario = partial(demand_rule, kind, items)
    return planting(Method.Z3, scope, scenario, "items are judged singly", depth, broken=shipped)


# On a user's market


def budget_demand_on_market(market: OwnMarket) -> Conditions:
    budgeted = [bidder for bidder in market.bidders if isinstance(bidder, BudgetAdditive)]
    needs(bool(budgeted), "no bidder is budget-additive")
    needs_few_items(market.if_small().items)
    everything = all_items(market.items)
    for prices in [[chunk.price] * market.items for chunk in market.trace.chunks]:
        for bidder in budgeted:
            demand = bidder.demand(prices, everything)
            yield from most_profitable(bidder, prices, everything, demand)


_AT_ALL_SIZES: Final = "`xos-verify contracts` proves this at all sizes."

CLAIMS: Final = (
    Claim(
        "xos-demand",
        "Section 1",
        "The shipped demand of an XOS bidder with 2 clauses is a most profitable bundle.",
        Verdict.PROVED,
        (_by_its_contract("xos", XOS, 3, Depth.DEFAULT),),
        note=_AT_ALL_SIZES,
    ),
    Claim(
        "budget-demand",
        "Proposition 6.1",
        "The shipped budget-additive demand is a most profitable bundle.",
        Verdict.PROVED,
        (
            _by_its_contract("budget_additive", BudgetAdditive, 2, Depth.DEFAULT),
            ClaimCheck(
                Method.Z3,
                "3 items at one price, as in Step 7",
                partial(shipped_demand, (1, 3), 1),
                SLIGHTLY,
            ),
            _by_its_contract("budget_additive", BudgetAdditive, 3, Depth.THOROUGH),
            ClaimCheck(
                Method.HYPOTHESIS,
                "to 8 items at 5 prices",
                partial(shipped_demand, (1, range(3, 9)), 5),
                SLIGHTLY,
            ),
        ),
        note=_AT_ALL_SIZES,
        on_market=budget_demand_on_market,
    ),
    Claim(
        "budget-dp",
        "Proposition 6.1",
        "With the case A(j−1, k) added, the dynamic program finds a most profitable bundle.",
        Verdict.PROVED,
        tuple(
            planting(engine, scope, scenario, "the case is left out", depth, may_skip=False)
            for engine, scope, scenario, depth in [
                (Method.Z3, "3 items, prices 0 or 1", partial(program, 3, 1), Depth.DEFAULT),
                (Method.Z3, "3 items, prices 0 to 3", partial(program, 3, 3), Depth.THOROUGH),
                (
                    Method.HYPOTHESIS,
                    "6 items, prices 0 to 4",
                    partial(program, 6, 4),
                    Depth.DEFAULT,
                ),
            ]
        ),
        Topic.ARGUMENT,
    ),
    Claim(
        "budget-dp-as-printed",
        "Proposition 6.1",
        "The printed recurrence finds a most profitable bundle.",
        Verdict.REFUTED,
        (witness("values (10, 0, 10), prices (1, 1, 1)", skipped_item),),
        Topic.ARGUMENT,
    ),
)

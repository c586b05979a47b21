"""Proposition 6.1: budget-additive demand by a dynamic program over the sums of prices."""

from collections.abc import Sequence
from fractions import Fraction

from xos_auction.core.bidder import NOTHING, Bundle, all_items, price_of
from xos_auction.core.valuations import BudgetAdditive
from xos_proofs.claims.conditions import Conditions
from xos_proofs.claims.contracts.core import most_profitable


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

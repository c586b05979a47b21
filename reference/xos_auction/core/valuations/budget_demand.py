"""Exact budget-additive demand, by a dynamic program over price levels.

Within a level the best items to take are the first few by value, so only their number is open. The
program goes from the dearest level to the cheapest and keeps the baskets that may still win: at
most one for each cost and size. The mechanism's prices are small multiples of one amount, so there
are polynomially many. At arbitrary prices the problem is NP-hard, and the search has a limit.
"""

from collections.abc import Sequence
from typing import Final, NamedTuple

from xos_auction.core.amounts import ZERO, Amount
from xos_auction.core.bidder import NOTHING, Bundle
from xos_auction.core.errors import LimitError
from xos_auction.core.valuations.choices import comes_first
from xos_auction.core.valuations.price_levels import Row
from xos_auction.core.valuations.scaled import first_to_reach

MAX_BASKETS: Final = 40_000
"""A basket counts once more for every `LEVELS_A_BASKET` levels, since it takes longer to handle."""
LEVELS_A_BASKET: Final = 100


class _Basket(NamedTuple):
    cost: Amount
    size: int
    worth: Amount
    """The sum of the values, before the cap."""
    spans: Sequence[tuple[int, int]]
    """Where in the row its items stand: an empty span, and one for each level so far."""


class _Search(NamedTuple):
    baskets: Sequence[_Basket]
    sure_profit: Amount
    """Some bundle is known to give this much."""
    tried: int


def budget_demand(row: Row, budget: Amount) -> Bundle:
    size = len(row.items)
    if row.worth.between(0, size) <= budget:
        return frozenset(row.items)
    search, start = _Search([_Basket(ZERO, 0, ZERO, [(0, 0)])], ZERO, 0), 0
    for end in range(1, size + 1):
        if end in row.ends:
            grown, sure_profit, tried = _with_level(search, start, end, row, budget)
            search, start = _Search(_undominated(grown, row), sure_profit, tried), end
    return _bundle(_best(search.baskets, row, budget), row)


def _with_level(search: _Search, start: int, end: int, row: Row, budget: Amount) -> _Search:
    # What the levels still to come are worth and cost, taken whole.
    rest_worth = row.worth.between(end, len(row.items))
    rest_cost = row.cost.between(end, len(row.items))
    baskets, sure_profit, tried = search
    grown: list[_Basket] = []
    for basket in baskets:
        # One more item pays while all cheaper ones would still fit too, and never once room is out.
        room = budget - basket.worth
        first = max(start, first_to_reach(row.worth, start, end, room - rest_worth) - 1)
        last = first_to_reach(row.worth, start, end, room)
        may_win = True
        for stop in range(first, last + 1):
            if may_win:
                tried += 1 + (len(basket.spans) - 1) // LEVELS_A_BASKET
                if tried > MAX_BASKETS:
                    raise LimitError(
                        f"exact budget-additive demand needs more than {MAX_BASKETS:,} baskets at "
                        "these prices; use fewer distinct prices"
                    )
                larger = _with_span(basket, start, stop, row)
                may_win = budget - larger.cost >= sure_profit
                if may_win:
                    with_rest = min(budget, larger.worth + rest_worth) - larger.cost - rest_cost
                    sure_profit = max(sure_profit, with_rest)
                    grown.append(larger)
    return _Search(grown, sure_profit, tried)


def _with_span(basket: _Basket, start: int, stop: int, row: Row) -> _Basket:
    return _Basket(
        basket.cost + row.cost.between(start, stop),
        basket.size + stop - start,
        basket.worth + row.worth.between(start, stop),
        [*basket.spans, (start, stop)],
    )


def _undominated(baskets: Sequence[_Basket], row: Row) -> list[_Basket]:
    ranked = sorted(baskets, key=lambda basket: (basket.cost, basket.size, -basket.worth))
    kept = ranked[:1]
    for basket in ranked[1:]:
        if _dominates(basket, kept[-1], row):
            kept[-1] = basket
        elif not _dominates(kept[-1], basket, row):
            kept.append(basket)
    return kept


def _dominates(one: _Basket, other: _Basket, row: Row) -> bool:
    """Whether the other, however it is completed, loses to this one completed the same way."""
    if one.worth < other.worth:
        return False
    return _wins_tie(one, other, row) if one.cost == other.cost else one.cost < other.cost


def _best(baskets: Sequence[_Basket], row: Row, budget: Amount) -> _Basket:
    best = baskets[0]
    for basket in baskets[1:]:
        lead = min(budget, basket.worth) - basket.cost - (min(budget, best.worth) - best.cost)
        if lead > 0 or (lead == 0 and _wins_tie(basket, best, row)):
            best = basket
    return best


def _wins_tie(one: _Basket, other: _Basket, row: Row) -> bool:
    if one.size != other.size:
        return one.size < other.size
    if one.worth != other.worth:
        return one.worth > other.worth
    return comes_first(_bundle(one, row), _bundle(other, row))


def _bundle(basket: _Basket, row: Row) -> Bundle:
    return NOTHING.union(*(frozenset(row.span(start, stop)) for start, stop in basket.spans))

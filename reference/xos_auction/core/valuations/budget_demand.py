"""Exact budget-additive demand, by a dynamic program over price levels.

Within a level the best items to take are the first few by value, so only their number is open. The
program goes from the dearest level to the cheapest and keeps the baskets that may still win: at
most one for each cost and size. The mechanism's prices are small multiples of one amount, so there
are polynomially many. At arbitrary prices the problem is NP-hard, and the search has a limit.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Final, NamedTuple

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import Bundle
from xos_auction.core.errors import LimitError
from xos_auction.core.valuations.price_levels import Level

MAX_BASKETS: Final = 40_000
"""A basket counts once more for every `LEVELS_A_BASKET` levels, since it takes longer to handle."""
LEVELS_A_BASKET: Final = 100


class _Basket(NamedTuple):
    cost: Amount
    size: int
    worth: Amount
    """The sum of the values, before the cap."""
    counts: tuple[int, ...]
    """How many first items it takes of each level so far."""


def budget_demand(levels: Sequence[Level], budget: Amount) -> Bundle:
    # What the levels still to come are worth and cost, taken whole.
    rest_worth = total(level.value_of_first(level.size) for level in levels)
    rest_cost = total(level.price * level.size for level in levels)
    if rest_worth <= budget:
        return frozenset(item for level in levels for item in level.items)

    baskets = [_Basket(ZERO, 0, ZERO, ())]
    sure_profit = ZERO
    tried = 0
    for level in levels:
        rest_worth -= level.value_of_first(level.size)
        rest_cost -= level.price * level.size
        grown: list[_Basket] = []
        for basket in baskets:
            for count in _counts_to_try(level, budget - basket.worth, rest_worth):
                tried += 1 + len(basket.counts) // LEVELS_A_BASKET
                if tried > MAX_BASKETS:
                    raise LimitError(
                        f"exact budget-additive demand needs more than {MAX_BASKETS:,} baskets at "
                        "these prices; use fewer distinct prices"
                    )
                cost = basket.cost + level.price * count
                if budget - cost < sure_profit:
                    break
                worth = basket.worth + level.value_of_first(count)
                profit_with_rest = min(budget, worth + rest_worth) - cost - rest_cost
                sure_profit = max(sure_profit, profit_with_rest)
                grown.append(_Basket(cost, basket.size + count, worth, (*basket.counts, count)))
        baskets = list(_undominated(grown, levels))

    def tie_rule(basket: _Basket) -> tuple[Amount, int, Amount]:
        return basket.cost - min(budget, basket.worth), basket.size, -basket.worth

    # Baskets that tie on all three also tie on cost, and only one of those was kept.
    best = min(baskets, key=tie_rule)
    return frozenset(_items(levels, [0] * len(levels), best.counts))


def _counts_to_try(level: Level, room: Amount, rest_worth: Amount) -> range:
    """One more item pays while all cheaper ones would still fit too, and never once room is out."""
    return range(
        max(0, level.count_to_reach(room - rest_worth) - 1), level.count_to_reach(room) + 1
    )


def _undominated(baskets: Iterable[_Basket], levels: Sequence[Level]) -> Iterator[_Basket]:
    """Drop each basket that, however it is completed, loses to another completed the same way."""

    def rank(basket: _Basket) -> tuple[Amount, int, Amount]:
        return basket.cost, basket.size, -basket.worth

    most: Amount | None = None
    for _, equals in groupby(sorted(baskets, key=rank), rank):
        basket, *others = equals
        if most is None or basket.worth > most:
            most = basket.worth
            yield _lowest_numbered([basket, *others], levels) if others else basket


def _lowest_numbered(baskets: Sequence[_Basket], levels: Sequence[Level]) -> _Basket:
    """The last tie rule, for baskets of one size. Items that they all hold decide nothing."""
    shared = list(map(min, *(basket.counts for basket in baskets)))
    return min(baskets, key=lambda basket: sorted(_items(levels, shared, basket.counts)))


def _items(levels: Sequence[Level], starts: Sequence[int], ends: Sequence[int]) -> Iterator[int]:
    for level, start, end in zip(levels, starts, ends, strict=False):
        yield from level.items[start:end]

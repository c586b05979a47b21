"""Exact budget-additive demand, by a dynamic program over price levels.

Within a level the best items to take are the first few by value, so only their number is open. The
program goes from the dearest level to the cheapest and keeps the baskets that may still win: at
most one for each cost and size. The mechanism's prices are small multiples of one amount, so there
are polynomially many. At arbitrary prices the problem is NP-hard, and the search has a limit.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Final, NamedTuple

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import Bundle
from xos_auction.core.errors import LimitError
from xos_auction.core.valuations.price_levels import Level

MAX_BASKETS: Final = 60_000


class _Basket(NamedTuple):
    cost: Amount
    worth: Amount
    """The sum of the values, before the cap."""
    items: list[int]


def budget_demand(levels: Sequence[Level], budget: Amount) -> Bundle:
    # What the levels still to come are worth and cost, taken whole.
    rest_worth = total(level.value_of_first(level.size) for level in levels)
    rest_cost = total(level.price * level.size for level in levels)
    if rest_worth <= budget:
        return frozenset(item for level in levels for item in level.first(level.size))

    baskets = [_Basket(ZERO, ZERO, [])]
    sure_profit = ZERO
    tried = 0
    for level in levels:
        rest_worth -= level.value_of_first(level.size)
        rest_cost -= level.price * level.size
        grown: list[_Basket] = []
        for basket in baskets:
            for count in _counts_to_try(level, budget - basket.worth, rest_worth):
                cost = basket.cost + level.price * count
                if budget - cost < sure_profit:
                    break
                worth = basket.worth + level.value_of_first(count)
                profit_with_rest = min(budget, worth + rest_worth) - cost - rest_cost
                sure_profit = max(sure_profit, profit_with_rest)
                grown.append(_Basket(cost, worth, sorted(basket.items + level.first(count))))
                tried += 1
                if tried > MAX_BASKETS:
                    raise LimitError(
                        f"exact budget-additive demand needs more than {MAX_BASKETS:,} baskets at "
                        "these prices; use fewer distinct prices"
                    )
        baskets = list(_undominated(grown))

    def tie_rule(basket: _Basket) -> tuple[Amount, int, Amount, list[int]]:
        loss = basket.cost - min(budget, basket.worth)
        return loss, len(basket.items), -basket.worth, basket.items

    return frozenset(min(baskets, key=tie_rule).items)


def _counts_to_try(level: Level, room: Amount, rest_worth: Amount) -> range:
    """One more item pays while all cheaper ones would still fit too, and never once room is out."""
    return range(
        max(0, level.count_to_reach(room - rest_worth) - 1), level.count_to_reach(room) + 1
    )


def _undominated(baskets: Iterable[_Basket]) -> Iterator[_Basket]:
    """Drop each basket that, however it is completed, loses to another completed the same way."""
    most: Amount | None = None
    for basket in sorted(baskets, key=lambda b: (b.cost, len(b.items), -b.worth, b.items)):
        if most is None or basket.worth > most:
            most = basket.worth
            yield basket

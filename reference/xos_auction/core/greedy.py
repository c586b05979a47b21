"""The greedy allocation of Step 3."""

from collections.abc import Sequence
from dataclasses import dataclass

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import Bidder, Bundle
from xos_auction.core.queries import items_of_interest, marginals_of


@dataclass(frozen=True)
class Allocation:
    bundles: tuple[Bundle, ...]
    welfare: Amount


def greedy(bidders: Sequence[Bidder], items: int) -> Allocation:
    """Give each item in turn to the bidder whose value it raises most, the first on a tie."""
    if not bidders:
        return Allocation((), ZERO)
    marginals = [marginals_of(bidder, items) for bidder in bidders]
    bundles: list[list[int]] = [[] for _ in bidders]
    gains: list[Amount] = []
    for item, interested in enumerate(_interested_bidders(bidders, items)):
        # An item that raises nobody's value goes to the first bidder, interested or not.
        winner, best = 0, ZERO
        for number in sorted(interested):
            gain = marginals[number].gain(item)
            if number == 0 or gain > best:
                winner, best = number, gain
        if winner in interested:
            marginals[winner].add(item, best)
        bundles[winner].append(item)
        gains.append(best)
    return Allocation(tuple(frozenset(bundle) for bundle in bundles), total(gains))


def _interested_bidders(bidders: Sequence[Bidder], items: int) -> list[set[int]]:
    interested: list[set[int]] = [set() for _ in range(items)]
    for number, bidder in enumerate(bidders):
        for item in sorted(items_of_interest(bidder, items)):
            interested[item].add(number)
    return interested

"""Bounds on the optimum that need no search."""

from collections.abc import Iterator, Sequence

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import Bidder, all_items
from xos_auction.core.greedy import Allocation, greedy
from xos_auction.core.queries import items_of_interest
from xos_auction.core.valuations import XOR, XOS, Additive, BudgetAdditive, Coverage, UnitDemand


def quick_allocation(bidders: Sequence[Bidder], items: int) -> Allocation:
    """The better of greedy and giving one bidder all that it wants."""
    wanted = [items_of_interest(bidder, items) for bidder in bidders]
    bids = [bidder.value(own) for bidder, own in zip(bidders, wanted, strict=True)]
    winner = bids.index(max(bids))
    lot = tuple(own if number == winner else frozenset() for number, own in enumerate(wanted))
    return max(greedy(bidders, items), Allocation(lot, bids[winner]), key=lambda a: a.welfare)


def ceiling(bidders: Sequence[Bidder], items: int) -> Amount:
    """No allocation beats serving every bidder in full, or every item at its highest share."""
    everything = all_items(items)
    highest = [ZERO] * items
    for bidder in bidders:
        for item, share in _shares(bidder, items):
            if share > highest[item]:
                highest[item] = share
    return min(total(bidder.value(everything) for bidder in bidders), total(highest))


def _shares(bidder: Bidder, items: int) -> Iterator[tuple[int, Amount]]:
    """Amounts for items, such that no bundle is worth more than its items' highest ones."""
    if isinstance(bidder, Additive | BudgetAdditive | UnitDemand):
        yield from bidder.values.items()
    elif isinstance(bidder, XOS):
        for clause in bidder.clauses:
            yield from clause.items()
    elif isinstance(bidder, XOR):
        for bid in bidder.bids:
            yield from ((item, bid.value / len(bid.items)) for item in bid.items)
    elif isinstance(bidder, Coverage):
        yield from ((item, bidder.value(frozenset([item]))) for item in bidder.support)
    else:
        yield from dict.fromkeys(range(items), bidder.value(all_items(items))).items()

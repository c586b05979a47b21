"""The optima that VCG needs: one with all bidders, and one without each."""

from collections.abc import Sequence
from typing import NamedTuple

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import Bidder, Bundle
from xos_auction.core.greedy import Allocation
from xos_auction.core.mechanisms.best_allocation import all_additive, best_allocation
from xos_auction.core.queries import items_of_interest


class Optima(NamedTuple):
    bundles: tuple[Bundle, ...]
    """An allocation of the highest welfare."""
    welfare: Amount
    without: tuple[Amount, ...]
    """For each bidder, the highest welfare of the others alone."""


def optima_by_queries(bidders: Sequence[Bidder], items: int) -> Optima:
    best = best_allocation(bidders, items)
    if all_additive(bidders):
        return Optima(best.bundles, best.welfare, _passed_to_runners_up(bidders, items, best))
    without = tuple(
        best_allocation(others(bidders, number), items).welfare if bundle else best.welfare
        for number, bundle in enumerate(best.bundles)
    )
    return Optima(best.bundles, best.welfare, without)


def others(bidders: Sequence[Bidder], number: int) -> list[Bidder]:
    return [*bidders[:number], *bidders[number + 1 :]]


def _passed_to_runners_up(
    bidders: Sequence[Bidder], items: int, best: Allocation
) -> tuple[Amount, ...]:
    """Without an additive bidder, each of its items goes to the second-highest value."""
    runner_up = [ZERO] * items
    for bidder, bundle in zip(bidders, best.bundles, strict=True):
        for item in sorted(items_of_interest(bidder, items) - bundle):
            runner_up[item] = max(runner_up[item], bidder.value(frozenset([item])))
    return tuple(
        best.welfare - bidder.value(bundle) + total(runner_up[item] for item in bundle)
        if bundle
        else best.welfare
        for bidder, bundle in zip(bidders, best.bundles, strict=True)
    )

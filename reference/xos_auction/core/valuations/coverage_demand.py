"""Exact coverage demand, by branch and bound. The problem is NP-hard, so the search has a limit."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Final, TypeAlias

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import Bundle, Prices
from xos_auction.core.errors import LimitError
from xos_auction.core.valuations.base import choice

MAX_COVERAGE_STEPS: Final = 1_000_000
"""A step is one look at an element of an item, in the search of one cluster."""

Covers: TypeAlias = Mapping[int, frozenset[str]]


def coverage_demand(covers: Covers, weights: Mapping[str, Amount], prices: Prices) -> Bundle:
    def weight(elements: Iterable[str]) -> Amount:
        return total(weights[element] for element in elements)

    useful = {item: own for item, own in covers.items() if weight(own) > prices[item]}
    # Profit, size and the order of sorted lists all split over items that share no element.
    return frozenset(
        item for cluster in _clusters(useful) for item in _search(cluster, weights, prices)
    )


def _clusters(covers: Covers) -> Iterator[Covers]:
    """The items, split into the groups that shared elements connect."""
    items_on: dict[str, list[int]] = defaultdict(list)
    for item, elements in covers.items():
        for element in elements:
            items_on[element].append(item)
    seen: set[int] = set()
    for start in covers:
        cluster: dict[int, frozenset[str]] = {}
        waiting = [start]
        while waiting:
            item = waiting.pop()
            if item not in seen:
                seen.add(item)
                cluster[item] = covers[item]
                for element in covers[item]:
                    waiting += items_on.pop(element, [])
        if cluster:
            yield dict(sorted(cluster.items()))


def _search(cluster: Covers, weights: Mapping[str, Amount], prices: Prices) -> list[int]:
    best = choice((), ZERO)
    steps = 0
    # A node: the items taken, their profit, what they cover, and the items still undecided.
    nodes = [(list[int](), ZERO, frozenset[str](), list(cluster))]
    while nodes:
        taken, profit, covered, undecided = nodes.pop()
        best = min(best, choice(taken, profit))
        steps += sum(len(cluster[item]) for item in undecided)
        if steps > MAX_COVERAGE_STEPS:
            raise LimitError(
                f"exact coverage demand among {len(cluster):,} overlapping items needs more than "
                f"{MAX_COVERAGE_STEPS:,} steps; let fewer items share elements, or write the "
                "bidder as xos clauses"
            )
        # Gains only shrink as the bundle grows, so an item that does not pay now never will.
        gains = {
            item: gain
            for item in undecided
            if (gain := total(weights[e] for e in cluster[item] - covered) - prices[item]) > 0
        }
        if not gains:
            continue
        reachable = frozenset[str]().union(*(cluster[item] for item in gains)) - covered
        ceiling = profit + min(total(gains.values()), total(weights[e] for e in reachable))
        if (-ceiling, len(taken) + 1) > (best.loss, best.size):
            continue
        item = max(gains, key=gains.__getitem__)
        others = [other for other in gains if other != item]
        nodes.append((taken, profit, covered, others))
        nodes.append(([*taken, item], profit + gains[item], covered | cluster[item], others))
    return best.items

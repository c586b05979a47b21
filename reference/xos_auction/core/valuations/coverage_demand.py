"""Exact coverage demand, by branch and bound. The problem is NP-hard, so the search has a limit."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Final, NamedTuple, TypeAlias

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import Bundle, Prices, price_of
from xos_auction.core.errors import LimitError
from xos_auction.core.valuations.choices import NO_CHOICE, Choice, beats

ALWAYS_SEARCHED: Final = 16
"""A cluster of up to this many items is searched to the end."""
MAX_COVERAGE_STEPS: Final = 500_000
"""For a larger cluster. A look at an item is `ITEM_STEPS` steps, and one more for each element."""
ITEM_STEPS: Final = 5


class _Offer(NamedTuple):
    """What an item would add to a bundle: new elements, and a profit."""

    elements: frozenset[str]
    gain: Amount


_Offers: TypeAlias = Mapping[int, _Offer]
_Weigh: TypeAlias = Callable[[Iterable[str]], Amount]


def coverage_demand(
    covers: Mapping[int, frozenset[str]], weights: Mapping[str, Amount], prices: Prices
) -> Bundle:
    def weight(elements: Iterable[str]) -> Amount:
        return total(map(weights.__getitem__, elements))

    offers = _paying(
        (item, _Offer(own, weight(own) - prices[item])) for item, own in covers.items()
    )
    bundle = _indispensable(offers, weight, prices)
    # Profit, size and the order of sorted lists all split over items that share no element.
    for cluster in _clusters(_left_after(bundle, offers, weight)):
        bundle += _search(cluster, weight, prices)
    return frozenset(bundle)


def _paying(offers: Iterable[tuple[int, _Offer]]) -> _Offers:
    """Gains only shrink as the bundle grows, so an item that does not pay now never will."""
    return {item: offer for item, offer in offers if offer.gain > 0}


def _indispensable(offers: _Offers, weight: _Weigh, prices: Prices) -> list[int]:
    """The items that pay even beside all the others. Every best bundle holds them."""
    holders = Counter(element for offer in offers.values() for element in offer.elements)
    unshared = {element for element, count in holders.items() if count == 1}
    return [
        item
        for item, offer in offers.items()
        if (own := offer.elements & unshared) and weight(own) > prices[item]
    ]


def _left_after(taken: Iterable[int], offers: _Offers, weight: _Weigh) -> _Offers:
    covered = _covered_by(taken, offers)

    def reduced(offer: _Offer) -> _Offer:
        lost = offer.elements & covered
        return _Offer(offer.elements - lost, offer.gain - weight(lost)) if lost else offer

    return _paying((item, reduced(offer)) for item, offer in offers.items())


def _covered_by(items: Iterable[int], offers: _Offers) -> frozenset[str]:
    return frozenset[str]().union(*(offers[item].elements for item in items))


def _clusters(offers: _Offers) -> Iterator[_Offers]:
    """The items, split into the groups that shared elements connect."""
    items_on: dict[str, list[int]] = defaultdict(list)
    for item, offer in offers.items():
        for element in offer.elements:
            items_on[element].append(item)
    unseen = dict(offers)
    while unseen:
        cluster = dict([unseen.popitem()])
        waiting = list(cluster)
        while waiting:
            for element in offers[waiting.pop()].elements:
                for item in items_on.pop(element, ()):
                    if item in unseen:
                        cluster[item] = unseen.pop(item)
                        waiting.append(item)
        # In a fixed order, so that whether the limit is reached does not depend on string hashes.
        yield dict(sorted(cluster.items()))


def _search(cluster: _Offers, weight: _Weigh, prices: Prices) -> list[int]:
    best = NO_CHOICE
    steps = 0
    # A node: the items taken, their profit, and the offers still open.
    nodes = [(list[int](), ZERO, cluster)]
    while nodes:
        taken, profit, offers = nodes.pop()
        if not offers:
            found = Choice(frozenset(taken), profit)
            best = found if beats(found, best) else best
            continue
        steps += sum(ITEM_STEPS + len(offer.elements) for offer in offers.values())
        if steps > MAX_COVERAGE_STEPS and len(cluster) > ALWAYS_SEARCHED:
            raise LimitError(
                f"exact coverage demand among {len(cluster):,} overlapping items needs more than "
                f"{MAX_COVERAGE_STEPS:,} steps; let fewer items share elements, or write the "
                "bidder as xos clauses"
            )
        # Every open offer pays, so the best bundle from here takes at least one more item.
        ceiling = profit + _most_to_gain(offers, weight, prices)
        if (-ceiling, len(taken) + 1) > (-best.profit, len(best.items)):
            continue
        chosen = _indispensable(offers, weight, prices)
        if not chosen:
            chosen = [max(offers, key=lambda item: offers[item].gain)]
            nodes.append((taken, profit, {j: offers[j] for j in offers if j not in chosen}))
        gain = weight(_covered_by(chosen, offers)) - price_of(chosen, prices)
        nodes.append((taken + chosen, profit + gain, _left_after(chosen, offers, weight)))
    return sorted(best.items)


def _most_to_gain(offers: _Offers, weight: _Weigh, prices: Prices) -> Amount:
    """No more than if no items overlapped, nor than if the cheapest item covered everything."""
    apart = total(offer.gain for offer in offers.values())
    return min(apart, weight(_covered_by(offers, offers)) - min(prices[item] for item in offers))

"""The allocation of highest welfare, by a dynamic program over sets of items.

Bidders are taken in turn. Of all ways to serve those so far, only the best is kept for each set of
taken items that a later bidder could want. That is 3^m steps a bidder when all want everything,
and far fewer in a sparse market. Sets of items are bit masks here.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import or_
from typing import Final, NamedTuple

from xos_auction.core.amounts import ZERO, Amount
from xos_auction.core.bidder import NOTHING, Bidder, Bundle
from xos_auction.core.errors import LimitError
from xos_auction.core.greedy import Allocation, greedy
from xos_auction.core.queries import items_of_interest, uncounted
from xos_auction.core.valuations import XOR, Additive, UnitDemand

MAX_SEARCH_STEPS: Final = 1_000_000
"""A step is one bundle tried for one bidder after one way to serve those before it."""

_STEPS_PER_ITEM_VALUED: Final = 2
_ITEMS_PER_STEP: Final = 512


class _Plan(NamedTuple):
    welfare: Amount
    bundle: int
    before: "_Plan | None"


def best_allocation(
    bidders: Sequence[Bidder], items: int, max_steps: int = MAX_SEARCH_STEPS
) -> Allocation:
    """Exact, by value queries; `LimitError` past `max_steps`. The first best plan found is kept."""
    if all_additive(bidders):
        return greedy(bidders, items)  # Each item goes to whoever values it most.

    steps = _Steps(max_steps, len(bidders), items)
    wanted = [_mask(items_of_interest(bidder, items), steps) for bidder in bidders]
    wanted_later = list(accumulate(reversed(wanted[1:]), or_, initial=0))[::-1]
    lists = [_listed_bundles(bidder, steps) for bidder in bidders]
    _spend_on_tries(wanted, wanted_later, lists, steps)
    plans = {0: _Plan(ZERO, 0, None)}
    for bidder, own, later, listed in zip(bidders, wanted, wanted_later, lists, strict=True):
        values = {0: ZERO}
        extended: dict[int, _Plan] = {}
        for taken, plan in plans.items():
            for bundle in listed or _subsets(own & ~taken, later):
                if bundle & taken:
                    continue
                if bundle not in values:
                    steps.spend(_STEPS_PER_ITEM_VALUED * bundle.bit_count())
                    values[bundle] = bidder.value(_items(bundle))
                welfare = plan.welfare + values[bundle] if bundle else plan.welfare
                contested = (taken | bundle) & later
                if contested not in extended or welfare > extended[contested].welfare:
                    extended[contested] = _Plan(welfare, bundle, plan)
        plans = extended

    best = plan = plans[0]
    bundles: list[Bundle] = []
    while plan.before is not None:
        bundles.append(_items(plan.bundle))
        plan = plan.before
    return Allocation(tuple(reversed(bundles)), best.welfare)


def all_additive(bidders: Sequence[Bidder]) -> bool:
    return all(isinstance(uncounted(bidder), Additive) for bidder in bidders)


class _Steps:
    def __init__(self, limit: int, bidders: int, items: int) -> None:
        self._left = limit // (1 + items // _ITEMS_PER_STEP)  # Long masks take longer.
        self._refusal = (
            f"the exact optimum of {bidders:,} bidders and {items:,} items needs more than "
            f"{limit:,} steps"
        )

    def spend(self, steps: int) -> None:
        if steps > self._left:
            raise LimitError(self._refusal)
        self._left -= steps


def _spend_on_tries(
    wanted: list[int], wanted_later: list[int], lists: list[list[int] | None], steps: _Steps
) -> None:
    """Count the search's tries in advance, so that a market too large for it is refused at once."""
    taken_sets = {0}
    for own, later, listed in zip(wanted, wanted_later, lists, strict=True):
        if listed:
            steps.spend(len(taken_sets) * len(listed))
        else:
            steps.spend(sum(1 << (own & ~taken & later).bit_count() for taken in taken_sets))
        taken_sets = {
            (taken | bundle) & later
            for taken in taken_sets
            for bundle in listed or _subsets(own & ~taken, later)
            if not bundle & taken
        }


def _subsets(free: int, wanted_later: int) -> Iterator[int]:
    """Values are monotone, so a bidder may as well have whatever nobody after it wants."""
    contested = free & wanted_later
    part = 0
    while True:
        yield part | (free ^ contested)
        if part == contested:
            return
        part = (part - contested) & contested


def _listed_bundles(bidder: Bidder, steps: _Steps) -> list[int] | None:
    """The only bundles worth asking about, where the valuation's type tells."""
    valuation = uncounted(bidder)
    if isinstance(valuation, XOR):
        return [0, *(_mask(bid.items, steps) for bid in valuation.bids)]
    if isinstance(valuation, UnitDemand):
        return [0, *(_mask(frozenset([item]), steps) for item in sorted(valuation.support))]
    return None


def _mask(bundle: Bundle, steps: _Steps) -> int:
    steps.spend(len(bundle))
    return sum(1 << item for item in bundle)


def _items(mask: int) -> Bundle:
    items = []
    while mask:
        items.append(mask.bit_length() - 1)
        mask ^= 1 << items[-1]
    return NOTHING.union(items)

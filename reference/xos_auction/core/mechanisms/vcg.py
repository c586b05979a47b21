"""The Vickrey-Clarke-Groves mechanism: optimal and truthful, at the cost of exact optima."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import Bidder, items_of_interest
from xos_auction.core.greedy import Allocation
from xos_auction.core.mechanisms.best_allocation import all_additive, best_allocation
from xos_auction.core.outcome import Outcome

Optimizer: TypeAlias = Callable[[Sequence[Bidder], int], Allocation]
"""It must be exact: with an approximation, VCG's payments are not truthful."""


def vcg(bidders: Sequence[Bidder], items: int, optimize: Optimizer = best_allocation) -> Outcome:
    """Each winner pays the welfare that the others lose by its presence."""
    best = optimize(bidders, items)
    if all_additive(bidders):
        return Outcome(best.bundles, _second_prices(bidders, items, best))
    payments = [ZERO] * len(bidders)
    for number, bundle in enumerate(best.bundles):
        if bundle:
            others_alone = optimize([*bidders[:number], *bidders[number + 1 :]], items).welfare
            others_now = best.welfare - bidders[number].value(bundle)
            payments[number] = others_alone - others_now
    return Outcome(best.bundles, tuple(payments))


def _second_prices(bidders: Sequence[Bidder], items: int, best: Allocation) -> tuple[Amount, ...]:
    """Among additive bidders that loss is each item's second-highest value: no more optima."""
    runner_up = [ZERO] * items
    for bidder, bundle in zip(bidders, best.bundles, strict=True):
        for item in sorted(items_of_interest(bidder, items) - bundle):
            runner_up[item] = max(runner_up[item], bidder.value(frozenset([item])))
    return tuple(total(runner_up[item] for item in bundle) for bundle in best.bundles)

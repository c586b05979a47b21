"""The Vickrey-Clarke-Groves mechanism: optimal and truthful, at the cost of exact optima."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from xos_auction.core.amounts import ZERO
from xos_auction.core.bidder import Bidder
from xos_auction.core.greedy import Allocation
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.outcome import Outcome

Optimizer: TypeAlias = Callable[[Sequence[Bidder], int], Allocation]
"""It must be exact: with an approximation, VCG's payments are not truthful."""


def vcg(bidders: Sequence[Bidder], items: int, optimize: Optimizer = best_allocation) -> Outcome:
    """Each winner pays the welfare that the others lose by its presence."""
    best = optimize(bidders, items)
    payments = [ZERO] * len(bidders)
    for number, bundle in enumerate(best.bundles):
        if bundle:
            others_alone = optimize([*bidders[:number], *bidders[number + 1 :]], items).welfare
            others_now = best.welfare - bidders[number].value(bundle)
            payments[number] = others_alone - others_now
    return Outcome(best.bundles, tuple(payments))

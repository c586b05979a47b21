"""The Vickrey-Clarke-Groves mechanism: optimal and truthful, at the cost of exact optima."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import Bidder
from xos_auction.core.mechanisms.optima import Optima, optima_by_queries
from xos_auction.core.outcome import Outcome

Optimizer: TypeAlias = Callable[[Sequence[Bidder], int], Optima]
"""It must be exact: with an approximation, VCG's payments are not truthful."""


def vcg(bidders: Sequence[Bidder], items: int, optimize: Optimizer = optima_by_queries) -> Outcome:
    """Each bidder pays the welfare that the others lose by its presence."""
    optima = optimize(bidders, items)
    payments = tuple(_harm(bidder, number, optima) for number, bidder in enumerate(bidders))
    return Outcome(optima.bundles, payments)


def _harm(bidder: Bidder, number: int, optima: Optima) -> Amount:
    others_now = optima.welfare - bidder.value(optima.bundles[number])
    return optima.without[number] - others_now

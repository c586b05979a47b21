"""The Vickrey-Clarke-Groves mechanism: optimal and truthful, at the cost of exact optima."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from xos_auction.core.bidder import Bidder
from xos_auction.core.mechanisms.optima import Optima, optima_by_queries
from xos_auction.core.outcome import Outcome

Optimizer: TypeAlias = Callable[[Sequence[Bidder], int], Optima]
"""It must be exact: with an approximation, VCG's payments are not truthful."""


def vcg(bidders: Sequence[Bidder], items: int, optimize: Optimizer = optima_by_queries) -> Outcome:
    """Each bidder pays the welfare that the others lose by its presence."""
    optima = optimize(bidders, items)
    payments = []
    for number in range(len(bidders)):
        others_now = optima.welfare - bidders[number].value(optima.bundles[number])
        payments.append(optima.without[number] - others_now)
    return Outcome(optima.bundles, tuple(payments))

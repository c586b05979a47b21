"""How good and how fair the outcome of truthful reports is."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import Final

from xos_auction import Amount, Bidder, Bundle
from xos_auction.core.amounts import total
from xos_proofs.statements.notation import amount_text, bundle_text
from xos_proofs.statements.properties.definition import MarketProperty, OutcomeProperty, Sale
from xos_proofs.statements.properties.incentives import utility
from xos_proofs.statements.properties.outcomes import FEASIBLE


def allocations(sale: Sale) -> Iterator[list[Bundle]]:
    """Those of all the items. Valuations are monotone, so one of them is the best of any."""
    bidders, items = len(sale.profile), sale.items
    for owners in product(range(bidders), repeat=items):
        yield [frozenset(j for j in range(items) if owners[j] == i) for i in range(bidders)]


def welfare_of(bidders: Sequence[Bidder], bundles: Sequence[Bundle]) -> Amount:
    return total(bidder.value(bundle) for bidder, bundle in zip(bidders, bundles, strict=True))


def leads_in_welfare(sale: Sale) -> Iterator[Amount]:
    """Over each allocation. What sells an item twice is no allocation, and fails."""
    if _sells_twice(sale):
        yield Amount(-1)
    welfare = welfare_of(sale.profile, sale.outcome.bundles)
    yield from (welfare - welfare_of(sale.profile, other) for other in allocations(sale))


def envies_nobody(
    bidders: Sequence[Bidder], bundles: Sequence[Bundle], payments: Sequence[Amount], i: int
) -> bool:
    own = utility(bidders[i], bundles[i], payments[i])
    return all(own >= utility(bidders[i], *share) for share in zip(bundles, payments, strict=True))


def _sells_twice(sale: Sale) -> bool:
    return not all(FEASIBLE.is_met(sale, i) for i in range(len(sale.profile)))


def _better_allocation(sale: Sale, _: int, names: Sequence[str], items: Sequence[str]) -> str:
    if _sells_twice(sale):
        return "an item is sold twice"
    welfare = partial(welfare_of, sale.profile)
    best = max(allocations(sale), key=welfare)
    shares = ", ".join(
        f"bidder {name} gets {bundle_text(bundle, items)}"
        for name, bundle in zip(names, best, strict=True)
        if bundle
    )
    reached, most = amount_text(welfare(sale.outcome.bundles)), amount_text(welfare(best))
    return f"the welfare is {reached}, but {most} if {shares}"


def _envied_share(sale: Sale, i: int, names: Sequence[str], _: Sequence[str]) -> str:
    shares = zip(sale.outcome.bundles, sale.outcome.payments, strict=True)
    utilities = [utility(sale.profile[i], *share) for share in shares]
    envied, better = names[utilities.index(max(utilities))], amount_text(max(utilities))
    return f"bidder {envied}'s bundle and payment would give it the utility {better}"


EFFICIENT: Final = MarketProperty(
    "efficient", "the allocation has the most welfare", leads_in_welfare, remark=_better_allocation
)
ENVY_FREE: Final = OutcomeProperty(
    "envy_free", "nobody prefers another's bundle and payment", envies_nobody, remark=_envied_share
)

"""Lemma 4.3 and its two claims: a fixed-price auction among a random set, in random order."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations
from math import factorial
from typing import NamedTuple

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.auctions import fixed_price_auction, visit
from xos_auction.core.bidder import NOTHING, Bidder, Prices
from xos_auction.core.outcome import Outcome, items_sold
from xos_proofs.claims.benchmark import Benchmark, worth
from xos_proofs.claims.conditions import Bound, Conditions


class OrderedRun(NamedTuple):
    chance: Fraction
    order: tuple[int, ...]
    outcome: Outcome


def all_runs(bidders: Sequence[Bidder], prices: Prices, r: Fraction) -> Iterator[OrderedRun]:
    """Every subset N′, which holds each bidder with probability r, in every order."""
    for size in range(len(bidders) + 1):
        chance = r**size * (1 - r) ** (len(bidders) - size) / factorial(size)
        for order in permutations(range(len(bidders)), size):
            yield OrderedRun(chance, order, fixed_price_auction(bidders, prices, order))


def unsold_items(
    bidders: Sequence[Bidder],
    benchmark: Benchmark,
    prices: Prices,
    order: Sequence[int],
    outcome: Outcome,
) -> Conditions:
    """Claim 4.4. W is what the benchmark gives those who took part, and nobody bought."""
    if _is_supported(benchmark, prices):
        unsold = _unsold_of(order, benchmark, outcome)
        yield Bound("q(W) / 2 ≤ welfare", unsold / 2, outcome.welfare(bidders))


def random_order(
    bidders: Sequence[Bidder], benchmark: Benchmark, prices: Prices, r: Fraction
) -> Conditions:
    """The paper's o · c is the worth of the benchmark's items that stay unsold."""
    if not _is_supported(benchmark, prices):
        return
    runs = list(all_runs(bidders, prices, r))
    everyone = range(len(bidders))
    welfare = total(run.chance * run.outcome.welfare(bidders) for run in runs)
    unsold = total(run.chance * _unsold_of(everyone, benchmark, run.outcome) for run in runs)
    yield Bound("o · E[c] · r/4 ≤ E[welfare]", unsold * r / 4, welfare)
    yield Bound("o · E[c] · r/2 ≤ E[welfare]", unsold * r / 2, welfare)
    for run in runs:
        yield from unsold_items(bidders, benchmark, prices, run.order, run.outcome)


def late_bidder(
    bidders: Sequence[Bidder], benchmark: Benchmark, prices: Prices, r: Fraction, divisor: int = 4
) -> Conditions:
    """Claim 4.5, printed with the divisor 2. A random bidder i′ outside N′ comes last.

    Its expected profit is conditional on there being one, the reading kindest to the claim.
    """
    everyone = range(len(bidders))
    unsold = unsold_inside = profit = ZERO
    for chance, order, outcome in all_runs(bidders, prices, r):
        unsold += chance * _unsold_of(everyone, benchmark, outcome)
        unsold_inside += chance * _unsold_of(order, benchmark, outcome)
        outside = [bidders[number] for number in everyone if number not in order]
        for bidder in outside:
            bundle, payment = visit(bidder, prices, set(items_sold(outcome)))
            profit += chance / len(outside) * (bidder.value(bundle) - payment)
    if r < 1 and _is_supported(benchmark, prices) and unsold_inside <= unsold / 2:
        yield Bound(
            f"o · E[c] / {divisor}n ≤ E[profit of i′]",
            unsold / (divisor * len(bidders)),
            profit / (1 - r ** len(bidders)),
        )


def _is_supported(benchmark: Benchmark, prices: Prices) -> bool:
    return all(2 * prices[item] <= q for item, q in benchmark.q.items())


def _unsold_of(owners: Sequence[int], benchmark: Benchmark, outcome: Outcome) -> Amount:
    owned = NOTHING.union(*(benchmark.bundles[number] for number in owners))
    return worth(owned - items_sold(outcome), benchmark.q)

"""Exact expectations over r, UNIFORM and its order, with STAT fixed."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.auctions import buy
from xos_auction.core.bidder import NOTHING, Bidder, Bundle, Prices
from xos_auction.core.coin_records import endings_of
from xos_auction.core.coins import Coins, Group, members
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.outcome import items_sold
from xos_auction.core.queries import items_of_interest
from xos_auction.core.shape import Shape, bin_price, shape_of
from xos_auction.core.trace import Trace
from xos_proofs.claims.mathematics.supported_allocation import SupportingPrices

Crowd = Sequence[tuple[Bidder, int]]
"""Kinds of bidders, each with the number of its copies."""

_Run = tuple[Fraction, Amount, Bundle]
"""A probability, a welfare and the items sold."""


class Means(NamedTuple):
    """One chunk's auction, in expectation over UNIFORM and its order."""

    welfare: Amount
    sold: Mapping[int, Fraction]
    """The probability that each item is sold."""


@dataclass(frozen=True)
class Chunk:
    means: Means
    stop_chance: Fraction
    """The probability, once past Step 1, that its auction is the outcome."""
    q: SupportingPrices
    """The items of O^FU in its bins."""
    value: Amount
    """val(C_k): the sum of those items' bin prices, which are their q rounded down."""

    @property
    def is_easy(self) -> bool:
        return self.means.welfare >= self.value / 32

    @property
    def available(self) -> Amount:
        return total(q * self.means.sold.get(item, 0) for item, q in self.q.items())


def chunk_of(
    shape: Shape, scale: Amount, number: int, q: SupportingPrices, means: Means, stop: Fraction
) -> Chunk:
    bins = [bin_price(shape, scale, number, position + 1) for position in range(shape.width)]
    rounded = {item: price for price in bins for item in q if price <= q[item] < 2 * price}
    return Chunk(means, stop, {item: q[item] for item in rounded}, total(rounded.values()))


def traces_for_each_r(bidders: Sequence[Bidder], items: int, coins: Coins) -> list[Trace]:
    positions = range(1, shape_of(items).width + 1)
    return [dobzinski(bidders, items, replace(coins, r=r)) for r in positions]


def chunks_by_running(
    bidders: Sequence[Bidder],
    items: int,
    stat: tuple[int, ...],
    q: SupportingPrices,
    records: Iterable[tuple[Coins, Fraction]],
) -> list[Chunk]:
    """From the mechanism itself, on every coin record with this STAT that ends in Step 7b."""
    runs: dict[int, list[_Run]] = defaultdict(list)
    scale = given = ZERO
    for coins, chance in records:
        if not coins.grand_bundle and members(coins.groups, Group.STAT) == stat:
            given += chance
            if coins.stop_at is not None:
                trace = dobzinski(bidders, items, coins)
                scale, outcome = trace.scale or ZERO, trace.outcome
                runs[coins.stop_at].append((chance, outcome.welfare(bidders), items_sold(outcome)))
    return [
        chunk_of(shape_of(items), scale, k, q, _means(own), total(run[0] for run in own) / given)
        for k, own in sorted(runs.items())
    ]


def chunks_of_crowd(crowd: Crowd, items: int, scale: Amount, q: SupportingPrices) -> list[Chunk]:
    """The same for a crowd outside STAT that is too large to list its orders."""
    shape = shape_of(items)
    chunks = []
    for _, k, chance in endings_of(shape):
        if k is not None:
            means = crowd_means(crowd, (bin_price(shape, scale, k, 1) / 2,) * items)
            chunks.append(chunk_of(shape, scale, k, q, means, chance))
    return chunks


def crowd_means(crowd: Crowd, prices: Prices) -> Means:
    """Each bidder is in UNIFORM with probability 1/2. Orders that swap copies are merged."""

    @cache
    def purchase(kind: int, sold: Bundle) -> tuple[Bundle, Amount]:
        bidder = crowd[kind][0]
        bundle = buy(bidder, prices, items_of_interest(bidder, len(prices)) - sold).bundle
        return bundle, bidder.value(bundle)

    welfare = ZERO
    sold_chance: dict[int, Fraction] = defaultdict(Fraction)
    states = {(tuple(copies for _, copies in crowd), NOTHING): Fraction(1)}
    while states:
        following: dict[tuple[tuple[int, ...], Bundle], Fraction] = defaultdict(Fraction)
        for (left, sold), chance in states.items():
            # Who wants nothing now will want nothing later, so its place in the order is idle.
            keen = [copies if purchase(kind, sold)[0] else 0 for kind, copies in enumerate(left)]
            for kind in (kind for kind, copies in enumerate(keen) if copies):
                half = chance * keen[kind] / (2 * sum(keen))
                rest = tuple(copies - (other == kind) for other, copies in enumerate(keen))
                bundle, value = purchase(kind, sold)
                following[rest, sold] += half
                following[rest, sold | bundle] += half
                welfare += half * value
                for item in bundle:
                    sold_chance[item] += half
        states = following
    return Means(welfare, dict(sold_chance))


def _means(runs: Iterable[_Run]) -> Means:
    weight = welfare = ZERO
    sold: dict[int, Fraction] = defaultdict(Fraction)
    for chance, own, bundle in runs:
        weight += chance
        welfare += chance * own
        for item in bundle:
            sold[item] += chance
    return Means(welfare / weight, {item: chance / weight for item, chance in sold.items()})

"""What the contracts need to know of a user's market, each part computed on first use."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Final

from xos_auction.core.amounts import ZERO, Amount
from xos_auction.core.bidder import NOTHING, Bidder
from xos_auction.core.coin_records import coin_records
from xos_auction.core.coins import Coins, Group, members
from xos_auction.core.errors import LimitError
from xos_auction.core.greedy import Allocation, greedy
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.shape import Shape, shape_of
from xos_auction.core.trace import Trace
from xos_auction.core.valuations.base import XOSValuation
from xos_proofs.claims.mathematics.expectations import Chunk, chunks_by_running, traces_for_each_r
from xos_proofs.claims.mathematics.supported_allocation import (
    Benchmark,
    SupportingPrices,
    benchmark_of,
)

MAX_BIDDERS_FOR_EXPECTATIONS: Final = 6
MAX_ITEMS_FOR_EXPECTATIONS: Final = 64
MAX_ITEMS_FOR_ALL_BUNDLES: Final = 10
MAX_PAIRS: Final = 10_000
"""Bidders × items, for the contracts that ask about every pair or repeat the run."""


class DoesNotApply(Exception):
    """The message says why."""


def needs(condition: bool, reason: str) -> None:
    if not condition:
        raise DoesNotApply(reason)


def needs_few_items(count: int, most: int = MAX_ITEMS_FOR_ALL_BUNDLES) -> None:
    needs(count <= most, f"more than {most} items")


@dataclass(frozen=True)
class OwnMarket:
    bidders: Sequence[Bidder]
    items: int
    coins: Coins

    @property
    def shape(self) -> Shape:
        return shape_of(self.items)

    @property
    def all_steps(self) -> Coins:
        """The same groups, r and order, with no early ending: the paper's analysis assumes none."""
        stop_at = 1 if self.shape.chunks == 1 else None
        return replace(self.coins, grand_bundle=False, stop_at=stop_at)

    @cached_property
    def trace(self) -> Trace:
        return dobzinski(self.bidders, self.items, self.all_steps)

    @cached_property
    def traces_for_each_r(self) -> list[Trace]:
        return traces_for_each_r(self.bidders, self.items, self.all_steps)

    @cached_property
    def _optimum(self) -> Allocation | None:
        try:
            return best_allocation(self.bidders, self.items)
        except LimitError:
            return None

    @property
    def optimum(self) -> Allocation:
        if self._optimum is None:
            raise DoesNotApply("too large for an exact optimum")
        return self._optimum

    @cached_property
    def benchmark(self) -> Benchmark:
        """The XOS bidders' part of an optimum, or of greedy: the lemmas hold for any allocation."""
        is_xos = [isinstance(bidder, XOSValuation) for bidder in self.bidders]
        needs(any(is_xos), "no bidder has an XOS type")
        bundles = (self._optimum or greedy(self.bidders, self.items)).bundles
        kept = [bundle if xos else NOTHING for bundle, xos in zip(bundles, is_xos, strict=True)]
        return benchmark_of(self.bidders, kept)

    def q_of(self, *groups: Group) -> SupportingPrices:
        return {
            item: self.benchmark.q[item]
            for bundle, group in zip(self.benchmark.bundles, self.coins.groups, strict=True)
            if group in groups
            for item in bundle
        }

    @property
    def q_outside_stat(self) -> SupportingPrices:
        return self.q_of(Group.UNIFORM, Group.FINAL)

    @cached_property
    def chunks(self) -> list[Chunk]:
        """Case II's expectations, with this STAT."""
        self.few_bidders()
        stat = members(self.coins.groups, Group.STAT)
        records = coin_records(len(self.bidders), self.items)
        return chunks_by_running(self.bidders, self.items, stat, self.q_outside_stat, records)

    @property
    def half_prices(self) -> list[Amount]:
        return [self.benchmark.q.get(item, ZERO) / 2 for item in range(self.items)]

    def all_are(self, kind: type, name: str) -> Sequence[Bidder]:
        needs(all(isinstance(bidder, kind) for bidder in self.bidders), f"not all types are {name}")
        return self.bidders

    def few_bidders(self) -> Sequence[Bidder]:
        most = MAX_BIDDERS_FOR_EXPECTATIONS
        needs(len(self.bidders) <= most, f"more than {most} bidders")
        needs_few_items(self.items, MAX_ITEMS_FOR_EXPECTATIONS)
        return self.bidders

    def if_small(self) -> "OwnMarket":
        needs(len(self.bidders) * self.items <= MAX_PAIRS, f"bidders × items > {MAX_PAIRS:,}")
        return self

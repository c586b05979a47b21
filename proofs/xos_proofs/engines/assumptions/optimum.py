"""The optimizer of `vcg`, against the best of all allocations."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random
from typing import Final
from unittest.mock import patch

from xos_auction import Bidder, Bundle, LimitError
from xos_auction.core.queries import CountedBidder
from xos_auction.optimum import large_vcg
from xos_auction.optimum.large_vcg import Resources, exact_optima
from xos_proofs.engines.assumptions.failure import require
from xos_proofs.engines.samples.markets import some_profile
from xos_proofs.engines.samples.thresholds import sizes_past, thresholds
from xos_proofs.engines.samples.valuations import Sampler
from xos_proofs.engines.samples.written import (
    TYPES,
    Written,
    WrittenAdditive,
    WrittenXOR,
    moved,
)
from xos_proofs.statements.demand import subsets

_CODE: Final = ("core/mechanisms/best_allocation.py", "core/mechanisms/optima.py")
_SOLVER: Final = ("optimum/program.py", "optimum/search.py")
_SMALL_MARKETS: Final = 150
_LONGEST: Final = 150
"""Items, clauses or bids of one bidder; or bidders for one item."""
_MOST_COPIES: Final[Mapping[type[Written], int]] = {WrittenAdditive: 300, WrittenXOR: 30}


def check_optimum() -> None:
    random = Random(0)
    for _ in range(_SMALL_MARKETS):
        bidders, items = random.choice((1, 2, 3, 4, 5, 14)), random.randint(1, 4)
        profile = some_profile(random, TYPES, bidders, items, Fraction(1, 6))
        _check([written.shipped() for written in profile], items, *_optima(profile, items))
    sizes = sizes_past(thresholds(*_CODE, "optimum/large_vcg.py"), 4)
    _check_lopsided(Random(1), sizes)
    for kind, most in _MOST_COPIES.items():
        for copies in sorted({min(size, most) for size in (*sizes, 20)}):
            _check_side_by_side(random, [kind], copies)
    _check_side_by_side(random, TYPES, 16, is_shuffled=True)


def _check_lopsided(random: Random, sizes: Sequence[int]) -> None:
    """A threshold may count one bidder's items, clauses or bids, or the bidders for one item."""
    for size in sorted({min(2 * size, _LONGEST) for size in (*sizes, 12)}):
        _check_additive(random, 3, size)
        _check_additive(random, size, 3)
        crowd = [Sampler(random, 2, grain=size).valuation(WrittenXOR) for _ in range(size)]
        _check([own.shipped() for own in crowd], 2, *_optima(crowd, 2))
        for kind in TYPES * max(1, 200 // size):
            _check_long_bidder(random, kind, size)
    # A market that needs the solver is too large for brute force, so the search is turned off.
    size = min(2 * max([12, *sizes_past(thresholds(*_SOLVER), 4)]), _LONGEST // 3)
    with patch.object(large_vcg, "best_allocation", side_effect=LimitError("")):
        for kind in TYPES * 3:
            _check_long_bidder(random, kind, size)


def _check_additive(random: Random, bidders: int, items: int) -> None:
    sampler = Sampler(random, items, is_dense=True, grain=2)
    profile = [sampler.valuation(WrittenAdditive) for _ in range(bidders)]
    bids = [[own.value(frozenset({item})) for own in profile] for item in range(items)]
    without = [sum(max(row[:k] + row[k + 1 :]) for row in bids) for k in range(bidders)]
    welfare = Fraction(sum(map(max, bids)))
    _check([own.shipped() for own in profile], items, welfare, list(map(Fraction, without)))


def _check_long_bidder(random: Random, kind: type[Written], items: int) -> None:
    """One bidder with many items, clauses or bids takes whatever two rivals with two bids leave."""
    sampler, everything = Sampler(random, items, is_dense=True, grain=2), frozenset(range(items))
    long = sampler.valuation(kind)
    if isinstance(long, WrittenXOR):  # A bid for everything would outshine the others.
        long = replace(long, bids=[bid for bid in long.bids if bid[0] != everything])
    most = long.value(everything) // 2 + 1
    lists = [
        [(frozenset(sampler.some_items(2)), sampler.number(most) // 2) for _ in range(2)]
        for _ in range(2)
    ]

    def best(absent: int | None) -> Fraction:
        own = (
            [(frozenset[int](), 0), *(bids if k != absent else [])] for k, bids in enumerate(lists)
        )
        return Fraction(
            max(
                a + b + (absent != 2) * long.value(everything - one - other)
                for (one, a), (other, b) in product(*own)
                if not one & other
            )
        )

    rivals = [WrittenXOR(bids, unit=Fraction(1), shares_amounts=True) for bids in lists]
    profile, order = [*rivals, long], random.sample(range(3), 3)
    with suppress(LimitError):
        _check([profile[k].shipped() for k in order], items, best(None), list(map(best, order)))


def _check_side_by_side(
    random: Random, kinds: Sequence[type[Written]], copies: int, is_shuffled: bool = False
) -> None:
    """A large market of many small ones, whose optima add up. Shuffled, it needs the solver."""
    sampler = Sampler(random, 2, is_dense=True)
    parts = [[sampler.valuation(random.choice(kinds)) for _ in range(2)] for _ in range(copies)]
    optima = [_optima(profile, 2) for profile in parts]
    welfare = sum((best for best, _ in optima), Fraction(0))
    without = [welfare - best + rest for best, rests in optima for rest in rests]
    profile = [moved(own, 2 * place) for place, part in enumerate(parts) for own in part]
    if is_shuffled:
        profile, without = profile[::2] + profile[1::2], without[::2] + without[1::2]
    with suppress(LimitError):
        _check([own.shipped() for own in profile], 2 * copies, welfare, without)


def _check(
    profile: Sequence[Bidder], items: int, welfare: Fraction, without: Sequence[Fraction]
) -> None:
    found = exact_optima(Resources(), list(map(CountedBidder, profile)), items)
    size = f"{len(profile)} bidders and {items} items"
    sold = [item for bundle in found.bundles for item in bundle]
    is_allocation = len(set(sold)) == len(sold) and set(sold) <= set(range(items))
    require(is_allocation and len(found.bundles) == len(profile), f"no allocation of {size}")
    worth = sum(own.value(bundle) for own, bundle in zip(profile, found.bundles, strict=True))
    require(worth == found.welfare == welfare, f"an allocation of {size} is not the best")
    require(list(found.without) == list(without), f"an optimum without one of {size} is wrong")


def _optima(profile: Sequence[Written], items: int) -> tuple[Fraction, list[Fraction]]:
    """With all bidders, and without each."""
    parts = {bundle: subsets(bundle) for bundle in subsets(range(items))}

    def best_of_the_first(order: Sequence[Written]) -> list[dict[Bundle, Fraction]]:
        best = [dict.fromkeys(parts, Fraction(0))]
        for written in order:
            worth = {bundle: written.value(bundle) * written.unit for bundle in parts}
            last = best[-1]
            best.append({s: max(last[s - own] + worth[own] for own in parts[s]) for s in parts})
        return best

    everything = frozenset(range(items))
    before, after = best_of_the_first(profile), best_of_the_first(profile[::-1])[::-1]
    without = [
        max(before[absent][part] + after[absent + 1][everything - part] for part in parts)
        for absent in range(len(profile))
    ]
    return before[-1][everything], without

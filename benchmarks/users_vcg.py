"""Brute-force VCG, in the three ways that a user is most likely to write its maximum."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import TypeAlias

from xos_auction import Amount, Bidder, Bundle, Outcome

Allocation: TypeAlias = tuple[Bundle, ...]
Search: TypeAlias = Callable[[Sequence[Bidder], int, Sequence[int]], tuple[Amount, Allocation]]


def with_max(bidders: Sequence[Bidder], items: int) -> Outcome:
    """As in the manual."""
    everyone = range(len(bidders))
    allocations = list(_allocations(bidders, items, everyone))
    best = max(allocations, key=lambda bundles: _welfare(bidders, bundles, everyone))
    payments = []
    for i in everyone:
        others = [j for j in everyone if j != i]
        without = max(_welfare(bidders, bundles, others) for bundles in allocations)
        payments.append(without - _welfare(bidders, best, others))
    return Outcome(best, tuple(payments))


def with_a_key(bidders: Sequence[Bidder], items: int) -> Outcome:
    return _clarke(_best_by_key, bidders, items)


def with_a_loop(bidders: Sequence[Bidder], items: int) -> Outcome:
    return _clarke(_best_by_loop, bidders, items)


def _best_by_key(
    bidders: Sequence[Bidder], items: int, among: Sequence[int]
) -> tuple[Amount, Allocation]:
    best = max(_allocations(bidders, items, among), key=lambda own: _welfare(bidders, own, among))
    return _welfare(bidders, best, among), best


def _best_by_loop(
    bidders: Sequence[Bidder], items: int, among: Sequence[int]
) -> tuple[Amount, Allocation]:
    best = Amount(-1)
    best_bundles: Allocation = ()
    for bundles in _allocations(bidders, items, among):
        welfare = _welfare(bidders, bundles, among)
        if welfare > best:
            best, best_bundles = welfare, bundles
    return best, best_bundles


def _clarke(search: Search, bidders: Sequence[Bidder], items: int) -> Outcome:
    everyone = range(len(bidders))
    welfare, bundles = search(bidders, items, everyone)
    payments = []
    for i in everyone:
        without, _ = search(bidders, items, [j for j in everyone if j != i])
        payments.append(without - (welfare - bidders[i].value(bundles[i])))
    return Outcome(bundles, tuple(payments))


def _allocations(
    bidders: Sequence[Bidder], items: int, among: Sequence[int]
) -> Iterator[Allocation]:
    for owners in product(among, repeat=items):
        yield tuple(
            frozenset(j for j in range(items) if owners[j] == i) for i in range(len(bidders))
        )


def _welfare(bidders: Sequence[Bidder], bundles: Allocation, among: Sequence[int]) -> Amount:
    return sum((bidders[i].value(bundles[i]) for i in among), Amount(0))

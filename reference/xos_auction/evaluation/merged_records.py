"""One coin record for each class of records that give the same observation.

A mechanism with chunks has about n! records, but most orders of UNIFORM sell the same items
for the same welfare. Orders are merged here as they grow, a bidder at a time. The mechanism itself
is then played on one record of each class, with the chance of the whole class.
"""

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from math import factorial
from typing import NamedTuple, TypeAlias

from xos_auction.core.amounts import ZERO, Amount
from xos_auction.core.auctions import buy
from xos_auction.core.bidder import NOTHING, Bidder, Bundle
from xos_auction.core.coin_records import endings_of
from xos_auction.core.coins import Coins, Group, members
from xos_auction.core.mechanisms.mechanism import Chunking
from xos_auction.core.queries import items_of_interest
from xos_auction.core.shape import Shape, bin_price

Numbers: TypeAlias = tuple[int, ...]


def merged_records(
    chunking: Chunking, bidders: Sequence[Bidder]
) -> Iterator[tuple[Coins, Fraction]]:
    yield Coins(True, (Group.FINAL,) * len(bidders), 1, (), 1), Fraction(1, 2)
    endings = list(endings_of(chunking.shape))
    auctions_at = cache(lambda scale: _Auctions(bidders, chunking.shape, scale))
    auctions_for = cache(lambda stat: auctions_at(chunking.scale_of([bidders[i] for i in stat])))
    # Chances are counted in whole orders of all n bidders, which spares adding fractions.
    all_orders = factorial(len(bidders))
    classes: dict[Hashable, tuple[Coins, Fraction, int]] = {}
    for groups in product(chunking.groups, repeat=len(bidders)):
        stat, uniform, final = (members(groups, group) for group in Group)
        auctions = auctions_for(stat)
        for sales, (order, count) in auctions.orders(uniform).items():
            weight = count * all_orders // factorial(len(uniform))
            sold = tuple(sale.sold for sale in sales)
            for r, stop_at, chance in endings:
                seen = (sold, final) if stop_at is None else sales[stop_at - 1]
                # The sizes of the groups fix the number of queries.
                key = auctions, r, stop_at, seen, len(stat), len(uniform)
                known = classes.get(key) or (Coins(False, groups, r, order, stop_at), chance, 0)
                classes[key] = known[0], chance, known[2] + weight
    whole = 2 * len(chunking.groups) ** len(bidders) * all_orders
    for coins, chance, weight in classes.values():
        yield coins, chance * Fraction(weight, whole)


class _Sale(NamedTuple):
    """One chunk's auction so far. The welfare is two integers, which hash much faster."""

    sold: Bundle
    welfare: tuple[int, int]


_Orders: TypeAlias = dict[tuple[_Sale, ...], tuple[Numbers, int]]
"""For each state of the chunks' auctions: one order that leads to it, and how many do."""


class _Auctions:
    """Step 7a at one scale."""

    def __init__(self, bidders: Sequence[Bidder], shape: Shape, scale: Amount) -> None:
        self._bidders = bidders
        self._prices = [
            (bin_price(shape, scale, chunk + 1, 1) / 2,) * shape.items
            for chunk in range(shape.chunks)
        ]
        self.orders = cache(self._orders)
        self._after_visit = cache(self._visit)

    def _orders(self, uniform: Numbers) -> _Orders:
        if not uniform:
            return {(_Sale(NOTHING, ZERO.as_integer_ratio()),) * len(self._prices): ((), 1)}
        merged: _Orders = {}
        for last in uniform:
            others = tuple(number for number in uniform if number != last)
            for sales, (order, count) in self.orders(others).items():
                after = tuple(self._after_visit(last, k, sale) for k, sale in enumerate(sales))
                example, known = merged.get(after, ((*order, last), 0))
                merged[after] = example, known + count
        return merged

    def _visit(self, number: int, auction: int, before: _Sale) -> _Sale:
        bidder = self._bidders[number]
        prices = self._prices[auction]
        bundle = buy(bidder, prices, items_of_interest(bidder, len(prices)) - before.sold).bundle
        welfare = Fraction(*before.welfare) + bidder.value(bundle)
        return _Sale(before.sold | bundle, welfare.as_integer_ratio())

"""Planted mistakes. A check that does not catch its own is worth nothing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from xos_auction.core.amounts import Amount, round_up_to_power_of_two
from xos_auction.core.auctions import fixed_price_auction, second_price_auction
from xos_auction.core.bidder import Bidder, Bundle, Prices
from xos_auction.core.coin_records import coin_records
from xos_auction.core.coins import Coins
from xos_auction.core.greedy import Allocation, greedy
from xos_auction.core.outcome import Outcome
from xos_auction.core.shape import Shape, shape_of


def round_past_powers(amount: Amount) -> Amount:
    rounded = round_up_to_power_of_two(amount)
    return 2 * rounded if rounded == amount else rounded


def width_rounded_down(items: int) -> Shape:
    shape = shape_of(items)
    return replace(shape, width=4 * max(1, (items - 1).bit_length()) // shape.chunks)


def first_price_auction(bidders: Sequence[Bidder], items: int) -> Outcome:
    bundles = second_price_auction(bidders, items).bundles
    bids = (bidder.value(bundle) for bidder, bundle in zip(bidders, bundles, strict=True))
    return Outcome(bundles, tuple(bids))


def auction_in_reverse(bidders: Sequence[Bidder], prices: Prices, order: Iterable[int]) -> Outcome:
    return fixed_price_auction(bidders, prices, reversed(list(order)))


def auction_at_full_price(
    bidders: Sequence[Bidder], prices: Prices, order: Iterable[int]
) -> Outcome:
    return fixed_price_auction(bidders, [2 * price for price in prices], order)


def greedy_favouring_the_last(bidders: Sequence[Bidder], items: int) -> Allocation:
    backwards = greedy(bidders[::-1], items)
    return Allocation(backwards.bundles[::-1], backwards.welfare)


def item_by_item(bidder: Bidder, prices: Prices, available: Bundle) -> Bundle:
    return frozenset(j for j in available if bidder.value(frozenset({j})) > prices[j])


def rarely_stopping(bidders: int, items: int) -> Iterator[tuple[Coins, Fraction]]:
    for coins, chance in coin_records(bidders, items):
        yield coins, chance if coins.stop_at is None else chance / 10_000


@dataclass(frozen=True)
class Overcharged:
    """A bidder to whom every auction shows its prices multiplied by a factor."""

    bidder: Bidder
    factor: int

    def value(self, bundle: Bundle) -> Amount:
        return self.bidder.value(bundle)

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        return self.bidder.demand([price * self.factor for price in prices], available)


@dataclass(frozen=True)
class TurnedAway(Overcharged):
    """A bidder to whom no fixed-price auction offers anything."""

    factor: int = 1

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        return frozenset()


def overcharged(bidders: Sequence[Bidder], factor: int) -> Sequence[Bidder]:
    return bidders if factor == 1 else [Overcharged(bidder, factor) for bidder in bidders]

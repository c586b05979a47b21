"""The second-price and fixed-price auctions that the mechanisms are built from."""

from collections.abc import Iterable, Sequence

from xos_auction.core.amounts import ZERO, Amount
from xos_auction.core.bidder import Bidder, Bundle, Prices, all_items, price_of
from xos_auction.core.errors import InputError
from xos_auction.core.outcome import NO_PURCHASE, Outcome, Purchase, outcome_of
from xos_auction.core.queries import items_of_interest


def second_price_auction(bidders: Sequence[Bidder], items: int) -> Outcome:
    """Sell all items as one lot to the highest bid, the first on a tie, at the next highest."""
    everything = all_items(items)
    bids = [bidder.value(everything) for bidder in bidders]
    winner = max(range(len(bids)), key=lambda number: bids[number])
    price = max(bids[:winner] + bids[winner + 1 :], default=ZERO)
    purchases = [NO_PURCHASE] * len(bidders)
    purchases[winner] = Purchase(everything, price)
    return outcome_of(purchases)


def fixed_price_auction(
    bidders: Sequence[Bidder], prices: Prices, order: Iterable[int] | None = None
) -> Outcome:
    """Each bidder in `order` (by default all, ascending) buys its demand among what is left."""
    visitors = range(len(bidders)) if order is None else order
    return fixed_price_auctions(bidders, [prices], visitors)[0]


def fixed_price_auctions(
    bidders: Sequence[Bidder], price_lists: Sequence[Prices], order: Iterable[int]
) -> tuple[Outcome, ...]:
    """Independent fixed-price auctions of all items, one for each price list.

    A bidder answers for all of them before the next is asked anything. Nobody who can still take
    an item away from it has then seen its answers, so nobody can threaten it.
    """
    sold: list[set[int]] = [set() for _ in price_lists]
    purchases = [[NO_PURCHASE] * len(bidders) for _ in price_lists]
    for number in order:
        for auction, prices in enumerate(price_lists):
            available = items_of_interest(bidders[number], len(prices)) - sold[auction]
            purchase = buy(bidders[number], prices, available)
            sold[auction].update(purchase.bundle)
            purchases[auction][number] = purchase
    return tuple(outcome_of(bought) for bought in purchases)


def buy(bidder: Bidder, prices: Prices, available: Bundle) -> Purchase:
    """One bidder's turn in a fixed-price auction."""
    bundle = bidder.demand(prices, available)
    if not bundle <= available:
        raise InputError("a bidder's demand holds an item that is not available")
    return Purchase(bundle, price_of(bundle, prices))


def reprice(prices: Prices, bundle: Bundle, price: Amount) -> tuple[Amount, ...]:
    """The prices, with every item of the bundle at a new one."""
    return tuple(price if item in bundle else old for item, old in enumerate(prices))

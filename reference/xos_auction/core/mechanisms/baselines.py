"""The building blocks as mechanisms of their own. None of them has coins."""

from collections.abc import Sequence

from xos_auction.core.amounts import ZERO
from xos_auction.core.auctions import fixed_price_auction, second_price_auction
from xos_auction.core.bidder import Bidder, Prices
from xos_auction.core.errors import InputError
from xos_auction.core.greedy import greedy
from xos_auction.core.outcome import Outcome
from xos_auction.core.trace import Branch, Trace


def second_price(bidders: Sequence[Bidder], items: int) -> Trace:
    return Trace(Branch.SECOND_PRICE, second_price_auction(bidders, items))


def fixed_price(prices: Prices, bidders: Sequence[Bidder], items: int) -> Outcome:
    """All bidders buy, in ascending order. A single price stands for every item."""
    if len(prices) not in (1, items):
        raise InputError(
            f"--prices: {len(prices):,} prices for {items:,} items; give one for each, or just one"
        )
    return fixed_price_auction(bidders, prices if len(prices) == items else (prices[0],) * items)


def greedy_for_free(bidders: Sequence[Bidder], items: int) -> Outcome:
    """Step 3's algorithm on all bidders. Nobody pays, so overstating a value can only help."""
    return Outcome(greedy(bidders, items).bundles, (ZERO,) * len(bidders))

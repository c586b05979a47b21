"""The mechanism of Section 3 of the paper, step by step."""

from collections.abc import Sequence

from xos_auction.core.amounts import ZERO, round_up_to_power_of_two
from xos_auction.core.auctions import (
    fixed_price_auction,
    fixed_price_auctions,
    reprice,
    second_price_auction,
)
from xos_auction.core.bidder import Bidder
from xos_auction.core.coins import Coins, Group, check_coins, members
from xos_auction.core.greedy import greedy
from xos_auction.core.outcome import items_sold
from xos_auction.core.shape import bin_price, shape_of
from xos_auction.core.trace import Branch, ChunkTrace, Trace


def dobzinski(bidders: Sequence[Bidder], items: int, coins: Coins) -> Trace:
    """Run the mechanism. The same bidders and coins always give the same trace."""
    shape = shape_of(items)
    check_coins(coins, len(bidders), shape)

    # Step 1. Half the time, all items go as one lot in a second-price auction.
    if coins.grand_bundle:
        return Trace(Branch.SECOND_PRICE, second_price_auction(bidders, items))

    # Step 2. The bidders split into STAT, UNIFORM and FINAL.
    stat = members(coins.groups, Group.STAT)
    final = members(coins.groups, Group.FINAL)

    # Step 3. STAT buys nothing; its greedy welfare sets the scale of all prices.
    welfare = greedy([bidders[number] for number in stat], items).welfare
    scale = round_up_to_power_of_two(welfare)

    # Steps 4 to 6. The shape fixes the chunks; the coins hold r and the order of UNIFORM.
    chunk_numbers = range(1, shape.chunks + 1)

    # Step 7a. Each chunk offers all items to UNIFORM at half the price of its lowest bin.
    prices = [bin_price(shape, scale, chunk, 1) / 2 for chunk in chunk_numbers]
    auctions = fixed_price_auctions(bidders, [(price,) * items for price in prices], coins.order)

    # Step 7c, for the chunks before a stop. What one sold gets half the price of its r-th bin.
    passed = shape.chunks if coins.stop_at is None else coins.stop_at - 1
    final_prices = (ZERO,) * items
    chunks: list[ChunkTrace] = []
    for k in range(passed):
        new_price = bin_price(shape, scale, k + 1, coins.r) / 2
        final_prices = reprice(final_prices, items_sold(auctions[k]), new_price)
        chunks.append(ChunkTrace(k + 1, prices[k], auctions[k], new_price))

    # Step 7b. If the coins stop at the next chunk, its auction is the outcome.
    if coins.stop_at is not None:
        chunks.append(ChunkTrace(coins.stop_at, prices[passed], auctions[passed], new_price=None))
        return Trace(Branch.UNIFORM, auctions[passed], coins.groups, welfare, scale, tuple(chunks))

    # Step 8. FINAL buys at the prices learned.
    outcome = fixed_price_auction(bidders, final_prices, final)
    return Trace(Branch.FINAL, outcome, coins.groups, welfare, scale, tuple(chunks), final_prices)

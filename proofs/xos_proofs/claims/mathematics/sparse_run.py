"""Steps 3 to 7 for a huge m, on the few items that anybody values."""

from collections.abc import Sequence

from xos_auction.core.amounts import round_up_to_power_of_two
from xos_auction.core.auctions import fixed_price_auctions
from xos_auction.core.bidder import Bidder
from xos_auction.core.coins import Coins, Group, members
from xos_auction.core.greedy import greedy
from xos_auction.core.shape import Shape, bin_price
from xos_auction.core.trace import ChunkTrace


def sparse_chunks(
    bidders: Sequence[Bidder], valued: int, shape: Shape, coins: Coins
) -> list[ChunkTrace]:
    """The chunks of a run that reaches Step 8, where only the first `valued` items have value.

    The others add nothing to greedy and are never bought, so m enters through the prices alone.
    """
    stat = [bidders[number] for number in members(coins.groups, Group.STAT)]
    scale = round_up_to_power_of_two(greedy(stat, valued).welfare)
    numbers = range(1, shape.chunks + 1)
    prices = [bin_price(shape, scale, number, 1) / 2 for number in numbers]
    auctions = fixed_price_auctions(bidders, [(price,) * valued for price in prices], coins.order)
    return [
        ChunkTrace(number, price, sales, bin_price(shape, scale, number, coins.r) / 2)
        for number, price, sales in zip(numbers, prices, auctions, strict=True)
    ]

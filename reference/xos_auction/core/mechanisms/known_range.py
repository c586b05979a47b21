"""The variant from the comments of the paper's Section 3: a stated range replaces STAT."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations, product
from math import factorial, isqrt

from xos_auction.core.amounts import ZERO, Amount
from xos_auction.core.auctions import (
    fixed_price_auction,
    fixed_price_auctions,
    reprice,
    second_price_auction,
)
from xos_auction.core.bidder import Bidder
from xos_auction.core.coin_records import endings_of
from xos_auction.core.coins import Coins, Group, check_coins, members
from xos_auction.core.mechanisms.value_range import ValueRange, range_or_default
from xos_auction.core.outcome import items_sold
from xos_auction.core.seeds import draw, draw_order, draw_stop
from xos_auction.core.shape import Shape, bin_price
from xos_auction.core.trace import Branch, ChunkTrace, Trace

_GROUPS = (Group.UNIFORM, Group.FINAL)


def shape_and_scale(values: ValueRange | None, items: int) -> tuple[Shape, Amount]:
    """The range's K powers of two as ⌈√K⌉ chunks, and the scale that puts bin 1 at the lowest."""
    powers = range_or_default(values, items).powers_of_two()
    chunks = isqrt(len(powers) - 1) + 1
    return Shape(items, chunks, width=-(-len(powers) // chunks)), powers[0] * items**2 / 2


def known_range(
    values: ValueRange | None, bidders: Sequence[Bidder], items: int, coins: Coins
) -> Trace:
    """Steps 1, 7 and 8 of `dobzinski`, with every bidder in UNIFORM or FINAL."""
    shape, scale = shape_and_scale(values, items)
    check_coins(coins, len(bidders), shape)
    if coins.grand_bundle:
        return Trace(Branch.SECOND_PRICE, second_price_auction(bidders, items))

    offers = [bin_price(shape, scale, k + 1, 1) / 2 for k in range(shape.chunks)]
    auctions = fixed_price_auctions(bidders, [(offer,) * items for offer in offers], coins.order)
    passed = shape.chunks if coins.stop_at is None else coins.stop_at - 1
    learned = (ZERO,) * items
    passes: list[ChunkTrace] = []
    for k in range(passed):
        guess = bin_price(shape, scale, k + 1, coins.r) / 2
        learned = reprice(learned, items_sold(auctions[k]), guess)
        passes.append(ChunkTrace(k + 1, offers[k], auctions[k], guess))
    if coins.stop_at is not None:
        last = ChunkTrace(coins.stop_at, offers[passed], auctions[passed], new_price=None)
        return Trace(Branch.UNIFORM, auctions[passed], coins.groups, chunks=(*passes, last))

    outcome = fixed_price_auction(bidders, learned, members(coins.groups, Group.FINAL))
    return Trace(Branch.FINAL, outcome, coins.groups, chunks=tuple(passes), final_prices=learned)


def known_range_records(
    values: ValueRange | None, bidders: int, items: int
) -> Iterator[tuple[Coins, Fraction]]:
    """As in `coin_records`, records that differ only in coins that are not read come as one."""
    endings = list(endings_of(shape_and_scale(values, items)[0]))
    yield Coins(True, (Group.FINAL,) * bidders, 1, (), 1), Fraction(1, 2)
    for groups in product(_GROUPS, repeat=bidders):
        uniform = members(groups, Group.UNIFORM)
        chance = Fraction(1, (2 << bidders) * factorial(len(uniform)))
        for order, (r, stop_at, ending_chance) in product(permutations(uniform), endings):
            yield Coins(False, groups, r, order, stop_at), chance * ending_chance


def known_range_coins(values: ValueRange | None, seed: int, bidders: int, items: int) -> Coins:
    shape, _ = shape_and_scale(values, items)
    groups = tuple(_GROUPS[draw(seed, f"group/{number}", 2)] for number in range(bidders))
    return Coins(
        grand_bundle=draw(seed, "grand_bundle", 2) == 0,
        groups=groups,
        r=draw(seed, "r", shape.width) + 1,
        order=draw_order(seed, members(groups, Group.UNIFORM)),
        stop_at=draw_stop(seed, shape.chunks),
    )

"""Bins, chunks and their prices (Step 4)."""

from dataclasses import dataclass
from math import isqrt

from xos_auction.core.amounts import Amount
from xos_auction.core.errors import InputError


@dataclass(frozen=True)
class Shape:
    """For m items: α `chunks` of w bins each, w being the `width`."""

    items: int
    chunks: int
    width: int


def shape_of(items: int) -> Shape:
    """L = max(1, ⌈log₂ m⌉), α = ⌈√L⌉ and w = ⌈4L / α⌉, all in integers."""
    if items < 1:
        raise InputError("an auction needs at least one item")
    log = max(1, (items - 1).bit_length())
    chunks = isqrt(log - 1) + 1
    return Shape(items, chunks, width=-(-4 * log // chunks))


def bin_price(shape: Shape, scale: Amount, chunk: int, position: int) -> Amount:
    """p(b) = 2^b · A / m² for the bin b at a position (1..w) of a chunk (1..α)."""
    return scale * (1 << ((chunk - 1) * shape.width + position)) / shape.items**2

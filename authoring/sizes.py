"""Vectors for the shape and the scale."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Final

from authoring.notation import (
    Draft,
    additive,
    final,
    instance,
    market,
    scale_shown,
    stat,
    uniform,
    xor,
)
from authoring.seeds import first_seed
from xos_auction.core.shape import Shape, bin_price, shape_of

_SIZES: Final = (1, *(2**log + step for log in range(1, 10) for step in (0, 1)))
"""Both sides of every change in L, up to 513."""
_ABOVE_ALL_PRICES: Final = 10**7


def drafts() -> Iterator[Draft]:
    for items in _SIZES:
        yield from _shape(shape_of(items))
    yield from _scale()


def _shape(shape: Shape) -> Iterator[Draft]:
    items = [f"i{number}" for number in range(shape.items)]
    size = f"m = {shape.items} gives {shape.chunks} x {shape.width} bins."
    anchor, keen = additive(i0=1), additive(**{items[-1]: _ABOVE_ALL_PRICES})
    seed = first_seed(
        3, shape.items, lambda coins: coins.r == shape.width and coins.stop_at == shape.chunks
    )
    yield Draft(
        "shape-width shape-chunks",
        f"{size} This seed draws the largest r and stops at the last chunk.",
        {"instance": instance([anchor, keen, keen], items), "seed": seed},
    )
    if shape.chunks == 1:
        return
    request = market(stat(anchor), uniform(keen), items=items, stop_at=shape.chunks)
    yield Draft("shape-width", f"{size} The last chunk is the outcome.", request)

    rungs = {
        items[chunk - 1]: str(bin_price(shape, Fraction(1), chunk, 1))
        for chunk in range(1, shape.chunks)
    }
    setter = additive(**rungs, **{items[-1]: _ABOVE_ALL_PRICES})
    buyers = [final(additive(**{item: _ABOVE_ALL_PRICES})) for item in (*rungs, items[-1])]
    yield Draft(
        "shape-log shape-chunks shape-width",
        f"{size} Each chunk sets the final price of one item, at r = w.",
        market(stat(anchor), uniform(setter), *buyers, items=items, r=shape.width),
    )


def _scale() -> Iterator[Draft]:
    for flags, welfares in (
        ("scale-round-up", ("3", "5", "7", "17", "9/8", "3/4", "1023", "1025")),
        ("scale-power", ("1", "2", "8", "1024")),
        ("scale-power scale-small", ("1/2", "1/4", "1/1024")),
        ("scale-small", ("1/3", "2/5", "1/5", "3/32", "1/1000", "1/1025", "5/7000")),
    ):
        for welfare in welfares:
            comment = f"The greedy welfare is {welfare}."
            yield Draft(flags, comment, scale_shown(additive(a=welfare)))
    request = scale_shown(additive(a="1/3"), additive(b="5/3"))
    yield Draft("scale-power", "1/3 and 5/3 add up to exactly 2.", request)
    request = market(stat(additive(a=2**29)), uniform(additive(a=2**29)), stop_at=1)
    yield Draft("scale-power", "In doubles, log(2^29) / log(2) comes out above 29.", request)

    buyer, waits = uniform(additive(a="1/1000", b=0)), final(additive(a=5, c=1))
    for comment, request in (
        ("STAT is empty.", market(buyer, stop_at=2)),
        ("STAT is empty, and all final prices are 0.", market(buyer, waits, r=4)),
        ("STAT values nothing.", market(stat(additive(a=0)), buyer, stop_at=1)),
        ("Greedy never completes the one bid in STAT.", scale_shown(additive(), xor(ab=9))),
    ):
        yield Draft("scale-zero", comment, request)

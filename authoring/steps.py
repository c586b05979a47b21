"""Vectors for the steps of the mechanism."""

from collections.abc import Iterator
from itertools import permutations

from authoring.notation import (
    ANCHOR,
    PLENTY,
    Draft,
    additive,
    capped,
    coverage,
    final,
    market,
    one_lot,
    scale_shown,
    stat,
    uniform,
    unit,
    xor,
    xos,
)

_WANTS_ALL = additive(a=PLENTY, b=PLENTY, c=PLENTY, d=PLENTY)


def drafts() -> Iterator[Draft]:
    yield from _second_price()
    yield from _greedy()
    yield from _chunks()
    yield from _repricing()
    yield from _final_auction()
    yield from _empty_groups()


def _second_price() -> Iterator[Draft]:
    for bids in permutations((2, 5, 9)):
        first, second, third = (additive(b=bid) for bid in bids)
        request = market(stat(first), uniform(second), final(third), grand_bundle=True)
        yield Draft("second-price", f"Bids {bids}, one from each group.", request)
    comment = "The bid is for all items together, not for the best one."
    yield Draft("second-price", comment, one_lot(additive(a=5), additive(a=2, b=2, c=2)))
    yield Draft("second-price", "One item.", one_lot(unit(a=2), unit(a=3), items="a"))
    for tied in ((5, 5), (2, 5, 5), (5, 2, 5), (5, 5, 5)):
        request = one_lot(*(additive(a=bid) for bid in tied))
        yield Draft("second-price-tie", f"Bids {tied}.", request)
    request = market(final(unit(a=5)), stat(additive(a=2, b=3)), names="zy", grand_bundle=True)
    yield Draft("second-price-tie", "The number decides, not the name or the group.", request)
    yield Draft("second-price-zero", "Two bids of 0.", one_lot(additive(), additive(a=0)))
    yield Draft("second-price-zero", "One bid of 0.", one_lot(unit(a=0)))
    yield Draft("second-price-zero", "No clauses, no bids.", one_lot(xos(), xor(), coverage({})))
    yield Draft("second-price-alone", "One bidder.", one_lot(additive(a=3, c=4)))
    yield Draft("second-price-alone", "One bidder, one item.", one_lot(unit(a=3), items="a"))


def _greedy() -> Iterator[Draft]:
    buyer = uniform(additive(a=100))
    request = market(final(additive(b=50)), stat(additive(c=3)), buyer, stop_at=1)
    yield Draft("greedy-stat", "Only the 3 counts.", request)
    request = scale_shown(additive(a=3), additive(b=3), additive(c=3))
    yield Draft("greedy-stat", "Three STAT bidders add up to 9.", request)
    for bidder in (
        unit(a=5, b=5),
        xos({"a": 5}, {"b": 5}),
        capped(5, a=5, b=5),
        coverage({"a": "x", "b": "x"}, x=5),
        xor(a=5, b=5),
    ):
        comment = f"Holding a, the {bidder['type']} bidder gains nothing from b: welfare 9."
        yield Draft("greedy-marginal", comment, scale_shown(bidder, additive(b=4)))

    swaps, rival = unit(a=3, b=4), additive(a=2)
    yield Draft("greedy-order", "Welfare 4, where 6 is possible.", scale_shown(swaps, rival))
    comment = "Here b is item 0 and goes first: welfare 6."
    yield Draft("greedy-order", comment, scale_shown(swaps, rival, items="bacd"))
    comment = "Item 2 goes before item 10: welfare 4."
    request = scale_shown(unit(c=3, k=4), additive(c=2), items="abcdefghijk")
    yield Draft("greedy-order", comment, request)

    either, only_a = unit(a=3, b=3), additive(a=3)
    yield Draft("greedy-tie", "The tie on a leaves b idle: welfare 3.", scale_shown(either, only_a))
    yield Draft("greedy-tie", "The tie on a frees b: welfare 6.", scale_shown(only_a, either))
    comment = "The tie on b goes to the bidder who already holds more: welfare 4."
    yield Draft("greedy-tie", comment, scale_shown(capped(4, a=2, b=2, c=2), additive(b=2)))
    request = market(buyer, stat(either), stat(only_a), names="zyx", stop_at=1)
    yield Draft("greedy-tie", "The number decides, not the name.", request)

    for late in (xos({"a": 2}, {"b": 2, "c": 2}), xor(a=2, bc=4)):
        idle = f"Item b adds nothing for the {late['type']} bidder until c comes."
        for comment, request in (
            ("Alone, it gets b: welfare 4.", scale_shown(late)),
            ("First, it gets b: welfare 4.", scale_shown(late, additive(b=0))),
            ("Second, it loses b to one who never names b.", scale_shown(additive(), late)),
            ("It is first in STAT, not bidder 0.", market(buyer, stat(late), stop_at=1)),
        ):
            yield Draft("greedy-zero-gain", f"{idle} {comment}", request)


def _chunks() -> Iterator[Draft]:
    picky = uniform(unit(a=40, b=30, c=20))
    for order in permutations((1, 3, 4)):
        request = market(ANCHOR, picky, final(unit(a=9)), picky, picky, order=order, stop_at=1)
        yield Draft("uniform-order", f"Three equal bidders choose in the order {order}.", request)
    rivals = uniform(xor(ab=9)), uniform(xor(bc=9))
    request = market(ANCHOR, *rivals, final(additive(a=PLENTY)), order=(2, 1))
    yield Draft("uniform-order", "The order decides which items get a final price.", request)

    for stop_at in (1, 2):
        seats = ANCHOR, uniform(additive(a=20, b=2)), final(_WANTS_ALL)
        comment = f"Chunk {stop_at} of 2 is the outcome, and r plays no part."
        yield Draft("uniform-stop price", comment, market(*seats, r=3, stop_at=stop_at))
        seats = ANCHOR, uniform(additive(a="1/2")), final(_WANTS_ALL)
        comment = f"Chunk {stop_at} of 2 sells nothing and is still the outcome."
        yield Draft("uniform-stop", comment, market(*seats, stop_at=stop_at))
    for items in ("a", "ab", "abc", "abcde", "abcdef", "abcdefg"):
        comment = f"With A = 8 and m = {len(items)}, the first price is 8/{len(items) ** 2}."
        yield Draft("price", comment, scale_shown(additive(a=7), items=items))

    switches = uniform(xos({"a": 15, "b": 15}, {"c": 20}))
    comment = "Chunk 1 sells a and b; chunk 2 sells c."
    yield Draft("uniform-afresh", comment, market(ANCHOR, switches, stop_at=2))
    request = market(ANCHOR, switches, final(_WANTS_ALL))
    yield Draft("uniform-afresh reprice-keep", f"{comment} All three get a final price.", request)
    request = market(ANCHOR, uniform(additive(a=2)), uniform(additive(a=20)), stop_at=2)
    yield Draft("uniform-afresh", "A bidder left empty in chunk 1 buys in chunk 2.", request)


def _repricing() -> Iterator[Draft]:
    for r in (1, 2, 3, 4):
        request = market(ANCHOR, uniform(additive(a=2)), final(additive(a=PLENTY)), r=r)
        yield Draft("reprice-bin reprice-keep", f"Only chunk 1 sells a; r = {r}.", request)
        request = market(ANCHOR, uniform(additive(a=17)), final(additive(a=PLENTY)), r=r)
        yield Draft("reprice-replace reprice-bin", f"Both chunks sell a; r = {r}.", request)
    request = market(ANCHOR, uniform(additive(a=2)), uniform(unit(a=17)), final(_WANTS_ALL), r=2)
    yield Draft("reprice-replace", "The two chunks sell a to different bidders.", request)
    request = market(ANCHOR, uniform(additive(a=16)), final(_WANTS_ALL), r=2)
    yield Draft("reprice-keep", "In chunk 2, a only breaks even and stays unsold.", request)
    request = market(ANCHOR, uniform(additive(a=2, b=1)), final(_WANTS_ALL), r=3)
    yield Draft("reprice-unsold", "Only a is ever sold.", request)
    request = market(ANCHOR, uniform(additive(a="1/2")), final(additive(a="1/9")), r=4)
    yield Draft("reprice-unsold", "Nothing is sold, so a tiny value is enough.", request)


def _final_auction() -> Iterator[Draft]:
    low, middle, high = (final(unit(a=top, b=top - 1, c=top - 2)) for top in (5, 7, 9))
    for comment, request in (
        ("The poorest comes first.", market(ANCHOR, low, middle, high)),
        ("The number decides, not the name.", market(high, ANCHOR, low, middle, names="zyxw")),
        ("Bidder 2 comes before bidder 10.", market(*[ANCHOR] * 2, low, *[ANCHOR] * 7, high)),
    ):
        yield Draft("final-order", comment, request)
    request = market(ANCHOR, uniform(additive(a=99, b=99)), final(additive(a=20, c=1)))
    yield Draft("final-only", "What UNIFORM bought is offered again, and b stays unsold.", request)
    request = market(ANCHOR, uniform(additive(a=99, b=2)), final(additive(a=3)))
    yield Draft("final-only", "FINAL buys nothing, so nobody gets or pays anything.", request)


def _empty_groups() -> Iterator[Draft]:
    buys, waits = uniform(additive(a=20, b=2)), final(additive(a=30, c=1))
    for present, seats in (
        ("STAT and UNIFORM", (ANCHOR, buys)),
        ("STAT and FINAL", (ANCHOR, waits)),
        ("UNIFORM and FINAL", (buys, waits)),
        ("STAT", (ANCHOR,)),
        ("UNIFORM", (buys,)),
        ("FINAL", (waits,)),
    ):
        for stop_at, ending in ((2, "chunk 2"), (None, "the final auction")):
            comment = f"Only {present}, ending in {ending}."
            yield Draft("empty-group", comment, market(*seats, r=2, stop_at=stop_at))

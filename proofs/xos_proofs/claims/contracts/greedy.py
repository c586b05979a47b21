"""Step 3: what greedy achieves, and why that is enough to place the bins."""

from collections.abc import Sequence

from xos_auction.core.amounts import Amount, round_up_to_power_of_two, total
from xos_auction.core.bidder import Bidder, Bundle
from xos_auction.core.greedy import greedy
from xos_auction.core.shape import bin_price, shape_of
from xos_proofs.claims.benchmark import welfare_of
from xos_proofs.claims.conditions import Bound, Conditions, Fact


def half_of(bidders: Sequence[Bidder], items: int, other: Sequence[Bundle]) -> Conditions:
    """`other` is any allocation, so also an optimal one."""
    yield Bound("OPT / 2 ≤ greedy", welfare_of(bidders, other) / 2, greedy(bidders, items).welfare)


def best_item(bidders: Sequence[Bidder], items: int, other: Sequence[Bundle]) -> Conditions:
    singles = [bidder.value(frozenset({item})) for bidder in bidders for item in range(items)]
    best = max(singles)
    yield Bound("the best single item ≤ greedy", best, greedy(bidders, items).welfare)
    yield Bound("OPT / m ≤ the best single item", welfare_of(bidders, other) / items, best)


def bins_cover(
    items: int, greedy_welfare: Amount, stat_optimum: Amount, optimum: Amount, q: Sequence[Amount]
) -> Conditions:
    """All that is used of greedy is OPT_STAT / m ≤ greedy ≤ OPT. `q` may leave out zeros."""
    good_sample = stat_optimum >= optimum / 6 > 0
    if items < 4 or not good_sample or total(q) > optimum:
        return
    if stat_optimum / items <= greedy_welfare <= optimum:
        shape, scale = shape_of(items), round_up_to_power_of_two(greedy_welfare)
        top = bin_price(shape, scale, shape.chunks, shape.width)
        yield Fact("no item lies above the top bin", all(price < 2 * top for price in q))
        below = total(price for price in q if price < bin_price(shape, scale, 1, 1))
        yield Bound("q(below bin 1) ≤ 4 · OPT / m", below, 4 * optimum / items)


def low_bins(items: int, q: Sequence[Amount]) -> Conditions:
    """Claim 5.12. `q` are an allocation's supporting prices, and |A| their sum rounded up."""
    scale, fourth, low = _low_items(items, q)
    if items > 32:  # For fewer items the bound is |A| or more.
        yield Bound("q(bins ≤ 4) ≤ 32 · |A| / m", total(low), 32 * scale / items)
        # In these bins the rounded price q′ is at most both q and p(4).
        rounded = total(min(price, fourth) for price in low)
        yield Fact("q′(bins ≤ 4) ≤ 16 · |A| / m", rounded <= 16 * scale / items)


def low_bins_as_printed(items: int, q: Sequence[Amount]) -> Conditions:
    scale, _, low = _low_items(items, q)
    if items > 16:
        yield Bound("q(bins ≤ 4) ≤ 16 · |A| / m", total(low), 16 * scale / items)


def _low_items(items: int, q: Sequence[Amount]) -> tuple[Amount, Amount, list[Amount]]:
    scale = round_up_to_power_of_two(total(q))
    fourth = bin_price(shape_of(items), scale, 1, 4)
    return scale, fourth, [price for price in q if price < 2 * fourth]

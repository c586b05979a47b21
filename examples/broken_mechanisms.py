"""Mechanisms that look right and are not. Each is refuted by a command like

xos-verify truthful --bidders 2 --items 3 --mechanism examples/broken_mechanisms.py:first_price
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from xos_auction import (
    Bidder,
    Coins,
    Group,
    Outcome,
    dobzinski,
    fixed_price_auction,
    greedy,
    second_price_auction,
)
from xos_auction.core.amounts import round_up_to_power_of_two
from xos_auction.core.auctions import fixed_price_auctions, reprice
from xos_auction.core.coins import members
from xos_auction.core.outcome import items_sold
from xos_auction.core.shape import bin_price, shape_of
from xos_proofs import dobzinski_coins, randomized

Bidders = Sequence[Bidder]


def first_price(bidders: Bidders, items: int) -> Outcome:
    """The highest bidder pays its own bid."""
    bundles = second_price_auction(bidders, items).bundles
    return Outcome(bundles, tuple(b.value(own) for b, own in zip(bidders, bundles, strict=True)))


def greedy_with_vcg_payments(bidders: Bidders, items: int) -> Outcome:
    """VCG's payments are truthful only with an exact optimum."""
    allocation = greedy(bidders, items)
    payments = tuple(
        greedy([*bidders[:number], *bidders[number + 1 :]], items).welfare
        - (allocation.welfare - bidders[number].value(bundle))
        for number, bundle in enumerate(allocation.bundles)
    )
    return Outcome(allocation.bundles, payments)


def highest_bidder_first(bidders: Bidders, items: int) -> Outcome:
    """Fixed prices, but a bidder can lie its way to the front of the queue."""
    everything = frozenset(range(items))
    order = sorted(range(len(bidders)), key=lambda number: -bidders[number].value(everything))
    return fixed_price_auction(bidders, [Fraction(1)] * items, order)


@randomized(dobzinski_coins)
def final_counted_in_step_3(bidders: Bidders, items: int, coins: Coins) -> Outcome:
    """With two items FINAL never buys, so this needs three."""
    counted = members(coins.groups, Group.STAT) + members(coins.groups, Group.FINAL)
    return _variation(bidders, items, coins, counted=counted)


@randomized(dobzinski_coins)
def stat_may_buy(bidders: Bidders, items: int, coins: Coins) -> Outcome:
    order = coins.order + members(coins.groups, Group.STAT)
    return _variation(bidders, items, replace(coins, order=order))


@randomized(dobzinski_coins)
def uniform_also_in_final(bidders: Bidders, items: int, coins: Coins) -> Outcome:
    return _variation(bidders, items, coins, final=members(coins.groups, Group.FINAL) + coins.order)


@randomized(dobzinski_coins)
def stop_at_best_revenue(bidders: Bidders, items: int, coins: Coins) -> Outcome:
    if coins.grand_bundle or coins.stop_at is None:
        return dobzinski(bidders, items, coins).outcome
    chunks = dobzinski(bidders, items, replace(coins, stop_at=shape_of(items).chunks)).chunks
    return max((chunk.sales for chunk in chunks), key=lambda sales: sales.revenue)


@randomized(dobzinski_coins)
def stop_at_last_sale(bidders: Bidders, items: int, coins: Coins) -> Outcome:
    """Avoids empty outcomes by going back to the last chunk that sold something."""
    trace = dobzinski(bidders, items, coins)
    if coins.stop_at is None:
        return trace.outcome
    sold = [chunk.sales for chunk in trace.chunks if any(chunk.sales.bundles)]
    return sold[-1] if sold else trace.outcome


@randomized(dobzinski_coins)
def one_auction_after_another(bidders: Bidders, items: int, coins: Coins) -> Outcome:
    """The same outcomes as the real mechanism. Only --dominant finds the threat that it allows."""
    return _variation(bidders, items, coins, side_by_side=False)


def _variation(
    bidders: Bidders,
    items: int,
    coins: Coins,
    counted: Sequence[int] | None = None,
    final: Sequence[int] | None = None,
    side_by_side: bool = True,
) -> Outcome:
    """Dobzinski's mechanism, with other bidders in Step 3 or Step 8, or another query order."""
    if coins.grand_bundle:
        return second_price_auction(bidders, items)
    counted = members(coins.groups, Group.STAT) if counted is None else counted
    final = members(coins.groups, Group.FINAL) if final is None else final
    shape = shape_of(items)
    scale = round_up_to_power_of_two(greedy([bidders[n] for n in counted], items).welfare)
    posted = [(bin_price(shape, scale, k, 1) / 2,) * items for k in range(1, shape.chunks + 1)]
    if side_by_side:
        auctions = fixed_price_auctions(bidders, posted, coins.order)
    else:
        auctions = tuple(fixed_price_auction(bidders, prices, coins.order) for prices in posted)
    prices = (Fraction(0),) * items
    for chunk, sales in enumerate(auctions, 1):
        if coins.stop_at == chunk:
            return sales
        prices = reprice(prices, items_sold(sales), bin_price(shape, scale, chunk, coins.r) / 2)
    return fixed_price_auction(bidders, prices, final)

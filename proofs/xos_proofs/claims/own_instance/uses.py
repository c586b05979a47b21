"""How each contract is put to a user's market."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Final

from xos_auction.core.amounts import ZERO
from xos_auction.core.auctions import fixed_price_auction, second_price_auction
from xos_auction.core.bidder import Bidder, all_items
from xos_auction.core.coins import Group, members
from xos_auction.core.errors import LimitError
from xos_auction.core.greedy import greedy
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.core.trace import Trace
from xos_auction.core.valuations import BudgetAdditive
from xos_auction.core.valuations.base import SubmodularValuation, XOSValuation
from xos_proofs.claims.conditions import Condition, Conditions
from xos_proofs.claims.contracts import (
    case_two,
    core,
    mechanism,
    posted_prices,
    random_order,
    repricing,
    uniform_price,
)
from xos_proofs.claims.contracts import greedy as approximation
from xos_proofs.claims.own_instance.market import OwnMarket, needs

MAX_BIDDERS_FOR_EXPECTATIONS: Final = 6
MAX_ITEMS_FOR_EXPECTATIONS: Final = 64
MAX_ITEMS_FOR_ALL_BUNDLES: Final = 10
MAX_OCTAVES: Final = 64
MAX_PAIRS: Final = 10_000
"""Bidders × items, for the contracts that ask about every pair or repeat the run."""

_HALF: Final = Fraction(1, 2)


def _few_bidders(market: OwnMarket) -> Sequence[Bidder]:
    most = MAX_BIDDERS_FOR_EXPECTATIONS
    needs(len(market.bidders) <= most, f"more than {most} bidders")
    _few_items(market.items, MAX_ITEMS_FOR_EXPECTATIONS)
    return market.bidders


def _few_items(count: int, most: int = MAX_ITEMS_FOR_ALL_BUNDLES) -> None:
    needs(count <= most, f"more than {most} items")


def _small(market: OwnMarket) -> OwnMarket:
    needs(len(market.bidders) * market.items <= MAX_PAIRS, f"bidders × items > {MAX_PAIRS:,}")
    return market


def _xos(market: OwnMarket) -> Sequence[Bidder]:
    return market.all_are(XOSValuation, "XOS")


def _each_r(market: OwnMarket) -> list[Trace]:
    needs(market.shape.chunks > 1, "with one or two items, Step 7c never runs")
    return _small(market).traces_for_each_r


def _fixed_price(market: OwnMarket) -> Conditions:
    _few_items(_small(market).items)
    trace, bidders = market.trace, market.bidders
    for chunk in trace.chunks:
        prices = [chunk.price] * market.items
        yield from core.fixed_price(bidders, prices, market.coins.order, chunk.sales)
    if trace.final_prices is not None:
        final = members(market.coins.groups, Group.FINAL)
        yield from core.fixed_price(bidders, trace.final_prices, final, trace.outcome)


def _budget_demand(market: OwnMarket) -> Conditions:
    budgeted = [bidder for bidder in market.bidders if isinstance(bidder, BudgetAdditive)]
    needs(bool(budgeted), "no bidder is budget-additive")
    _few_items(_small(market).items)
    everything = all_items(market.items)
    for prices in [[chunk.price] * market.items for chunk in market.trace.chunks]:
        for bidder in budgeted:
            demand = bidder.demand(prices, everything)
            yield from core.most_profitable(bidder, prices, everything, demand)


def _supporting_prices(market: OwnMarket) -> Conditions:
    _few_items(max(map(len, market.benchmark.bundles)))
    for bidder, bundle in zip(market.bidders, market.benchmark.bundles, strict=True):
        if bundle:
            yield from core.supporting_prices(bidder, bundle, market.benchmark.q)


def _says_something_of_step_8(market: OwnMarket) -> bool:
    prices = market.trace.final_prices
    return prices is not None and any(
        0 < 2 * prices[item] <= q for item, q in market.q_of(Group.FINAL).items()
    )


def _xos_revenue(market: OwnMarket) -> Conditions:
    """In an auction among all bidders at half the supporting prices, and in Step 8."""
    bidders, prices, trace = market.bidders, market.half_prices, market.trace
    try:
        outcome = fixed_price_auction(bidders, prices)
        yield from posted_prices.xos_revenue(bidders, market.benchmark.q, prices, outcome)
    except LimitError:
        # Demand can be too hard at these prices and still easy at the mechanism's own.
        if not _says_something_of_step_8(market):
            raise
    if trace.final_prices is not None:
        q = market.q_of(Group.FINAL)
        yield from posted_prices.xos_revenue(bidders, q, trace.final_prices, trace.outcome)


def _uniform_price(market: OwnMarket) -> Conditions:
    """For the range from the lowest to the highest supporting price."""
    if positive := [price for price in _small(market).benchmark.q.values() if price > 0]:
        values = ValueRange(min(positive), max(positive))
        needs(values.high <= values.low * 2**MAX_OCTAVES, f"values over 2^{MAX_OCTAVES} apart")
        expected = uniform_price.expected_welfare(market.bidders, market.items, values)
        yield from uniform_price.in_range(values, market.benchmark.q, expected)


def _without_range(market: OwnMarket) -> Conditions:
    bidders, q = _few_bidders(market), market.benchmark.q
    expected = uniform_price.expected_welfare(bidders, market.items, None)
    return uniform_price.without_range(bidders, market.items, q, expected)


def _chunks(market: OwnMarket) -> list[case_two.Chunk]:
    _few_bidders(market)
    return market.chunks


def _bins_cover(market: OwnMarket) -> Conditions:
    bidders, optimum = _xos(market), market.optimum.welfare
    stat = [bidders[number] for number in members(market.coins.groups, Group.STAT)]
    stat_optimum = best_allocation(stat, market.items).welfare
    welfare, q = market.trace.greedy_welfare or ZERO, list(market.benchmark.q.values())
    return approximation.bins_cover(market.items, welfare, stat_optimum, optimum, q)


USES: Final[Mapping[str, Callable[[OwnMarket], Iterable[Condition]]]] = {
    "rounding": lambda m: core.rounding(m.trace.greedy_welfare or ZERO, m.trace.scale or ZERO),
    "shape": lambda m: core.shape(m.items, m.shape),
    "second-price": lambda m: core.second_price(
        m.bidders, m.items, second_price_auction(m.bidders, m.items)
    ),
    "fixed-price": _fixed_price,
    "greedy": lambda m: core.greedy_steps(_small(m).bidders, m.items, greedy(m.bidders, m.items)),
    "supporting-prices": _supporting_prices,
    "uniform-price": _uniform_price,
    "uniform-price-no-range": _without_range,
    "xos-revenue": _xos_revenue,
    "random-order": lambda m: random_order.random_order(
        _few_bidders(m), m.benchmark, m.half_prices, _HALF
    ),
    "late-bidder": lambda m: random_order.late_bidder(
        _few_bidders(m), m.benchmark, m.half_prices, _HALF
    ),
    "demand-queries": lambda m: mechanism.demand_queries(m.bidders, m.items, m.all_steps),
    "case-1": lambda m: mechanism.dominant_bidder(m.bidders, m.items),
    "easy-chunks": lambda m: case_two.easy_share(_chunks(m)),
    "case-2a": lambda m: case_two.case_2a(_chunks(m)),
    "available-value": lambda m: case_two.available_value(_chunks(m)),
    "correctly-priced": lambda m: repricing.correctly_priced(m.shape, _each_r(m), m.q_outside_stat),
    "repricing": lambda m: repricing.repricing(
        m.bidders, m.shape, m.coins.r, m.trace.chunks, m.q_outside_stat
    ),
    "repricing-on-average": lambda m: repricing.repricing_on_average(_each_r(m), m.q_outside_stat),
    "repricing-as-printed": lambda m: repricing.repricing_as_printed(
        m.shape, m.trace.chunks, m.q_outside_stat, m.optimum.welfare
    ),
    "greedy-submodular": lambda m: approximation.half_of(
        m.all_are(SubmodularValuation, "submodular"), m.items, m.optimum.bundles
    ),
    "greedy-xos": lambda m: approximation.best_item(_xos(_small(m)), m.items, m.optimum.bundles),
    "greedy-xos-as-printed": lambda m: approximation.half_of(_xos(m), m.items, m.optimum.bundles),
    "bins-cover": _bins_cover,
    "low-bins": lambda m: approximation.low_bins(m.items, list(m.benchmark.q.values())),
    "low-bins-as-printed": lambda m: approximation.low_bins_as_printed(
        m.items, list(m.benchmark.q.values())
    ),
    "budget-demand": _budget_demand,
}

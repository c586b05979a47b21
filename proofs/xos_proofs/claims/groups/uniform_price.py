"""The introduction's O(log m) mechanism, with a stated range of values and without one."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction.core.amounts import Amount, total
from xos_auction.core.bidder import Bidder, Bundle, Prices, all_items
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.mechanisms.mechanism import MechanismOptions, outcome_in
from xos_auction.core.mechanisms.uniform_price import count_levels
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.core.valuations import XOS, Additive
from xos_auction.mechanisms.table import mechanism_named
from xos_proofs.claims import draws
from xos_proofs.claims.claim import Claim, Depth, Method, planting
from xos_proofs.claims.conditions import Bound, Conditions
from xos_proofs.claims.draws import Size
from xos_proofs.claims.groups.random_order import Overcharged, overcharged
from xos_proofs.claims.inputs import Inputs
from xos_proofs.claims.mathematics.supported_allocation import SupportingPrices, benchmark_of
from xos_proofs.claims.own_market import OwnMarket, needs
from xos_proofs.statements.verdict import Verdict

# What is claimed


def expected_welfare(bidders: Sequence[Bidder], items: int, values: ValueRange | None) -> Amount:
    mechanism = mechanism_named("uniform-price", MechanismOptions(value_range=values))
    return total(
        chance * outcome_in(mechanism.play(bidders, items, coins)).welfare(bidders)
        for coins, chance in mechanism.coin_records(len(bidders), items)
    )


def in_range(values: ValueRange, q: SupportingPrices, expected: Amount) -> Conditions:
    """K is the number of powers of two in the range. The paper has 1, 2, 4, …, m."""
    powers = values.powers_of_two()
    if all(values.low <= price <= values.high or price == 0 for price in q.values()):
        yield Bound("OPT / 4K ≤ E[welfare]", total(q.values()) / (4 * len(powers)), expected)
        if all(price in powers for price in q.values()):
            yield Bound("OPT / 2K ≤ E[welfare]", total(q.values()) / (2 * len(powers)), expected)


def without_range(
    bidders: Sequence[Bidder], items: int, q: SupportingPrices, expected: Amount
) -> Conditions:
    """V is the highest value for all items. Up to OPT = 2V, the grand bundle gives V/2."""
    highest = max(bidder.value(all_items(items)) for bidder in bidders)
    beyond = total(q.values()) - 2 * highest
    if beyond > 0:
        share = beyond / (32 * count_levels(items))
        yield Bound("(OPT − 2V) / 32K ≤ E[welfare] − V/2", share, expected - highest / 2)


# Planted mistakes


@dataclass(frozen=True)
class TurnedAway(Overcharged):
    """A bidder to whom no fixed-price auction offers anything."""

    factor: int = 1

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        return frozenset()


# The inputs of the checks


def any_market(values: ValueRange, size: Size, inputs: Inputs, overcharge: int = 1) -> Conditions:
    bidders, items = draws.market(inputs, draws.every_bidder, size)
    q = draws.benchmark(inputs, bidders, items).q
    for price in q.values():
        inputs.assume(values.low <= price <= values.high)
    buyers = overcharged(bidders, overcharge)
    return in_range(values, q, expected_welfare(buyers, items, values))


def entries_in_range(inputs: Inputs, overcharge: int = 1) -> Conditions:
    values = ValueRange(Fraction(1), Fraction(inputs.choose([1, 2, 8])))
    entries = [Fraction(0), *values.powers_of_two()]
    if inputs.choose([False, True]):
        entries.append((1 + values.high) / 2)

    def bidder(inputs: Inputs, _: str, items: int) -> XOS:
        return XOS([inputs.choose(entries) for _ in range(items)] for _ in range(2))

    bidders, items = draws.market(inputs, bidder, (range(1, 5), range(1, 7)))
    q = benchmark_of(bidders, best_allocation(bidders, items).bundles).q
    buyers = overcharged(bidders, overcharge)
    return in_range(values, q, expected_welfare(buyers, items, values))


def nobody_dominant(sizes: range, inputs: Inputs, turned_away: bool = False) -> Conditions:
    """Each bidder has an item of its own, and a smaller interest in the next."""
    items = inputs.choose(sizes)
    bidders = [
        Additive({item: inputs.choose([16, 17, 31]), (item + 1) % items: inputs.choose([0, 5])})
        for item in range(items)
    ]
    q = benchmark_of(bidders, [frozenset({item}) for item in range(items)]).q
    buyers = [TurnedAway(bidder) if turned_away else bidder for bidder in bidders]
    return without_range(bidders, items, q, expected_welfare(buyers, items, None))


_ONE_TO_THREE: Final = ValueRange(Fraction(1), Fraction(3))


# On a user's market


MAX_OCTAVES: Final = 64


def uniform_price_on_market(market: OwnMarket) -> Conditions:
    """For the range from the lowest to the highest supporting price."""
    if positive := [price for price in market.if_small().benchmark.q.values() if price > 0]:
        values = ValueRange(min(positive), max(positive))
        needs(values.high <= values.low * 2**MAX_OCTAVES, f"values over 2^{MAX_OCTAVES} apart")
        expected = expected_welfare(market.bidders, market.items, values)
        yield from in_range(values, market.benchmark.q, expected)


def without_range_on_market(market: OwnMarket) -> Conditions:
    bidders, q = market.few_bidders(), market.benchmark.q
    expected = expected_welfare(bidders, market.items, None)
    return without_range(bidders, market.items, q, expected)


CLAIMS: Final = (
    Claim(
        "uniform-price",
        "Section 1.2",
        "One of a range's K powers of two, at random, gives OPT/4K; OPT/2K if all q are powers.",
        Verdict.PROVED,
        (
            *(
                planting(
                    Method.Z3,
                    f"{size[0]} × {size[1]}, XOS, range 1:3",
                    partial(any_market, _ONE_TO_THREE, size),
                    "the price is not halved",
                    depth,
                    overcharge=2,
                )
                for size, depth in [((2, 2), Depth.DEFAULT), ((2, 3), Depth.THOROUGH)]
            ),
            planting(
                Method.HYPOTHESIS,
                "to 4 × 6, ranges to 1:8",
                entries_in_range,
                "the price is not halved",
                overcharge=2,
            ),
        ),
        on_market=uniform_price_on_market,
    ),
    Claim(
        "uniform-price-no-range",
        "none",
        "With no range stated, E[welfare] ≥ V/2 + (OPT − 2V)/32K, V the highest v(M).",
        Verdict.TESTED,
        tuple(
            planting(
                engine,
                f"n = m ≤ {sizes[-1]}, additive, OPT > 2V",
                partial(nobody_dominant, sizes),
                "the fixed-price auction sells nothing",
                turned_away=True,
            )
            for engine, sizes in [(Method.EXACT, range(3, 4)), (Method.HYPOTHESIS, range(4, 7))]
        ),
        on_market=without_range_on_market,
    ),
)

"""Checks of the guarantees of `uniform-price`. Expectations are exact, over all its coins."""

from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.core.valuations import XOS, Additive
from xos_proofs.claims import draws, mistakes
from xos_proofs.claims.benchmark import benchmark_of
from xos_proofs.claims.claim import Claim, Depth, Method, planting
from xos_proofs.claims.conditions import Conditions
from xos_proofs.claims.contracts.uniform_price import expected_welfare, in_range, without_range
from xos_proofs.claims.draws import Size
from xos_proofs.claims.inputs import Inputs
from xos_proofs.statements.verdict import Verdict


def any_market(values: ValueRange, size: Size, inputs: Inputs, overcharge: int = 1) -> Conditions:
    bidders, items = draws.market(inputs, draws.every_bidder, size)
    q = draws.benchmark(inputs, bidders, items).q
    for price in q.values():
        inputs.assume(values.low <= price <= values.high)
    buyers = mistakes.overcharged(bidders, overcharge)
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
    buyers = mistakes.overcharged(bidders, overcharge)
    return in_range(values, q, expected_welfare(buyers, items, values))


def nobody_dominant(sizes: range, inputs: Inputs, turned_away: bool = False) -> Conditions:
    """Each bidder has an item of its own, and a smaller interest in the next."""
    items = inputs.choose(sizes)
    bidders = [
        Additive({item: inputs.choose([16, 17, 31]), (item + 1) % items: inputs.choose([0, 5])})
        for item in range(items)
    ]
    q = benchmark_of(bidders, [frozenset({item}) for item in range(items)]).q
    buyers = [mistakes.TurnedAway(bidder) if turned_away else bidder for bidder in bidders]
    return without_range(bidders, items, q, expected_welfare(buyers, items, None))


_ONE_TO_THREE: Final = ValueRange(Fraction(1), Fraction(3))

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
    ),
)

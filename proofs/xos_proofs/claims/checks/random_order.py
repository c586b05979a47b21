"""Checks of Lemma 4.3 and its claims. Every expectation is exact, over all subsets and orders."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction.core.bidder import Bidder, Prices
from xos_auction.core.valuations import XOS
from xos_proofs.claims import draws, mistakes
from xos_proofs.claims.benchmark import Benchmark, benchmark_of
from xos_proofs.claims.checks.posted_prices import half_prices
from xos_proofs.claims.claim import SLIGHTLY, Claim, ClaimCheck, Depth, Method, planting, witness
from xos_proofs.claims.conditions import Conditions
from xos_proofs.claims.contracts.random_order import late_bidder, random_order
from xos_proofs.claims.draws import BidderDraw, Size
from xos_proofs.claims.inputs import Inputs
from xos_proofs.statements.verdict import Verdict

_CHANCES: Final = (Fraction(1, 2), Fraction(1, 3), Fraction(9, 10))
_Contract = Callable[[Sequence[Bidder], Benchmark, Prices, Fraction], Conditions]


def posted(
    contract: _Contract, kind: BidderDraw, size: Size, inputs: Inputs, overcharge: int = 1
) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    benchmark = draws.benchmark(inputs, bidders, items)
    prices = half_prices(inputs, benchmark, items)
    buyers = mistakes.overcharged(bidders, overcharge)
    return contract(buyers, benchmark, prices, inputs.choose(_CHANCES))


def late_witness(_: Inputs) -> Conditions:
    """Bidder 0 owns item 0 but prefers item 1. Bidder 1 wants item 0 only along with item 1."""
    bidders = [XOS([[200, 0, 0], [0, 101, 0]]), XOS([[101, 2, 0], [0, 0, 2]])]
    benchmark = benchmark_of(bidders, [frozenset({0}), frozenset()])
    prices = [Fraction(100), Fraction(0), Fraction(0)]
    return late_bidder(bidders, benchmark, prices, Fraction(1, 3), divisor=2)


def _sampled(contract: _Contract) -> ClaimCheck:
    return planting(
        Method.HYPOTHESIS,
        "to 4 × 5, each XOS type",
        partial(posted, contract, draws.some_xos, (range(1, 5), range(1, 6))),
        "the prices are not halved",
        overcharge=2,
    )


CLAIMS: Final = (
    Claim(
        "random-order",
        "Lemma 4.3, Claim 4.4",
        "E[welfare] ≥ o·E[c]·r/4 as printed, and even r/2; in every run, welfare ≥ q(W)/2.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "2 × 2, XOS, r = 1/3, 1/2 or 9/10",
                partial(posted, random_order, draws.every_bidder, (2, 2)),
                SLIGHTLY,
            ),
            ClaimCheck(
                Method.Z3,
                "3 × 2, XOS, the same r",
                partial(posted, random_order, draws.every_bidder, (3, 2)),
                SLIGHTLY,
                Depth.THOROUGH,
            ),
            _sampled(random_order),
        ),
    ),
    Claim(
        "late-bidder",
        "Claim 4.5",
        "A random bidder who comes after the auction expects a profit of o·E[c]/4n.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "2 × 2, XOS, r = 1/3, 1/2 or 9/10",
                partial(posted, late_bidder, draws.every_bidder, (2, 2)),
                Fraction(2),
            ),
            _sampled(late_bidder),
        ),
    ),
    Claim(
        "late-bidder-as-printed",
        "Claim 4.5",
        "A random bidder who comes after the auction expects a profit of o·E[c]/2n.",
        Verdict.REFUTED,
        (witness("2 × 3, r = 1/3", late_witness),),
    ),
)

"""Checks of Lemma 4.2, and witnesses to the slips around it."""

from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction.core.amounts import Amount, total
from xos_auction.core.auctions import fixed_price_auction
from xos_auction.core.bidder import all_items
from xos_auction.core.valuations import XOS, Additive
from xos_proofs.claims import draws, mistakes
from xos_proofs.claims.benchmark import Benchmark, benchmark_of
from xos_proofs.claims.checks.core import FixedPriceAuction
from xos_proofs.claims.claim import (
    SLIGHTLY,
    Claim,
    ClaimCheck,
    Depth,
    Method,
    Topic,
    planting,
    witness,
)
from xos_proofs.claims.conditions import Conditions
from xos_proofs.claims.contracts import posted_prices
from xos_proofs.claims.draws import BidderDraw, Size
from xos_proofs.claims.inputs import Inputs
from xos_proofs.statements.verdict import Verdict


def half_prices(inputs: Inputs, benchmark: Benchmark, items: int) -> list[Amount]:
    """Half the supporting prices, and any price for an item outside the benchmark."""
    q = benchmark.q
    return [q[item] / 2 if item in q else inputs.amount(f"price.{item}") for item in range(items)]


def xos_revenue(
    kind: BidderDraw,
    size: Size,
    inputs: Inputs,
    *,
    shuffled: bool = False,
    code: FixedPriceAuction = fixed_price_auction,
) -> Conditions:
    """Unless they are `shuffled` the bidders come in ascending order; they are interchangeable."""
    bidders, items = draws.market(inputs, kind, size)
    benchmark = draws.benchmark(inputs, bidders, items)
    prices = half_prices(inputs, benchmark, items)
    order = draws.permutation(inputs, range(len(bidders))) if shuffled else range(len(bidders))
    return posted_prices.xos_revenue(bidders, benchmark.q, prices, code(bidders, prices, order))


def from_first_clauses(size: Size, inputs: Inputs) -> Conditions:
    """Few paths for CrossHair: bidder i owns item i, and p′ is its first clause's entry."""
    bidders, items = draws.market(inputs, draws.xos, size)
    prices = draws.amounts(inputs, "price", items)
    inputs.assume(total(prices) > 0)
    q = {item: 2 * price for item, price in enumerate(prices)}
    for item, bidder in enumerate(bidders):
        inputs.assume(isinstance(bidder, XOS) and q[item] <= bidder.clauses[0][item])
    return posted_prices.xos_revenue(bidders, q, prices, fixed_price_auction(bidders, prices))


def induction_step(inputs: Inputs) -> Conditions:
    return posted_prices.induction_step(*draws.amounts(inputs, "sum", 5))


def drop(size: Size, inputs: Inputs) -> Conditions:
    bidders, items = draws.market(inputs, draws.every_bidder, size)
    benchmark = draws.benchmark(inputs, bidders, items)
    outcome = fixed_price_auction(bidders, half_prices(inputs, benchmark, items))
    return posted_prices.drop(benchmark, outcome)


def _one_sale() -> tuple[list[Additive], Benchmark, list[Amount]]:
    bidders = [Additive([2])]
    return bidders, benchmark_of(bidders, [all_items(1)]), [Fraction(1)]


def drop_witness(_: Inputs) -> Conditions:
    bidders, benchmark, prices = _one_sale()
    return posted_prices.drop_as_printed(benchmark, fixed_price_auction(bidders, prices))


def introduction_witness(_: Inputs) -> Conditions:
    bidders, benchmark, prices = _one_sale()
    outcome = fixed_price_auction(bidders, prices)
    return posted_prices.introduction_as_printed(bidders, benchmark.q, prices, outcome)


def restriction_witness(_: Inputs) -> Conditions:
    bidder = XOS([[1, 1, 1], ["5/2", 0, 0]])
    prices = dict.fromkeys(range(3), Fraction(1))
    return posted_prices.restriction_as_printed(bidder, prices, all_items(3), all_items(2))


CLAIMS: Final = (
    Claim(
        "xos-revenue",
        "Lemma 4.2",
        "Posting half the supporting prices gives half their sum in welfare, in any order.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "3 × 3, XOS with 2 clauses or any other number",
                partial(xos_revenue, draws.every_bidder, (3, 3)),
                SLIGHTLY,
            ),
            ClaimCheck(
                Method.Z3,
                "2 × 2, the class XOS with 2 clauses",
                partial(xos_revenue, draws.xos, (2, 2)),
                SLIGHTLY,
            ),
            ClaimCheck(
                Method.Z3,
                "2 × 3, XOS, both orders",
                partial(xos_revenue, draws.every_bidder, (2, 3), shuffled=True),
                SLIGHTLY,
                Depth.THOROUGH,
            ),
            ClaimCheck(
                Method.Z3,
                "4 × 3, XOS with any number of clauses",
                partial(xos_revenue, draws.every_bidder, (4, 3)),
                SLIGHTLY,
                Depth.THOROUGH,
            ),
            ClaimCheck(
                Method.CROSSHAIR,
                "2 × 2, 2 clauses, one item a bidder in T",
                partial(from_first_clauses, (2, 2)),
                SLIGHTLY,
            ),
            planting(
                Method.HYPOTHESIS,
                "to 8 × 12, each XOS type",
                partial(
                    xos_revenue, draws.some_xos, ([1, 2, 3, 5, 8], [1, 2, 4, 8, 12]), shuffled=True
                ),
                "the prices are not halved",
                code=mistakes.auction_at_full_price,
            ),
            ClaimCheck(
                Method.HYPOTHESIS,
                "8 × 12 exactly",
                partial(xos_revenue, draws.some_xos, (8, 12), shuffled=True),
                Fraction(3),  # Random markets of this size stay well above the bound.
            ),
        ),
    ),
    Claim(
        "xos-revenue-step",
        "Appendix A",
        "The induction step of Lemma 4.2: 2·v_i(S_i) ≥ OPT_i − OPT_{i+1}.",
        Verdict.PROVED,
        (ClaimCheck(Method.Z3, "all sizes", induction_step, SLIGHTLY),),
        Topic.ARGUMENT,
    ),
    Claim(
        "xos-revenue-drop",
        "Appendix A",
        "OPT_i − OPT_{i+1} is at most p′(T_i − W_i) + p′(S_i).",
        Verdict.PROVED,
        (ClaimCheck(Method.Z3, "2 × 2, monotone", partial(drop, (2, 2)), SLIGHTLY),),
    ),
    Claim(
        "xos-revenue-drop-as-printed",
        "Appendix A",
        "OPT_i − OPT_{i+1} equals p′(T_i − W_i) + p′(S_i).",
        Verdict.REFUTED,
        (witness("a bidder buys its own item", drop_witness),),
    ),
    Claim(
        "xos-revenue-as-introduced",
        "Section 1.2",
        "The welfare is at least twice the sum of the correctly guessed supporting prices.",
        Verdict.REFUTED,
        (witness("one bidder, one item", introduction_witness),),
    ),
    Claim(
        "restriction-as-printed",
        "Appendix A",
        "Prices that support a bundle, in the sense of Section 2.1, support its parts.",
        Verdict.REFUTED,
        (witness("clauses (1, 1, 1) and (5/2, 0, 0)", restriction_witness),),
    ),
)

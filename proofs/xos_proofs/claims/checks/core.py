"""Checks of the functions that the mechanism is built from."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction.core.amounts import Amount, round_up_to_power_of_two
from xos_auction.core.auctions import fixed_price_auction, second_price_auction
from xos_auction.core.bidder import Bidder, Prices
from xos_auction.core.greedy import Allocation, greedy
from xos_auction.core.outcome import Outcome
from xos_auction.core.shape import Shape, shape_of
from xos_proofs.claims import draws, mistakes
from xos_proofs.claims.benchmark import benchmark_of
from xos_proofs.claims.claim import SLIGHTLY, Claim, ClaimCheck, Depth, Method, planting
from xos_proofs.claims.conditions import Conditions
from xos_proofs.claims.contracts import core
from xos_proofs.claims.draws import BidderDraw, Size
from xos_proofs.claims.inputs import Inputs
from xos_proofs.statements.verdict import Verdict

FixedPriceAuction = Callable[[Sequence[Bidder], Prices, Iterable[int]], Outcome]


def rounding(
    numerators: range,
    denominators: Sequence[int],
    inputs: Inputs,
    code: Callable[[Amount], Amount] = round_up_to_power_of_two,
) -> Conditions:
    amount = Fraction(inputs.choose(numerators)) / inputs.choose(denominators)
    return core.rounding(amount, code(amount))


def shape(sizes: range, inputs: Inputs, code: Callable[[int], Shape] = shape_of) -> Conditions:
    items = inputs.choose(sizes)
    return core.shape(items, code(items))


def second_price(
    kind: BidderDraw,
    size: Size,
    inputs: Inputs,
    code: Callable[[Sequence[Bidder], int], Outcome] = second_price_auction,
) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    return core.second_price(bidders, items, code(bidders, items))


def fixed_price(
    kind: BidderDraw, size: Size, inputs: Inputs, code: FixedPriceAuction = fixed_price_auction
) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    prices = draws.amounts(inputs, "price", items)
    order = draws.permutation(inputs, range(len(bidders)))[inputs.choose([0, 1]) :]
    return core.fixed_price(bidders, prices, order, code(bidders, prices, order))


def greedy_steps(
    kind: BidderDraw,
    size: Size,
    inputs: Inputs,
    code: Callable[[Sequence[Bidder], int], Allocation] = greedy,
) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    return core.greedy_steps(bidders, items, code(bidders, items))


def supporting_prices(kind: BidderDraw, size: Size, inputs: Inputs) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    bundles = draws.allocation(inputs, 1, items, whole=False)
    return core.supporting_prices(bidders[0], bundles[0], benchmark_of(bidders, bundles).q)


def _with_mistake(
    mistake: str, code: object, *searches: tuple[Method, str, Callable[..., Conditions]]
) -> tuple[ClaimCheck, ...]:
    return tuple(planting(*search, mistake, code=code) for search in searches)


CLAIMS: Final = (
    Claim(
        "rounding",
        "Section 2.1",
        "The scale is the smallest power of two that is at least the amount.",
        Verdict.PROVED,
        _with_mistake(
            "a power of two is doubled",
            mistakes.round_past_powers,
            (
                Method.CROSSHAIR,
                "a/b for a < 2^10, b = 1, 3 or 8",
                partial(rounding, range(2**10), [1, 3, 8]),
            ),
            (Method.EXACT, "a/b for a, b ≤ 64", partial(rounding, range(65), range(1, 65))),
        ),
    ),
    Claim(
        "shape",
        "Step 4",
        "There are α = ⌈√L⌉ chunks of w = ⌈4L/α⌉ bins, where L = max(1, ⌈log m⌉).",
        Verdict.PROVED,
        _with_mistake(
            "w is rounded down",
            mistakes.width_rounded_down,
            (Method.CROSSHAIR, "every m ≤ 2^30", partial(shape, range(1, 2**30 + 1))),
            (Method.EXACT, "m ≤ 4,097", partial(shape, range(1, 4098))),
        ),
    ),
    Claim(
        "second-price",
        "Step 1",
        "The first highest bidder gets all items, at the highest other bid.",
        Verdict.PROVED,
        _with_mistake(
            "the winner pays its own bid",
            mistakes.first_price_auction,
            (Method.Z3, "4 × 3, monotone", partial(second_price, draws.every_bidder, (4, 3))),
            (Method.CROSSHAIR, "3 × 2, additive", partial(second_price, draws.additive, (3, 2))),
            (
                Method.HYPOTHESIS,
                "to 5 × 4, all six types",
                partial(second_price, draws.some_bidder, (range(1, 6), range(1, 5))),
            ),
        ),
    ),
    Claim(
        "fixed-price",
        "Section 1.2",
        "Each bidder in turn buys a most profitable bundle of what is left, at its price.",
        Verdict.PROVED,
        _with_mistake(
            "the order is reversed",
            mistakes.auction_in_reverse,
            (Method.Z3, "2 × 3, monotone", partial(fixed_price, draws.every_bidder, (2, 3))),
            (Method.CROSSHAIR, "2 × 2, additive", partial(fixed_price, draws.additive, (2, 2))),
            (
                Method.HYPOTHESIS,
                "to 4 × 5, all six types",
                partial(fixed_price, draws.some_bidder, (range(2, 5), range(2, 6))),
            ),
        ),
    ),
    Claim(
        "greedy",
        "Step 3",
        "Each item in turn goes to the first bidder whose value it raises most.",
        Verdict.PROVED,
        _with_mistake(
            "a tie goes to the last bidder",
            mistakes.greedy_favouring_the_last,
            (Method.Z3, "2 × 3, monotone", partial(greedy_steps, draws.every_bidder, (2, 3))),
            (Method.CROSSHAIR, "2 × 2, additive", partial(greedy_steps, draws.additive, (2, 2))),
            (
                Method.HYPOTHESIS,
                "to 4 × 6, all six types",
                partial(greedy_steps, draws.some_bidder, (range(2, 5), range(2, 7))),
            ),
        ),
    ),
    Claim(
        "supporting-prices",
        "Section 2.1",
        "A bundle's supporting prices sum to its value, and to at most the value of each part.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "3 items, the class XOS with 2 clauses",
                partial(supporting_prices, draws.xos, (1, 3)),
                SLIGHTLY,
            ),
            ClaimCheck(
                Method.Z3,
                "3 items, each XOS type",
                partial(supporting_prices, draws.some_xos, (1, 3)),
                SLIGHTLY,
                Depth.THOROUGH,
            ),
            ClaimCheck(
                Method.HYPOTHESIS,
                "to 8 items, each XOS type",
                partial(supporting_prices, draws.some_xos, (1, range(2, 9))),
                SLIGHTLY,
            ),
        ),
    ),
)

"""The functions that the mechanism is built from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction.core.amounts import ZERO, Amount, round_up_to_power_of_two
from xos_auction.core.auctions import fixed_price_auction, second_price_auction
from xos_auction.core.bidder import NOTHING, Bidder, Bundle, Prices, all_items, price_of
from xos_auction.core.coins import Group, members
from xos_auction.core.greedy import Allocation, greedy
from xos_auction.core.outcome import Outcome
from xos_auction.core.shape import Shape, shape_of
from xos_proofs.claims import draws
from xos_proofs.claims.claim import SLIGHTLY, Claim, ClaimCheck, Depth, Method, planting
from xos_proofs.claims.conditions import Bound, Conditions, Fact
from xos_proofs.claims.draws import BidderDraw, Size
from xos_proofs.claims.inputs import Inputs
from xos_proofs.claims.mathematics.supported_allocation import (
    SupportingPrices,
    benchmark_of,
    welfare_of,
    worth,
)
from xos_proofs.claims.own_market import OwnMarket, needs_few_items
from xos_proofs.statements.demand import subsets
from xos_proofs.statements.verdict import Verdict

# What is claimed


def rounding(amount: Amount, rounded: Amount) -> Conditions:
    """`rounded` is `round_up_to_power_of_two(amount)`."""
    if amount == 0:
        yield Fact("0 stays 0", rounded == 0)
        return
    yield Fact("amount ≤ rounded < 2 · amount", amount <= rounded < 2 * amount)
    yield Fact("it is a power of two", _is_power_of_two(rounded.numerator * rounded.denominator))


def _is_power_of_two(number: int) -> bool:
    while number > 1 and number % 2 == 0:
        number //= 2
    return number == 1


def shape(items: int, result: Shape) -> Conditions:
    """`result` is `shape_of(items)`."""
    log = 1
    while 2**log < items:
        log += 1
    chunks, width = result.chunks, result.width
    yield Fact("α = ⌈√L⌉", chunks >= 1 and (chunks - 1) ** 2 < log <= chunks**2)
    yield Fact("w = ⌈4L / α⌉", (width - 1) * chunks < 4 * log <= width * chunks)


def second_price(bidders: Sequence[Bidder], items: int, outcome: Outcome) -> Conditions:
    """`outcome` is `second_price_auction(bidders, items)`."""
    bids = [bidder.value(all_items(items)) for bidder in bidders]
    winner = max(range(len(bidders)), key=lambda number: len(outcome.bundles[number]))
    others = [number for number in range(len(bidders)) if number != winner]
    yield Fact("one bidder gets all items", outcome.bundles[winner] == all_items(items))
    for number in others:
        outbid = bids[number] < bids[winner] if number < winner else bids[number] <= bids[winner]
        yield Fact("the first highest bid wins", outbid)
        untouched = not outcome.bundles[number] and outcome.payments[number] == 0
        yield Fact("the others get and pay nothing", untouched)
    price = max((bids[number] for number in others), default=ZERO)
    yield Fact("the winner pays the highest other bid", outcome.payments[winner] == price)


def fixed_price(
    bidders: Sequence[Bidder], prices: Prices, order: Sequence[int], outcome: Outcome
) -> Conditions:
    """`outcome` is `fixed_price_auction(bidders, prices, order)`."""
    available = all_items(len(prices))
    for number in order:
        bundle = outcome.bundles[number]
        yield Fact("a bidder buys available items", bundle <= available)
        yield Fact("it pays their prices", outcome.payments[number] == price_of(bundle, prices))
        yield from most_profitable(bidders[number], prices, available, bundle)
        available -= bundle
    for number in set(range(len(bidders))) - set(order):
        untouched = not outcome.bundles[number] and outcome.payments[number] == 0
        yield Fact("the others get and pay nothing", untouched)


def most_profitable(
    bidder: Bidder, prices: Prices, available: Bundle, bundle: Bundle
) -> Conditions:
    profit = bidder.value(bundle) - price_of(bundle, prices)
    for other in subsets(available):
        other_profit = bidder.value(other) - price_of(other, prices)
        yield Bound("any available bundle's profit ≤ that of the one chosen", other_profit, profit)


def greedy_steps(bidders: Sequence[Bidder], items: int, result: Allocation) -> Conditions:
    """`result` is `greedy(bidders, items)`."""
    held = [NOTHING] * len(bidders)
    for item in range(items):
        gains = [
            bidder.value(bundle | {item}) - bidder.value(bundle)
            for bidder, bundle in zip(bidders, held, strict=True)
        ]
        held[max(range(len(bidders)), key=gains.__getitem__)] |= {item}
    yield Fact("each item goes to the first highest gain", result.bundles == tuple(held))
    yield Fact("the welfare is that of the bundles", result.welfare == welfare_of(bidders, held))


def supporting_prices(bidder: Bidder, bundle: Bundle, q: SupportingPrices) -> Conditions:
    """`q` is `bidder.supporting_prices(bundle)`. Kept fixed, it supports every part too."""
    yield Fact("q(bundle) = v(bundle)", worth(bundle, q) == bidder.value(bundle))
    yield Fact("no price is negative", all(q[item] >= 0 for item in bundle))
    for part in subsets(bundle):
        yield Bound("q(part) ≤ v(part)", worth(part, q), bidder.value(part))


# Planted mistakes


def round_past_powers(amount: Amount) -> Amount:
    rounded = round_up_to_power_of_two(amount)
    return 2 * rounded if rounded == amount else rounded


def width_rounded_down(items: int) -> Shape:
    shape = shape_of(items)
    return replace(shape, width=4 * max(1, (items - 1).bit_length()) // shape.chunks)


def first_price_auction(bidders: Sequence[Bidder], items: int) -> Outcome:
    bundles = second_price_auction(bidders, items).bundles
    bids = (bidder.value(bundle) for bidder, bundle in zip(bidders, bundles, strict=True))
    return Outcome(bundles, tuple(bids))


def auction_in_reverse(bidders: Sequence[Bidder], prices: Prices, order: Iterable[int]) -> Outcome:
    return fixed_price_auction(bidders, prices, reversed(list(order)))


def greedy_favouring_the_last(bidders: Sequence[Bidder], items: int) -> Allocation:
    backwards = greedy(bidders[::-1], items)
    return Allocation(backwards.bundles[::-1], backwards.welfare)


# The inputs of the checks


FixedPriceAuction = Callable[[Sequence[Bidder], Prices, Iterable[int]], Outcome]


def drawn_rounding(
    numerators: range,
    denominators: Sequence[int],
    inputs: Inputs,
    code: Callable[[Amount], Amount] = round_up_to_power_of_two,
) -> Conditions:
    amount = Fraction(inputs.choose(numerators)) / inputs.choose(denominators)
    return rounding(amount, code(amount))


def drawn_shape(
    sizes: range, inputs: Inputs, code: Callable[[int], Shape] = shape_of
) -> Conditions:
    items = inputs.choose(sizes)
    return shape(items, code(items))


def drawn_second_price(
    kind: BidderDraw,
    size: Size,
    inputs: Inputs,
    code: Callable[[Sequence[Bidder], int], Outcome] = second_price_auction,
) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    return second_price(bidders, items, code(bidders, items))


def drawn_fixed_price(
    kind: BidderDraw, size: Size, inputs: Inputs, code: FixedPriceAuction = fixed_price_auction
) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    prices = draws.amounts(inputs, "price", items)
    order = draws.permutation(inputs, range(len(bidders)))[inputs.choose([0, 1]) :]
    return fixed_price(bidders, prices, order, code(bidders, prices, order))


def drawn_greedy_steps(
    kind: BidderDraw,
    size: Size,
    inputs: Inputs,
    code: Callable[[Sequence[Bidder], int], Allocation] = greedy,
) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    return greedy_steps(bidders, items, code(bidders, items))


def drawn_supporting_prices(kind: BidderDraw, size: Size, inputs: Inputs) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    bundles = draws.allocation(inputs, 1, items, whole=False)
    return supporting_prices(bidders[0], bundles[0], benchmark_of(bidders, bundles).q)


def _with_mistake(
    mistake: str, code: object, *searches: tuple[Method, str, Callable[..., Conditions]]
) -> tuple[ClaimCheck, ...]:
    return tuple(planting(*search, mistake, code=code) for search in searches)


# On a user's market


def fixed_price_on_market(market: OwnMarket) -> Conditions:
    needs_few_items(market.if_small().items)
    trace, bidders = market.trace, market.bidders
    for chunk in trace.chunks:
        prices = [chunk.price] * market.items
        yield from fixed_price(bidders, prices, market.coins.order, chunk.sales)
    if trace.final_prices is not None:
        final = members(market.coins.groups, Group.FINAL)
        yield from fixed_price(bidders, trace.final_prices, final, trace.outcome)


def supporting_prices_on_market(market: OwnMarket) -> Conditions:
    needs_few_items(max(map(len, market.benchmark.bundles)))
    for bidder, bundle in zip(market.bidders, market.benchmark.bundles, strict=True):
        if bundle:
            yield from supporting_prices(bidder, bundle, market.benchmark.q)


CLAIMS: Final = (
    Claim(
        "rounding",
        "Section 2.1",
        "The scale is the smallest power of two that is at least the amount.",
        Verdict.PROVED,
        _with_mistake(
            "a power of two is doubled",
            round_past_powers,
            (
                Method.CROSSHAIR,
                "a/b for a < 2^10, b = 1, 3 or 8",
                partial(drawn_rounding, range(2**10), [1, 3, 8]),
            ),
            (Method.EXACT, "a/b for a, b ≤ 64", partial(drawn_rounding, range(65), range(1, 65))),
        ),
        on_market=lambda m: rounding(m.trace.greedy_welfare or ZERO, m.trace.scale or ZERO),
    ),
    Claim(
        "shape",
        "Step 4",
        "There are α = ⌈√L⌉ chunks of w = ⌈4L/α⌉ bins, where L = max(1, ⌈log m⌉).",
        Verdict.PROVED,
        _with_mistake(
            "w is rounded down",
            width_rounded_down,
            (Method.CROSSHAIR, "every m ≤ 2^30", partial(drawn_shape, range(1, 2**30 + 1))),
            (Method.EXACT, "m ≤ 4,097", partial(drawn_shape, range(1, 4098))),
        ),
        on_market=lambda m: shape(m.items, m.shape),
    ),
    Claim(
        "second-price",
        "Step 1",
        "The first highest bidder gets all items, at the highest other bid.",
        Verdict.PROVED,
        _with_mistake(
            "the winner pays its own bid",
            first_price_auction,
            (Method.Z3, "4 × 3, monotone", partial(drawn_second_price, draws.every_bidder, (4, 3))),
            (
                Method.CROSSHAIR,
                "3 × 2, additive",
                partial(drawn_second_price, draws.additive, (3, 2)),
            ),
            (
                Method.HYPOTHESIS,
                "to 5 × 4, all six types",
                partial(drawn_second_price, draws.some_bidder, (range(1, 6), range(1, 5))),
            ),
        ),
        on_market=lambda m: second_price(
            m.bidders, m.items, second_price_auction(m.bidders, m.items)
        ),
    ),
    Claim(
        "fixed-price",
        "Section 1.2",
        "Each bidder in turn buys a most profitable bundle of what is left, at its price.",
        Verdict.PROVED,
        _with_mistake(
            "the order is reversed",
            auction_in_reverse,
            (Method.Z3, "2 × 3, monotone", partial(drawn_fixed_price, draws.every_bidder, (2, 3))),
            (
                Method.CROSSHAIR,
                "2 × 2, additive",
                partial(drawn_fixed_price, draws.additive, (2, 2)),
            ),
            (
                Method.HYPOTHESIS,
                "to 4 × 5, all six types",
                partial(drawn_fixed_price, draws.some_bidder, (range(2, 5), range(2, 6))),
            ),
        ),
        on_market=fixed_price_on_market,
    ),
    Claim(
        "greedy",
        "Step 3",
        "Each item in turn goes to the first bidder whose value it raises most.",
        Verdict.PROVED,
        _with_mistake(
            "a tie goes to the last bidder",
            greedy_favouring_the_last,
            (Method.Z3, "2 × 3, monotone", partial(drawn_greedy_steps, draws.every_bidder, (2, 3))),
            (
                Method.CROSSHAIR,
                "2 × 2, additive",
                partial(drawn_greedy_steps, draws.additive, (2, 2)),
            ),
            (
                Method.HYPOTHESIS,
                "to 4 × 6, all six types",
                partial(drawn_greedy_steps, draws.some_bidder, (range(2, 5), range(2, 7))),
            ),
        ),
        on_market=lambda m: greedy_steps(m.if_small().bidders, m.items, greedy(m.bidders, m.items)),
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
                partial(drawn_supporting_prices, draws.xos, (1, 3)),
                SLIGHTLY,
            ),
            ClaimCheck(
                Method.Z3,
                "3 items, each XOS type",
                partial(drawn_supporting_prices, draws.some_xos, (1, 3)),
                SLIGHTLY,
                Depth.THOROUGH,
            ),
            ClaimCheck(
                Method.HYPOTHESIS,
                "to 8 items, each XOS type",
                partial(drawn_supporting_prices, draws.some_xos, (1, range(2, 9))),
                SLIGHTLY,
            ),
        ),
        on_market=supporting_prices_on_market,
    ),
)

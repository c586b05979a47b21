"""The functions that the mechanism is built from."""

from collections.abc import Sequence

from xos_auction.core.amounts import ZERO, Amount
from xos_auction.core.bidder import NOTHING, Bidder, Bundle, Prices, all_items, price_of
from xos_auction.core.greedy import Allocation
from xos_auction.core.outcome import Outcome
from xos_auction.core.shape import Shape
from xos_proofs.claims.benchmark import SupportingPrices, welfare_of, worth
from xos_proofs.claims.conditions import Bound, Conditions, Fact
from xos_proofs.statements.demand import subsets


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

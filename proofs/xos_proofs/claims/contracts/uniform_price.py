"""The introduction's O(log m) mechanism, with a stated range of values and without one."""

from collections.abc import Sequence

from xos_auction.core.amounts import Amount, total
from xos_auction.core.bidder import Bidder, all_items
from xos_auction.core.mechanisms.mechanism import MechanismOptions, outcome_in
from xos_auction.core.mechanisms.uniform_price import count_levels
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.mechanisms.table import mechanism_named
from xos_proofs.claims.benchmark import SupportingPrices
from xos_proofs.claims.conditions import Bound, Conditions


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

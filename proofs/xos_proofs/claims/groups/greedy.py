"""Step 3: what greedy achieves, and why that is enough to place the bins."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction.core.amounts import ZERO, Amount, round_up_to_power_of_two, total
from xos_auction.core.bidder import Bidder, Bundle, all_items
from xos_auction.core.coins import Group, members
from xos_auction.core.greedy import greedy
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.shape import bin_price, shape_of
from xos_auction.core.valuations import XOS, Additive
from xos_auction.core.valuations.base import SubmodularValuation, XOSValuation
from xos_proofs.claims import draws
from xos_proofs.claims.claim import SLIGHTLY, Claim, ClaimCheck, Method, Topic, witness
from xos_proofs.claims.conditions import Bound, Conditions, Fact
from xos_proofs.claims.draws import BidderDraw, Size
from xos_proofs.claims.inputs import Inputs
from xos_proofs.claims.mathematics.supported_allocation import benchmark_of, welfare_of
from xos_proofs.claims.own_market import OwnMarket
from xos_proofs.statements.classes.submodular import SUBMODULAR
from xos_proofs.statements.classes.xos import ANY_XOS
from xos_proofs.statements.verdict import Verdict

# What is claimed


def half_of(bidders: Sequence[Bidder], items: int, other: Sequence[Bundle]) -> Conditions:
    """`other` is any allocation, so also an optimal one."""
    yield Bound("OPT / 2 ≤ greedy", welfare_of(bidders, other) / 2, greedy(bidders, items).welfare)


def best_item(bidders: Sequence[Bidder], items: int, other: Sequence[Bundle]) -> Conditions:
    singles = [bidder.value(frozenset({item})) for bidder in bidders for item in range(items)]
    best = max(singles)
    yield Bound("the best single item ≤ greedy", best, greedy(bidders, items).welfare)
    yield Bound("OPT / m ≤ the best single item", welfare_of(bidders, other) / items, best)


def bins_cover(
    items: int, greedy_welfare: Amount, stat_optimum: Amount, optimum: Amount, q: Sequence[Amount]
) -> Conditions:
    """All that is used of greedy is OPT_STAT / m ≤ greedy ≤ OPT. `q` may leave out zeros."""
    good_sample = stat_optimum >= optimum / 6 > 0
    if items < 4 or not good_sample or total(q) > optimum:
        return
    if stat_optimum / items <= greedy_welfare <= optimum:
        shape, scale = shape_of(items), round_up_to_power_of_two(greedy_welfare)
        top = bin_price(shape, scale, shape.chunks, shape.width)
        yield Fact("no item lies above the top bin", all(price < 2 * top for price in q))
        below = total(price for price in q if price < bin_price(shape, scale, 1, 1))
        yield Bound("q(below bin 1) ≤ 4 · OPT / m", below, 4 * optimum / items)


def low_bins(items: int, q: Sequence[Amount]) -> Conditions:
    """Claim 5.12. `q` are an allocation's supporting prices, and |A| their sum rounded up."""
    scale, fourth, low = _low_items(items, q)
    if items > 32:  # For fewer items the bound is |A| or more.
        yield Bound("q(bins ≤ 4) ≤ 32 · |A| / m", total(low), 32 * scale / items)
        # In these bins the rounded price q′ is at most both q and p(4).
        rounded = total(min(price, fourth) for price in low)
        yield Fact("q′(bins ≤ 4) ≤ 16 · |A| / m", rounded <= 16 * scale / items)


def low_bins_as_printed(items: int, q: Sequence[Amount]) -> Conditions:
    scale, _, low = _low_items(items, q)
    if items > 16:
        yield Bound("q(bins ≤ 4) ≤ 16 · |A| / m", total(low), 16 * scale / items)


def _low_items(items: int, q: Sequence[Amount]) -> tuple[Amount, Amount, list[Amount]]:
    scale = round_up_to_power_of_two(total(q))
    fourth = bin_price(shape_of(items), scale, 1, 4)
    return scale, fourth, [price for price in q if price < 2 * fourth]


# The inputs of the checks


_Contract = Callable[[Sequence[Bidder], int, Sequence[Bundle]], Conditions]


_EVERY_SUBMODULAR: Final = draws.every(SUBMODULAR)


_EVERY_XOS: Final = draws.every(ANY_XOS)


def against_all(contract: _Contract, kind: BidderDraw, size: Size, inputs: Inputs) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    return contract(bidders, items, draws.allocation(inputs, len(bidders), items, whole=True))


def against_optimum(contract: _Contract, kind: BidderDraw, inputs: Inputs) -> Conditions:
    bidders, items = draws.market(inputs, kind, (range(1, 5), range(1, 7)))
    return contract(bidders, items, best_allocation(bidders, items).bundles)


def xos_witness(_: Inputs) -> Conditions:
    items = 8
    bidders = [XOS([{0: 1}, dict.fromkeys(range(1, items), 1)]), Additive(["1/100"] * items)]
    return half_of(bidders, items, best_allocation(bidders, items).bundles)


def any_numbers(inputs: Inputs) -> Conditions:
    items = inputs.choose([4, 5, 6])
    welfare, stat_optimum, optimum = draws.amounts(inputs, "welfare", 3)
    return bins_cover(items, welfare, stat_optimum, optimum, draws.amounts(inputs, "q", items))


def two_values(inputs: Inputs) -> Conditions:
    items, few = inputs.choose([33, 64, 100]), inputs.choose([1, 2, 16])
    one, other = draws.amounts(inputs, "q", 2)
    return low_bins(items, [one] * few + [other] * (items - few))


def near_bin_4(inputs: Inputs) -> Conditions:
    """One large item makes |A| = m², so that bin 4 is [16, 32)."""
    items = inputs.choose([64, 128])
    runs = [Fraction(inputs.choose([31, 30, 32, 16, 24])) for _ in range(3)]
    q = [Fraction(items**2, 2), *(runs[item % 3] for item in range(1, items))]
    return low_bins(items, q)


def low_bins_step(inputs: Inputs) -> Conditions:
    items, low, scale, worth = (inputs.amount(name) for name in ("m", "low", "scale", "worth"))
    inputs.assume(items >= 1)
    inputs.assume(low <= items)
    inputs.assume(worth <= low * 2 * (16 * scale / (items * items)))
    yield Bound("q(bins ≤ 4) ≤ 32 · |A| / m", worth, 32 * scale / items)


def low_bins_witness(_: Inputs) -> Conditions:
    q = benchmark_of([Additive([31] * 32)], [all_items(32)]).q
    return low_bins_as_printed(32, list(q.values()))


def _sampled(contract: _Contract, kind: BidderDraw, scope: str, twin: Fraction) -> ClaimCheck:
    return ClaimCheck(Method.HYPOTHESIS, scope, partial(against_optimum, contract, kind), twin)


# On a user's market


def _xos(market: OwnMarket) -> Sequence[Bidder]:
    return market.all_are(XOSValuation, "XOS")


def bins_cover_on_market(market: OwnMarket) -> Conditions:
    bidders, optimum = _xos(market), market.optimum.welfare
    stat = [bidders[number] for number in members(market.coins.groups, Group.STAT)]
    stat_optimum = best_allocation(stat, market.items).welfare
    welfare, q = market.trace.greedy_welfare or ZERO, list(market.benchmark.q.values())
    return bins_cover(market.items, welfare, stat_optimum, optimum, q)


CLAIMS: Final = (
    Claim(
        "greedy-submodular",
        "Lemma 5.11",
        "For submodular bidders, greedy gets half of the optimum.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "3 × 3, submodular",
                partial(against_all, half_of, _EVERY_SUBMODULAR, (3, 3)),
                SLIGHTLY,
            ),
            _sampled(half_of, draws.some_submodular, "to 4 × 6, each submodular type", Fraction(2)),
        ),
        on_market=lambda m: half_of(
            m.all_are(SubmodularValuation, "submodular"), m.items, m.optimum.bundles
        ),
    ),
    Claim(
        "greedy-xos",
        "Lemma 5.11",
        "For XOS bidders, greedy ≥ the best single item ≥ OPT / m.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "2 × 3, XOS",
                partial(against_all, best_item, _EVERY_XOS, (2, 3)),
                SLIGHTLY,
            ),
            _sampled(best_item, draws.some_xos, "to 4 × 6, each XOS type", SLIGHTLY),
        ),
        on_market=lambda m: best_item(_xos(m.if_small()), m.items, m.optimum.bundles),
    ),
    Claim(
        "greedy-xos-as-printed",
        "Lemma 5.11",
        "For XOS bidders, greedy gets half of the optimum.",
        Verdict.REFUTED,
        (witness("2 × 8", xos_witness),),
        on_market=lambda m: half_of(_xos(m), m.items, m.optimum.bundles),
    ),
    Claim(
        "bins-cover",
        "Lemma 5.11",
        "If OPT_STAT ≥ OPT/6 and m ≥ 4, no item is above the bins and at most 4·OPT/m is below.",
        Verdict.PROVED,
        (ClaimCheck(Method.Z3, "m = 4, 5 or 6", any_numbers, SLIGHTLY),),
        on_market=bins_cover_on_market,
    ),
    Claim(
        "low-bins",
        "Claim 5.12",
        "The items in bins up to 4 are worth at most 32·|A|/m, and 16·|A|/m at rounded prices.",
        Verdict.PROVED,
        (
            ClaimCheck(Method.Z3, "m = 33, 64 or 100, two distinct values", two_values, SLIGHTLY),
            ClaimCheck(Method.HYPOTHESIS, "m = 64 or 128", near_bin_4, Fraction(5, 4)),
        ),
        on_market=lambda m: low_bins(m.items, list(m.benchmark.q.values())),
    ),
    Claim(
        "low-bins-step",
        "Claim 5.12",
        "The algebra of the bound 32·|A|/m.",
        Verdict.PROVED,
        (ClaimCheck(Method.Z3_NONLINEAR, "all sizes", low_bins_step, SLIGHTLY),),
        Topic.ARGUMENT,
    ),
    Claim(
        "low-bins-as-printed",
        "Claim 5.12",
        "The items in bins up to 4 are worth at most 16·|A|/m.",
        Verdict.REFUTED,
        (witness("32 items, each worth 31", low_bins_witness),),
        on_market=lambda m: low_bins_as_printed(m.items, list(m.benchmark.q.values())),
    ),
)

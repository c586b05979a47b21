"""Lemma 4.2: half the supporting prices give half their sum in welfare."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction.core.amounts import Amount, total
from xos_auction.core.auctions import fixed_price_auction
from xos_auction.core.bidder import NOTHING, Bidder, Bundle, Prices, all_items, price_of
from xos_auction.core.coins import Group
from xos_auction.core.errors import LimitError
from xos_auction.core.outcome import Outcome
from xos_auction.core.valuations import XOS, Additive
from xos_auction.core.valuations.base import XOSValuation
from xos_proofs.claims import draws
from xos_proofs.claims.claim import (
    ALL_SIZES,
    SLIGHTLY,
    Claim,
    ClaimCheck,
    Method,
    TheoremCheck,
    Topic,
    planting,
    witness,
)
from xos_proofs.claims.conditions import Bound, Conditions, Fact
from xos_proofs.claims.draws import Size
from xos_proofs.claims.groups.core import FixedPriceAuction
from xos_proofs.claims.inputs import Inputs
from xos_proofs.claims.mathematics.supported_allocation import (
    Benchmark,
    SupportingPrices,
    benchmark_of,
    worth,
)
from xos_proofs.claims.own_market import OwnMarket
from xos_proofs.engines.all_sizes.lemmas import XOS_REVENUE
from xos_proofs.statements.verdict import Verdict

# What is claimed


def xos_revenue(
    bidders: Sequence[Bidder], q: SupportingPrices, prices: Prices, outcome: Outcome
) -> Conditions:
    """`outcome` is a fixed-price auction's at `prices`, open to every bidder of the benchmark.

    The paper's p′ is 2 · prices, and its T the part of the benchmark that p′ supports.
    """
    supported = [item for item in q if 2 * prices[item] <= q[item]]
    yield Bound("Σ p′/2 over T ≤ welfare", price_of(supported, prices), outcome.welfare(bidders))


def induction_step(
    own: Amount, bought: Amount, drop: Amount, own_value: Amount, bought_value: Amount
) -> Conditions:
    """One bidder's turn. `own` is p′(T_i − W_i), `bought` p′(S_i), `drop` OPT_i − OPT_{i+1}."""
    is_supported = own <= own_value
    is_demand = bought_value - bought / 2 >= own_value - own / 2
    if is_supported and is_demand and drop <= own + bought:
        yield Bound("OPT_i − OPT_{i+1} ≤ 2 · v_i(S_i)", drop, 2 * bought_value)


def _drops(benchmark: Benchmark, outcome: Outcome) -> list[tuple[Amount, Amount]]:
    """OPT_i − OPT_{i+1} and p′(T_i − W_i) + p′(S_i), for p′ = q and the ascending order."""
    sold, remaining, drops = NOTHING, frozenset(benchmark.q), []
    for own, bought in zip(benchmark.bundles, outcome.bundles, strict=True):
        drop = worth(remaining & (own | bought), benchmark.q)
        drops.append((drop, worth(own - sold, benchmark.q) + worth(bought, benchmark.q)))
        sold |= bought
        remaining -= own | bought
    return drops


def drop(benchmark: Benchmark, outcome: Outcome) -> Conditions:
    for lost, both in _drops(benchmark, outcome):
        yield Bound("OPT_i − OPT_{i+1} ≤ p′(T_i − W_i) + p′(S_i)", lost, both)


def drop_as_printed(benchmark: Benchmark, outcome: Outcome) -> Conditions:
    yield from drop(benchmark, outcome)
    for lost, both in _drops(benchmark, outcome):
        yield Bound("p′(T_i − W_i) + p′(S_i) ≤ OPT_i − OPT_{i+1}", both, lost)


def introduction_as_printed(
    bidders: Sequence[Bidder], q: SupportingPrices, prices: Prices, outcome: Outcome
) -> Conditions:
    guessed = worth((item for item in q if q[item] == 2 * prices[item]), q)
    yield Bound("2 · Σ q over the items guessed ≤ welfare", 2 * guessed, outcome.welfare(bidders))


def restriction_as_printed(
    bidder: XOSValuation, prices: Mapping[int, Amount], bundle: Bundle, part: Bundle
) -> Conditions:
    """The paper takes the supporting prices afresh in each bundle."""

    def is_supported(items: Bundle) -> bool:
        return all(q >= prices[item] for item, q in bidder.supporting_prices(items).items())

    if part <= bundle and is_supported(bundle):
        yield Fact("prices that support a bundle support its parts", is_supported(part))


# Planted mistakes


def auction_at_full_price(
    bidders: Sequence[Bidder], prices: Prices, order: Iterable[int]
) -> Outcome:
    return fixed_price_auction(bidders, [2 * price for price in prices], order)


# The inputs of the checks


def half_prices(inputs: Inputs, benchmark: Benchmark, items: int) -> list[Amount]:
    """Half the supporting prices, and any price for an item outside the benchmark."""
    q = benchmark.q
    return [q[item] / 2 if item in q else inputs.amount(f"price.{item}") for item in range(items)]


def drawn_xos_revenue(
    size: Size,
    inputs: Inputs,
    code: FixedPriceAuction = fixed_price_auction,
) -> Conditions:
    bidders, items = draws.market(inputs, draws.some_xos, size)
    benchmark = draws.benchmark(inputs, bidders, items)
    prices = half_prices(inputs, benchmark, items)
    order = draws.permutation(inputs, range(len(bidders)))
    return xos_revenue(bidders, benchmark.q, prices, code(bidders, prices, order))


def from_first_clauses(size: Size, inputs: Inputs) -> Conditions:
    """Few paths for CrossHair: bidder i owns item i, and p′ is its first clause's entry."""
    bidders, items = draws.market(inputs, draws.xos, size)
    prices = draws.amounts(inputs, "price", items)
    inputs.assume(total(prices) > 0)
    q = {item: 2 * price for item, price in enumerate(prices)}
    for item, bidder in enumerate(bidders):
        inputs.assume(isinstance(bidder, XOS) and q[item] <= bidder.clauses[0][item])
    return xos_revenue(bidders, q, prices, fixed_price_auction(bidders, prices))


def drawn_induction_step(inputs: Inputs) -> Conditions:
    return induction_step(*draws.amounts(inputs, "sum", 5))


def drawn_drop(size: Size, inputs: Inputs) -> Conditions:
    bidders, items = draws.market(inputs, draws.every_bidder, size)
    benchmark = draws.benchmark(inputs, bidders, items)
    outcome = fixed_price_auction(bidders, half_prices(inputs, benchmark, items))
    return drop(benchmark, outcome)


def _one_sale() -> tuple[list[Additive], Benchmark, list[Amount]]:
    bidders = [Additive([2])]
    return bidders, benchmark_of(bidders, [all_items(1)]), [Fraction(1)]


def drop_witness(_: Inputs) -> Conditions:
    bidders, benchmark, prices = _one_sale()
    return drop_as_printed(benchmark, fixed_price_auction(bidders, prices))


def introduction_witness(_: Inputs) -> Conditions:
    bidders, benchmark, prices = _one_sale()
    outcome = fixed_price_auction(bidders, prices)
    return introduction_as_printed(bidders, benchmark.q, prices, outcome)


def restriction_witness(_: Inputs) -> Conditions:
    bidder = XOS([[1, 1, 1], ["5/2", 0, 0]])
    prices = dict.fromkeys(range(3), Fraction(1))
    return restriction_as_printed(bidder, prices, all_items(3), all_items(2))


# On a user's market


def _says_something_of_step_8(market: OwnMarket) -> bool:
    prices = market.trace.final_prices
    return prices is not None and any(
        0 < 2 * prices[item] <= q for item, q in market.q_of(Group.FINAL).items()
    )


def xos_revenue_on_market(market: OwnMarket) -> Conditions:
    """In an auction among all bidders at half the supporting prices, and in Step 8."""
    bidders, prices, trace = market.bidders, market.half_prices, market.trace
    try:
        outcome = fixed_price_auction(bidders, prices)
        yield from xos_revenue(bidders, market.benchmark.q, prices, outcome)
    except LimitError:
        # Demand can be too hard at these prices and still easy at the mechanism's own.
        if not _says_something_of_step_8(market):
            raise
    if trace.final_prices is not None:
        q = market.q_of(Group.FINAL)
        yield from xos_revenue(bidders, q, trace.final_prices, trace.outcome)


CLAIMS: Final = (
    Claim(
        "xos-revenue",
        "Lemma 4.2",
        "Posting half the supporting prices gives half their sum in welfare, in any order.",
        Verdict.PROVED,
        (
            TheoremCheck(f"{ALL_SIZES}, XOS, any order", XOS_REVENUE.prove),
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
                    drawn_xos_revenue,
                    ([1, 2, 3, 5, 8], [1, 2, 4, 8, 12]),
                ),
                "the prices are not halved",
                code=auction_at_full_price,
            ),
            ClaimCheck(
                Method.HYPOTHESIS,
                "8 × 12 exactly",
                partial(drawn_xos_revenue, (8, 12)),
                Fraction(3),  # Random markets of this size stay well above the bound.
            ),
        ),
        on_market=xos_revenue_on_market,
    ),
    Claim(
        "xos-revenue-step",
        "Appendix A",
        "The induction step of Lemma 4.2: 2·v_i(S_i) ≥ OPT_i − OPT_{i+1}.",
        Verdict.PROVED,
        (ClaimCheck(Method.Z3, "all sizes", drawn_induction_step, SLIGHTLY),),
        Topic.ARGUMENT,
    ),
    Claim(
        "xos-revenue-drop",
        "Appendix A",
        "OPT_i − OPT_{i+1} is at most p′(T_i − W_i) + p′(S_i).",
        Verdict.PROVED,
        (ClaimCheck(Method.Z3, "2 × 2, monotone", partial(drawn_drop, (2, 2)), SLIGHTLY),),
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

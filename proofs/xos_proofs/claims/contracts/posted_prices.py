"""Lemma 4.2: half the supporting prices give half their sum in welfare."""

from collections.abc import Mapping, Sequence

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import NOTHING, Bidder, Bundle, Prices, price_of
from xos_auction.core.outcome import Outcome
from xos_auction.core.valuations.base import XOSValuation
from xos_proofs.claims.benchmark import Benchmark, SupportingPrices, worth
from xos_proofs.claims.conditions import Bound, Conditions, Fact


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

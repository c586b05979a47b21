"""Lemma 4.3 and its two claims: a fixed-price auction among a random set, in random order."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import permutations
from math import factorial
from typing import Final, NamedTuple

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.auctions import buy, fixed_price_auction
from xos_auction.core.bidder import NOTHING, Bidder, Bundle, Prices
from xos_auction.core.outcome import Outcome, items_sold
from xos_auction.core.queries import items_of_interest
from xos_auction.core.valuations import XOS
from xos_proofs.claims import draws
from xos_proofs.claims.claim import SLIGHTLY, Claim, ClaimCheck, Depth, Method, planting, witness
from xos_proofs.claims.conditions import Bound, Conditions
from xos_proofs.claims.draws import BidderDraw, Size
from xos_proofs.claims.groups.posted_prices import half_prices
from xos_proofs.claims.inputs import Inputs
from xos_proofs.claims.mathematics.supported_allocation import Benchmark, benchmark_of, worth
from xos_proofs.statements.verdict import Verdict

# What is claimed


class OrderedRun(NamedTuple):
    chance: Fraction
    order: tuple[int, ...]
    outcome: Outcome


def all_runs(bidders: Sequence[Bidder], prices: Prices, r: Fraction) -> Iterator[OrderedRun]:
    """Every subset N′, which holds each bidder with probability r, in every order."""
    for size in range(len(bidders) + 1):
        chance = r**size * (1 - r) ** (len(bidders) - size) / factorial(size)
        for order in permutations(range(len(bidders)), size):
            yield OrderedRun(chance, order, fixed_price_auction(bidders, prices, order))


def unsold_items(
    bidders: Sequence[Bidder],
    benchmark: Benchmark,
    prices: Prices,
    order: Sequence[int],
    outcome: Outcome,
) -> Conditions:
    """Claim 4.4. W is what the benchmark gives those who took part, and nobody bought."""
    if _is_supported(benchmark, prices):
        unsold = _unsold_of(order, benchmark, outcome)
        yield Bound("q(W) / 2 ≤ welfare", unsold / 2, outcome.welfare(bidders))


def random_order(
    bidders: Sequence[Bidder], benchmark: Benchmark, prices: Prices, r: Fraction
) -> Conditions:
    """The paper's o · c is the worth of the benchmark's items that stay unsold."""
    if not _is_supported(benchmark, prices):
        return
    runs = list(all_runs(bidders, prices, r))
    everyone = range(len(bidders))
    welfare = total(run.chance * run.outcome.welfare(bidders) for run in runs)
    unsold = total(run.chance * _unsold_of(everyone, benchmark, run.outcome) for run in runs)
    yield Bound("o · E[c] · r/4 ≤ E[welfare]", unsold * r / 4, welfare)
    yield Bound("o · E[c] · r/2 ≤ E[welfare]", unsold * r / 2, welfare)
    for run in runs:
        yield from unsold_items(bidders, benchmark, prices, run.order, run.outcome)


def late_bidder(
    bidders: Sequence[Bidder], benchmark: Benchmark, prices: Prices, r: Fraction, divisor: int = 4
) -> Conditions:
    """Claim 4.5, printed with the divisor 2. A random bidder i′ outside N′ comes last.

    Its expected profit is conditional on there being one, the reading kindest to the claim.
    """
    everyone = range(len(bidders))
    unsold = unsold_inside = profit = ZERO
    for chance, order, outcome in all_runs(bidders, prices, r):
        unsold += chance * _unsold_of(everyone, benchmark, outcome)
        unsold_inside += chance * _unsold_of(order, benchmark, outcome)
        outside = [bidders[number] for number in everyone if number not in order]
        for bidder in outside:
            left = items_of_interest(bidder, len(prices)) - items_sold(outcome)
            bundle, payment = buy(bidder, prices, left)
            profit += chance / len(outside) * (bidder.value(bundle) - payment)
    if r < 1 and _is_supported(benchmark, prices) and unsold_inside <= unsold / 2:
        yield Bound(
            f"o · E[c] / {divisor}n ≤ E[profit of i′]",
            unsold / (divisor * len(bidders)),
            profit / (1 - r ** len(bidders)),
        )


def _is_supported(benchmark: Benchmark, prices: Prices) -> bool:
    return all(2 * prices[item] <= q for item, q in benchmark.q.items())


def _unsold_of(owners: Sequence[int], benchmark: Benchmark, outcome: Outcome) -> Amount:
    owned = NOTHING.union(*(benchmark.bundles[number] for number in owners))
    return worth(owned - items_sold(outcome), benchmark.q)


# Planted mistakes


@dataclass(frozen=True)
class Overcharged:
    """A bidder to whom every auction shows its prices multiplied by a factor."""

    bidder: Bidder
    factor: int

    def value(self, bundle: Bundle) -> Amount:
        return self.bidder.value(bundle)

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        return self.bidder.demand([price * self.factor for price in prices], available)


def overcharged(bidders: Sequence[Bidder], factor: int) -> Sequence[Bidder]:
    return bidders if factor == 1 else [Overcharged(bidder, factor) for bidder in bidders]


# The inputs of the checks


_CHANCES: Final = (Fraction(1, 2), Fraction(1, 3), Fraction(9, 10))


_Contract = Callable[[Sequence[Bidder], Benchmark, Prices, Fraction], Conditions]


def posted(
    contract: _Contract, kind: BidderDraw, size: Size, inputs: Inputs, overcharge: int = 1
) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    benchmark = draws.benchmark(inputs, bidders, items)
    prices = half_prices(inputs, benchmark, items)
    buyers = overcharged(bidders, overcharge)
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
        on_market=lambda m: random_order(
            m.few_bidders(), m.benchmark, m.half_prices, Fraction(1, 2)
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
        on_market=lambda m: late_bidder(
            m.few_bidders(), m.benchmark, m.half_prices, Fraction(1, 2)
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

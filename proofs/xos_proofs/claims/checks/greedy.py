"""Checks of what greedy achieves, and of the bins that its welfare places."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction.core.bidder import Bidder, Bundle, all_items
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.valuations import XOS, Additive
from xos_proofs.claims import draws
from xos_proofs.claims.benchmark import benchmark_of
from xos_proofs.claims.claim import SLIGHTLY, Claim, ClaimCheck, Method, Topic, witness
from xos_proofs.claims.conditions import Bound, Conditions
from xos_proofs.claims.contracts.greedy import (
    best_item,
    bins_cover,
    half_of,
    low_bins,
    low_bins_as_printed,
)
from xos_proofs.claims.draws import BidderDraw, Size
from xos_proofs.claims.inputs import Inputs
from xos_proofs.statements.classes.submodular import SUBMODULAR
from xos_proofs.statements.classes.xos import ANY_XOS
from xos_proofs.statements.verdict import Verdict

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
    ),
    Claim(
        "greedy-xos-as-printed",
        "Lemma 5.11",
        "For XOS bidders, greedy gets half of the optimum.",
        Verdict.REFUTED,
        (witness("2 × 8", xos_witness),),
    ),
    Claim(
        "bins-cover",
        "Lemma 5.11",
        "If OPT_STAT ≥ OPT/6 and m ≥ 4, no item is above the bins and at most 4·OPT/m is below.",
        Verdict.PROVED,
        (ClaimCheck(Method.Z3, "m = 4, 5 or 6", any_numbers, SLIGHTLY),),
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
    ),
)

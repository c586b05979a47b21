"""Checks of the claims about whole runs."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction.core.auctions import second_price_auction
from xos_auction.core.bidder import Bidder
from xos_auction.core.coin_records import coin_records, endings_of
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.outcome import Outcome
from xos_auction.core.shape import shape_of
from xos_auction.core.trace import Branch
from xos_auction.core.valuations import Additive
from xos_proofs.claims import draws, mistakes
from xos_proofs.claims.claim import SLIGHTLY, Claim, ClaimCheck, Method, planting, witness
from xos_proofs.claims.conditions import Conditions
from xos_proofs.claims.contracts import mechanism
from xos_proofs.claims.contracts.mechanism import Reached
from xos_proofs.claims.draws import BidderDraw, Size
from xos_proofs.claims.inputs import Inputs
from xos_proofs.statements.verdict import Verdict

_Reach = Callable[[int, Iterable[Reached]], Conditions]


def any_lie(
    inputs: Inputs, code: Callable[[Sequence[Bidder], int], Outcome] = second_price_auction
) -> Conditions:
    (lie, *bidders), items = draws.market(inputs, draws.every_bidder, (4, 2))
    return mechanism.truthful(code, bidders, items, inputs.choose(range(3)), lie)


def overbidding(_: Inputs) -> Conditions:
    bidders, lie = [Additive([1]), Additive([2])], Additive([3])
    return mechanism.truthful(second_price_auction, bidders, 1, 0, lie, as_printed=True)


def demand_queries(kind: BidderDraw, size: Size, inputs: Inputs) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    coins = draws.coins_past_step_1(inputs, len(bidders), items)
    return mechanism.demand_queries(bidders, items, coins)


def dominant_bidder(kind: BidderDraw, size: Size, inputs: Inputs) -> Conditions:
    return mechanism.dominant_bidder(*draws.market(inputs, kind, size))


def by_running(contract: _Reach, sizes: Sequence[int], inputs: Inputs) -> Conditions:
    items = inputs.choose(sizes)
    endings = []
    for coins, chance in coin_records(1, items):
        if not coins.grand_bundle:
            trace = dobzinski([Additive([1])], items, coins)
            endings.append(Reached(2 * chance, len(trace.chunks), trace.branch is Branch.FINAL))
    return contract(shape_of(items).chunks, endings)


def by_coins(contract: _Reach, inputs: Inputs) -> Conditions:
    shape = shape_of(2 ** (inputs.choose(range(1, 101)) ** 2))
    endings = [
        Reached(chance, stop_at or shape.chunks, stop_at is None)
        for _, stop_at, chance in endings_of(shape)
    ]
    return contract(shape.chunks, endings)


def _reach_checks(contract: _Reach, small_twin: Fraction) -> tuple[ClaimCheck, ClaimCheck]:
    running = partial(by_running, contract, [2, 3, 17, 513])
    return (
        ClaimCheck(Method.EXACT, "α ≤ 4, on the mechanism itself", running, small_twin),
        ClaimCheck(Method.EXACT, "α ≤ 100, on the coins", partial(by_coins, contract), SLIGHTLY),
    )


CLAIMS: Final = (
    Claim(
        "truthfulness",
        "Definition 2.1",
        "A second-price auction is truthful, with a lie's outcome valued by the true v_i.",
        Verdict.PROVED,
        (
            planting(
                Method.Z3,
                "3 × 2, monotone",
                any_lie,
                "the winner pays its own bid",
                code=mistakes.first_price_auction,
            ),
        ),
        note="`xos-verify truthful` proves the whole mechanism truthful.",
    ),
    Claim(
        "truthfulness-as-printed",
        "Definition 2.1",
        "A second-price auction is truthful, with a lie's outcome valued by the lie v′_i.",
        Verdict.REFUTED,
        (witness("values 1 and 2, and a lie of 3", overbidding),),
    ),
    Claim(
        "demand-queries",
        "Theorem 3.1",
        "A run asks at most α·|UNIFORM| + |FINAL| ≤ (α+1)·n demand queries.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "2 × 3, additive, all coins",
                partial(demand_queries, draws.additive, (2, 3)),
                SLIGHTLY,
            ),
            ClaimCheck(
                Method.HYPOTHESIS,
                "to 6 × 17, all six types",
                partial(demand_queries, draws.some_bidder, (range(1, 7), [2, 3, 5, 17])),
                SLIGHTLY,
            ),
        ),
    ),
    Claim(
        "case-1",
        "Case I",
        "E[welfare] is at least half of any bidder's value for all items.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "3 × 3, monotone",
                partial(dominant_bidder, draws.every_bidder, (3, 3)),
                SLIGHTLY,
            ),
            ClaimCheck(
                Method.HYPOTHESIS,
                "to 4 × 8, all six types",
                partial(dominant_bidder, draws.some_bidder, (range(1, 5), range(1, 9))),
                SLIGHTLY,
            ),
        ),
    ),
    Claim(
        "last-chunk",
        "Claim 5.3",
        "Past Step 1, the last chunk is reached with probability at least 1/e.",
        Verdict.TESTED,
        _reach_checks(mechanism.last_chunk, Fraction(6, 5)),
    ),
    Claim(
        "final-auction",
        "Case IIb",
        "Past Step 1, Step 8 is reached with probability (1 − 1/α)^α: at least 1/4 from α = 2.",
        Verdict.TESTED,
        _reach_checks(mechanism.final_auction, SLIGHTLY),
    ),
    Claim(
        "final-auction-as-printed",
        "Case IIb",
        "Past Step 1, Step 8 is reached with probability 1/e.",
        Verdict.REFUTED,
        (witness("m = 3", partial(by_running, mechanism.final_auction_as_printed, [3])),),
    ),
)

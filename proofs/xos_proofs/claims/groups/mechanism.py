"""Claims about whole runs: truthfulness as defined, queries, Case I and how far a run gets."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import takewhile
from typing import Final, NamedTuple

from xos_auction.core.amounts import total
from xos_auction.core.auctions import second_price_auction
from xos_auction.core.bidder import Bidder, all_items
from xos_auction.core.coin_records import coin_records, endings_of
from xos_auction.core.coins import Coins, Group
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.outcome import Outcome
from xos_auction.core.queries import CountedBidder, queries_asked
from xos_auction.core.shape import shape_of
from xos_auction.core.trace import Branch
from xos_auction.core.valuations import Additive
from xos_proofs.claims import draws
from xos_proofs.claims.claim import (
    ALL_SIZES,
    SLIGHTLY,
    Claim,
    ClaimCheck,
    Method,
    TheoremCheck,
    planting,
    witness,
)
from xos_proofs.claims.conditions import Bound, Conditions, Fact
from xos_proofs.claims.draws import BidderDraw, Size
from xos_proofs.claims.groups.core import first_price_auction
from xos_proofs.claims.inputs import Inputs
from xos_proofs.claims.mathematics.enclosures import exp
from xos_proofs.engines.all_sizes.lemmas import DEMAND_QUERIES
from xos_proofs.engines.common.counterexample import utility_in
from xos_proofs.statements.properties.incentives import TRUTHFUL, lie_pays
from xos_proofs.statements.verdict import Verdict

# What is claimed


def truthful(
    auction: Callable[[Sequence[Bidder], int], Outcome],
    bidders: Sequence[Bidder],
    items: int,
    liar: int,
    lie: Bidder,
    *,
    as_printed: bool = False,
) -> Conditions:
    """Definition 2.1. As printed it values the lie's outcome with the lie."""
    honest = auction(bidders, items)
    lying = auction([*bidders[:liar], lie, *bidders[liar + 1 :]], items)
    truthful = utility_in(honest, bidders[liar], liar)
    gain = utility_in(lying, lie if as_printed else bidders[liar], liar)
    yield Fact(TRUTHFUL.statement, not lie_pays(truthful, gain), (gain, truthful))


def demand_queries(bidders: Sequence[Bidder], items: int, coins: Coins) -> Conditions:
    counted = [CountedBidder(bidder) for bidder in bidders]
    dobzinski(counted, items, coins)
    asked, chunks = queries_asked(counted).demand, shape_of(items).chunks
    if asked:
        most = chunks * coins.groups.count(Group.UNIFORM) + coins.groups.count(Group.FINAL)
        yield Bound("demand queries ≤ α · |UNIFORM| + |FINAL|", Fraction(asked), Fraction(most))
        yield Fact("demand queries ≤ (α + 1) · n", asked <= (chunks + 1) * len(bidders))


def dominant_bidder(bidders: Sequence[Bidder], items: int) -> Conditions:
    """Case I. So a bidder with v(M) ≥ OPT / √log m gives OPT / (2 √log m) in expectation."""
    records = takewhile(lambda record: record[0].grand_bundle, coin_records(len(bidders), items))
    from_step_1 = total(
        chance * dobzinski(bidders, items, coins).outcome.welfare(bidders)
        for coins, chance in records
    )
    for bidder in bidders:
        half = bidder.value(all_items(items)) / 2
        yield Bound("v(M) / 2 ≤ E[welfare from Step 1]", half, from_step_1)


class Reached(NamedTuple):
    """One way to end after Step 1, with its probability given that Step 1 is passed."""

    chance: Fraction
    chunks_reached: int
    is_final: bool


def last_chunk(chunks: int, endings: Iterable[Reached]) -> Conditions:
    reached = total(ending.chance for ending in endings if ending.chunks_reached == chunks)
    yield Bound("1/e ≤ Pr[the last chunk is reached]", exp(-1).high, reached)


def final_auction(chunks: int, endings: Iterable[Reached]) -> Conditions:
    reached = total(ending.chance for ending in endings if ending.is_final)
    yield Fact("Pr[Step 8] = (1 − 1/α)^α", reached == (1 - Fraction(1, chunks)) ** chunks)
    if chunks >= 2:
        yield Bound("1/4 ≤ Pr[Step 8]", Fraction(1, 4), reached)


def final_auction_as_printed(chunks: int, endings: Iterable[Reached]) -> Conditions:
    reached = total(ending.chance for ending in endings if ending.is_final)
    if chunks >= 2:
        yield Bound("1/e ≤ Pr[Step 8]", exp(-1).low, reached)


# The inputs of the checks


_Reach = Callable[[int, Iterable[Reached]], Conditions]


def any_lie(
    inputs: Inputs, code: Callable[[Sequence[Bidder], int], Outcome] = second_price_auction
) -> Conditions:
    (lie, *bidders), items = draws.market(inputs, draws.every_bidder, (4, 2))
    return truthful(code, bidders, items, inputs.choose(range(3)), lie)


def overbidding(_: Inputs) -> Conditions:
    bidders, lie = [Additive([1]), Additive([2])], Additive([3])
    return truthful(second_price_auction, bidders, 1, 0, lie, as_printed=True)


def drawn_demand_queries(kind: BidderDraw, size: Size, inputs: Inputs) -> Conditions:
    bidders, items = draws.market(inputs, kind, size)
    coins = draws.coins_past_step_1(inputs, len(bidders), items)
    return demand_queries(bidders, items, coins)


def drawn_dominant_bidder(kind: BidderDraw, size: Size, inputs: Inputs) -> Conditions:
    return dominant_bidder(*draws.market(inputs, kind, size))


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
                code=first_price_auction,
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
            TheoremCheck(f"{ALL_SIZES}, any bidders", DEMAND_QUERIES.prove),
            ClaimCheck(
                Method.HYPOTHESIS,
                "to 6 × 17, all six types",
                partial(drawn_demand_queries, draws.some_bidder, (range(1, 7), [2, 3, 5, 17])),
                SLIGHTLY,
            ),
        ),
        on_market=lambda m: demand_queries(m.bidders, m.items, m.all_steps),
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
                partial(drawn_dominant_bidder, draws.every_bidder, (3, 3)),
                SLIGHTLY,
            ),
            ClaimCheck(
                Method.HYPOTHESIS,
                "to 4 × 8, all six types",
                partial(drawn_dominant_bidder, draws.some_bidder, (range(1, 5), range(1, 9))),
                SLIGHTLY,
            ),
        ),
        on_market=lambda m: dominant_bidder(m.bidders, m.items),
    ),
    Claim(
        "last-chunk",
        "Claim 5.3",
        "Past Step 1, the last chunk is reached with probability at least 1/e.",
        Verdict.TESTED,
        _reach_checks(last_chunk, Fraction(6, 5)),
    ),
    Claim(
        "final-auction",
        "Case IIb",
        "Past Step 1, Step 8 is reached with probability (1 − 1/α)^α: at least 1/4 from α = 2.",
        Verdict.TESTED,
        _reach_checks(final_auction, SLIGHTLY),
    ),
    Claim(
        "final-auction-as-printed",
        "Case IIb",
        "Past Step 1, Step 8 is reached with probability 1/e.",
        Verdict.REFUTED,
        (witness("m = 3", partial(by_running, final_auction_as_printed, [3])),),
    ),
)

"""Claims about whole runs: truthfulness as defined, queries, Case I and how far a run gets."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from xos_auction.core.amounts import total
from xos_auction.core.bidder import Bidder, all_items
from xos_auction.core.coin_records import coin_records
from xos_auction.core.coins import Coins, Group
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.outcome import Outcome
from xos_auction.core.queries import QueryCounter
from xos_auction.core.shape import shape_of
from xos_proofs.claims.conditions import Bound, Conditions, Fact
from xos_proofs.claims.enclosures import exp
from xos_proofs.engines.common.counterexample import utility_in
from xos_proofs.statements.properties.incentives import TRUTHFUL, lie_pays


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
    counter = QueryCounter(bidders, items)
    dobzinski(counter.bidders, items, coins)
    asked, chunks = counter.counts().demand, shape_of(items).chunks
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

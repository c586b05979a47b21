"""Three lemmas of the paper, for all sizes. A `strength` above 1 asks for more than is true."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Final

from xos_auction import Bidder, Outcome, fixed_price_auction
from xos_auction.core.bidder import Prices
from xos_auction.core.queries import CountedBidder
from xos_proofs.kernel.terms import (
    INT,
    MAP,
    REAL,
    Term,
    between,
    exists,
    for_all,
    implies,
    ite,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.primitives import sum_of, two_to
from xos_proofs.kernel.translator.source import constant
from xos_proofs.kernel.translator.values import (
    NONE,
    Kind,
    Value,
    contents,
    entry_at,
    present,
    shape,
)
from xos_proofs.statements.all_sizes.bidders import (
    ITEM,
    ITEMS,
    PRICES,
    SILENCE,
    are_prices,
    bidder_list,
    cost,
    items_where,
    m,
    n,
)
from xos_proofs.statements.all_sizes.chances import CHUNK, CHUNKS, WIDTH
from xos_proofs.statements.all_sizes.market import (
    MARKET,
    holder,
    supporting_price,
    welfare_by_number,
)
from xos_proofs.statements.all_sizes.runs import (
    COINS,
    FINAL,
    GRAND_BUNDLE,
    GROUPS,
    ORDER,
    ORDER_LENGTH,
    STOP_AT,
    STOPS,
    R,
    are_coins,
    are_distinct,
    list_with,
    reader,
)
from xos_proofs.statements.all_sizes.settings import DOBZINSKI
from xos_proofs.statements.all_sizes.statement import Statement
from xos_proofs.statements.all_sizes.welfare import Translated, about_market

_k, _bidder = variable(INT), variable(INT)


def _auction(bidders: Sequence[Bidder], prices: Prices, order: Sequence[int]) -> Outcome:
    """The bidders stand behind query counters, as in every run."""
    return fixed_price_auction([CountedBidder(bidder) for bidder in bidders], prices, order)


def posted_price_run(folded: frozenset[object]) -> Translated:
    """`fixed_price_auction` on the market, at any `PRICES` and in any `ORDER`."""
    reading = reader(folded, {})
    lists = list_with(m, Kind.AMOUNT, PRICES), list_with(ORDER_LENGTH, Kind.INT, ORDER)
    call = constant(_auction), bidder_list(MARKET), *lists
    return Translated(reading, *reading.translator.translate(SILENCE, *call))


IS_OFFER: Final = (
    are_prices(m, PRICES)
    & (ORDER_LENGTH >= 0)
    & for_all(_k, implies(between(0, _k, ORDER_LENGTH), between(0, ORDER[_k], n)), ORDER[_k])
    & are_distinct(ORDER_LENGTH, ORDER)
)
SUPPORTED: Final = items_where(
    lambda item: (
        ITEMS[item]
        & (2 * PRICES[item] <= supporting_price(item))
        & exists(_k, between(0, _k, ORDER_LENGTH) & ORDER[_k].eq(holder(item)))
    )
)
"""The items whose holder takes part, and that cost at most half of their supporting price."""


def xos_revenue(run: Translated, strength: Fraction) -> Statement:
    """Lemma 4.2: the welfare is at least the price of the supported items."""
    welfare = welfare_by_number(_entries(run.result, "bundles"))
    return about_market(implies(IS_OFFER, welfare >= strength * cost(PRICES, SUPPORTED)))


Q: Final = variable(MAP + REAL)
"""Any amount for each item, such as its supporting price."""


IS_REACHED: Final = (
    ~GRAND_BUNDLE & are_coins(CHUNKS, WIDTH) & between(0, CHUNK, ite(STOPS, STOP_AT, CHUNKS))
)


class Chunks:
    """What the trace of a `Result` says of Step 7. The chunks count from 0."""

    def __init__(self, run: Translated) -> None:
        trace = contents(run.result)[1]["trace"]
        either = contents(trace)[1]["chunks"]  # An empty tuple after Step 1, and else a list.
        is_unlisted, listed = either.term(Kind.EITHER), either.parts[1]
        self._chunk = contents(entry_at(listed, CHUNK))[1]
        self.is_listed = ~is_unlisted & (listed.term(Kind.LIST) > CHUNK)
        self.final_prices = _entries(trace, "final_prices")

    def sales(self, chunk: Term, name: str) -> Term:
        return put(_entries(self._chunk["sales"], name), {CHUNK: chunk})

    def new_price(self, chunk: Term) -> Term:
        return put(_amount_or_zero(self._chunk["new_price"]), {CHUNK: chunk})

    def sells(self, chunk: Term, item: Term) -> Term:
        return exists(_bidder, between(0, _bidder, n) & self.sales(chunk, "bundles")[_bidder][item])

    def colours(self, chunk: Term, item: Term) -> Term:
        """Step 7c sets half the price of the coloured bin, and a bin ends at twice its price."""
        return (2 * self.new_price(chunk) <= Q[item]) & (Q[item] < 4 * self.new_price(chunk))

    def is_repriced(self, item: Term) -> Term:
        is_coloured = exists(_k, between(0, _k, CHUNK) & self.colours(_k, item))
        return ITEMS[item] & self.sells(CHUNK, item) & is_coloured


def repricing(run: Translated, strength: Fraction) -> Statement:
    """Lemma 5.9, corrected: what `CHUNK` reprices is worth at most 2^(r+1−w) of its revenue.

    That is at most its welfare. And Step 8 asks for an item what the last chunk to sell it set.
    """
    chunks = Chunks(run)
    lost = cost(Q, items_where(chunks.is_repriced))
    revenue = sum_of(_bidder, 0, n, chunks.sales(CHUNK, "payments")[_bidder])
    is_small = strength * (two_to(WIDTH) * lost) <= two_to(R + 1) * revenue
    is_earned = revenue <= welfare_by_number(chunks.sales(CHUNK, "bundles"))
    is_sold_later = exists(_k, between(CHUNK + 1, _k, CHUNKS) & chunks.sells(_k, ITEM))
    is_last = ~STOPS & ITEMS[ITEM] & chunks.sells(CHUNK, ITEM) & ~is_sold_later
    counts = implies(is_last, chunks.final_prices[ITEM].eq(chunks.new_price(CHUNK)))
    return about_market(implies(IS_REACHED, chunks.is_listed & is_small & is_earned & counts))


def any_run(folded: frozenset[object]) -> Translated:
    """`xos_auction.run` on bidders that answer in any way, with any `COINS`."""
    reading = reader(folded, {})
    return Translated(reading, *DOBZINSKI.run(reading, coins=COINS))


def demand_queries(run: Translated, strength: Fraction) -> Statement:
    """Theorem 3.1: at most α·|UNIFORM| + |FINAL| demand queries, and that is at most (α+1)·n."""
    asked = run.world.parts[1].terms[0]
    most = CHUNKS * ORDER_LENGTH + sum_of(_k, 0, n, ite(GROUPS[_k].eq(FINAL), 1, 0))
    bounds = (strength * asked <= most) & (most <= (CHUNKS + 1) * n)
    return about_market(implies(are_coins(CHUNKS, WIDTH), bounds))


def _entries(value: Value, name: str) -> Term:
    return present(contents(value)[1][name]).parts[0].terms[0]


def _amount_or_zero(value: Value) -> Term:
    if value.kind is Kind.EITHER:
        then, otherwise = map(_amount_or_zero, value.parts)
        return ite(value.terms[0], then, otherwise)
    return term_of(0, REAL) if shape(value) == shape(NONE) else value.term(Kind.AMOUNT)

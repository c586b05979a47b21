"""Lemma 5.9, the value lost to repricing, and Claim 5.8, the value priced correctly."""

from collections.abc import Sequence
from fractions import Fraction

from xos_auction.core.amounts import Amount, total
from xos_auction.core.bidder import Bidder, Bundle
from xos_auction.core.outcome import items_sold
from xos_auction.core.shape import Shape, bin_price
from xos_auction.core.trace import ChunkTrace, Trace
from xos_proofs.claims.benchmark import SupportingPrices, worth
from xos_proofs.claims.conditions import Bound, Conditions, Fact
from xos_proofs.claims.enclosures import log2


def repricing(
    bidders: Sequence[Bidder],
    shape: Shape,
    r: int,
    chunks: Sequence[ChunkTrace],
    q: SupportingPrices,
) -> Conditions:
    """What iteration k sells from an earlier coloured bin is worth ≤ 2^(r+1−w) · OPT."""
    for k, chunk in enumerate(chunks):
        repriced = [
            item
            for item in sorted(items_sold(chunk.sales))
            if any(_is_in_coloured_bin(item, earlier, q) for earlier in chunks[:k])
        ]
        if repriced:
            revenue = chunk.sales.revenue
            share = Fraction(2) ** (r + 1 - shape.width)
            yield Bound("q(repriced) ≤ 2^(r+1−w) · revenue", worth(repriced, q), share * revenue)
            yield Fact("revenue ≤ welfare, so ≤ OPT", revenue <= chunk.sales.welfare(bidders))


def repricing_as_printed(
    shape: Shape, chunks: Sequence[ChunkTrace], q: SupportingPrices, optimum: Amount
) -> Conditions:
    """M′_k is read as the proof reads it: priced correctly before, and priced again now."""
    if not meets_printed_condition(shape):
        return
    bound = optimum / (2 * log2(shape.items).low ** 2)
    for k in range(len(chunks)):
        yield Bound("q(M′_k) ≤ OPT / (2 log² m)", worth(_priced_again(chunks, k, q), q), bound)


def meets_printed_condition(shape: Shape) -> bool:
    """Whether α < log m / log log m for certain."""
    if shape.items <= 2:
        return False
    log = log2(shape.items)
    return shape.chunks < log.low / log2(log.high).high


def repricing_on_average(traces: Sequence[Trace], q: SupportingPrices) -> Conditions:
    """`traces` reach Step 8 and differ in r alone, which takes each of its w values."""
    width = len(traces)
    lost = total(
        worth(_priced_again(trace.chunks, k, q), q)
        for trace in traces
        for k in range(len(trace.chunks))
    )
    revenue = total(chunk.sales.revenue for chunk in traces[0].chunks)
    yield Bound("E[Σ q(M′_k)] ≤ 2/w · Σ revenue(T^k)", lost / width, 2 * revenue / width)


def correctly_priced(shape: Shape, traces: Sequence[Trace], q: SupportingPrices) -> Conditions:
    """`traces` are as above. It is stated item by item, so it holds for every set R."""
    scale = traces[0].scale or Fraction(0)
    for k, chunk in enumerate(traces[0].chunks):
        lowest = bin_price(shape, scale, chunk.number, 1)
        correct = [_priced_correctly(trace.chunks[k], q) for trace in traces]
        for item in sorted(items_sold(chunk.sales) & q.keys()):
            if lowest <= q[item] < lowest * 2**shape.width:
                hits = sum(item in bundle for bundle in correct)
                yield Bound(
                    "q / w ≤ E[q, if priced correctly]",
                    q[item] / shape.width,
                    q[item] * hits / len(traces),
                )


def _is_in_coloured_bin(item: int, chunk: ChunkTrace, q: SupportingPrices) -> bool:
    """Step 7c sets half the coloured bin's price, and a bin ends at twice its price."""
    price = chunk.new_price
    return price is not None and item in q and 2 * price <= q[item] < 4 * price


def _priced_correctly(chunk: ChunkTrace, q: SupportingPrices) -> Bundle:
    return frozenset(j for j in sorted(items_sold(chunk.sales)) if _is_in_coloured_bin(j, chunk, q))


def _priced_again(chunks: Sequence[ChunkTrace], k: int, q: SupportingPrices) -> Bundle:
    if chunks[k].new_price is None:
        return frozenset()
    before = frozenset[int]().union(*(_priced_correctly(chunk, q) for chunk in chunks[:k]))
    return before & items_sold(chunks[k].sales)

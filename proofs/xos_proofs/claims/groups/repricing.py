"""Lemma 5.9, the value lost to repricing, and Claim 5.8, the value priced correctly."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Final, NamedTuple

from xos_auction.core.amounts import Amount, round_up_to_power_of_two, total
from xos_auction.core.bidder import Bidder, Bundle
from xos_auction.core.coins import Coins, Group, members
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.outcome import items_sold
from xos_auction.core.shape import Shape, bin_price, shape_of
from xos_auction.core.trace import ChunkTrace, Trace
from xos_auction.core.valuations import XOS, Additive
from xos_proofs.claims import draws
from xos_proofs.claims.claim import (
    ALL_SIZES,
    SLIGHTLY,
    Claim,
    ClaimCheck,
    Method,
    TheoremCheck,
    Topic,
    witness,
)
from xos_proofs.claims.conditions import Bound, Conditions, Fact
from xos_proofs.claims.inputs import Inputs
from xos_proofs.claims.mathematics.enclosures import log2
from xos_proofs.claims.mathematics.expectations import crowd_means, traces_for_each_r
from xos_proofs.claims.mathematics.sparse_run import sparse_chunks
from xos_proofs.claims.mathematics.supported_allocation import SupportingPrices, worth
from xos_proofs.claims.own_market import OwnMarket, needs
from xos_proofs.engines.all_sizes.lemmas import REPRICING
from xos_proofs.statements.verdict import Verdict

# What is claimed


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


# The inputs of the checks


class RepricingMarket(NamedTuple):
    """Bidder 0 is STAT and the others are UNIFORM. Step 7c reads nothing of FINAL."""

    bidders: Sequence[Bidder]
    items: int
    q: SupportingPrices
    r: int = 1

    def coins(self) -> Coins:
        order = tuple(range(1, len(self.bidders)))
        return Coins(False, (Group.STAT, *[Group.UNIFORM] * len(order)), self.r, order, None)


_Source = Callable[[Inputs], RepricingMarket]


def drawn_repricing(source: _Source, inputs: Inputs) -> Conditions:
    case = source(inputs)
    chunks = dobzinski(case.bidders, case.items, case.coins()).chunks
    return repricing(case.bidders, shape_of(case.items), case.r, chunks, case.q)


def on_average(source: _Source, inputs: Inputs) -> Conditions:
    case = source(inputs)
    traces = traces_for_each_r(case.bidders, case.items, case.coins())
    return repricing_on_average(traces, case.q)


def drawn_correctly_priced(source: _Source, inputs: Inputs) -> Conditions:
    case = source(inputs)
    traces = traces_for_each_r(case.bidders, case.items, case.coins())
    return correctly_priced(shape_of(case.items), traces, case.q)


def _any_welfare(inputs: Inputs) -> Bidder:
    """STAT acts through its greedy welfare alone, and this one has any."""
    return Additive([inputs.amount("stat")])


def one_item_followed(inputs: Inputs) -> RepricingMarket:
    bidders, items = draws.market(inputs, draws.every_bidder, (1, 3))
    return RepricingMarket([_any_welfare(inputs), *bidders], items, {0: inputs.amount("q")})


def two_items_valued(inputs: Inputs) -> RepricingMarket:
    """Few paths for CrossHair, which cannot bound the rounding of an unknown welfare."""
    q = dict(enumerate(draws.amounts(inputs, "q", 2)))
    bidders = [Additive([9]), draws.additive(inputs, "bidder", 2)]
    return RepricingMarket(bidders, 3, q, inputs.choose([1, 2, 3, 4]))


def aimed(inputs: Inputs) -> RepricingMarket:
    """Random values are almost never repriced, so each item gets a coloured bin and a rival."""
    shape = shape_of(inputs.choose([17, 33, 64, 513]))
    welfare = 1 + inputs.amount("stat")
    scale = round_up_to_power_of_two(welfare)
    r = inputs.choose([shape.width, inputs.choose(range(1, shape.width))])
    q: dict[int, Amount] = {}
    rivals: list[list[dict[int, Amount]]] = [[{}, {}], [{}, {}]]
    for item in range(inputs.choose(range(1, 6))):
        chunk = inputs.choose(range(1, shape.chunks))
        within = Fraction(inputs.choose([199, 100, 175, 200, 99]), 100)
        q[item] = bin_price(shape, scale, chunk, r) * within
        later = bin_price(shape, scale, inputs.choose(range(chunk + 1, shape.chunks + 1)), 1) / 2
        inputs.choose(inputs.choose(rivals))[item] = later * inputs.choose([2, 1, 3])
    owner = Additive(q)
    uniform = draws.permutation(inputs, [owner, *map(XOS, rivals)])
    return RepricingMarket([Additive([welfare]), *uniform], shape.items, q, r)


def step(inputs: Inputs) -> Conditions:
    """Powers of two are any positive reals here, and so are the numbers of items."""
    unit, two_r, two_w = (inputs.amount(name) for name in ("unit", "two_to_r", "two_to_w"))
    # 2^((k′−1)w) for the coloured chunk k′, which is at most k−1, and 2^((k−2)w).
    coloured, previous = inputs.amount("coloured"), inputs.amount("previous")
    repriced, sold, lost = (inputs.amount(name) for name in ("repriced", "sold", "lost"))
    inputs.assume(two_w > 0)
    inputs.assume(coloured <= previous)
    inputs.assume(repriced <= sold)
    inputs.assume(lost <= repriced * 2 * (unit * coloured * two_r))
    revenue = sold * (unit * previous * two_w * 2) / 2
    yield Bound("q(repriced) ≤ 2^(r+1−w) · revenue", lost, two_r * 2 / two_w * revenue)


_AIMED: Final = "m = 17 to 513, so α = 3 or 4"


def three_items(_: Inputs) -> Conditions:
    bidders = [Additive({0: 9}), Additive({1: 36}), Additive({2: 36})]
    coins = Coins(False, (Group.STAT, Group.UNIFORM, Group.UNIFORM), 4, (1, 2), None)
    q = {**bidders[1].values, **bidders[2].values}
    chunks = dobzinski(bidders, 3, coins).chunks
    return repricing_as_printed(shape_of(3), chunks, q, _optimum(bidders))


def inside_every_hypothesis(inputs: Inputs) -> Conditions:
    """At m = 2^25 the paper's α = 5 and w = 20 need no rounding."""
    shape = shape_of(2**25)
    owned = range(1024, 1024 + 2048)
    high, low, rivals = Fraction(3, 2), Fraction(1, 2**19), 64
    stat = [Additive({item: 1}) for item in range(owned.start)]
    owners = [Additive({item: high}) for item in owned]
    rival = Additive(dict.fromkeys(owned, low))
    bidders = [*stat, *owners, *[rival] * rivals]
    groups = (Group.STAT,) * len(stat) + (Group.UNIFORM,) * (len(owners) + rivals)
    coins = Coins(False, groups, shape.width, members(groups, Group.UNIFORM), None)
    chunks = sparse_chunks(bidders, owned.stop, shape, coins)
    optimum = _optimum([*stat, *owners, rival])

    # Nobody is dominant: v(M)² · log m < OPT².
    highest = max(bidder.value(bidder.support) for bidder in [*stat, *owners, rival])
    inputs.assume(highest**2 * log2(shape.items).high < optimum**2)
    # Case IIb: all of O^FU lies in the top bin of chunk 2, which is not easily approximable. The
    # bidders are additive and the items alike, so one item tells the expectation of all.
    top_bin = chunks[2].price
    one_item = crowd_means([(Additive([high]), 1), (Additive([low]), rivals)], [chunks[1].price])
    inputs.assume(top_bin <= high < 2 * top_bin and one_item.welfare < top_bin / 32)
    return repricing_as_printed(shape, chunks, dict.fromkeys(owned, high), optimum)


def _optimum(bidders: Sequence[Additive]) -> Amount:
    best: dict[int, Amount] = {}
    for bidder in bidders:
        for item, value in bidder.values.items():
            best[item] = max(value, best.get(item, value))
    return total(best.values())


# On a user's market


def _each_r(market: OwnMarket) -> list[Trace]:
    needs(market.shape.chunks > 1, "with one or two items, Step 7c never runs")
    return market.if_small().traces_for_each_r


CLAIMS: Final = (
    Claim(
        "correctly-priced",
        "Claim 5.8",
        "Over r, each available item is priced correctly with probability 1/w.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "m = 3, one monotone UNIFORM bidder, for item 0",
                partial(drawn_correctly_priced, one_item_followed),
                SLIGHTLY,
            ),
            ClaimCheck(Method.HYPOTHESIS, _AIMED, partial(drawn_correctly_priced, aimed), SLIGHTLY),
        ),
        on_market=lambda m: correctly_priced(m.shape, _each_r(m), m.q_outside_stat),
    ),
    Claim(
        "repricing",
        "Lemma 5.9",
        "What an iteration sells from earlier coloured bins is worth at most 2^(r+1−w)·OPT.",
        Verdict.PROVED,
        (
            TheoremCheck(f"{ALL_SIZES}, XOS, any q", REPRICING.prove),
            ClaimCheck(
                Method.CROSSHAIR,
                "m = 3, A = 16, one additive bidder on 2 items",
                partial(drawn_repricing, two_items_valued),
                Fraction(21, 20),
            ),
            ClaimCheck(Method.HYPOTHESIS, _AIMED, partial(drawn_repricing, aimed), Fraction(3, 2)),
        ),
        on_market=lambda m: repricing(
            m.bidders, m.shape, m.coins.r, m.trace.chunks, m.q_outside_stat
        ),
    ),
    Claim(
        "repricing-step",
        "Lemma 5.9",
        "The algebra of the corrected bound, from the bins' prices and the auction's.",
        Verdict.PROVED,
        (ClaimCheck(Method.Z3_NONLINEAR, "all sizes", step, SLIGHTLY),),
        Topic.ARGUMENT,
    ),
    Claim(
        "repricing-on-average",
        "Lemma 5.9",
        "Averaged over r, the value repriced is at most 2/w times the revenue of Step 7.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "m = 3, one monotone UNIFORM bidder, for item 0",
                partial(on_average, one_item_followed),
                Fraction(11, 10),
            ),
            ClaimCheck(Method.HYPOTHESIS, _AIMED, partial(on_average, aimed), Fraction(2)),
        ),
        on_market=lambda m: repricing_on_average(_each_r(m), m.q_outside_stat),
    ),
    Claim(
        "repricing-as-printed",
        "Lemma 5.9",
        "If α < log m / log log m, an iteration reprices at most OPT / (2·log² m).",
        Verdict.REFUTED,
        (
            witness("m = 3, on the mechanism itself", three_items),
            witness("m = 2^25 in Case IIb, computed sparsely", inside_every_hypothesis),
        ),
        on_market=lambda m: repricing_as_printed(
            m.shape, m.trace.chunks, m.q_outside_stat, m.optimum.welfare
        ),
    ),
)

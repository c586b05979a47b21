"""Theorem 3.1, and the main step of its proof on plain numbers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Final

from xos_auction.core.amounts import ZERO, round_up_to_power_of_two, total
from xos_auction.core.auctions import fixed_price_auction
from xos_auction.core.bidder import NOTHING, Bidder, all_items
from xos_auction.core.coins import Coins, Group, members
from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM
from xos_auction.core.outcome import Outcome, items_sold
from xos_auction.core.shape import bin_price, shape_of
from xos_auction.core.trace import Trace
from xos_auction.core.valuations import Additive
from xos_proofs.claims import draws
from xos_proofs.claims.claim import ALL_SIZES, Claim, Method, TheoremCheck, Topic, planting
from xos_proofs.claims.conditions import Bound, Conditions
from xos_proofs.claims.inputs import Inputs
from xos_proofs.claims.mathematics.expectations import traces_for_each_r
from xos_proofs.claims.mathematics.supported_allocation import Benchmark, benchmark_of, worth
from xos_proofs.engines.all_sizes.provers import provers_of
from xos_proofs.engines.all_sizes.welfare import prove_welfare
from xos_proofs.statements.all_sizes.welfare import CONSTANT
from xos_proofs.statements.verdict import Verdict
from xos_proofs.theorems.welfare.one_run import EARNED

_Traces = Callable[[Sequence[Bidder], int, Coins], list[Trace]]

# What is claimed


def auctions_earn(
    bidders: Sequence[Bidder], items: int, coins: Coins, benchmark: Benchmark, traces: list[Trace]
) -> Conditions:
    """The words are those of docs/theorem.md. `traces` reach Step 8, one for each r."""
    q, shape, trace = benchmark.q, shape_of(items), traces[0]
    owners = {item: number for number, own in enumerate(benchmark.bundles) for item in own}
    highest = max(bidder.value(all_items(items)) for bidder in bidders)
    large = [item for item in q if q[item] > 0 and q[item] >= 4 * highest / items]
    if not any(coins.groups[owners[item]] is Group.STAT for item in large):
        return

    def is_well_placed(item: int, sales: Outcome) -> bool:
        if owners[item] in coins.order:
            earlier = coins.order[: coins.order.index(owners[item])]
            return not any(item in sales.bundles[number] for number in earlier)
        return coins.groups[owners[item]] is Group.FINAL and item in items_sold(sales)

    placed = [
        item
        for chunk in trace.chunks
        for item in large
        if 1 <= q[item] / bin_price(shape, trace.scale or ZERO, chunk.number, 1) < 2**shape.width
        if is_well_placed(item, chunk.sales)
    ]
    outcomes = [*(chunk.sales for chunk in trace.chunks), *(own.outcome for own in traces)]
    welfare = total(outcome.welfare(bidders) for outcome in outcomes)
    text = f"{EARNED} · q(well placed) ≤ the welfare of all auctions"
    yield Bound(text, EARNED * worth(placed, q), welfare)


# Planted mistakes


def traces_with_free_items(bidders: Sequence[Bidder], items: int, coins: Coins) -> list[Trace]:
    free = fixed_price_auction(bidders, [ZERO] * items, members(coins.groups, Group.FINAL))
    return [replace(trace, outcome=free) for trace in traces_for_each_r(bidders, items, coins)]


# The inputs of the checks


def contested(inputs: Inputs, code: _Traces = traces_for_each_r) -> Conditions:
    """Bidder 0 is a helper. For each other item, two lower bidders come before the owner."""
    items, stat = inputs.choose([17, 33, 64]), 1 + inputs.amount("stat")
    scale = round_up_to_power_of_two(stat)
    bidders, bundles = [Additive({0: stat})], [frozenset({0})]
    for item in range(1, inputs.choose([2, 3, 4])):
        value = scale * inputs.choose([4, 3, 6, 8]) / 4
        rival = inputs.choose([value / 8, value / 32, value * 9 / 10])
        bidders += [Additive({item: own}) for own in (rival, value / 1000, value)]
        bundles += [NOTHING, NOTHING, frozenset({item})]
    usual = Group.UNIFORM, Group.FINAL, Group.FINAL
    groups = Group.STAT, *(inputs.choose([own, *Group]) for own in usual * (len(bidders) // 3))
    coins = Coins(False, groups, 1, draws.permutation(inputs, members(groups, Group.UNIFORM)), None)
    benchmark = benchmark_of(bidders, bundles)
    return auctions_earn(bidders, items, coins, benchmark, code(bidders, items, coins))


CLAIMS: Final = (
    Claim(
        "case-2b",
        "Lemma 5.10",
        "In Case IIb, the final prices support an allocation to FINAL of Ω(O^FU / α).",
        Verdict.UNKNOWN,
        (),
        Topic.ARGUMENT,
        note="It rests on the printed Lemma 5.9. The proof of `theorem` does without it.",
        rests_on=("available-value", "correctly-priced", "repricing", "repricing-on-average"),
    ),
    Claim(
        "theorem",
        "Theorem 3.1",
        f"For XOS bidders, E[welfare] ≥ OPT / ({CONSTANT}·w), which is Ω(OPT / √log m).",
        Verdict.PROVED,
        (
            TheoremCheck(
                f"{ALL_SIZES}, XOS",
                lambda strength: prove_welfare(CONSTANT / strength),
                also=tuple(provers_of(DEFAULT_MECHANISM)),
            ),
            planting(
                Method.HYPOTHESIS,
                "the main step, m = 17 to 64",
                contested,
                "Step 8 gives the items away",
                code=traces_with_free_items,
            ),
        ),
        note="`xos-verify theorem` lists what the proof assumes.",
    ),
)

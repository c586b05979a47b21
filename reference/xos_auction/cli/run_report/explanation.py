"""One run, told step by step. The paper's steps keep their numbers."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Final

from xos_auction.cli.run_report.phrases import bidders_named, items_named, money
from xos_auction.core.coins import Coins, Group, members
from xos_auction.core.instance import Instance
from xos_auction.core.mechanisms.learned_prices_coins import DOBZINSKI_ONE_IN, LearnedPricesCoins
from xos_auction.core.mechanisms.uniform_price import LevelCoin, UniformPriceCoins
from xos_auction.core.outcome import Outcome, items_sold
from xos_auction.core.run import Result
from xos_auction.core.shape import shape_of
from xos_auction.core.trace import Branch, ChunkTrace, Round, Trace
from xos_auction.core.valuations.price_levels import tiers
from xos_auction.formats.wording import counted, shortened

_MOST_BUYERS: Final = 10
_ROLES: Final = {
    Group.STAT: "sets the scale of prices and buys nothing",
    Group.UNIFORM: "is offered all items at one price",
    Group.FINAL: "buys at the prices learned from UNIFORM",
}


def explanation(result: Result) -> Iterator[str]:
    instance, trace = result.instance, result.trace
    if trace is not None and isinstance(result.coins, Coins):
        yield from _steps(instance, trace, result.coins)
    elif trace is not None and isinstance(result.coins, LearnedPricesCoins):
        yield from _learned_prices(instance, trace, result.coins)
    else:
        yield from _without_steps(result)
    queries = result.queries
    yield f"Queries asked: {queries.value:,} for value, {queries.demand:,} for demand."


def _steps(instance: Instance, trace: Trace, coins: Coins) -> Iterator[str]:
    if trace.branch is Branch.SECOND_PRICE:
        yield "Step 1. The coin says to sell all items as one lot, by sealed bids."
        yield from _second_price(instance, trace.outcome)
        return
    yield "Step 1. The coin says not to sell all items as one lot."
    yield "Step 2. The bidders split at random."
    for group, role in _ROLES.items():
        if group is not Group.STAT or trace.scale is not None:
            yield f"  {group.name} {role}: {bidders_named(instance, members(trace.groups, group))}"
    if trace.greedy_welfare is None or trace.scale is None:
        yield "Steps 3 and 4. The range of values fixes the price bins and their chunks."
    else:
        shape = shape_of(len(instance.items))
        yield (
            f"Step 3. Greedy gives STAT a welfare of {money(trace.greedy_welfare)}, "
            f"so the scale A is {money(trace.scale)}."
        )
        yield (
            f"Step 4. Bin b has the price 2^b * A / {shape.items}^2. "
            f"The bins form {counted(shape.chunks, 'chunk')} of {shape.width}."
        )
    yield f"Step 5. The coins pick bin r = {coins.r} of each chunk to set final prices."
    yield f"Step 6. UNIFORM is visited in this order: {bidders_named(instance, coins.order)}"
    for chunk in trace.chunks:
        yield from _chunk(instance, chunk, coins.order)
    if trace.final_prices is not None:
        yield "Step 8. FINAL is offered all items at the learned prices."
        for price, items in tiers(dict(enumerate(trace.final_prices))):
            yield f"  {money(price)} for {items_named(instance, items)}"
        yield from _sales(instance, trace.outcome, members(trace.groups, Group.FINAL))


def _chunk(instance: Instance, chunk: ChunkTrace, order: Sequence[int]) -> Iterator[str]:
    yield f"Step 7, chunk {chunk.number}. UNIFORM is offered every item at {money(chunk.price)}."
    is_trial = chunk.new_price is not None
    yield from _sales(instance, chunk.sales, order, "would buy" if is_trial else "buys")
    if chunk.new_price is None:
        yield "  The coin says to stop, so this auction is the outcome."
    elif sold := len(items_sold(chunk.sales)):
        yield (
            f"  The coin says to go on. Nothing changes hands; the final price of "
            f"{counted(sold, 'item')} becomes {money(chunk.new_price)}."
        )
    else:
        yield "  The coin says to go on. No final price changes."


def _learned_prices(instance: Instance, trace: Trace, coins: LearnedPricesCoins) -> Iterator[str]:
    if coins.dobzinski is not None:
        yield f"The coin says to run dobzinski, as it does once in {DOBZINSKI_ONE_IN} runs."
        yield from _steps(instance, trace, coins.dobzinski)
        return
    yield f"The bidders come in this order: {bidders_named(instance, coins.order)}"
    if watchers := coins.order[: trace.rounds[0].first_turn]:
        yield f"These only say what they would want: {bidders_named(instance, watchers)}"
    # Rounds in a row with the same prices are told as one.
    alike = groupby(trace.rounds, lambda own: (own.floor, own.dear_items, own.dear_price))
    changes = [next(rounds) for _, rounds in alike]
    for now, end in zip(changes, [*(own.first_turn for own in changes[1:]), None], strict=True):
        yield f"From turn {now.first_turn + 1:,} on, {_posted(instance, now)}."
        yield from _sales(instance, trace.outcome, coins.order[now.first_turn : end])


def _posted(instance: Instance, now: Round) -> str:
    if not now.dear_items or now.dear_price == now.floor:
        return f"every item costs {money(now.floor)}"
    dear = items_named(instance, sorted(now.dear_items))
    return f"the price is {money(now.dear_price)} for {dear}, and {money(now.floor)} for the rest"


def _second_price(instance: Instance, outcome: Outcome) -> Iterator[str]:
    winner = next(number for number, bundle in enumerate(outcome.bundles) if bundle)
    bid = instance.bidders[winner].value(outcome.bundles[winner])
    yield (
        f"  {shortened(instance.names[winner])} bids most, {money(bid)}, "
        f"and pays the next highest bid, {money(outcome.payments[winner])}."
    )


def _sales(
    instance: Instance, outcome: Outcome, order: Sequence[int], verb: str = "buys"
) -> Iterator[str]:
    buyers = [number for number in order if outcome.bundles[number]]
    for number in buyers[:_MOST_BUYERS]:
        yield (
            f"  {shortened(instance.names[number])} {verb} "
            f"{items_named(instance, outcome.bundles[number])} "
            f"for {money(outcome.payments[number])}."
        )
    if len(buyers) > _MOST_BUYERS:
        yield f"  ... and {counted(len(buyers) - _MOST_BUYERS, 'more buyer')}."
    if not buyers:
        yield "  Nobody buys."


def _without_steps(result: Result) -> Iterator[str]:
    """A mechanism of a single auction: what it drew, and what was sold."""
    instance, trace = result.instance, result.trace
    if trace is not None and trace.branch is Branch.SECOND_PRICE:
        yield "All items are sold as one lot, by sealed bids."
        yield from _second_price(instance, result.outcome)
        return
    if trace is not None and trace.scale is not None:
        stat = bidders_named(instance, members(trace.groups, Group.STAT))
        yield f"STAT buys nothing and sets the scale of prices at {money(trace.scale)}: {stat}"
    if isinstance(result.coins, LevelCoin | UniformPriceCoins):
        yield f"The coins pick price level {result.coins.level}."
    yield "The items go as follows."
    yield from _sales(instance, result.outcome, range(len(instance.bidders)), "gets")

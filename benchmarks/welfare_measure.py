"""Each mechanism's share of the optimum on one market."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, hypot, sqrt
from pathlib import Path
from statistics import fmean, stdev
from typing import Final

from xos_auction import Instance, read_instance
from xos_auction.core.amounts import total
from xos_auction.core.coin_records import endings_of
from xos_auction.core.mechanisms.learned_prices_coins import DOBZINSKI_ONE_IN, LearnedPricesCoins
from xos_auction.core.mechanisms.mechanism import Mechanism, MechanismOptions
from xos_auction.core.mechanisms.uniform_price import count_levels
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.core.queries import items_of_interest
from xos_auction.core.run import run_with_coins
from xos_auction.core.seeds import draw_order
from xos_auction.evaluation.families import generate
from xos_auction.evaluation.measure import Plan, market_size, measure, sample_seed, samples_needed
from xos_auction.evaluation.tally import Tally, observe, tally_of
from xos_auction.mechanisms.table import mechanism_named
from xos_auction.optimum.search import find_optimum

LEARNED: Final = "learned-prices"
FREE: Final = "fixed-price, at 0"
ON_FILES: Final = (LEARNED, FREE, "dobzinski")
LABELS: Final = (
    *ON_FILES,
    "uniform-price",
    "second-price",
    "known-range, told the range",
    "uniform-price, told the range",
    "greedy",
)

_SOLVER_SECONDS: Final = (5, 20, 80)
_GAP_TO_ACCEPT: Final = Fraction(1, 100)
FEWEST_ROUNDS: Final = 3
MOST_ROUNDS: Final = 100
FEWEST_ORDERS: Final = 10
MOST_ORDERS: Final = 400
_WORK_A_FIGURE: Final = 350_000
_FEWEST_WITH_A_DOMINANT_BIDDER: Final = 12
"""There one bidder's group decides a run, so rounds differ much more."""


@dataclass(frozen=True)
class Share:
    ratio: float
    error: float
    """The standard error; 0 if the expectation is exact."""
    given_branch: dict[str, float]


@dataclass(frozen=True)
class MarketRow:
    family: str
    items: int
    bidders: int
    gap: float
    """How far the optimum may lie below the bound that the shares refer to; 0 if it is known."""
    shares: dict[str, Share]
    seed: int = 0


@dataclass(frozen=True)
class Market:
    """A generated market or a file, with the mechanisms to measure and what is known already."""

    family: str
    labels: tuple[str, ...]
    items: int = 0
    seed: int = 0
    file: Path | None = None
    orders: int = MOST_ORDERS
    known: MarketRow | None = None


def measure_market(market: Market) -> MarketRow:
    shares = dict(market.known.shares) if market.known else {}
    if market.known and set(market.labels) <= set(shares):
        return replace(market.known, shares={label: shares[label] for label in market.labels})
    if market.file is None:
        instance = generate(market.family, market.items, seed=market.seed)
    else:
        instance = read_instance(market.file)
    items = len(instance.items)
    for seconds in _SOLVER_SECONDS:
        optimum = find_optimum(instance.bidders, items, seconds)
        if optimum.upper - optimum.lower <= optimum.upper * _GAP_TO_ACCEPT:
            break
    whole = optimum.upper
    for label in market.labels:
        if label not in shares and label != LEARNED:
            shares[label] = _share(instance, _contender(label, instance), whole)
    if LEARNED not in shares:
        shares[LEARNED] = _learned_share(instance, whole, shares.get("dobzinski"), market.orders)
    gap = ceil((1 - optimum.lower / whole) * 10**5) / 10**5
    gap = max(gap, market.known.gap) if market.known else gap
    ordered = {label: shares[label] for label in market.labels}
    return MarketRow(market.family, items, len(instance.bidders), gap, ordered, market.seed)


def _contender(label: str, instance: Instance) -> Mechanism:
    name, _, told = label.partition(", ")
    if told == "told the range":
        return mechanism_named(name, MechanismOptions(value_range=_true_range(instance)))
    return mechanism_named(name, MechanismOptions(prices=(Fraction(0),)))


def _learned_share(instance: Instance, whole: Fraction, papers: Share | None, orders: int) -> Share:
    """Only orders are sampled. The runs of `dobzinski` count with its own share, or else as 0."""
    mechanism, size = mechanism_named(LEARNED), market_size(instance)
    if samples_needed(instance, mechanism, Plan()) is None:
        return _share(instance, mechanism, whole)
    fewest = MOST_ROUNDS if "dominant" in instance.names else FEWEST_ORDERS
    ratios = []
    for number in range(max(fewest, min(orders, _WORK_A_FIGURE // size))):
        order = draw_order(sample_seed(0, number), range(len(instance.bidders)))
        played = run_with_coins(mechanism, instance, LearnedPricesCoins(order))
        ratios.append(float(played.welfare / whole))
    rare, papers = 1 / DOBZINSKI_ONE_IN, papers or Share(0, 0, {})
    ratio = (1 - rare) * fmean(ratios) + rare * papers.ratio
    error = hypot((1 - rare) * stdev(ratios) / sqrt(len(ratios)), rare * papers.error)
    return Share(round(ratio, 5), round(error, 5), {})


def stratified_rounds(instance: Instance, mechanism: Mechanism, rounds: int) -> Iterator[Tally]:
    """Independent, unbiased estimates. Each plays every ending once, with its exact chance.

    Most of a plain sample's noise is the luck of the ending. Here only groups and order are drawn.
    """
    size = len(instance.bidders), len(instance.items)
    lot_coins, lot_chance = next(iter(mechanism.coin_records(*size)))
    lot = observe(run_with_coins(mechanism, instance, lot_coins)), lot_chance
    for number in range(rounds):
        observations = [lot]
        for stratum, (fixed, chance) in enumerate(_strata(mechanism, len(instance.items))):
            drawn = mechanism.coins_from_seed(sample_seed(number, stratum), *size)
            played = run_with_coins(
                mechanism, instance, replace(drawn, grand_bundle=False, **fixed)
            )
            observations.append((observe(played), chance * (1 - lot_chance)))
        yield tally_of(observations)


def _strata(mechanism: Mechanism, items: int) -> list[tuple[Mapping[str, object], Fraction]]:
    if mechanism.chunking is None:
        levels = count_levels(items)
        return [({"level": level + 1}, Fraction(1, levels)) for level in range(levels)]
    shape = mechanism.chunking(items).shape
    return [({"r": r, "stop_at": stop}, chance) for r, stop, chance in endings_of(shape)]


def _share(instance: Instance, mechanism: Mechanism, whole: Fraction) -> Share:
    if samples_needed(instance, mechanism, Plan()) is None:
        tallies = [measure(instance, mechanism, Plan()).tally]
    else:
        work = market_size(instance) * len(_strata(mechanism, len(instance.items)))
        fewest = _FEWEST_WITH_A_DOMINANT_BIDDER if "dominant" in instance.names else FEWEST_ROUNDS
        rounds = min(MOST_ROUNDS, max(fewest, _WORK_A_FIGURE // work))
        tallies = list(stratified_rounds(instance, mechanism, rounds))
    ratios = [float(tally.welfare / whole) for tally in tallies]
    error = stdev(ratios) / sqrt(len(ratios)) if len(ratios) > 1 else 0.0
    return Share(round(fmean(ratios), 5), round(error, 5), _given_branch(tallies, whole))


def _given_branch(tallies: list[Tally], whole: Fraction) -> dict[str, float]:
    parts: dict[str, list[Tally]] = defaultdict(list)
    for tally in tallies:
        for ending, part in tally.by_ending().items():
            parts[ending.branch or "none"].append(part)
    return {
        branch: round(
            float(total(p.welfare for p in own) / whole / total(p.chance for p in own)), 5
        )
        for branch, own in parts.items()
    }


def _true_range(instance: Instance) -> ValueRange:
    """From the least to the most that a single item is worth to someone."""
    values = {
        bidder.value(frozenset([item]))
        for bidder in {id(bidder): bidder for bidder in instance.bidders}.values()
        for item in items_of_interest(bidder, len(instance.items))
    } - {0}
    return ValueRange(min(values), max(values))

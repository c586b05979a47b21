"""One mechanism on one market: over all its coins, or over a seeded sample of them."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import islice, takewhile
from typing import Final, TypeVar

from xos_auction.core.errors import LimitError
from xos_auction.core.instance import Instance
from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM, Mechanism, papers_coins_in
from xos_auction.core.queries import items_of_interest
from xos_auction.core.run import run_with_coins
from xos_auction.core.seeds import draw
from xos_auction.core.valuations import XOR, XOS
from xos_auction.evaluation.merged_records import merged_records
from xos_auction.evaluation.tally import Observation, Tally, Weighted, observe, tally_of
from xos_auction.mechanisms.guards import MechanismError
from xos_auction.mechanisms.table import mechanism_named
from xos_auction.tasks import Workers, run_tasks
from xos_auction.tasks.progress import Progress, no_progress

MAX_EXACT_BIDDERS: Final = 8
"""For the mechanisms that put bidders in a random order."""
MAX_EXACT_WORK: Final = 30_000_000
"""Runs times the size of the market."""
MAX_SAMPLES: Final = 1_000_000

_WORK_EXACT_BY_DEFAULT: Final = 2_000_000
_WORK_ON_REPEATS: Final = 300
_LARGE_MARKET: Final = 20_000
_TASKS: Final = 100
_SAMPLE_SEEDS: Final = 2**53
_PAPERS: Final = mechanism_named(DEFAULT_MECHANISM)

Task = TypeVar("Task")


@dataclass(frozen=True)
class Plan:
    """With neither `exact` nor `samples`, whichever suits the size of the market."""

    exact: bool = False
    samples: int | None = None
    seed: int = 0
    workers: Workers = field(default_factory=Workers)
    progress: Progress = no_progress


@dataclass(frozen=True)
class Measurement:
    mechanism: Mechanism
    tally: Tally
    samples: int | None
    """None if the tally is exact."""


def measure(instance: Instance, mechanism: Mechanism, plan: Plan) -> Measurement:
    samples = samples_needed(instance, mechanism, plan)
    if samples is not None:
        sample = partial(
            _sample, mechanism, instance, plan.seed, samples, _lot(mechanism, instance)
        )
        return Measurement(mechanism, _run(mechanism.name, sample, range(samples), plan), samples)
    if not mechanism.is_built_in:
        _refuse_hidden_chance(instance, mechanism)
    return Measurement(mechanism, _exact_tally(instance, mechanism, plan), None)


def _refuse_hidden_chance(instance: Instance, mechanism: Mechanism) -> None:
    """A sum over the declared coins is exact only if nothing else varies. This can miss it."""
    coins, _ = next(iter(_own_records(mechanism, instance)))
    repeats = max(2, _WORK_ON_REPEATS // market_size(instance))
    if len({observe(run_with_coins(mechanism, instance, coins)) for _ in range(repeats)}) > 1:
        raise MechanismError(
            f"{mechanism.name}: two runs on the same bids and coins differ, so no average would "
            "be exact; declare its random choices with @randomized"
        )


def _exact_tally(instance: Instance, mechanism: Mechanism, plan: Plan) -> Tally:
    records = list(
        _own_records(mechanism, instance)
        if mechanism.chunking is None
        else merged_records(mechanism.chunking(len(instance.items)), instance.bidders)
    )
    tally = _run(mechanism.name, partial(_play_records, mechanism, instance), records, plan)
    if not (share := mechanism.dobzinski_share):
        return tally
    papers = _exact_tally(instance, _PAPERS, plan).chances.items()
    return tally_of([*tally.chances.items(), *((seen, share * own) for seen, own in papers)])


def _own_records(mechanism: Mechanism, instance: Instance) -> Iterable[tuple[object, Fraction]]:
    """Without those for `dobzinski`, which takes far fewer runs if it is measured on its own."""
    records = mechanism.coin_records(len(instance.bidders), len(instance.items))
    if not mechanism.dobzinski_share:
        return records
    return takewhile(lambda listed: papers_coins_in(listed[0]) is None, records)


def samples_needed(instance: Instance, mechanism: Mechanism, plan: Plan) -> int | None:
    """None for an exact measurement, which a deterministic mechanism always gets."""
    size = market_size(instance)
    default = 1000 if size <= _LARGE_MARKET else 100
    if plan.samples is not None:
        affordable = 1
    else:
        work = MAX_EXACT_WORK if plan.exact else _WORK_EXACT_BY_DEFAULT
        affordable = max(default, work // size)
    if _fits(mechanism, instance, affordable):
        return None
    if plan.exact:
        raise LimitError(
            f"--exact: {mechanism.name} has too many coin records for {len(instance.bidders):,} "
            f"bidders and {len(instance.items):,} items; use --samples N"
        )
    return plan.samples or default


def market_size(instance: Instance) -> int:
    """Items, bidders and written values: roughly what one run has to look at."""
    size = len(instance.items) + len(instance.bidders)
    for bidder in instance.bidders:
        if isinstance(bidder, XOS):
            size += sum(map(len, bidder.clauses))
        elif isinstance(bidder, XOR):
            size += sum(len(bid.items) for bid in bidder.bids)
        else:
            size += len(items_of_interest(bidder, len(instance.items)))
    return size


def sample_seed(seed: int, number: int) -> int:
    """The seed of one sample, which `run --seed` repeats."""
    return draw(seed, f"sample/{number}", _SAMPLE_SEEDS)


def _fits(mechanism: Mechanism, instance: Instance, runs: int) -> bool:
    bidders = len(instance.bidders)
    if mechanism.dobzinski_share and not _fits(_PAPERS, instance, runs):
        return False
    if mechanism.chunking is None:
        return next(islice(_own_records(mechanism, instance), runs, None), None) is None
    chunking = mechanism.chunking(len(instance.items))
    endings = chunking.shape.chunks + chunking.shape.width
    return bidders <= MAX_EXACT_BIDDERS and bool(len(chunking.groups) ** bidders * endings <= runs)


def _run(
    name: str, work: Callable[[Sequence[Task]], list[Weighted]], runs: Sequence[Task], plan: Plan
) -> Tally:
    tasks = [runs[first::_TASKS] for first in range(min(_TASKS, len(runs)))]
    workers = plan.workers if len(tasks) > 1 else Workers()
    observations: list[Weighted] = []
    with (
        plan.progress(name, len(tasks)) as advance,
        closing(run_tasks(work, tasks, workers)) as results,
    ):
        for _, found in results:
            observations += found
            advance()
    return tally_of(observations)


def _play_records(
    mechanism: Mechanism, instance: Instance, records: Sequence[tuple[object, Fraction]]
) -> list[Weighted]:
    return [
        (observe(run_with_coins(mechanism, instance, coins)), chance) for coins, chance in records
    ]


def _lot(mechanism: Mechanism, instance: Instance) -> Observation | None:
    """Half of all samples are the same auction of the grand bundle, so it is run once."""
    if not mechanism.has_one_lot:
        return None
    coins, _ = next(iter(mechanism.coin_records(len(instance.bidders), len(instance.items))))
    return observe(run_with_coins(mechanism, instance, coins))


def _sample(
    mechanism: Mechanism,
    instance: Instance,
    seed: int,
    samples: int,
    lot: Observation | None,
    numbers: Sequence[int],
) -> list[Weighted]:
    def one(number: int) -> Observation:
        size = len(instance.bidders), len(instance.items)
        coins = mechanism.coins_from_seed(sample_seed(seed, number), *size)
        if lot is not None and coins.grand_bundle:
            return lot
        return observe(run_with_coins(mechanism, instance, coins))

    return list(tally_of((one(number), Fraction(1, samples)) for number in numbers).chances.items())

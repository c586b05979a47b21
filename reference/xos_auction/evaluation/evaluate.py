"""Mechanisms side by side on one market, against its optimum."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from xos_auction.core.amounts import Amount
from xos_auction.core.errors import LimitError
from xos_auction.core.instance import Instance
from xos_auction.core.mechanisms.mechanism import Mechanism
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.core.queries import items_of_interest
from xos_auction.evaluation.interval import Interval, welfare_interval
from xos_auction.evaluation.measure import Measurement, Plan, measure, samples_needed
from xos_auction.formats.wording import counted
from xos_auction.optimum.quick_bounds import ceiling
from xos_auction.optimum.search import (
    DEFAULT_TIME_LIMIT,
    Optimum,
    Status,
    find_optimum,
    has_solver,
)


@dataclass(frozen=True)
class Score(Measurement):
    interval: Interval | None
    """Around the expected welfare; None if that is exact."""

    @property
    def counts_queries(self) -> bool:
        """VCG reads whole valuations, so its count would not compare with the others'."""
        return not self.mechanism.is_optimal


@dataclass(frozen=True)
class Evaluation:
    instance: Instance
    optimum: Optimum
    scores: tuple[Score, ...]
    seed: int
    notes: tuple[str, ...]

    def ratio(self, welfare: Amount) -> Fraction | None:
        """The share of the optimum; None if that is 0 or only bounded."""
        return welfare / self.optimum.welfare if self.optimum.welfare else None

    def ratio_bounds(self, welfare: Amount) -> Interval | None:
        """The least and the most that the share can be; None if the optimum may be 0."""
        if not self.optimum.lower:
            return None
        return Interval(
            welfare / self.optimum.upper, min(Fraction(1), welfare / self.optimum.lower)
        )


def evaluate(
    instance: Instance,
    mechanisms: Sequence[Mechanism],
    plan: Plan,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Evaluation:
    """Among several mechanisms, a VCG that is past its limits is left out, with a note."""
    for mechanism in mechanisms:
        samples_needed(instance, mechanism, plan)  # Refuse before any long work.
    bidders, items = instance.bidders, len(instance.items)
    most = ceiling(bidders, items)
    scores, notes = [], list(_caveats(instance, mechanisms))
    for mechanism in mechanisms:
        try:
            found = measure(instance, mechanism, plan)
        except LimitError as error:
            if not mechanism.is_optimal or len(mechanisms) == 1:
                raise
            notes.append(f"Left out: {error}.")
            continue
        interval = welfare_interval(found.tally, found.samples, most) if found.samples else None
        scores.append(Score(found.mechanism, found.tally, found.samples, interval))
    optimum = find_optimum(bidders, items, time_limit)
    if optimum.status is Status.BOUNDS and not has_solver():
        notes.append("For the optimum, run in the xos-auction checkout: pip install '.[optimum]'")
    return Evaluation(instance, optimum, tuple(scores), plan.seed, tuple(notes))


def _caveats(instance: Instance, mechanisms: Sequence[Mechanism]) -> Iterator[str]:
    if doubtful := instance.maybe_not_xos():
        yield (
            f"{counted(len(doubtful), 'bidder')} may not be XOS, so no welfare guarantee applies. "
            "Truthfulness does not need XOS."
        )
    ranges = (m.assumed_range(len(instance.items)) for m in mechanisms if m.assumed_range)
    for values in dict.fromkeys(ranges):
        if _leaves_range(instance, values):
            yield (
                f"Some items have values outside the range {values.low}:{values.high}, which can "
                "cost welfare. --value-range sets it."
            )


def _leaves_range(instance: Instance, values: ValueRange) -> bool:
    return any(
        (value := bidder.value(frozenset([item]))) and not values.low <= value <= values.high
        for bidder in instance.bidders
        for item in items_of_interest(bidder, len(instance.items))
    )

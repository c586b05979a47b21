"""What runs yield, summed exactly, so that the order of adding cannot matter."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from xos_auction.core.amounts import Amount, total
from xos_auction.core.queries import QueryCounts
from xos_auction.core.run import Result
from xos_auction.core.trace import Branch


class Ending(NamedTuple):
    branch: Branch | None
    """None for a mechanism that has no branches."""
    chunk: int | None
    """The chunk whose auction was the outcome, if one was."""


class Observation(NamedTuple):
    ending: Ending
    welfare: Amount
    revenue: Amount
    queries: QueryCounts


Weighted: TypeAlias = tuple[Observation, Fraction]


def observe(result: Result) -> Observation:
    trace = result.trace
    if trace is None:
        ending = Ending(None, None)
    elif trace.branch is Branch.UNIFORM and trace.chunks:
        ending = Ending(trace.branch, trace.chunks[-1].number)
    else:
        ending = Ending(trace.branch, None)
    return Observation(ending, result.welfare, result.revenue, result.queries)


@dataclass(frozen=True)
class Tally:
    """The chance of each observation. Its sums are expectations when the chances add up to 1."""

    chances: Mapping[Observation, Fraction]

    @property
    def chance(self) -> Fraction:
        return total(self.chances.values())

    @property
    def welfare(self) -> Amount:
        return total(seen.welfare * chance for seen, chance in self.chances.items())

    @property
    def revenue(self) -> Amount:
        return total(seen.revenue * chance for seen, chance in self.chances.items())

    @property
    def value_queries(self) -> Fraction:
        return total(seen.queries.value * chance for seen, chance in self.chances.items())

    @property
    def demand_queries(self) -> Fraction:
        return total(seen.queries.demand * chance for seen, chance in self.chances.items())

    @property
    def most_queries(self) -> QueryCounts:
        return QueryCounts(
            value=max(seen.queries.value for seen in self.chances),
            demand=max(seen.queries.demand for seen in self.chances),
        )

    @property
    def chance_of_half(self) -> Fraction:
        """The chance that a run has at least half the expected welfare."""
        half = self.welfare / 2
        return total(chance for seen, chance in self.chances.items() if seen.welfare >= half)

    def welfare_distribution(self) -> list[tuple[Amount, Fraction]]:
        """Each welfare with its chance, ascending."""
        chances: dict[Amount, Fraction] = defaultdict(Fraction)
        for seen, chance in self.chances.items():
            chances[seen.welfare] += chance
        return sorted(chances.items())

    def by_ending(self) -> dict[Ending, "Tally"]:
        """The parts that sum to this tally, in the order of the mechanism's steps."""
        parts: dict[Ending, dict[Observation, Fraction]] = defaultdict(dict)
        for seen, chance in self.chances.items():
            parts[seen.ending][seen] = chance
        return {ending: Tally(parts[ending]) for ending in in_step_order(parts)}


def tally_of(observations: Iterable[Weighted]) -> Tally:
    chances: dict[Observation, Fraction] = defaultdict(Fraction)
    for seen, chance in observations:
        chances[seen] += chance
    return Tally(dict(chances))


def in_step_order(endings: Iterable[Ending]) -> list[Ending]:
    steps = [*Branch, None]
    return sorted(set(endings), key=lambda ending: (steps.index(ending.branch), ending.chunk or 0))

"""VCG's optima on markets of any size: each is exact, or the mechanism refuses."""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import cached_property, partial
from time import monotonic
from typing import Final

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import Bidder
from xos_auction.core.errors import InputError, LimitError
from xos_auction.core.greedy import Allocation
from xos_auction.core.mechanisms.best_allocation import (
    MAX_SEARCH_STEPS,
    all_additive,
    best_allocation,
)
from xos_auction.core.mechanisms.optima import Optima, optima_by_queries, others
from xos_auction.core.queries import uncounted
from xos_auction.formats.wording import counted
from xos_auction.optimum.program import has_program
from xos_auction.optimum.search import Optimum, SolverSearch, Status, has_solver
from xos_auction.tasks.progress import Progress, no_progress
from xos_auction.tasks.workers import Workers, run_tasks

VCG_SECONDS: Final = 120

_STEPS_QUICKER_THAN_THE_SOLVER: Final = 10_000


@dataclass(frozen=True)
class Resources:
    """What the search for the optima may use. No bidder's profit depends on it."""

    time_limit: float = VCG_SECONDS
    jobs: int = 1
    progress: Progress = no_progress

    def __post_init__(self) -> None:
        if not self.time_limit > 0:
            raise InputError("--time-limit: must be a positive number of seconds")


def exact_optima(resources: Resources, bidders: Sequence[Bidder], items: int) -> Optima:
    if all_additive(bidders):
        return optima_by_queries(bidders, items)
    market = _Market(bidders, items, resources)
    with resources.progress("the best allocation", 1):
        best = market.best_allocation()
    winners = [number for number, bundle in enumerate(best.bundles) if bundle]
    without = [best.welfare] * len(bidders)
    with resources.progress("the winners' payments", len(winners)) as advance:
        for number, welfare in market.optima_without(winners, best):
            without[number] = welfare
            advance()
    return Optima(best.bundles, best.welfare, tuple(without))


class _Market:
    """Value queries while they suffice, then HiGHS with its answers confirmed exactly."""

    def __init__(self, bidders: Sequence[Bidder], items: int, resources: Resources) -> None:
        self._bidders, self._items, self._resources = bidders, items, resources
        self._deadline = monotonic() + resources.time_limit

    def best_allocation(self) -> Allocation:
        # Value queries go first even where HiGHS is quicker: they break ties alike everywhere.
        try:
            return best_allocation(self._bidders, self._items)
        except LimitError as error:
            if self._solver is None:
                raise self._too_large(error) from None
        found = self._solver.optimum(self._deadline)
        if found.status is not Status.EXACT:
            raise self._refusal(found, "the best allocation")
        return found.best

    def optima_without(self, winners: list[int], best: Allocation) -> Iterator[tuple[int, Amount]]:
        def rest() -> str:
            return f"the payments of {len(left):,} of {counted(len(winners), 'winner')}"

        left = winners[::-1]
        steps = MAX_SEARCH_STEPS if self._solver is None else _STEPS_QUICKER_THAN_THE_SOLVER
        try:
            while left and monotonic() < self._deadline:
                yield left[-1], self._by_queries(left[-1], steps)
                left.pop()
        except LimitError as error:
            if self._solver is None:
                raise self._too_large(error) from None
        if not left:
            return
        if self._solver is None:
            raise self._refusal(None, rest())

        tasks = left[::-1]
        # The deadline holds in the workers too, since one machine has one monotonic clock.
        solve = partial(self._solver.optimum_without, best, self._deadline)
        with closing(run_tasks(solve, tasks, Workers(self._resources.jobs))) as answers:
            for index, found in answers:
                welfare = found.lower if found.status is Status.EXACT else None
                if welfare is None and monotonic() < self._deadline:
                    with suppress(LimitError):
                        welfare = self._by_queries(tasks[index], MAX_SEARCH_STEPS)
                if welfare is None:
                    raise self._refusal(found, rest())
                yield tasks[index], welfare
                left.remove(tasks[index])

    @cached_property
    def _solver(self) -> SolverSearch | None:
        valuations = list(map(uncounted, self._bidders))
        usable = has_program(valuations) and has_solver()
        return SolverSearch(valuations, self._items) if usable else None

    def _by_queries(self, absent: int, steps: int) -> Amount:
        return best_allocation(others(self._bidders, absent), self._items, steps).welfare

    def _too_large(self, error: LimitError) -> LimitError:
        if has_program(list(map(uncounted, self._bidders))):
            remedy = "to go further, run in the xos-auction checkout: pip install '.[optimum]'"
        else:
            remedy = "the solver could go further, but needs bidders of the six valuation types"
        return LimitError(f"vcg: {error}; {remedy}")

    def _refusal(self, found: Optimum | None, task: str) -> LimitError:
        if found is not None and found.obstacle is not None:
            return LimitError(
                f"vcg needs exact optima, and cannot settle {task}: {found.obstacle}. More time "
                "will not help; round the amounts, or use another mechanism"
            )
        return LimitError(
            f"vcg needs exact optima, and {self._resources.time_limit:g} s did not suffice for "
            f"{task}; raise --time-limit of `xos-auction run`, or use another mechanism"
        )

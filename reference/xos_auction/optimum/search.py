"""Finding the optimum by the cheapest method that settles it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from importlib.util import find_spec
from sys import float_info
from time import monotonic
from typing import TYPE_CHECKING, Final

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import NOTHING, Bidder
from xos_auction.core.errors import LimitError
from xos_auction.core.greedy import Allocation
from xos_auction.core.mechanisms.best_allocation import MAX_SEARCH_STEPS, best_allocation
from xos_auction.optimum.program import program_of
from xos_auction.optimum.quick_bounds import ceiling, quick_allocation

if TYPE_CHECKING:
    from xos_auction.optimum.branch_and_bound import SolverModel

DEFAULT_TIME_LIMIT: Final = 30.0

_STEPS_BEFORE_THE_SOLVER: Final = 100_000
_NODES_BEFORE_ASKING_HIGHS: Final = 1000


class Status(StrEnum):
    EXACT = "exact"
    """The two bounds meet."""
    SOLVER = "solver"
    """HiGHS calls the allocation optimal within its tolerances; exact arithmetic fell short."""
    BOUNDS = "bounds"


@dataclass(frozen=True)
class Optimum:
    """The optimum lies between `lower` and `upper`, whatever the status."""

    status: Status
    best: Allocation
    upper: Amount
    method: str
    obstacle: str | None = None
    """What keeps the bounds apart, if more time would not close them."""

    @property
    def lower(self) -> Amount:
        return self.best.welfare

    @property
    def welfare(self) -> Amount | None:
        return None if self.status is Status.BOUNDS else self.lower


def has_solver() -> bool:
    return find_spec("highspy") is not None


def find_optimum(
    bidders: Sequence[Bidder], items: int, time_limit: float = DEFAULT_TIME_LIMIT
) -> Optimum:
    with suppress(LimitError):
        return _by_value_queries(bidders, items, _STEPS_BEFORE_THE_SOLVER)
    if has_solver():
        found = solve_with_highs(bidders, items, time_limit)
    else:
        found = _settled(quick_allocation(bidders, items), ceiling(bidders, items), "greedy")
    if found.status is not Status.EXACT:
        with suppress(LimitError):
            return _by_value_queries(bidders, items, MAX_SEARCH_STEPS)
    return found


def solve_with_highs(bidders: Sequence[Bidder], items: int, time_limit: float) -> Optimum:
    return SolverSearch(bidders, items).optimum(monotonic() + time_limit)


@dataclass(frozen=True)
class SolverSearch:
    """The optima of one market. All share one model, which each process builds when it needs it."""

    bidders: Sequence[Bidder]
    items: int

    def __reduce__(self) -> tuple[object, ...]:
        return SolverSearch, (self.bidders, self.items)

    def optimum(self, deadline: float) -> Optimum:
        start = quick_allocation(self.bidders, self.items)
        return self._improved(start, ceiling(self.bidders, self.items), None, deadline)

    def optimum_without(self, best: Allocation, deadline: float, absent: int) -> Optimum:
        """It lies between what the others get in the best allocation, and its whole welfare."""
        bundles = (*best.bundles[:absent], NOTHING, *best.bundles[absent + 1 :])
        start = Allocation(bundles, best.welfare - self.bidders[absent].value(best.bundles[absent]))
        return self._improved(start, best.welfare, absent, deadline)

    @cached_property
    def _model(self) -> "SolverModel":
        from xos_auction.optimum.branch_and_bound import SolverModel

        return SolverModel(program_of(self.bidders, self.items))

    def _improved(
        self, start: Allocation, upper: Amount, absent: int | None, deadline: float
    ) -> Optimum:
        if start.welfare == upper:
            return _settled(start, upper, "greedy")
        from xos_auction.optimum.branch_and_bound import BranchAndBound

        search = BranchAndBound(self._model, start, upper, absent)
        search.advance(deadline, nodes=1)
        third = min(deadline - monotonic(), float_info.max) / 3  # The deadline may be infinite.
        search.advance(monotonic() + third / 2, _NODES_BEFORE_ASKING_HIGHS)
        # HiGHS's own search is slow to start, but better at finding allocations in hard markets.
        finished = not search.is_settled and search.ask_highs(deadline - third)
        search.advance(deadline)
        found = _settled(search.best, search.upper, "HiGHS")
        if found.status is Status.EXACT:
            return found
        status = Status.SOLVER if finished else Status.BOUNDS
        return replace(found, status=status, obstacle=search.obstacle)


def _by_value_queries(bidders: Sequence[Bidder], items: int, steps: int) -> Optimum:
    best = best_allocation(bidders, items, steps)
    return _settled(best, best.welfare, "exhaustive search")


def _settled(best: Allocation, upper: Amount, method: str) -> Optimum:
    return Optimum(Status.EXACT if best.welfare == upper else Status.BOUNDS, best, upper, method)

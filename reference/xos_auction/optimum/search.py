"""Finding the optimum by the cheapest method that settles it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from importlib.util import find_spec
from time import monotonic
from typing import Final

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import Bidder
from xos_auction.core.errors import LimitError
from xos_auction.core.greedy import Allocation
from xos_auction.core.mechanisms.best_allocation import MAX_SEARCH_STEPS, best_allocation
from xos_auction.optimum.program import program_of
from xos_auction.optimum.quick_bounds import ceiling, quick_allocation

DEFAULT_TIME_LIMIT: Final = 30.0

_STEPS_BEFORE_THE_SOLVER: Final = 100_000
_SHARE_FOR_CONFIRMING: Final = 1 / 3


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
    from xos_auction.optimum.certify import BranchAndBound
    from xos_auction.optimum.highs import HighsSolver

    start, upper = quick_allocation(bidders, items), ceiling(bidders, items)
    if start.welfare == upper:
        return _settled(start, upper, "greedy")
    program = program_of(bidders, items)
    solver = HighsSolver(program)
    deadline = monotonic() + time_limit
    time_to_confirm = time_limit * _SHARE_FOR_CONFIRMING

    proof = BranchAndBound(program, solver, start, upper)
    proof.step(deadline)
    finished = False
    if proof.best.welfare < proof.upper:
        solution, finished = solver.search(deadline - time_to_confirm)
        if solution is not None:
            proof.offer(solution)
        proof.finish(min(deadline, monotonic() + time_to_confirm))
    return _settled(proof.best, proof.upper, "HiGHS", Status.SOLVER if finished else Status.BOUNDS)


def _by_value_queries(bidders: Sequence[Bidder], items: int, steps: int) -> Optimum:
    best = best_allocation(bidders, items, steps)
    return _settled(best, best.welfare, "exhaustive search")


def _settled(
    best: Allocation, upper: Amount, method: str, otherwise: Status = Status.BOUNDS
) -> Optimum:
    return Optimum(Status.EXACT if best.welfare == upper else otherwise, best, upper, method)

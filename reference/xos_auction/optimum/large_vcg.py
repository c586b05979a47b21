"""VCG on markets of any size: every optimum is exact, or the mechanism refuses."""

from collections.abc import Sequence
from functools import partial
from time import monotonic
from typing import Final

from xos_auction.core.bidder import Bidder
from xos_auction.core.errors import LimitError
from xos_auction.core.greedy import Allocation
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.mechanisms.optima import optima_by_queries
from xos_auction.core.mechanisms.vcg import vcg
from xos_auction.core.outcome import Outcome
from xos_auction.core.queries import uncounted
from xos_auction.optimum.search import Status, has_solver, solve_with_highs

VCG_SECONDS_AN_OPTIMUM: Final = 15
VCG_SECONDS: Final = 120

_OPTIMA_BEFORE_A_FORECAST: Final = 3
_ADVICE: Final = "use another mechanism, or `evaluate` for bounds on the optimum"


def vcg_at_any_size(bidders: Sequence[Bidder], items: int) -> Outcome:
    return vcg(bidders, items, partial(optima_by_queries, search=_Optimizer()))


class _Optimizer:
    """Value queries while they suffice, then HiGHS with its answer confirmed exactly."""

    def __init__(self) -> None:
        self._deadline = monotonic() + VCG_SECONDS
        self._needs_solver = False
        self._winners = 0
        self._seconds: list[float] = []

    def __call__(self, bidders: Sequence[Bidder], items: int) -> Allocation:
        started = monotonic()
        if started + self._least_time_to_go() > self._deadline:
            raise LimitError(
                f"vcg needs an optimum for each of {self._winners:,} winners, and "
                f"{VCG_SECONDS} s do not suffice; " + _ADVICE
            )
        best = self._optimum(bidders, items)
        if not self._seconds:
            self._winners = sum(map(bool, best.bundles))
        self._seconds.append(monotonic() - started)
        return best

    def _least_time_to_go(self) -> float:
        """If every optimum still to find were as quick as the quickest so far."""
        if len(self._seconds) < _OPTIMA_BEFORE_A_FORECAST:
            return 0
        return (1 + self._winners - len(self._seconds)) * min(self._seconds)

    def _optimum(self, bidders: Sequence[Bidder], items: int) -> Allocation:
        if not (self._needs_solver and bidders):
            try:
                return best_allocation(bidders, items)
            except LimitError as error:
                if not has_solver():
                    raise LimitError(
                        f"vcg: {error}; to go further, run in the xos-auction checkout: "
                        "pip install '.[optimum]'"
                    ) from None
                self._needs_solver = True
        found = solve_with_highs(list(map(uncounted, bidders)), items, VCG_SECONDS_AN_OPTIMUM)
        if found.status is not Status.EXACT:
            raise LimitError(
                "vcg is truthful only with exact optima, and one could not be confirmed within "
                f"{VCG_SECONDS_AN_OPTIMUM} s and the solver's precision; " + _ADVICE
            )
        return found.best

"""VCG on markets of any size: every optimum is exact, or the mechanism refuses."""

from collections.abc import Sequence
from time import monotonic
from typing import Final

from xos_auction.core.bidder import Bidder
from xos_auction.core.errors import LimitError
from xos_auction.core.greedy import Allocation
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.mechanisms.vcg import vcg
from xos_auction.core.outcome import Outcome
from xos_auction.core.queries import uncounted
from xos_auction.evaluation.optimum.search import Status, has_solver, solve_with_highs

VCG_SECONDS_AN_OPTIMUM: Final = 15
VCG_SECONDS: Final = 120

_ADVICE: Final = "use another mechanism, or `evaluate` for bounds on the optimum"


def vcg_at_any_size(bidders: Sequence[Bidder], items: int) -> Outcome:
    return vcg(bidders, items, _Optimizer())


class _Optimizer:
    """Value queries while they suffice, then HiGHS with its answer confirmed exactly."""

    def __init__(self) -> None:
        self._deadline = monotonic() + VCG_SECONDS
        self._needs_solver = False

    def __call__(self, bidders: Sequence[Bidder], items: int) -> Allocation:
        if monotonic() > self._deadline:
            raise LimitError(
                f"vcg needs an optimum for each winner, and {VCG_SECONDS} s did not suffice; "
                + _ADVICE
            )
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

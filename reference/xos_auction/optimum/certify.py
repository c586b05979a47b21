"""Upper bounds that hold in exact arithmetic: branch and bound over checked linear relaxations.

Any non-negative prices on the rows bound the program from above (weak duality). HiGHS only
suggests good prices, so its rounding errors can loosen a bound but never make it false.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import count
from time import monotonic
from typing import Final, NamedTuple

from xos_auction.core.amounts import Amount
from xos_auction.core.greedy import Allocation
from xos_auction.optimum.highs import HighsSolver
from xos_auction.optimum.program import Program

_NEARLY_WHOLE: Final = 1e-6
_REFINEMENTS: Final = 2


class _Range(NamedTuple):
    column: int
    least: int
    most: int


class BranchAndBound:
    """The open nodes cover every allocation that could beat `best`."""

    def __init__(
        self, program: Program, solver: HighsSolver, best: Allocation, upper: Amount
    ) -> None:
        self.best = best
        self._program = program
        self._solver = solver
        self._arrival = count()
        self._open: list[tuple[int, int, tuple[_Range, ...]]] = []
        self._unsettled = 0
        """The highest bound among nodes that could be neither closed nor split."""
        self._push(upper // program.unit, ())

    @property
    def upper(self) -> Amount:
        highest = max(self._unsettled, -self._open[0][0] if self._open else 0)
        return max(self.best.welfare, highest * self._program.unit)

    def offer(self, solution: Sequence[float]) -> None:
        found = self._program.allocation(solution)
        if found.welfare > self.best.welfare:
            self.best = found

    def finish(self, deadline: float) -> None:
        while self._open and self._can_win(-self._open[0][0]) and monotonic() < deadline:
            self.step(deadline)

    def step(self, deadline: float) -> None:
        """Close or split the open node with the highest bound."""
        negated, _, ranges = heappop(self._open)
        bound = -negated
        least = [0] * len(self._program.columns)
        most = [column.most for column in self._program.columns]
        for narrowed in ranges:
            least[narrowed.column], most[narrowed.column] = narrowed.least, narrowed.most

        relaxation = self._solver.relax(least, most, deadline)
        if relaxation is not None:
            bound = min(bound, self._proved(least, most, relaxation.multipliers))
            if self._can_win(bound):
                self.offer(relaxation.levels)
            if not self._can_win(bound):
                return
            if (column := self._column_to_split(relaxation.levels, least, most)) is not None:
                cut = int(relaxation.levels[column])
                self._push(bound, (*ranges, _Range(column, least[column], cut)))
                self._push(bound, (*ranges, _Range(column, cut + 1, most[column])))
                return
            # The relaxation is whole, so only rounding errors in its prices keep the node open.
            multipliers = relaxation.multipliers
            for _ in range(_REFINEMENTS):
                multipliers = self._solver.refine(multipliers)
                bound = min(bound, self._proved(least, most, multipliers))
        self._unsettled = max(self._unsettled, bound)

    def _proved(self, least: Sequence[int], most: Sequence[int], multipliers: Sequence[int]) -> int:
        return dual_bound(self._program, least, most, multipliers, self._solver.denominator)

    def _can_win(self, bound: int) -> bool:
        return bound * self._program.unit > self.best.welfare

    def _push(self, bound: int, ranges: tuple[_Range, ...]) -> None:
        heappush(self._open, (-bound, -next(self._arrival), ranges))

    def _column_to_split(
        self, levels: Sequence[float], least: Sequence[int], most: Sequence[int]
    ) -> int | None:
        """Clause switches first, then whatever has most at stake for being furthest from whole."""
        candidates = [
            (not column.lots, (column.gain + 1) * round(doubt / _NEARLY_WHOLE), index)
            for index, (column, level) in enumerate(zip(self._program.columns, levels, strict=True))
            if column.whole
            and least[index] < level < most[index]
            and (doubt := abs(level - round(level))) > _NEARLY_WHOLE
        ]
        return max(candidates)[-1] if candidates else None


def dual_bound(
    program: Program,
    least: Sequence[int],
    most: Sequence[int],
    multipliers: Sequence[int],
    denominator: int,
) -> int:
    """The most units of welfare within the bounds, given any non-negative prices on the rows."""
    prices = [max(0, price) for price in multipliers]
    bound = sum(price * row.limit for row, price in zip(program.rows, prices, strict=True))
    surplus = program.surplus(prices, denominator)
    for gain, low, high in zip(surplus, least, most, strict=True):
        bound += gain * (high if gain > 0 else low)
    return bound // denominator

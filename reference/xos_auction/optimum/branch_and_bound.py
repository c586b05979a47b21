"""A search whose every bound holds in exact arithmetic. HiGHS only guides it."""

from heapq import heappop, heappush
from itertools import count
from math import inf
from time import monotonic
from typing import Final, NamedTuple

import numpy

from xos_auction.core.amounts import Amount
from xos_auction.core.greedy import Allocation
from xos_auction.optimum.branching import DOWN, UP, Branching, Move
from xos_auction.optimum.duality import Box, DualBound, Duality, Integers
from xos_auction.optimum.highs import Failed, HighsSolver, Infeasible, Levels, OutOfTime, Solved
from xos_auction.optimum.program import Program

_REFINEMENTS: Final = 2
_BLIND_SPLITS: Final = 1000
"""Splits that the solver gave no help with. They settle a small case, but never a large one."""


class SolverModel:
    """A market's program and solver. Searches share it, and what they learn about its columns."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.duality = Duality(program)
        self.solver = HighsSolver(program, self.duality.denominator)
        self.branching = Branching(program)

    def box(self, absent: int | None) -> Box:
        most = [0 if column.bidder == absent else column.most for column in self.program.columns]
        return Box(numpy.zeros(len(most), numpy.int64), numpy.array(most, numpy.int64))


class _Node(NamedTuple):
    """Its parent's box, with new ranges for some columns."""

    parent: "_Node | None"
    columns: Integers
    ranges: Box
    move: Move | None = None


class BranchAndBound:
    """The open nodes cover every allocation, without the absent bidder, that could beat `best`."""

    def __init__(
        self, model: SolverModel, best: Allocation, upper: Amount, absent: int | None = None
    ) -> None:
        self.best = best
        self._model, self._unit = model, model.program.unit
        self._to_beat = best.welfare // self._unit
        self._root = model.box(absent)
        self._arrival = count()
        self._open: list[tuple[int, int, _Node | None]] = []
        self._next: tuple[int, _Node | None] | None = upper // self._unit, None
        self._given_up: tuple[int, str | None] = 0, None
        """The highest bound of a node that could be neither closed nor split, and the cause."""
        self._blind_splits = 0

    @property
    def upper(self) -> Amount:
        waiting = [-self._open[0][0] if self._open else 0, self._next[0] if self._next else 0]
        return max(self._to_beat, self._given_up[0], *waiting) * self._unit

    @property
    def is_settled(self) -> bool:
        return self.upper == self.best.welfare

    @property
    def obstacle(self) -> str | None:
        """Why the search cannot be settled, where that is not for lack of time."""
        bound, cause = self._given_up
        return cause if self._to_beat < bound == self.upper // self._unit else None

    def ask_highs(self, deadline: float) -> bool:
        """Take the allocation of HiGHS's own search; whether HiGHS calls it optimal."""
        levels, finished = self._model.solver.search(self._root, deadline)
        if levels is not None:
            self._offer(levels)
        return finished

    def advance(self, deadline: float, nodes: float = inf) -> None:
        """Follow one child of each split until it closes, then the node with the highest bound."""
        while nodes > 0 and monotonic() < deadline:
            if self._next is not None:
                (bound, node), self._next = self._next, None
            elif self._open and -self._open[0][0] > max(self._to_beat, self._given_up[0]):
                negated, _, node = heappop(self._open)
                bound = -negated
            else:
                return
            if bound > self._to_beat:
                self._visit(node, bound, deadline)
                nodes -= 1

    def _visit(self, node: _Node | None, bound: int, deadline: float) -> None:
        box = self._box_of(node)
        match self._model.solver.relax(box, deadline):
            case Solved() as solved:
                self._close_or_split(node, bound, box, solved)
            case Infeasible(prices):
                if not self._model.duality.shows_empty(box, prices):
                    cause = "HiGHS calls a case infeasible, but cannot show it"
                    self._split_blindly(node, bound, box, cause)
            case OutOfTime():
                self._next = bound, node
            case Failed(status):
                self._split_blindly(node, bound, box, f"HiGHS stops with the status '{status}'")

    def _close_or_split(self, node: _Node | None, bound: int, box: Box, solved: Solved) -> None:
        duality, branching = self._model.duality, self._model.branching
        if node is not None and node.move is not None:
            branching.learn(node.move, solved.welfare)
        proved = duality.bound(box, solved.prices)
        bound = min(bound, proved.total // duality.denominator)
        if bound <= self._to_beat:
            return
        column = branching.fractional_column(solved.levels, box)
        if column is None or node is None:
            self._offer(solved.levels)
        if bound <= self._to_beat:
            return
        if column is not None:
            level = float(solved.levels[column])
            cut = int(level)
            down = Move(column, DOWN, level - cut, solved.welfare)
            up = Move(column, UP, cut + 1 - level, solved.welfare)
            self._split(self._narrowed(node, box, proved), bound, box, column, cut, (down, up))
            return
        # The solution is whole, so only rounding errors keep the node open.
        prices = solved.prices
        for _ in range(_REFINEMENTS):
            prices = self._model.solver.refine(prices, proved.surplus)
            proved = duality.bound(box, prices)
            bound = min(bound, proved.total // duality.denominator)
        if bound > self._to_beat:
            cause = "some allocations differ by too little for HiGHS's floating point to tell apart"
            self._split_blindly(node, bound, box, cause)

    def _narrowed(self, node: _Node | None, box: Box, proved: DualBound) -> _Node:
        """Fix each column that cannot leave its best end without sinking the bound too far."""
        slack = proved.total - (self._to_beat + 1) * self._model.duality.denominator
        free = self._model.branching.whole & (box.least < box.most)
        (columns,) = (free & (numpy.abs(proved.surplus) > slack)).nonzero()
        ends = numpy.where(proved.surplus > 0, box.most, box.least)[columns]
        return _Node(node, columns, Box(ends, ends))

    def _split_blindly(self, node: _Node | None, bound: int, box: Box, cause: str) -> None:
        (free,) = (self._model.branching.whole & (box.least < box.most)).nonzero()
        if not len(free):
            self._offer(box.least.astype(float))  # The box holds no other allocation.
        elif self._blind_splits < _BLIND_SPLITS:
            self._blind_splits += 1
            column = int(free[0])
            cut = int(box.least[column] + box.most[column]) // 2
            self._split(node, bound, box, column, cut, (None, None))
        elif bound > self._given_up[0]:
            self._given_up = bound, cause

    def _split(
        self,
        node: _Node | None,
        bound: int,
        box: Box,
        column: int,
        cut: int,
        moves: tuple[Move | None, Move | None],
    ) -> None:
        def child(least: int, most: int, move: Move | None) -> _Node:
            ranges = Box(numpy.array([least]), numpy.array([most]))
            return _Node(node, numpy.array([column]), ranges, move)

        down = child(box.least[column], cut, moves[DOWN])
        heappush(self._open, (-bound, -next(self._arrival), down))
        self._next = bound, child(cut + 1, box.most[column], moves[UP])

    def _box_of(self, node: _Node | None) -> Box:
        ancestors = []
        while node is not None:
            ancestors.append(node)
            node = node.parent
        box = Box(self._root.least.copy(), self._root.most.copy())
        for _, columns, ranges, _ in reversed(ancestors):
            box.least[columns], box.most[columns] = ranges
        return box

    def _offer(self, levels: Levels) -> None:
        found = self._model.program.allocation(numpy.minimum(levels, self._root.most).tolist())
        if found.welfare > self.best.welfare:
            self.best, self._to_beat = found, found.welfare // self._unit

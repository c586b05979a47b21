"""Which column to split. The choice decides how long a search takes, never what it finds."""

from typing import Final, NamedTuple

import numpy

from xos_auction.optimum.duality import Box
from xos_auction.optimum.highs import Levels
from xos_auction.optimum.program import Program

_NEARLY_WHOLE: Final = 1e-6
DOWN: Final = 0
UP: Final = 1


class Move(NamedTuple):
    """One half of a split: it pushes a column's level down or up by `distance`."""

    column: int
    direction: int
    distance: float
    welfare_before: float


class Branching:
    """Prefers the columns whose earlier splits lowered the bound most (pseudocosts)."""

    def __init__(self, program: Program) -> None:
        self.whole = numpy.array([column.whole for column in program.columns])
        self._is_switch = numpy.array([not column.lots for column in program.columns])
        highest = max(column.gain for column in program.columns) + 1
        self._stakes = numpy.array([(column.gain + 1) / highest for column in program.columns])
        self._losses = numpy.zeros((2, len(program.columns)))
        self._splits = numpy.zeros((2, len(program.columns)))

    def learn(self, move: Move, welfare: float) -> None:
        place = move.direction, move.column
        self._losses[place] += max(0.0, move.welfare_before - welfare) / move.distance
        self._splits[place] += 1

    def fractional_column(self, levels: Levels, box: Box) -> int | None:
        above = levels % 1
        inside = (box.least < levels) & (levels < box.most)
        doubtful = self.whole & inside & (numpy.minimum(above, 1 - above) > _NEARLY_WHOLE)
        switches = doubtful & self._is_switch
        (columns,) = (switches if switches.any() else doubtful).nonzero()
        if not len(columns):
            return None
        usual = (self._losses.sum(axis=1) + 1) / (self._splits.dot(self._stakes) + 1)
        guess = numpy.outer(usual, self._stakes[columns])
        down, up = (self._losses[:, columns] + guess) / (self._splits[:, columns] + 1)
        return int(columns[(down * above[columns] * up * (1 - above[columns])).argmax()])

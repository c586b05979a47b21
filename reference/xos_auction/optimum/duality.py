"""What a price on each row proves about a program, in whole numbers.

Any non-negative prices bound the program from above (weak duality). So a solver only has to suggest
good ones, and its rounding errors can loosen a bound but never make it false.
"""

from collections.abc import Sequence
from typing import Final, NamedTuple, TypeAlias

import numpy
from numpy.typing import NDArray

from xos_auction.optimum.program import Program

Integers: TypeAlias = NDArray[numpy.int64]
"""Where 64 bits might overflow, the array holds Python's own integers instead."""

_PRICE_STEPS: Final = 64
"""Rounding all prices to whole numbers loosens a bound by at most one unit over this."""


class Box(NamedTuple):
    """The range of each column."""

    least: Integers
    most: Integers


class DualBound(NamedTuple):
    """Both are in units of welfare over `Duality.denominator`."""

    total: int
    surplus: Integers
    """Each column's gain, less the price of what it uses of the rows."""


class Duality:
    def __init__(self, program: Program) -> None:
        columns, rows = program.columns, program.rows
        entries = [(j, i, a) for i, row in enumerate(rows) for j, a in row.entries.items()]
        # How far a bound can move if every price moves by 1.
        self._reach = 1 + sum(row.limit for row in rows)
        self._reach += sum(abs(a) * columns[j].most for j, _, a in entries)
        self.denominator = _PRICE_STEPS * self._reach
        self._all_gains = self.denominator * sum(column.gain * column.most for column in columns)
        self._columns = numpy.array([j for j, _, _ in entries], dtype=numpy.intp)
        self._rows = numpy.array([i for _, i, _ in entries], dtype=numpy.intp)
        kind = self._kind_for(1)
        self._entries: Integers = numpy.array([a for _, _, a in entries], dtype=kind)
        self._limits: Integers = numpy.array([row.limit for row in rows], dtype=kind)
        self._gains: Integers = numpy.array(
            [c.gain * self.denominator for c in columns], dtype=kind
        )

    def bound(self, box: Box, prices: Sequence[int]) -> DualBound:
        """No solution in the box has more welfare."""
        return self._bound(box, prices, self._gains)

    def shows_empty(self, box: Box, prices: Sequence[int]) -> bool:
        """Whether every point of the box costs more than the rows' limits do (Farkas's lemma)."""
        return self._bound(box, prices, numpy.zeros_like(self._gains)).total < 0

    def _bound(self, box: Box, prices: Sequence[int], gains: Integers) -> DualBound:
        usable = [max(0, price) for price in prices]
        exact: Integers = numpy.array(usable, dtype=self._kind_for(max(1, *usable)))
        surplus = gains.astype(exact.dtype)
        numpy.subtract.at(surplus, self._columns, exact[self._rows] * self._entries)
        levels = numpy.where(surplus > 0, box.most, box.least)
        return DualBound(int(exact.dot(self._limits)) + int(surplus.dot(levels)), surplus)

    def _kind_for(self, highest_price: int) -> type:
        """No partial sum of a bound is larger than the one tested here."""
        return numpy.int64 if self._all_gains + highest_price * self._reach < 2**62 else object

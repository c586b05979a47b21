"""HiGHS, in floating point. Nothing that it returns is believed until it is checked exactly."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import accumulate
from time import monotonic
from typing import Final, NamedTuple

import highspy
import numpy

from xos_auction.optimum.program import Program

_LARGEST_GAIN: Final = 2**20
"""Larger gains are scaled down to about this, so that amounts of any size fit a float."""


class Relaxation(NamedTuple):
    levels: Sequence[float]
    multipliers: Sequence[int]
    """A non-negative price for each row, in units over `HighsSolver.denominator`."""


class HighsSolver:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._gain_scale = max(1, max(column.gain for column in program.columns) // _LARGEST_GAIN)
        self._row_scales = [max(map(abs, row.entries.values())) for row in program.rows]
        self.denominator = max(self._row_scales) << 64
        self._relaxed = self._load()
        self._indices = numpy.arange(len(program.columns), dtype=numpy.int32)

    def search(self, deadline: float) -> tuple[Sequence[float] | None, bool]:
        """The best whole solution found in time, and whether HiGHS takes it to be optimal."""
        highs = self._load()
        whole = numpy.array([column.whole for column in self._program.columns], dtype=numpy.uint8)
        highs.changeColsIntegrality(len(whole), self._indices, whole)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("time_limit", max(0.0, deadline - monotonic()))
        _run_until_interrupted(highs)
        solution = highs.getSolution()
        finished = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return solution.col_value if solution.value_valid else None, finished

    def relax(
        self, least: Sequence[int], most: Sequence[int], deadline: float
    ) -> Relaxation | None:
        """The linear relaxation within these bounds; None if it was not solved in time."""
        highs = self._relaxed
        lower, upper = numpy.array(least, dtype=float), numpy.array(most, dtype=float)
        highs.changeColsBounds(len(lower), self._indices, lower, upper)
        # The limit counts all runs of one solver together.
        highs.setOptionValue("time_limit", highs.getRunTime() + max(0.0, deadline - monotonic()))
        _run_until_interrupted(highs)
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution = highs.getSolution()
        duals = zip(solution.row_dual, self._row_scales, strict=True)
        return Relaxation(solution.col_value, [self._multiplier(*pair) for pair in duals])

    def refine(self, multipliers: Sequence[int]) -> Sequence[int]:
        """The last relaxation's prices with some 12 more digits, by iterative refinement.

        Exact prices would leave its basic columns no surplus, so what they do leave is the error.
        """
        status, basics = self._relaxed.getBasicVariables()  # type: ignore[attr-defined]  # No stub.
        if status != highspy.HighsStatus.kOk:
            return multipliers
        surplus = self._program.surplus(multipliers, self.denominator)
        errors = [surplus[column] if column >= 0 else 0 for column in basics]
        largest = max(map(abs, errors)) or 1
        status, shifts = self._relaxed.getBasisTransposeSolve(  # type: ignore[attr-defined]  # No stub.
            numpy.array([error / largest for error in errors])
        )
        if status != highspy.HighsStatus.kOk:
            return multipliers
        return [
            price + Fraction(shift) * largest // scale
            for price, shift, scale in zip(multipliers, shifts, self._row_scales, strict=True)
        ]

    def _multiplier(self, dual: float, row_scale: int) -> int:
        if not dual > 0:
            return 0
        above, below = dual.as_integer_ratio()
        return above * self._gain_scale * self.denominator // (below * row_scale)

    def _load(self) -> highspy.Highs:
        columns, rows = self._program.columns, self._program.rows
        scaled_rows = list(zip(rows, self._row_scales, strict=True))
        model = highspy.HighsLp()
        model.sense_ = highspy.ObjSense.kMaximize
        model.num_col_, model.num_row_ = len(columns), len(rows)
        model.col_cost_ = numpy.array([column.gain / self._gain_scale for column in columns])
        model.col_lower_ = numpy.zeros(len(columns))
        model.col_upper_ = numpy.array([column.most for column in columns], dtype=float)
        model.row_lower_ = numpy.full(len(rows), -highspy.kHighsInf)
        model.row_upper_ = numpy.array([row.limit / scale for row, scale in scaled_rows])
        matrix = model.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_ = list(accumulate((len(row.entries) for row in rows), initial=0))
        matrix.index_ = [index for row in rows for index in row.entries]
        matrix.value_ = [a / scale for row, scale in scaled_rows for a in row.entries.values()]
        highs = highspy.Highs()  # type: ignore[no-untyped-call]  # highspy leaves it untyped
        highs.setOptionValue("output_flag", False)
        highs.passModel(model)
        highs.HandleUserInterrupt = True
        return highs


def _run_until_interrupted(highs: highspy.Highs) -> None:
    """Python sees Ctrl-C only between its own steps, so HiGHS runs in another thread."""
    with ThreadPoolExecutor(1) as thread:
        try:
            thread.submit(highs.run).result()
        except BaseException:
            highs.cancelSolve()  # type: ignore[no-untyped-call]  # highspy leaves it untyped
            raise

"""HiGHS, in floating point. Nothing that it returns is believed until it is checked exactly."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import accumulate
from math import inf
from time import monotonic
from typing import Final, NamedTuple, TypeAlias

import highspy
import numpy
from highspy import HighsModelStatus, HighsStatus
from numpy.typing import NDArray

from xos_auction.optimum.duality import Box, Integers
from xos_auction.optimum.program import Program

Levels: TypeAlias = NDArray[numpy.float64]

_LARGEST_GAIN: Final = 2**20
"""Larger gains are scaled down to about this, so that amounts of any size fit a float."""
_DUAL_BITS: Final = 40
_ENTRIES_SOLVED_IN_A_MOMENT: Final = 20_000


class Solved(NamedTuple):
    levels: Levels
    prices: Sequence[int]
    welfare: float
    """On the solver's own scale."""


class Infeasible(NamedTuple):
    prices: Sequence[int]
    """These should show it."""


class OutOfTime(NamedTuple):
    pass


class Failed(NamedTuple):
    status: str


Relaxation: TypeAlias = Solved | Infeasible | OutOfTime | Failed


class HighsSolver:
    """Its prices are in units of welfare over `denominator`."""

    def __init__(self, program: Program, denominator: int) -> None:
        self._program = program
        self._gain_scale = max(1, max(column.gain for column in program.columns) // _LARGEST_GAIN)
        self._row_scales = [max(map(abs, row.entries.values())) for row in program.rows]
        self._price_scale = self._gain_scale * denominator
        self._indices = numpy.arange(len(program.columns), dtype=numpy.int32)
        self._model = self._scaled_model()
        is_large = sum(len(row.entries) for row in program.rows) > _ENTRIES_SOLVED_IN_A_MOMENT
        # One solver serves every relaxation, so each starts from the basis of the last.
        self._relaxed = self._load(interruptible=is_large)

    def search(self, box: Box, deadline: float) -> tuple[Levels | None, bool]:
        """The best whole solution found in time, and whether HiGHS takes it to be optimal."""
        highs = self._load(interruptible=True)
        whole = numpy.array([column.whole for column in self._program.columns], dtype=numpy.uint8)
        highs.changeColsIntegrality(len(whole), self._indices, whole)
        highs.setOptionValue("mip_rel_gap", 0.0)
        finished = self._run(highs, box, deadline) == HighsModelStatus.kOptimal
        solution = highs.getSolution()
        return numpy.array(solution.col_value) if solution.value_valid else None, finished

    def relax(self, box: Box, deadline: float) -> Relaxation:
        """The program within the box, with no column required to be whole."""
        relaxation = self._relax(box, deadline)
        if isinstance(relaxation, Failed):
            self._relaxed.clearSolver()  # A basis that has gone bad is the usual cause.
            return self._relax(box, deadline)
        return relaxation

    def refine(self, prices: Sequence[int], surplus: Integers) -> Sequence[int]:
        """The last relaxation's prices with some 12 more digits, by iterative refinement.

        Exact prices would leave its basic columns no surplus, so what they do leave is the error.
        """
        status, basics = self._relaxed.getBasicVariables()  # type: ignore[attr-defined]  # No stub.
        if status != HighsStatus.kOk:
            return prices
        errors = [int(surplus[column]) if column >= 0 else 0 for column in basics]
        largest = max(map(abs, errors)) or 1
        status, shifts = self._relaxed.getBasisTransposeSolve(  # type: ignore[attr-defined]  # No stub.
            numpy.array([error / largest for error in errors])
        )
        if status != HighsStatus.kOk:
            return prices
        return [
            price + Fraction(shift) * largest // scale
            for price, shift, scale in zip(prices, shifts, self._row_scales, strict=True)
        ]

    def _relax(self, box: Box, deadline: float) -> Relaxation:
        highs = self._relaxed
        match status := self._run(highs, box, deadline):
            case HighsModelStatus.kOptimal:
                solution = highs.getSolution()
                prices = self._prices(solution.row_dual)
                return Solved(numpy.array(solution.col_value), prices, highs.getObjectiveValue())
            case HighsModelStatus.kInfeasible | HighsModelStatus.kUnboundedOrInfeasible:
                # Every column is bounded, so the second status means the first.
                _, _, ray = highs.getDualRay()  # type: ignore[attr-defined]  # No stub.
                return Infeasible(self._prices(numpy.abs(ray).tolist()))
            case HighsModelStatus.kTimeLimit:
                return OutOfTime()
            case _:
                # Errors, lack of memory, and what no program here can be: unbounded or empty.
                return Failed(highs.modelStatusToString(status))

    def _prices(self, duals: Sequence[float]) -> list[int]:
        return [
            int(dual * 2**_DUAL_BITS) * self._price_scale // scale >> _DUAL_BITS
            if 0 < dual < inf
            else 0
            for dual, scale in zip(duals, self._row_scales, strict=True)
        ]

    def _run(self, highs: highspy.Highs, box: Box, deadline: float) -> HighsModelStatus:
        least, most = box.least.astype(float), box.most.astype(float)
        highs.changeColsBounds(len(least), self._indices, least, most)
        # The limit counts all runs of one solver together.
        highs.setOptionValue("time_limit", highs.getRunTime() + max(0.0, deadline - monotonic()))
        if highs.HandleUserInterrupt:
            _run_until_interrupted(highs)
        else:
            highs.run()
        return highs.getModelStatus()

    def _load(self, interruptible: bool) -> highspy.Highs:
        highs = highspy.Highs()  # type: ignore[no-untyped-call]  # highspy leaves it untyped
        highs.setOptionValue("output_flag", False)
        highs.passModel(self._model)
        if interruptible:
            highs.HandleUserInterrupt = True
        return highs

    def _scaled_model(self) -> highspy.HighsLp:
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
        return model


def _run_until_interrupted(highs: highspy.Highs) -> None:
    """Python sees Ctrl-C only between its own steps, so HiGHS runs in another thread."""
    with ThreadPoolExecutor(1) as thread:
        try:
            thread.submit(highs.run).result()
        except BaseException:
            highs.cancelSolve()  # type: ignore[no-untyped-call]  # highspy leaves it untyped
            raise

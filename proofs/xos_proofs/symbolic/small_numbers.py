"""Turning a solver's point into one that a person can follow."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from math import lcm
from typing import Final

from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.amount import ZERO_FORM
from xos_proofs.symbolic.logic.formula import TRUE, Formula, all_of, any_of, equal
from xos_proofs.symbolic.logic.linear import Linear, Point, constant, variable
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.rounding import Rounding, are_powers, contract

_BOUNDS: Final = (3, 8, 20, 64)
_SECONDS_A_TRY: Final = 3


def small_point(
    point: Point, formulas: Sequence[Formula], shown: Iterable[str], calls: Sequence[Rounding]
) -> Point:
    """A real point like the one given; if possible with small whole numbers and no tie weights."""
    solver = Solver(_SECONDS_A_TRY)
    names = list(shown)
    values = [variable(name) for name in names if ".tie" not in name]
    no_ties = all_of(equal(variable(name), ZERO_FORM) for name in names if ".tie" in name)
    for wish in _wishes(values, no_ties):
        with suppress(Undecided):
            found = solver.solve(
                [*formulas, contract(calls), are_powers(calls), wish], "small numbers"
            )
            if found is not None:
                return _without_denominators(found, formulas, values, calls)
    return point


def _wishes(values: Sequence[Linear], no_ties: Formula) -> Iterator[Formula]:
    for ties in (no_ties, TRUE):
        for bound in _BOUNDS:
            whole = (
                any_of(equal(value, constant(k)) for k in range(bound + 1)) for value in values
            )
            yield all_of([ties, *whole])
        yield ties


def _without_denominators(
    point: Point, formulas: Sequence[Formula], values: Sequence[Linear], calls: Sequence[Rounding]
) -> Point:
    scaled = point.scaled(Fraction(lcm(*(point.value(value).denominator for value in values))))
    return scaled if all(f.holds(scaled) for f in [*formulas, are_powers(calls)]) else point

"""Rounding up to a power of two, followed by its contract.

The k-th rounding of a run takes the variable `round{k}.in` to `round{k}.out`. The contract admits
more than the function does, so a point is made real before it is replayed, or else ruled out.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Final, NamedTuple

from xos_auction.core.amounts import round_up_to_power_of_two
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.amount import ZERO_FORM, Symbolic
from xos_proofs.symbolic.logic.formula import Formula, all_of, any_of, at_least, equal, greater
from xos_proofs.symbolic.logic.linear import Linear, Point, constant, remembered, variable
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.path import current_path

_REACH: Final = 32
_REFINEMENTS: Final = 8


class Rounding(NamedTuple):
    argument: Linear
    result: Linear


def roundings(count: int, prefix: str = "") -> list[Rounding]:
    return [
        Rounding(variable(f"{prefix}round{k}.in"), variable(f"{prefix}round{k}.out"))
        for k in range(count)
    ]


def contract(calls: Sequence[Rounding]) -> Formula:
    """x ≤ f(x) < 2x, or f(x) = 0 for x ≤ 0; and two results are equal or a factor of 2 apart."""
    return all_of([*map(_in_range, calls), *(_apart(*pair) for pair in combinations(calls, 2))])


def _in_range(call: Rounding) -> Formula:
    argument, result = call
    positive = all_of([at_least(result, argument), greater(argument.times(2), result)])
    return any_of([positive, all_of([at_least(ZERO_FORM, argument), equal(result, ZERO_FORM)])])


def _apart(first: Rounding, second: Rounding) -> Formula:
    one, other = first.result, second.result
    return any_of([equal(one, other), at_least(one, other.times(2)), at_least(other, one.times(2))])


@round_up_to_power_of_two.register(Symbolic)
def _round_up(amount: Symbolic) -> Fraction:
    path = current_path()
    path.roundings += 1
    condition, result = _last_rounding(path.roundings, amount.form)
    path.assume(condition)
    return Symbolic(result)


@remembered
def _last_rounding(count: int, argument: Linear) -> tuple[Formula, Linear]:
    calls = roundings(count)
    return all_of([equal(calls[-1].argument, argument), contract(calls)]), calls[-1].result


def are_powers(calls: Iterable[Rounding]) -> Formula:
    """Every result is 0, or a power of two of everyday size."""
    return all_of(_is_one_of(call.result, _powers_around(Fraction(1))) for call in calls)


def solve_real(
    solver: Solver, formulas: Sequence[Formula], calls: Sequence[Rounding], label: str
) -> Point | None:
    point = solver.solve(formulas, label)
    return point and made_real(point, formulas, calls, solver, label)


def made_real(
    point: Point, formulas: Sequence[Formula], calls: Sequence[Rounding], solver: Solver, label: str
) -> Point | None:
    """A point of the formulas where each call has the shipped result, if there is one."""

    def is_real(candidate: Point) -> bool:
        return all(
            round_up_to_power_of_two(candidate.value(argument)) == candidate.value(result)
            for argument, result in calls
        )

    if is_real(point):
        return point
    formulas = [*formulas, contract(calls)]
    # Where no constant amount takes part, a change of unit is enough.
    scaled = point.scaled(1 / (max(point.value(call.result) for call in calls) or Fraction(1)))
    if is_real(scaled) and all(formula.holds(scaled) for formula in formulas):
        return scaled
    for _ in range(_REFINEMENTS):
        near = [(call.result, _powers_around(point.value(call.result))) for call in calls]
        pinned = solver.solve([*formulas, all_of(_is_one_of(*pair) for pair in near)], label)
        if pinned is not None:
            if is_real(pinned):
                return pinned
            break
        # No result lies between two neighbouring powers, which is a fact about the function.
        formulas.append(all_of(_is_in_no_gap(*pair) for pair in near))
        farther = solver.solve(formulas, label)
        if farther is None:
            return None
        point = farther
    raise Undecided("a case that the rounding's contract admits cannot be replayed on numbers")


def _powers_around(amount: Fraction) -> list[Linear]:
    middle = amount.numerator.bit_length() - amount.denominator.bit_length()
    return [constant(Fraction(2) ** (middle + step)) for step in range(-_REACH, _REACH + 1)]


def _is_one_of(result: Linear, powers: Sequence[Linear]) -> Formula:
    return any_of(equal(result, power) for power in (ZERO_FORM, *powers))


def _is_in_no_gap(result: Linear, powers: Sequence[Linear]) -> Formula:
    return any_of(
        [greater(powers[0], result), _is_one_of(result, powers), greater(result, powers[-1])]
    )

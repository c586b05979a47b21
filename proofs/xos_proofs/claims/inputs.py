"""Where a scenario gets its inputs, whichever engine runs it."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Protocol, TypeAlias, TypeVar

from xos_proofs.claims.conditions import Condition

Option = TypeVar("Option")


class Inputs(Protocol):
    def amount(self, name: str) -> Fraction:
        """Any non-negative real for Z3, whole number for CrossHair, or sample for Hypothesis."""

    def choose(self, options: Sequence[Option]) -> Option:
        """Any one of the options."""

    def assume(self, condition: bool) -> None:
        """Leave out the inputs where the condition fails."""


Scenario: TypeAlias = Callable[[Inputs], Iterable[Condition]]
"""Draws inputs and hands them to a contract."""


class LeftOut(Exception):
    """An assumption failed."""


class PlainInputs:
    """What the engines share that decide an assumption on the spot."""

    def assume(self, condition: bool) -> None:
        if not condition:
            raise LeftOut


class RecordedInputs(PlainInputs):
    """Gives recorded draws again: an amount, or the position of an option."""

    def __init__(self, draws: Iterable[Fraction | int]) -> None:
        self._draws = iter(draws)

    def amount(self, name: str) -> Fraction:
        return Fraction(next(self._draws))

    def choose(self, options: Sequence[Option]) -> Option:
        return options[int(next(self._draws))]


def conditions_of(scenario: Scenario, inputs: Inputs) -> list[Condition]:
    try:
        return list(scenario(inputs))
    except LeftOut:
        return []

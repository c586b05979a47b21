"""Linear forms over real variables, kept in integers for speed."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import Final, NamedTuple, TypeAlias

Terms: TypeAlias = tuple[tuple[str, int], ...]

remembered: Final = lru_cache(maxsize=10_000)
"""Each path runs from the start again, so most of its sums and comparisons were built before."""


class Linear(NamedTuple):
    """(Σ coefficient · variable + offset) / denominator, in lowest terms and sorted by variable."""

    terms: Terms
    offset: int
    denominator: int

    @remembered
    def plus(self, other: "Linear", sign: int = 1) -> "Linear":
        own, others = other.denominator, sign * self.denominator
        coefficients = {name: own * coefficient for name, coefficient in self.terms}
        for name, coefficient in other.terms:
            coefficients[name] = coefficients.get(name, 0) + others * coefficient
        offset = own * self.offset + others * other.offset
        return _reduced(coefficients, offset, self.denominator * other.denominator)

    def minus(self, other: "Linear") -> "Linear":
        return self.plus(other, -1)

    def times(self, factor: Fraction | int) -> "Linear":
        top = factor.numerator
        coefficients = {name: top * coefficient for name, coefficient in self.terms}
        return _reduced(coefficients, top * self.offset, self.denominator * factor.denominator)

    def renamed(self, names: Mapping[str, str]) -> "Linear":
        """The names must stay distinct."""
        terms = sorted((names.get(name, name), coefficient) for name, coefficient in self.terms)
        return Linear(tuple(terms), self.offset, self.denominator)


def variable(name: str) -> Linear:
    return Linear(((name, 1),), 0, 1)


def constant(value: Fraction | int) -> Linear:
    return Linear((), value.numerator, value.denominator)


def _reduced(coefficients: Mapping[str, int], offset: int, denominator: int) -> Linear:
    common = gcd(offset, denominator, *coefficients.values())
    terms = sorted([(name, value // common) for name, value in coefficients.items() if value])
    return Linear(tuple(terms), offset // common, denominator // common)


class Point:
    """A value for every variable; 0 where none is given."""

    def __init__(self, values: Mapping[str, Fraction]) -> None:
        self.values = values
        self._denominator = lcm(*(value.denominator for value in values.values()))
        self._numerators = {
            name: value.numerator * (self._denominator // value.denominator)
            for name, value in values.items()
        }

    def numerator(self, form: Linear) -> int:
        """An integer with the sign of the form's value."""
        result = form.offset * self._denominator
        for name, coefficient in form.terms:
            result += coefficient * self._numerators.get(name, 0)
        return result

    def value(self, form: Linear) -> Fraction:
        return Fraction(self.numerator(form), self._denominator * form.denominator)

    def scaled(self, factor: Fraction) -> "Point":
        return Point({name: value * factor for name, value in self.values.items()})

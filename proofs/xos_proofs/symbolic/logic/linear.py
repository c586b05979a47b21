"""Linear forms over real variables, kept in integers for speed.

A product or a quotient of two forms counts as one more variable, whose value follows from theirs.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import Final, Literal, NamedTuple, Self, TypeAlias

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
        return self.scaled(factor.numerator, factor.denominator)

    @remembered
    def scaled(self, top: int, bottom: int) -> "Linear":
        """`bottom` is positive."""
        coefficients = {name: top * coefficient for name, coefficient in self.terms}
        return _reduced(coefficients, top * self.offset, self.denominator * bottom)

    def renamed(self, names: Mapping[str, str]) -> "Linear":
        """The names must stay distinct."""
        terms = sorted((_renamed(name, names), coefficient) for name, coefficient in self.terms)
        return Linear(tuple(terms), self.offset, self.denominator)

    def variables(self) -> Iterator[str]:
        """Those that have a value of their own."""
        for name, _ in self.terms:
            if isinstance(name, Derived):
                yield from (inner for operand in name.operands for inner in operand.variables())
            elif isinstance(name, Defined):
                yield from name.variables
            else:
                yield name


class Defined(str):
    """The name of an amount that follows from some variables; `defined` has the kinds."""

    variables: tuple[str, ...]

    def renamed(self, names: Mapping[str, str]) -> str:
        raise NotImplementedError

    def value_at(self, point: "Point") -> Fraction:
        raise NotImplementedError


class Derived(str):
    """The name of a product or a quotient. A quotient by 0 is 0, so that each has a value."""

    operator: Literal["*", "/"]
    operands: tuple[Linear, Linear]

    def __new__(cls, operator: Literal["*", "/"], left: Linear, right: Linear) -> Self:
        name = super().__new__(cls, f"({_spelled(left)} {operator} {_spelled(right)})")
        name.operator, name.operands = operator, (left, right)
        return name

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Derived, (self.operator, *self.operands)


def _spelled(form: Linear) -> str:
    terms = "".join(f"{coefficient} {name} + " for name, coefficient in form.terms)
    return f"({terms}{form.offset})/{form.denominator}"


def _renamed(name: str, names: Mapping[str, str]) -> str:
    if isinstance(name, Derived):
        return Derived(name.operator, *(operand.renamed(names) for operand in name.operands))
    return name.renamed(names) if isinstance(name, Defined) else names.get(name, name)


def variable(name: str) -> Linear:
    return Linear(((name, 1),), 0, 1)


def constant(value: Fraction | int) -> Linear:
    return Linear((), value.numerator, value.denominator)


def _reduced(coefficients: Mapping[str, int], offset: int, denominator: int) -> Linear:
    common = gcd(offset, denominator, *coefficients.values())
    terms = sorted([(name, value // common) for name, value in coefficients.items() if value])
    return Linear(tuple(terms), offset // common, denominator // common)


def product(left: Linear, right: Linear) -> Linear:
    if left.terms and right.terms:
        return variable(Derived("*", left, right))
    unknown, factor = (left, right) if left.terms else (right, left)
    return unknown.scaled(factor.offset, factor.denominator)


@remembered
def quotient(left: Linear, right: Linear) -> Linear:
    if right.terms:
        return variable(Derived("/", left, right))
    return left.times(Fraction(right.denominator, right.offset))


class Point:
    """A value for every variable; 0 where none is given."""

    def __init__(self, values: Mapping[str, Fraction]) -> None:
        self.values = values
        self._values: dict[Linear, Fraction] = {}
        self._denominator = lcm(*(value.denominator for value in values.values()))
        self._numerators: dict[str, int | Fraction] = {
            name: value.numerator * (self._denominator // value.denominator)
            for name, value in values.items()
        }

    def numerator(self, form: Linear) -> int | Fraction:
        """A number with the sign of the form's value."""
        result: int | Fraction = form.offset * self._denominator
        for name, coefficient in form.terms:
            known = self._numerators.get(name)
            result += coefficient * (self._work_out(name) if known is None else known)
        return result

    def _work_out(self, name: str) -> int | Fraction:
        value: int | Fraction = 0
        if isinstance(name, Derived):
            left, right = map(self.value, name.operands)
            value = left * right if name.operator == "*" or not right else left / right
        elif isinstance(name, Defined):
            value = name.value_at(self)
        self._numerators[name] = value * self._denominator
        return self._numerators[name]

    def value(self, form: Linear) -> Fraction:
        value = self._values.get(form)
        if value is None:
            value = Fraction(self.numerator(form), self._denominator * form.denominator)
            self._values[form] = value
        return value

    def scaled(self, factor: Fraction) -> "Point":
        return Point({name: value * factor for name, value in self.values.items()})

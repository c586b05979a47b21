"""An unknown amount that forks the run when it is compared."""

import operator
from collections.abc import Callable
from fractions import Fraction
from math import isfinite, prod
from typing import Any, Final, NoReturn, Self

from xos_proofs.symbolic.logic.formula import Formula, at_least, equal, greater
from xos_proofs.symbolic.logic.linear import Linear, constant, product, quotient, variable
from xos_proofs.symbolic.path import NeedsModels, current_path
from xos_proofs.symbolic.places import current_place

_HIGHEST_POWER: Final = 8


def cannot_follow(what: str) -> NoReturn:
    current_path().give_up(f"{current_place()}: symbolic amounts cannot follow {what}")


def cannot_hash(what: str) -> NoReturn:
    reason = f"{current_place()}: symbolic amounts cannot follow hashing {what}"
    current_path().give_up(reason, NeedsModels)


def _refusal(what: str) -> Any:  # Any: it stands in for methods and properties of many types.
    def refuse(*_: object) -> NoReturn:
        cannot_follow(what)

    return refuse


# Any: the operators replace Fraction's overloads, which also promise floats and complex numbers.
def _arithmetic(combine: Callable[[Linear, Linear], Linear]) -> tuple[Any, Any]:
    def forward(amount: "Symbolic", other: object) -> Fraction:
        return amount_of(combine(amount.form, _operand(other)))

    def reflected(amount: "Symbolic", other: object) -> Fraction:
        return amount_of(combine(_operand(other), amount.form))

    return forward, reflected


def _comparison(
    plain: Callable[[float, float], bool], condition: Callable[[Linear, Linear], Formula]
) -> Any:  # Any: as for `_arithmetic`.
    def compare(amount: "Symbolic", other: object) -> object:
        if isinstance(other, float):
            # Comparing a Fraction with a float is exact, and -inf is a common first "best".
            if not isfinite(other):
                return plain(0, other)
            other = Fraction(other)
        if other is None or isinstance(other, str | tuple):
            return NotImplemented
        return current_path().decide(condition(amount.form, _operand(other)))

    return compare


def _quotient(left: Linear, right: Linear) -> Linear:
    if right.terms and current_path().decide(equal(right, ZERO_FORM)):
        raise ZeroDivisionError("division by zero")
    return quotient(left, right)


def _operand(other: object) -> Linear:
    if not isinstance(other, int | Fraction):
        cannot_follow(f"mixing an amount with a {type(other).__name__}; use int or Fraction")
    return form_of(other)


class Symbolic(Fraction):
    """A Fraction whose digits are unknown.

    Being a subclass, it passes the checked code's `isinstance` tests as a plain amount does. Every
    inherited operation reads the digits, so whatever is not followed here ends in `cannot_follow`.
    """

    __slots__ = ("form",)
    form: Linear

    def __new__(cls, form: Linear) -> Self:
        amount = object.__new__(cls)
        amount.form = form
        return amount

    __add__, __radd__ = _arithmetic(Linear.plus)
    __sub__, __rsub__ = _arithmetic(Linear.minus)
    __mul__, __rmul__ = _arithmetic(product)
    __truediv__, __rtruediv__ = _arithmetic(_quotient)

    __gt__ = _comparison(operator.gt, greater)
    __ge__ = _comparison(operator.ge, at_least)
    __lt__ = _comparison(operator.lt, lambda left, right: greater(right, left))
    __le__ = _comparison(operator.le, lambda left, right: at_least(right, left))
    __eq__ = _comparison(operator.eq, equal)

    def __pow__(self, exponent: object) -> Fraction:  # type: ignore[override] # Never a float.
        if type(exponent) is not int or abs(exponent) > _HIGHEST_POWER:
            cannot_follow(f"a power other than a whole one up to {_HIGHEST_POWER}")
        power = prod([self] * abs(exponent), start=Fraction(1))
        return power if exponent >= 0 else 1 / power

    def __neg__(self) -> Fraction:
        return Symbolic(self.form.times(-1))

    def __pos__(self) -> Fraction:
        return self

    def __abs__(self) -> Fraction:
        return -self if self < 0 else self

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> NoReturn:  # type: ignore[override] # As in `Fraction` itself.
        cannot_hash("an amount here, as a set or a dict key does; use a list")

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    __float__ = _refusal("float()")
    __int__ = __trunc__ = _refusal("int()")
    __round__ = __floor__ = __ceil__ = _refusal("rounding")
    __str__ = __repr__ = __format__ = _refusal("writing an amount as text")
    numerator = denominator = _numerator = _denominator = property(
        _refusal("reading an amount's digits, as Fraction(), // and % do")
    )


ZERO_FORM: Final = constant(0)


def unknown(name: str) -> Fraction:
    return Symbolic(variable(name))


def form_of(amount: Fraction | int) -> Linear:
    return amount.form if type(amount) is Symbolic else constant(amount)


def amount_of(form: Linear) -> Fraction:
    return Symbolic(form) if form.terms else Fraction(form.offset, form.denominator)

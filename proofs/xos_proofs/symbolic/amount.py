"""An unknown amount that forks the run when it is compared."""

import operator
from collections.abc import Callable
from fractions import Fraction
from math import isfinite, prod
from numbers import Integral
from typing import Any, Final, NoReturn, Self

from xos_proofs.symbolic.logic.formula import Formula, at_least, equal, greater
from xos_proofs.symbolic.logic.linear import Linear, constant, product, quotient, variable
from xos_proofs.symbolic.path import NeedsModels, current_path
from xos_proofs.symbolic.places import current_place
from xos_proofs.symbolic.printing import is_only_printed
from xos_proofs.symbolic.reals import ASK_FOR_REALS, MARGINS, real

_HIGHEST_POWER: Final = 8
_EXACT: Final = (int, Fraction)


def cannot_follow(what: str) -> NoReturn:
    current_path().give_up(f"{current_place()}: symbolic amounts cannot follow {what}")


def needs_models(what: str) -> NoReturn:
    """The code is run again with `guards.models`, if it can be."""
    current_path().give_up(f"{current_place()}: symbolic amounts cannot follow {what}", NeedsModels)


def cannot_hash(what: str) -> NoReturn:
    needs_models(f"hashing {what}")


def _refusal(what: str) -> Any:  # Any: it stands in for methods and properties of many types.
    def refuse(*_: object) -> NoReturn:
        cannot_follow(what)

    return refuse


# Any: the operators replace Fraction's overloads, which also promise floats and complex numbers.
def _arithmetic(
    plain: Callable[[float, float], float], combine: Callable[[Linear, Linear], Linear]
) -> tuple[Any, Any]:
    def forward(amount: "Symbolic", other: object) -> object:
        if isinstance(other, float) and not isfinite(other):
            return plain(_sign(amount) if plain is operator.mul else 1, other)
        form = _operand(other)
        return NotImplemented if form is None else amount_of(combine(amount.form, form))

    def reflected(amount: "Symbolic", other: object) -> object:
        if isinstance(other, float) and not isfinite(other):
            return plain(other, 1 if plain in (operator.add, operator.sub) else _sign(amount))
        form = _operand(other)
        return NotImplemented if form is None else amount_of(combine(form, amount.form))

    return forward, reflected


def _sign(amount: Fraction) -> int:
    return 1 if amount > 0 else -1 if amount else 0


def _comparison(
    plain: Callable[[float, float], bool], condition: Callable[[Linear, Linear], Formula]
) -> Any:  # Any: as for `_arithmetic`.
    def compare(amount: "Symbolic", other: object) -> object:
        if isinstance(other, float):
            # Comparing a Fraction with a float is exact, and -inf is a common first "best".
            if not isfinite(other):
                return plain(0, other)
            other = Fraction(other)
        if type(other).__module__ == "numpy" and isinstance(other, Integral):
            # A Fraction gives numpy's kind of truth value here, and those add up differently.
            holds = current_path().decide(condition(amount.form, constant(int(other))))
            return operator.eq(other, other) if holds else operator.ne(other, other)
        form = None if other is None or isinstance(other, str | tuple) else _operand(other)
        if form is None:
            return NotImplemented
        return current_path().decide(condition(amount.form, form))

    return compare


def _quotient(left: Linear, right: Linear) -> Linear:
    if right.terms and current_path().decide(equal(right, ZERO_FORM)):
        raise ZeroDivisionError("division by zero")
    return quotient(left, right)


def _operand(other: object) -> Linear | None:
    """None for what takes the operation over, as it does from a Fraction."""
    if isinstance(other, _EXACT):
        return form_of(other)
    if isinstance(other, float):
        if MARGINS.get() is None:
            cannot_follow(f"mixing an amount with a float; use Fraction, or {ASK_FOR_REALS}")
        return constant(Fraction(other))
    if type(other).__module__ != "numpy":
        cannot_follow(f"mixing an amount with a {type(other).__name__}; use int or Fraction")
    return None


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

    __add__, __radd__ = _arithmetic(operator.add, Linear.plus)
    __sub__, __rsub__ = _arithmetic(operator.sub, Linear.minus)
    __mul__, __rmul__ = _arithmetic(operator.mul, product)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv, _quotient)

    __gt__ = _comparison(operator.gt, greater)
    __ge__ = _comparison(operator.ge, at_least)
    __lt__ = _comparison(operator.lt, lambda left, right: greater(right, left))
    __le__ = _comparison(operator.le, lambda left, right: at_least(right, left))
    __eq__ = _comparison(operator.eq, equal)

    def __pow__(self, exponent: object) -> Fraction:  # type: ignore[override] # Never a float.
        if MARGINS.get() and isinstance(exponent, float) and exponent.is_integer():
            exponent = int(exponent)
        if type(exponent) is not int or abs(exponent) > _HIGHEST_POWER:
            cannot_follow(f"a power other than a whole one up to {_HIGHEST_POWER}")
        power = prod([self] * abs(exponent), start=real(Fraction(1)))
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

    def __float__(self) -> NoReturn:
        if MARGINS.get():
            cannot_follow("float() in sqrt or the like, in this array, or in code with no source")
        needs_models(f"float(), as an array of floats does too; do without, or {ASK_FOR_REALS}")

    def __getattr__(self, name: str) -> NoReturn:
        if MARGINS.get() and hasattr(float, name) and not name.startswith("__"):
            cannot_follow(f"`{name}` of an amount that may be a float")
        raise AttributeError(f"'Fraction' object has no attribute {name!r}")

    def _text(self, *_: object) -> str:
        if not is_only_printed():
            cannot_follow("writing an amount as text")
        return "an amount"

    def _digits(self) -> NoReturn:
        needs_models("reading an amount's digits, as // and % do")

    __int__ = __trunc__ = _refusal("int()")
    __round__ = __floor__ = __ceil__ = _refusal("rounding")
    __str__ = __repr__ = __format__ = _text
    numerator = denominator = _numerator = _denominator = property(_digits)


ZERO_FORM: Final = constant(0)


def unknown(name: str) -> Fraction:
    return Symbolic(variable(name))


def form_of(amount: Fraction | int) -> Linear:
    return amount.form if type(amount) is Symbolic else constant(amount)


def amount_of(form: Linear) -> Fraction:
    return Symbolic(form) if form.terms else real(Fraction(form.offset, form.denominator))

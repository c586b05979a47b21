"""Taking floats as exact reals, and noticing where rounding could matter."""

import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from math import isfinite
from sys import float_info
from typing import Any, Final

TOLERANCE: Final = Fraction(1, 10**9)
"""A difference below this share of the largest amount at hand may be a rounding error."""
ASK_FOR_REALS: Final = "add --floats-as-reals (in Python, floats_as_reals=True)"


@dataclass
class Margins:
    """How near some work on `Real` amounts came to depending on rounding."""

    scale: Fraction = Fraction(1)
    smallest_gap: Fraction | None = None
    """Between two unequal amounts that were compared."""
    would_round: bool = False
    """Whether there was an amount that no float holds."""
    has_converted: bool = False
    """Whether the code has asked for floats, and got exact numbers."""
    floats_disagree: bool = False
    """Whether a run on real floats came out otherwise."""

    def is_negligible(self, gap: Fraction) -> bool:
        return abs(gap) <= TOLERANCE * self.scale

    @property
    def are_wide(self) -> bool:
        is_close = self.smallest_gap is not None and self.is_negligible(self.smallest_gap)
        return not (is_close or self.floats_disagree)

    def note_gap(self, gap: Fraction | None) -> None:
        if gap and (self.smallest_gap is None or abs(gap) < self.smallest_gap):
            self.smallest_gap = abs(gap)


MARGINS: Final[ContextVar[Margins | None]] = ContextVar("margins", default=None)
"""Set for as long as floats are taken as reals."""


@contextmanager
def floats_as_reals() -> Iterator[Margins]:
    """What an inner use notices counts for the outer one too."""
    outer, margins = MARGINS.get(), Margins()
    token = MARGINS.set(margins)
    try:
        yield margins
    finally:
        MARGINS.reset(token)
        if outer is not None:
            outer.scale = max(outer.scale, margins.scale)
            outer.note_gap(margins.smallest_gap)


def real(amount: Fraction) -> Fraction:
    """A known amount as a `Real`, while floats are taken as reals."""
    margins = MARGINS.get()
    if margins is None or type(amount) is not Fraction:
        return amount
    margins.scale = max(margins.scale, abs(amount))
    margins.would_round |= abs(amount) > float_info.max or float(amount) != amount
    return Real(amount)


def _plain(number: object) -> Fraction | None:
    """None for anything that Python should handle in its own way."""
    if type(number) in (Real, Fraction, int, bool) and isinstance(number, Fraction | int):
        return Fraction(number)
    return Fraction(number) if isinstance(number, float) and isfinite(number) else None


def _inherited(name: str, amount: Fraction, other: object) -> object:
    is_unknown = isinstance(other, Fraction) and _plain(other) is None
    return NotImplemented if is_unknown else getattr(Fraction, name)(Fraction(amount), other)


# Any: the operators replace Fraction's overloads, which promise floats for floats.
def _arithmetic(name: str) -> tuple[Any, Any]:
    def method(name: str) -> Callable[[Fraction, object], object]:
        def combine(amount: Fraction, other: object) -> object:
            exact = _plain(other)
            result = _inherited(name, amount, other if exact is None else exact)
            return real(result) if isinstance(result, Fraction) else result

        return combine

    return method(f"__{name}__"), method(f"__r{name}__")


def _comparison(test: Callable[[Fraction, int], bool]) -> Any:  # Any: as for `_arithmetic`.
    def compare(amount: Fraction, other: object) -> object:
        exact = _plain(other)
        if exact is None:
            return _inherited(f"__{test.__name__}__", amount, other)
        gap = Fraction(amount) - exact
        if margins := MARGINS.get():
            margins.note_gap(gap)
        return test(gap, 0)

    return compare


class Real(Fraction):
    """A Fraction that stays exact when it meets a float."""

    __slots__ = ()

    __add__, __radd__ = _arithmetic("add")
    __sub__, __rsub__ = _arithmetic("sub")
    __mul__, __rmul__ = _arithmetic("mul")
    __truediv__, __rtruediv__ = _arithmetic("truediv")
    __mod__, __rmod__ = _arithmetic("mod")
    __floordiv__, __rfloordiv__ = _arithmetic("floordiv")
    __pow__ = _arithmetic("pow")[0]

    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __eq__ = _comparison(operator.eq)
    __hash__ = Fraction.__hash__

    def __neg__(self) -> Fraction:
        return real(-Fraction(self))

    def __pos__(self) -> Fraction:
        return self

    def __abs__(self) -> Fraction:
        return real(abs(Fraction(self)))

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec else str(self)

    def __bool__(self) -> bool:
        return self != 0

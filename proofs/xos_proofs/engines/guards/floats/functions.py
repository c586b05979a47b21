"""Exact versions of the library's functions that would round an amount, or read its digits."""

import math
import statistics
import sys
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Final

from xos_proofs.engines.guards.bytecode import Anything
from xos_proofs.symbolic.amount import Symbolic, cannot_follow
from xos_proofs.symbolic.path import CURRENT
from xos_proofs.symbolic.reals import MARGINS, Real, real


def is_followed(value: object) -> bool:
    """Whether it is an amount that must not be rounded."""
    return type(value) in (Symbolic, Real)


def _exact_on_amounts(
    function: Callable[..., object], exact: Callable[..., object]
) -> Callable[..., object]:
    def either(*arguments: object, **keywords: object) -> object:
        return (exact if any(map(is_followed, arguments)) else function)(*arguments, **keywords)

    return either


def _exact_on_lists(
    function: Callable[..., object], exact: Callable[[list[Anything]], object]
) -> Callable[..., object]:
    def either(numbers: Iterable[object], *rest: object, **keywords: object) -> object:
        listed = list(numbers)
        is_exact = any(map(is_followed, listed)) and not rest and not keywords
        return exact(listed) if is_exact else function(listed, *rest, **keywords)

    return either


def _mean(numbers: list[Anything]) -> object:
    return sum(numbers) / len(numbers)


def _is_close(a: Anything, b: Anything, *, rel_tol: float = 1e-9, abs_tol: float = 0.0) -> bool:
    if any(isinstance(number, float) and not math.isfinite(number) for number in (a, b)):
        return False
    gap = abs(a - b)
    return bool(gap <= abs_tol or gap <= rel_tol * abs(a) or gap <= rel_tol * abs(b))


def _fraction(top: Anything = 0, bottom: Anything = None) -> object:
    if is_followed(top) or is_followed(bottom):
        return top if bottom is None else top / bottom
    return real(Fraction(top, bottom))


def type_test(value: object, kinds: Anything) -> bool:
    """`isinstance`, where an amount may really be a float."""
    guises: list[object] = [Fraction(1)] if is_followed(value) else []
    if type(value) is complex:  # numpy's root of a negative float is NaN.
        guises.append(value)
    if is_followed(value) or type(value) in (float, complex):
        guises += [0.5, sys.modules["numpy"].float64()] if "numpy" in sys.modules else [0.5]
    is_in_doubt = len({isinstance(guise, kinds) for guise in guises}) > 1
    if CURRENT.get(None) is not None and is_in_doubt:
        cannot_follow("a test of whether an amount is a float, while floats are taken as reals")
    return isinstance(value, kinds)


def path_has_converted() -> bool:
    """Whether this is a symbolic run in which the code has made floats of amounts."""
    margins = MARGINS.get()
    return CURRENT.get(None) is not None and margins is not None and margins.has_converted


def truth_in_arithmetic(value: object) -> object:
    """Comparing an entry of an array of floats gives numpy's bool, with its own ~, + and `is`."""
    if type(value) is bool and path_has_converted():
        cannot_follow("~, + or `is` of a comparison of floats; use `not`, int() or bool()")
    return value


def note_conversion() -> None:
    if margins := MARGINS.get():
        margins.has_converted = True


def as_float(number: Anything = 0.0, /) -> object:
    note_conversion()
    return number if is_followed(number) else float(number)


ON_FRACTIONS: Final[dict[int, Callable[..., object]]] = {
    id(Fraction): _fraction,
    id(statistics.mean): _exact_on_lists(statistics.mean, _mean),
    id(math.isinf): _exact_on_amounts(math.isinf, lambda _: False),
    id(math.isnan): _exact_on_amounts(math.isnan, lambda _: False),
    id(math.isfinite): _exact_on_amounts(math.isfinite, lambda _: True),
}
"""By the `id` of the function. These give what it gives."""

ON_FLOATS: Final[dict[int, Callable[..., object]]] = ON_FRACTIONS | {
    id(float): as_float,
    id(math.fabs): _exact_on_amounts(math.fabs, abs),
    id(math.pow): _exact_on_amounts(math.pow, pow),
    id(math.isclose): _exact_on_amounts(math.isclose, _is_close),
    id(math.fsum): _exact_on_lists(math.fsum, sum),
    id(statistics.fmean): _exact_on_lists(statistics.fmean, _mean),
}
"""These give what it would give if floats were exact."""

"""A run on exact reals, held against the same run on real floats."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from fractions import Fraction
from io import StringIO
from math import inf, isfinite
from typing import Final

from xos_auction import Amount, Bundle, InputError, Outcome, Trace
from xos_auction.core.bidder import Prices
from xos_auction.core.mechanisms.mechanism import outcome_in
from xos_auction.mechanisms.guards import (
    AskedBidder,
    as_python,
    checked_amount,
    checked_bundle,
    crash_message,
    listed_prices,
)
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.reals import MARGINS, Margins, Real, floats_as_reals, real

MAY_BE_ROUNDING: Final = (
    "the only counterexample found may be a rounding error: it hangs on a tiny difference, as "
    "between 0.1 + 0.2 and 0.3; write the constants exactly, as in Fraction('0.1')"
)
_DIFFERS: Final = (
    "on real floats the code has another outcome than on exact reals, though nothing is rounded; "
    "give argsort kind='stable', divide by no zero, and declare all coins"
)


def exact_amount(number: object) -> Amount:
    """A price or a payment, which may be a float."""
    number = as_python(number)
    if isinstance(number, float) and not isfinite(number):
        raise InputError(f"an amount must be finite, not {number}")
    if isinstance(number, float | Real):
        return Fraction(number)
    return checked_amount(number)


def exact_prices(prices: object, items: int) -> tuple[Prices, Bundle]:
    """With the items that nobody buys, since their price is infinite."""
    listed = listed_prices(prices, items)
    barred = frozenset(j for j, p in enumerate(listed) if isinstance(p, float) and p == inf)
    return tuple(exact_amount(0 if j in barred else p) for j, p in enumerate(listed)), barred


class FloatBidder(AskedBidder):
    """It takes floats as prices."""

    __slots__ = ()

    def value(self, bundle: Bundle) -> Amount:
        return real(super().value(bundle))

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        amounts, barred = exact_prices(prices, self._items)
        return super().demand(amounts, checked_bundle(available, self._items) - barred)


def held_against_floats(run: Callable[[], Outcome | Trace]) -> Outcome | Trace:
    """The run on exact reals. Unless something is rounded, real floats must do the same."""
    exact: Outcome | Trace | Exception
    with floats_as_reals() as margins:
        try:
            exact = run()
        except Exception as error:
            exact = error
    try:
        with _real_floats():
            rounded = outcome_in(run())
    except Exception:
        if isinstance(exact, Exception) or not margins.would_round:
            raise
        rounded = None
    if isinstance(exact, Exception):
        raise Undecided(f"with floats as reals, {crash_message(exact)}")
    if rounded is None or not _agree(outcome_in(exact), rounded, margins):
        if not margins.would_round:
            raise Undecided(_DIFFERS)
        if outer := MARGINS.get():
            outer.floats_disagree = True
    return exact


@contextmanager
def _real_floats() -> Iterator[None]:
    token = MARGINS.set(None)
    try:
        with redirect_stdout(StringIO()), redirect_stderr(StringIO()):
            yield
    finally:
        MARGINS.reset(token)


def _agree(exact: Outcome, rounded: Outcome, margins: Margins) -> bool:
    pairs: Sequence[tuple[Amount, Amount]] = [*zip(exact.payments, rounded.payments, strict=True)]
    return exact.bundles == rounded.bundles and all(margins.is_negligible(a - b) for a, b in pairs)

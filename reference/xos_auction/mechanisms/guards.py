"""What a user's function may ask and return, with a clear message when it does something else."""

import sys
from collections.abc import Callable, Mapping, Sequence, Set
from contextlib import redirect_stdout, suppress
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction
from functools import partial
from io import StringIO
from types import FrameType

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import Bidder, Bundle, Prices, SparseBidder
from xos_auction.core.errors import InputError, LimitError
from xos_auction.core.mechanisms.mechanism import CoinRecord, Mechanism
from xos_auction.core.outcome import Outcome
from xos_auction.core.queries import marginals_of, uncounted
from xos_auction.core.trace import Branch, Trace
from xos_auction.mechanisms.source_lines import is_users, line_of, users_line


class MechanismError(InputError):
    """The fault is in a user's function, not in the market or the coins."""


class FloatError(InputError):
    """A float stands where an exact amount must."""


def guarded(mechanism: Mechanism) -> Mechanism:
    if mechanism.is_built_in:
        return mechanism
    return replace(mechanism, play=partial(_guarded_play, mechanism))


def _guarded_play(
    mechanism: Mechanism, bidders: Sequence[Bidder], items: int, coins: CoinRecord
) -> Outcome | Trace:
    def attempt() -> object:
        asked = [AskedBidder(bidder, items) for bidder in bidders]
        return mechanism.play(asked, items, deepcopy(coins))  # The result keeps them unchanged.

    try:
        happened = attempt()
    except LimitError:
        raise
    except (Exception, SystemExit) as error:
        raise MechanismError(crash_message(error)) from error
    try:
        outcome = checked_outcome(happened, len(bidders), items)
        _check_feasible(outcome)
    except InputError as error:
        place = line_of_return(attempt) or mechanism.name
        raise MechanismError(f"{place}: the mechanism returned no valid outcome: {error}") from None
    if isinstance(happened, Trace) and happened.branch in list(Branch):
        return replace(happened, branch=Branch(happened.branch), outcome=outcome)
    return outcome


def crash_message(error: BaseException) -> str:
    return f"{line_of(error)}: the mechanism raised {type(error).__name__}: {error}"


def as_python(value: object) -> object:
    """An array of numpy's as a list, and a number of numpy's as Python's own."""
    is_numpys = type(value).__module__ == "numpy" and hasattr(value, "tolist")
    return value.tolist() if is_numpys else value  # type: ignore[attr-defined] # Just tested.


def checked_amount(amount: object) -> Amount:
    if isinstance(amount, Fraction):
        return amount
    amount = as_python(amount)
    if isinstance(amount, float):
        raise FloatError("an amount is exact, not a float; for 1 / 2, write Fraction(1, 2)")
    if not isinstance(amount, int):
        raise InputError(f"an amount is an int or a Fraction, not a {type(amount).__name__}")
    return Fraction(amount)


def checked_outcome(
    happened: object, bidders: int, items: int, amount: Callable[[object], Amount] = checked_amount
) -> Outcome:
    """The outcome in its proper types. It may still give an item away twice."""
    outcome = happened.outcome if isinstance(happened, Trace) else happened
    if not isinstance(outcome, Outcome):
        raise InputError(f"it is a {type(outcome).__name__}, not an xos_auction.Outcome")
    given, paid = as_python(outcome.bundles), as_python(outcome.payments)
    if not (isinstance(given, Sequence) and isinstance(paid, Sequence)):
        raise InputError("its bundles and its payments must each be a tuple")
    bundles = tuple(checked_bundle(bundle, items) for bundle in given)
    payments = tuple(map(amount, paid))
    if not len(bundles) == len(payments) == bidders:
        raise InputError("it needs one bundle and one payment for each bidder")
    return Outcome(bundles, payments)


def checked_bundle(bundle: object, items: int) -> Bundle:
    bundle = as_python(bundle)
    if not isinstance(bundle, frozenset | Set | list | tuple | range):
        raise InputError(f"a bundle is a frozenset of item numbers, not a {type(bundle).__name__}")
    numbers = [item if type(item) is int else as_python(item) for item in bundle]
    valid = [item for item in numbers if type(item) is int and 0 <= item < items]
    if len(valid) < len(numbers):
        raise InputError(f"a bundle holds something else than item numbers 0 to {items - 1}")
    return frozenset(valid)


def checked_prices(prices: object, items: int) -> Prices:
    return tuple(map(checked_amount, listed_prices(prices, items)))


def listed_prices(prices: object, items: int) -> Sequence[object]:
    prices = as_python(prices)
    if (
        isinstance(prices, Mapping)
        and len(prices) == items
        and all(j in prices for j in range(items))
    ):
        return [prices[item] for item in range(items)]
    if not isinstance(prices, Sequence) or len(prices) != items:
        raise InputError("prices must be a sequence of one amount for each item")
    return prices


def _check_feasible(outcome: Outcome) -> None:
    owners: dict[int, int] = {}
    for number, bundle in enumerate(outcome.bundles):
        for item in sorted(bundle):
            if owners.setdefault(item, number) != number:
                raise InputError(
                    f"it is infeasible, since item {item} goes to both bidder {owners[item]} and "
                    f"bidder {number} (counting from 0)"
                )


def line_of_return(attempt: Callable[[], object]) -> str | None:
    """Found by running the function again, so that runs that go well are not slowed."""
    last = None

    def watch(frame: FrameType, event: str, argument: object) -> None:
        nonlocal last
        if event == "return" and is_users(frame):
            last = users_line([(frame, frame.f_lineno)])

    if sys.getprofile() is None:
        with suppress(Exception, SystemExit), redirect_stdout(StringIO()):
            sys.setprofile(watch)
            try:
                attempt()
            finally:
                sys.setprofile(None)
    return last


class AskedBidder:
    """It checks each query. In all else it is like its valuation, as in a direct call."""

    __slots__ = ("_bidder", "_items")

    def __init__(self, bidder: Bidder, items: int) -> None:
        self._bidder = bidder
        self._items = items

    def value(self, bundle: Bundle) -> Amount:
        return self._bidder.value(checked_bundle(bundle, self._items))

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        amounts = checked_prices(prices, self._items)
        return self._bidder.demand(amounts, checked_bundle(available, self._items))

    def __eq__(self, other: object) -> bool:
        theirs = uncounted(other._bidder) if isinstance(other, AskedBidder) else other
        return uncounted(self._bidder) == theirs

    def __hash__(self) -> int:
        return hash(uncounted(self._bidder))

    def __repr__(self) -> str:
        return repr(uncounted(self._bidder))

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        return type(self), (self._bidder, self._items)

    @property  # type: ignore[misc] # It is read-only on purpose; `isinstance` reads it.
    def __class__(self) -> type:
        return type(uncounted(self._bidder))

    def __getattr__(self, name: str) -> object:
        if name == "marginals" and isinstance(self, SparseBidder):
            return partial(marginals_of, self._bidder, self._items)  # So that it is counted.
        return getattr(uncounted(self._bidder), name)

"""Running the mechanism once, and checking the form of what it returns."""

from collections.abc import Sequence, Set
from fractions import Fraction
from typing import Final, NamedTuple

from xos_auction import Amount, Bidder, Bundle, InputError, Outcome, Trace
from xos_auction.core.bidder import Prices
from xos_proofs.symbolic.amount import Symbolic, amount_of, form_of
from xos_proofs.symbolic.linear import Linear, Point
from xos_proofs.symbolic.path import current_path
from xos_proofs.symbolic.places import place_of
from xos_proofs.truthfulness.subject import Loaded
from xos_proofs.verdict import Undecided

DIFFERS: Final = "the mechanism treats symbolic amounts differently, or is not deterministic"


class Played(NamedTuple):
    """An outcome that can be hashed and compared even if its payments are symbolic."""

    bundles: tuple[Bundle, ...]
    payments: tuple[Linear, ...]
    branch: str | None

    @property
    def outcome(self) -> Outcome:
        return Outcome(self.bundles, tuple(map(amount_of, self.payments)))

    def at(self, point: Point) -> "Played":
        return self._replace(payments=tuple(form_of(point.value(form)) for form in self.payments))


class Crash(NamedTuple):
    message: str


def play(mechanism: Loaded, bidders: Sequence[Bidder], items: int, coins: object) -> Played:
    """Raises `InputError` if the mechanism fails or returns something else than an outcome."""
    result = try_to_play(mechanism, bidders, items, coins)
    if isinstance(result, Crash):
        raise InputError(result.message)
    return result


def try_to_play(
    mechanism: Loaded, bidders: Sequence[Bidder], items: int, coins: object
) -> Played | Crash:
    if mechanism.hides_types or not mechanism.is_built_in:
        bidders = [_QueriesOnly(bidder, items) for bidder in bidders]
    try:
        result = mechanism.play(bidders, items, coins)
    except (Exception, SystemExit) as error:
        if mechanism.is_built_in and isinstance(error, InputError):
            return Crash(str(error))
        return Crash(f"{place_of(error)}: the mechanism raised {type(error).__name__}: {error}")
    branch = str(result.branch) if isinstance(result, Trace) else None
    outcome = result.outcome if isinstance(result, Trace) else result
    try:
        if not isinstance(outcome, Outcome):
            raise InputError(f"it is a {type(outcome).__name__}, not an xos_auction.Outcome")
        bundles = tuple(_bundle(bundle, items) for bundle in outcome.bundles)
        payments = tuple(form_of(_amount(payment)) for payment in outcome.payments)
        if not len(bundles) == len(payments) == len(bidders):
            raise InputError("it needs one bundle and one payment for each bidder")
    except (InputError, TypeError) as error:
        return Crash(f"the mechanism returned no valid outcome: {error}")
    return Played(bundles, payments, branch)


def confirm(symbolic: Played | Crash, plain: Played | Crash, point: Point) -> Played:
    """The symbolic result of a path, once its replay on plain numbers agrees."""
    if isinstance(symbolic, Played) and symbolic.at(point) == plain:
        return symbolic
    if isinstance(symbolic, Crash) and isinstance(plain, Crash):
        raise InputError(plain.message)
    crashes = [f" ({result.message})" for result in (symbolic, plain) if isinstance(result, Crash)]
    raise Undecided(f"a path gave another outcome on plain numbers{''.join(crashes)}: {DIFFERS}")


class _QueriesOnly:
    """What a user's mechanism sees of a bidder: the same two methods, symbolic or not."""

    def __init__(self, bidder: Bidder, items: int) -> None:
        self.__bidder = bidder
        self.__items = items

    def value(self, bundle: Bundle) -> Amount:
        return self.__bidder.value(_bundle(bundle, self.__items))

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        if not isinstance(prices, Sequence) or len(prices) != self.__items:
            raise InputError("prices must be a sequence of one amount for each item")
        return self.__bidder.demand(tuple(map(_amount, prices)), _bundle(available, self.__items))


def _bundle(bundle: object, items: int) -> Bundle:
    if not isinstance(bundle, Set | list | tuple | range):
        raise InputError(f"a bundle is a frozenset of item numbers, not a {type(bundle).__name__}")
    if not all(type(item) is int and 0 <= item < items for item in bundle):
        raise InputError(f"a bundle holds something else than item numbers 0 to {items - 1}")
    return frozenset(bundle)


def _amount(amount: object) -> Amount:
    if isinstance(amount, Symbolic):
        current_path()  # Fails if the amount is left over from another run.
        return amount
    if not isinstance(amount, int | Fraction):
        raise InputError(f"an amount is an int or a Fraction, not a {type(amount).__name__}")
    return Fraction(amount)

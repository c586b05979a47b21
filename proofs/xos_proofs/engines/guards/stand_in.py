"""What a mechanism sees of a bidder that stands for a whole class of valuations."""

import sys
from collections.abc import Sequence, Sized
from typing import Final, NoReturn, Self

from xos_auction import Amount, Bidder, Bundle, InputError
from xos_auction.core.bidder import Prices
from xos_auction.core.queries import items_of_interest, marginals_of, uncounted
from xos_auction.mechanisms.guards import checked_bundle, checked_prices
from xos_auction.mechanisms.source_lines import is_users
from xos_proofs.engines.guards.bytecode import has_handlers
from xos_proofs.engines.guards.floats.runs import exact_prices
from xos_proofs.symbolic.amount import Symbolic, cannot_follow, cannot_hash
from xos_proofs.symbolic.bidder import SymbolicBidder
from xos_proofs.symbolic.hidden_choice import are_equal_objects
from xos_proofs.symbolic.path import CURRENT, current_path
from xos_proofs.symbolic.places import checked_frames
from xos_proofs.symbolic.printing import is_only_printed
from xos_proofs.symbolic.reals import MARGINS, real
from xos_proofs.symbolic.valuations import AbstractValuation

_HAVE_SHORTCUTS: Final = (items_of_interest.__code__, marginals_of.__code__, uncounted.__code__)
"""These ask for a bidder's type, to take shortcuts that have contracts of their own."""
_ASK_ONLY: Final = "a mechanism may only ask value and demand"


class _Field:
    """Refuses to be read, of a stand-in or of its class."""

    def __get__(self, *_: object) -> NoReturn:
        if CURRENT.get(None):
            cannot_follow(f"a bidder's fields; {_ASK_ONLY}")
        raise AttributeError


class StandIn:
    """It answers queries and `==` as a real valuation does. Any other look ends the path."""

    __slots__ = ("_bidder", "_hides_type", "_items")
    __dict__ = __dataclass_fields__ = _Field()  # `vars` and `dataclasses` read these.

    def __init__(self, bidder: Bidder, items: int, hides_type: bool) -> None:
        self._bidder = bidder
        self._items = items
        self._hides_type = hides_type

    def value(self, bundle: Bundle) -> Amount:
        return real(self._bidder.value(self._bundle(bundle)))

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        try:
            if MARGINS.get():
                amounts, barred = exact_prices(prices, self._items)
            else:
                amounts, barred = checked_prices(prices, self._items), frozenset()
        except InputError as error:
            _refuse_if_caught(str(error))
            raise
        check_current(amounts)
        return self._bidder.demand(amounts, self._bundle(available) - barred)

    def _bundle(self, given: Sized) -> Bundle:
        try:
            bundle = checked_bundle(given, self._items)
        except InputError as error:
            _refuse_if_caught(str(error))
            raise
        if len(bundle) < len(given):
            cannot_follow("a bundle that lists an item twice; make it a frozenset")
        if not isinstance(given, frozenset | set):
            _refuse_if_caught("some valuations take only a set as a bundle")
        return bundle

    def __eq__(self, other: object) -> bool:
        if type(other) is not StandIn:
            if hasattr(type(other), "demand"):
                cannot_follow(f"comparing a bidder with a given valuation; {_ASK_ONLY}")
            return NotImplemented
        one, two = valuation_behind(self), valuation_behind(other)
        if self._bidder is other._bidder or one is None or two is None:
            return self._bidder is other._bidder
        return are_equal_objects(one, two)

    def __hash__(self) -> NoReturn:
        cannot_hash("a bidder, as a set or a dict key does; use the bidder's number")

    def __repr__(self) -> str:
        if CURRENT.get(None) and not is_only_printed():
            cannot_follow(f"writing a bidder as text; {_ASK_ONLY}")
        return "a bidder"

    def __copy__(self) -> Self:
        return type(self)(self._bidder, self._items, self._hides_type)

    def __deepcopy__(self, memo: object) -> Self:
        return self.__copy__()

    @property  # type: ignore[misc] # It is read-only on purpose; `isinstance` reads it.
    def __class__(self) -> type:
        if CURRENT.get(None) and not self._hides_type:
            asking = sys._getframe(1)
            while asking.f_back and asking.f_globals.get("__name__") in ("abc", "typing"):
                asking = asking.f_back
            if asking.f_code not in _HAVE_SHORTCUTS or (asking.f_back and is_users(asking.f_back)):
                cannot_follow(f"a test of a bidder's type; {_ASK_ONLY}")
        return StandIn

    def __getattr__(self, name: str) -> NoReturn:
        if CURRENT.get(None) and (not name.startswith("__") or name == "__match_args__"):
            cannot_follow(f"a bidder's {name!r}; {_ASK_ONLY}")
        raise AttributeError(name)

    def __setattr__(self, name: str, value: object) -> None:
        if name not in self.__slots__:
            cannot_follow("a note kept on a bidder; keep it in a list, by the bidder's number")
        object.__setattr__(self, name, value)


def valuation_behind(bidder: Bidder) -> AbstractValuation | None:
    """None for a bidder that answers by no valuation, and so equals only itself."""
    inner = uncounted(bidder._bidder) if type(bidder) is StandIn else None
    return inner.valuation if isinstance(inner, SymbolicBidder) else None


def check_current(amounts: Sequence[Amount]) -> None:
    if any(type(amount) is Symbolic for amount in amounts):
        current_path()  # Fails if the amount is left over from another run.


def _refuse_if_caught(fault: str) -> None:
    """Real valuations differ in whether such a query raises an exception, and in which."""
    if any(is_users(frame) and has_handlers(frame.f_code) for frame, _ in checked_frames()):
        cannot_follow(f"a faulty query whose exception may be caught: {fault}")

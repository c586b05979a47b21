"""Running the mechanism once, and checking the form of what it returns."""

from collections.abc import Sequence
from typing import Final, NamedTuple

from xos_auction import Bidder, Bundle, InputError, Outcome, Trace
from xos_proofs.engines.common.subject import Loaded
from xos_proofs.engines.guards.queries_only import QueriesOnly, checked_amount, checked_bundle
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.amount import amount_of, form_of
from xos_proofs.symbolic.logic.linear import Linear, Point
from xos_proofs.symbolic.path import CURRENT
from xos_proofs.symbolic.places import place_of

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
    # On plain numbers, a built-in mechanism gets the shipped types and takes its shortcuts.
    if CURRENT.get(None) or mechanism.hides_types or not mechanism.is_built_in:
        bidders = [QueriesOnly(b, n, items, mechanism.hides_types) for n, b in enumerate(bidders)]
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
        if not all(isinstance(part, Sequence) for part in (outcome.bundles, outcome.payments)):
            raise InputError("its bundles and its payments must each be a tuple")
        bundles = tuple(checked_bundle(bundle, items) for bundle in outcome.bundles)
        payments = tuple(form_of(checked_amount(payment)) for payment in outcome.payments)
        if not len(bundles) == len(payments) == len(bidders):
            raise InputError("it needs one bundle and one payment for each bidder")
    except InputError as error:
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

"""One run of the mechanism, through the runner that users call."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from functools import partial
from typing import Final, NamedTuple

from xos_auction import Bidder, Bundle, InputError, Instance, Outcome, Trace
from xos_auction.core import run as runner
from xos_auction.core.mechanisms.mechanism import Mechanism, outcome_in
from xos_auction.mechanisms.guards import (
    AskedBidder,
    FloatError,
    checked_amount,
    checked_outcome,
    crash_message,
    line_of_return,
)
from xos_proofs.engines.guards.floats.runs import FloatBidder, exact_amount, held_against_floats
from xos_proofs.engines.guards.scrutiny import ScrutinizedMechanism
from xos_proofs.engines.guards.stand_in import StandIn, check_current
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.amount import amount_of, form_of
from xos_proofs.symbolic.logic.linear import Linear, Point
from xos_proofs.symbolic.path import CURRENT
from xos_proofs.symbolic.reals import ASK_FOR_REALS, floats_as_reals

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


class _BadOutcome(Exception):
    pass


def play(
    mechanism: Mechanism,
    bidders: Sequence[Bidder],
    items: int,
    coins: object,
    recorded: bool = False,
) -> Played:
    """Raises `InputError` if the mechanism fails or returns something else than an outcome."""
    result = try_to_play(mechanism, bidders, items, coins, recorded)
    if isinstance(result, Crash):
        raise InputError(result.message)
    return result


def try_to_play(
    mechanism: Mechanism,
    bidders: Sequence[Bidder],
    items: int,
    coins: object,
    recorded: bool = False,
) -> Played | Crash:
    """Bidders whose answers are `recorded` are spared the queries that a result adds at the end."""
    checked = replace(mechanism, play=partial(_play_with_its_numbers, mechanism, recorded))
    try:
        if recorded:
            happened, _ = runner.play(checked, bidders, items, coins)
            outcome, trace = outcome_in(happened), happened
        else:
            market = Instance(map(str, range(items)), {str(n): b for n, b in enumerate(bidders)})
            result = runner.run_with_coins(checked, market, coins)
            outcome, trace = result.outcome, result.trace or result.outcome
    except _BadOutcome as error:
        return Crash(str(error))
    except (Exception, SystemExit) as error:
        is_refusal = mechanism.is_built_in and isinstance(error, InputError)
        return Crash(str(error) if is_refusal else crash_message(error) + _advice(error))
    branch = str(trace.branch) if isinstance(trace, Trace) else None
    return Played(outcome.bundles, tuple(map(form_of, outcome.payments)), branch)


def _advice(error: BaseException) -> str:
    return f", or {ASK_FOR_REALS}" if isinstance(error, FloatError) else ""


def _takes_floats(mechanism: Mechanism) -> bool:
    return isinstance(mechanism, ScrutinizedMechanism) and mechanism.scrutiny.floats_as_reals


def _play_with_its_numbers(
    mechanism: Mechanism, recorded: bool, bidders: Sequence[Bidder], items: int, coins: object
) -> Outcome | Trace:
    run = partial(_checked_play, mechanism, bidders, items, coins)
    if not _takes_floats(mechanism):
        return run()
    if CURRENT.get(None) is None and not recorded:  # Recorded bidders answer only once.
        return held_against_floats(run)
    with floats_as_reals():
        return run()


def _checked_play(
    mechanism: Mechanism, bidders: Sequence[Bidder], items: int, coins: object
) -> Outcome | Trace:
    takes_floats = _takes_floats(mechanism)

    def attempt() -> object:
        seen = bidders
        # On plain numbers, a built-in mechanism gets the shipped types and takes its shortcuts.
        if CURRENT.get(None):
            seen = [StandIn(bidder, items, mechanism.is_optimal) for bidder in bidders]
        elif not mechanism.is_built_in:
            seen = [(FloatBidder if takes_floats else AskedBidder)(b, items) for b in bidders]
        if isinstance(mechanism, ScrutinizedMechanism):
            return mechanism.scrutiny.play(seen, items, deepcopy(coins))
        return mechanism.play(seen, items, coins)

    happened = attempt()
    try:
        amount = exact_amount if takes_floats else checked_amount
        outcome = checked_outcome(happened, len(bidders), items, amount)
    except InputError as error:
        place = (None if CURRENT.get(None) else line_of_return(attempt)) or mechanism.name
        fault = f"{place}: the mechanism returned no valid outcome: {error}{_advice(error)}"
        raise _BadOutcome(fault) from None
    check_current(outcome.payments)
    return replace(happened, outcome=outcome) if isinstance(happened, Trace) else outcome


def without_shortcuts(mechanism: Mechanism) -> Mechanism:
    """The shortcuts for known types may pick another optimum; they have their own contract."""
    if not mechanism.is_optimal:
        return mechanism

    def play(bidders: Sequence[Bidder], items: int, coins: object) -> Outcome | Trace:
        hidden = [StandIn(bidder, items, hides_type=True) for bidder in bidders]
        return mechanism.play(hidden, items, coins)

    return replace(mechanism, play=play)


def confirm(symbolic: Played | Crash, plain: Played | Crash, point: Point) -> Played:
    """The symbolic result of a path, once its replay on plain numbers agrees."""
    if isinstance(symbolic, Played) and symbolic.at(point) == plain:
        return symbolic
    if isinstance(symbolic, Crash) and isinstance(plain, Crash):
        raise InputError(plain.message)
    crashes = [f" ({result.message})" for result in (symbolic, plain) if isinstance(result, Crash)]
    raise Undecided(f"a path gave another outcome on plain numbers{''.join(crashes)}: {DIFFERS}")

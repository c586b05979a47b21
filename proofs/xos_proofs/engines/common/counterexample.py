"""A counterexample, and its replay on the real code with plain numbers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Final

from xos_auction import Amount, Bidder, Outcome
from xos_auction.core.mechanisms.mechanism import Mechanism
from xos_proofs.engines.common.named_run import Names, outcome_by_name
from xos_proofs.engines.common.question import described
from xos_proofs.engines.common.reacting_bidders import Answer, Exchange, Room, Strategy
from xos_proofs.engines.common.single_run import DIFFERS, play
from xos_proofs.engines.guards.scrutiny import ScrutinizedMechanism, UnsteadyRun, beyond_rounding
from xos_proofs.statements.properties.definition import OutcomeProperty, Property
from xos_proofs.statements.properties.incentives import lie_pays, utility
from xos_proofs.statements.verdict import Undecided

_CASES_TRIED: Final = 200
_REPEATS: Final = 20


@dataclass(frozen=True)
class Witness:
    """Inputs on which a property is said to fail for one bidder."""

    broken: Property
    bidders: int
    items: int
    bidder: int
    profile: tuple[Bidder, ...]
    """The true valuations. Against dominance there is only the bidder's own."""
    lie: Bidder | None = None
    scripts: tuple[tuple[Answer, ...], tuple[Answer, ...]] | None = None
    """Against dominance: everybody's answers in turn, in the truthful run and in the other."""
    names: Names | None = None
    """With these, a built-in mechanism is run by `xos_auction.run`, and its result read by name."""


@dataclass(frozen=True)
class Run:
    outcome: Outcome
    utility: Amount
    exchanges: tuple[Exchange, ...] = ()


@dataclass(frozen=True)
class Replay:
    truthful: Run
    lying: Run | None
    fails: bool


@dataclass(frozen=True)
class Counterexample:
    case: Witness
    coins: object
    """The coin record, as a JSON value."""
    replay: Replay


def replay(mechanism: Mechanism, case: Witness, coins: object) -> Replay:
    valuation = case.profile[0 if case.scripts else case.bidder]

    def run(bidders: list[Bidder], room: Room | None = None) -> Run:
        if case.names is not None and mechanism.is_built_in and room is None:
            outcome = outcome_by_name(mechanism.name, mechanism.options, case.names, bidders, coins)
        else:
            outcome = play(mechanism, bidders, case.items, coins, recorded=room is not None).outcome
        exchanges = tuple(room.exchanges) if room else ()
        return Run(outcome, utility_in(outcome, valuation, case.bidder), exchanges)

    if case.scripts is not None:
        strategy: Strategy = {}
        honest, deviant = (Room(case.bidders, script, strategy) for script in case.scripts)
        honest.valuations[case.bidder] = valuation
        deviant.deviator = case.bidder
        truthful, lying = run(honest.bidders, honest), run(deviant.bidders, deviant)
    elif case.lie is not None:
        reports = list(case.profile)
        reports[case.bidder] = case.lie
        truthful, lying = run(list(case.profile)), run(reports)
    else:
        truthful = run(list(case.profile))
        assert isinstance(case.broken, OutcomeProperty)
        outcome = truthful.outcome
        holds = case.broken.holds(case.profile, outcome.bundles, outcome.payments, case.bidder)
        return Replay(truthful, None, fails=not holds)
    return Replay(truthful, lying, fails=lie_pays(truthful.utility, lying.utility))


def first_confirmed(
    mechanism: Mechanism, cases: Iterable[Witness], coins: object
) -> Counterexample | None:
    """The first case that replays every time. If there are cases but no such one, `Undecided`."""
    doubt = None
    for case in islice(cases, _CASES_TRIED):
        try:
            result = steady_replay(mechanism, case, coins)
        except UnsteadyRun as reason:
            doubt = doubt or str(reason)
            continue
        if result.fails:
            return Counterexample(case, described(coins), result)
        doubt = doubt or f"a counterexample did not replay on plain numbers: {DIFFERS}"
    if doubt:
        raise Undecided(doubt)
    return None


def steady_replay(mechanism: Mechanism, case: Witness, coins: object) -> Replay:
    """Raises `UnsteadyRun` unless the same case is sure to give the same result again."""
    if not isinstance(mechanism, ScrutinizedMechanism):
        return replay(mechanism, case, coins)
    with mechanism.scrutiny.replaying():
        result = replay(mechanism, case, coins)
    if result.fails and mechanism.scrutiny.floats_as_reals:
        with beyond_rounding():
            replay(mechanism, case, coins)
    # For what the watch cannot see into, such as another package's compiled code.
    if any(replay(mechanism, case, coins) != result for _ in range(_REPEATS)):
        raise UnsteadyRun("the same bids and coins gave different outcomes; declare all coins")
    return result


def require_steady(mechanism: Mechanism, profile: list[Bidder], items: int, coins: object) -> None:
    """Runs cannot be compared with each other if the code has an input that was not declared."""
    if isinstance(mechanism, ScrutinizedMechanism):
        with mechanism.scrutiny.replaying():
            play(mechanism, profile, items, coins)


def flaws_in(
    outcome: Outcome, profile: tuple[Bidder, ...], items: int, properties: Iterable[OutcomeProperty]
) -> Iterator[Witness]:
    """The properties that one plain outcome breaks."""
    for entry in properties:
        for bidder in range(len(profile)):
            if not entry.holds(profile, outcome.bundles, outcome.payments, bidder):
                yield Witness(entry, len(profile), items, bidder, profile)


def utility_in(outcome: Outcome, valuation: Bidder, bidder: int) -> Amount:
    return utility(valuation, outcome.bundles[bidder], outcome.payments[bidder])

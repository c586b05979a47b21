"""A counterexample, and its replay on the real code with plain numbers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from math import ceil
from typing import Final, NamedTuple

from xos_auction import Amount, Bidder, Outcome
from xos_auction.core.mechanisms.mechanism import Mechanism
from xos_proofs.engines.common.deviation import (
    draws_of,
    expected_utilities,
    honest_profiles,
    with_reports,
)
from xos_proofs.engines.common.named_run import Names, outcome_by_name
from xos_proofs.engines.common.question import described
from xos_proofs.engines.common.reacting_bidders import Answer, Exchange, Room, Strategy
from xos_proofs.engines.common.single_run import DIFFERS, play
from xos_proofs.engines.guards.scrutiny import ScrutinizedMechanism, UnsteadyRun, beyond_rounding
from xos_proofs.statements.properties.definition import (
    IncentiveProperty,
    Places,
    Property,
    RunProperty,
    Sale,
)
from xos_proofs.statements.properties.incentives import lie_pays, lies_pay, utility
from xos_proofs.statements.verdict import Undecided

_CASES_TRIED: Final = 200
_REPEATS: Final = 20


class Partner(NamedTuple):
    """A second place that lies: another bidder, or a false name."""

    place: int
    lie: Bidder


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
    partner: Partner | None = None

    @property
    def places(self) -> Places:
        return (self.bidder,) if self.partner is None else (self.bidder, self.partner.place)

    @property
    def lies(self) -> tuple[Bidder, ...]:
        """One for each of the places, if the property is about lies."""
        lies = self.lie, self.partner and self.partner.lie
        return tuple(lie for lie in lies if lie is not None)


def witness_of(
    broken: IncentiveProperty,
    profile: Sequence[Bidder],
    items: int,
    places: Places,
    lies: Sequence[Bidder],
) -> Witness:
    partner = Partner(places[1], lies[1]) if broken.places > 1 else None
    return Witness(broken, len(profile), items, places[0], tuple(profile), lies[0], partner=partner)


class Draw(NamedTuple):
    coins: object
    """The coin record, as a JSON value."""
    chance: Amount
    outcome: Outcome


@dataclass(frozen=True)
class Run:
    draws: tuple[Draw, ...]
    """Just one, unless the property is about the average over the coins."""
    utilities: tuple[Amount, ...]
    """The true utility of the bidder, and then of a partner who is another bidder."""
    exchanges: tuple[Exchange, ...] = ()
    is_swapped: bool = False
    """Whether the truth is told under the false name, since that is the better way."""

    @property
    def outcome(self) -> Outcome:
        return self.draws[0].outcome

    @property
    def utility(self) -> Amount:
        return self.utilities[0]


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
    """The coins are one record, or a `Lottery`."""

    def draws(bidders: Sequence[Bidder], recorded: bool = False) -> tuple[Draw, ...]:
        return tuple(
            Draw(described(record), chance, _outcome(mechanism, case, bidders, record, recorded))
            for record, chance in draws_of(coins)
        )

    def own_run(bidders: Sequence[Bidder], room: Room | None = None) -> Run:
        [draw] = draws(bidders, recorded=room is not None)
        own = utility_in(draw.outcome, case.profile[0 if room else case.bidder], case.bidder)
        return Run((draw,), (own,), tuple(room.exchanges) if room else ())

    entry = case.broken
    if case.scripts is not None:
        strategy: Strategy = {}
        honest, deviant = (Room(case.bidders, script, strategy) for script in case.scripts)
        honest.valuations[case.bidder] = case.profile[0]
        deviant.deviator = case.bidder
        truthful, lying = own_run(honest.bidders, honest), own_run(deviant.bidders, deviant)
        return Replay(truthful, lying, fails=lie_pays(truthful.utility, lying.utility))
    if isinstance(entry, IncentiveProperty):
        return _replay_lies(entry, case, draws)
    assert isinstance(entry, RunProperty)
    truthful = own_run(case.profile)
    sale = Sale(case.profile, case.items, truthful.outcome)
    return Replay(truthful, None, fails=not entry.is_met(sale, case.bidder))


def _replay_lies(
    entry: IncentiveProperty, case: Witness, draws: Callable[[Sequence[Bidder]], tuple[Draw, ...]]
) -> Replay:
    def run(reports: Sequence[Bidder], is_swapped: bool = False) -> Run:
        drawn = draws(reports)
        outcomes = [(draw.outcome, draw.chance) for draw in drawn]
        utilities = expected_utilities(entry, case.profile, case.places, outcomes)
        return Run(drawn, utilities, is_swapped=is_swapped)

    ways = honest_profiles(entry, case.profile, case.places)
    honest = [run(reports, is_swapped=way > 0) for way, reports in enumerate(ways)]
    lying = run(with_reports(case.profile, case.places, case.lies))
    fails = lies_pay([way.utilities for way in honest], lying.utilities)
    return Replay(max(honest, key=lambda way: way.utility), lying, fails)


def _outcome(
    mechanism: Mechanism, case: Witness, bidders: Sequence[Bidder], coins: object, recorded: bool
) -> Outcome:
    if case.names is not None and mechanism.is_built_in and not recorded:
        return outcome_by_name(mechanism.name, mechanism.options, case.names, bidders, coins)
    return play(mechanism, bidders, case.items, coins, recorded).outcome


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
    repeats = ceil(_REPEATS / len(draws_of(coins)))
    if any(replay(mechanism, case, coins) != result for _ in range(repeats)):
        raise UnsteadyRun("the same bids and coins gave different outcomes; declare all coins")
    return result


def require_steady(mechanism: Mechanism, profile: list[Bidder], items: int, coins: object) -> None:
    """Runs cannot be compared with each other if the code has an input that was not declared."""
    if isinstance(mechanism, ScrutinizedMechanism):
        with mechanism.scrutiny.replaying():
            for record, _ in draws_of(coins):
                play(mechanism, profile, items, record)


def flaws_in(
    outcome: Outcome, profile: tuple[Bidder, ...], items: int, properties: Iterable[RunProperty]
) -> Iterator[Witness]:
    """The properties that one plain outcome breaks."""
    for entry in properties:
        for bidder in entry.bidders_among(len(profile)):
            if not entry.is_met(Sale(profile, items, outcome), bidder):
                yield Witness(entry, len(profile), items, bidder, profile)


def utility_in(outcome: Outcome, valuation: Bidder, bidder: int) -> Amount:
    return utility(valuation, outcome.bundles[bidder], outcome.payments[bidder])

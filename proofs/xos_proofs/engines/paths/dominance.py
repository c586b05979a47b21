"""Dominant strategies: the others answer as any function of what they have seen.

Two copies of the paths stand for a truthful run and a deviating one. The others' answers are free,
but the same in both runs wherever they have seen the same; `reacting_bidders` says what they see.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import Final, TypeAlias

from xos_auction import Bidder, Outcome
from xos_proofs.engines.common.counterexample import Witness, utility_in
from xos_proofs.engines.common.reacting_bidders import Answer
from xos_proofs.engines.paths.free_answers import Session, Turn
from xos_proofs.engines.paths.market import SymbolicMarket
from xos_proofs.engines.paths.run_copies import LIE, lie_run_of
from xos_proofs.engines.paths.transcript_variables import Slots
from xos_proofs.statements.properties.incentives import DOMINANT, lie_pays
from xos_proofs.symbolic.amount import unknown
from xos_proofs.symbolic.bidder import SymbolicBidder
from xos_proofs.symbolic.explore import Explored, condition_of, merged
from xos_proofs.symbolic.logic.formula import Formula, all_of, equal, renamer
from xos_proofs.symbolic.logic.linear import Point
from xos_proofs.symbolic.path import Step
from xos_proofs.symbolic.rounding import Rounding, contract, roundings, solve_real
from xos_proofs.symbolic.small_numbers import small_point

Sessions: TypeAlias = Sequence[Explored[Session]]

_TRUTHFUL_UTILITY: Final = unknown("utility")


def threats(market: SymbolicMarket, sessions: Sessions) -> Iterator[Witness]:
    slots = Slots((turn for path in sessions for turn in path.result.turns), market.bench.items)
    for bidder in range(len(market.bidders)):
        yield from _threats_to(bidder, market, sessions, slots)


def _threats_to(
    bidder: int, market: SymbolicMarket, sessions: Sessions, slots: Slots
) -> Iterator[Witness]:
    valuation = market.valuations[bidder]
    calls, lie_calls, renamed = _two_runs(max(path.roundings for path in sessions), slots.variables)
    written = cache(slots.written)

    @cache
    def written_honestly(turn: Turn) -> Formula:
        if turn.bidder != bidder:
            return written(turn)
        return all_of([written(turn), _is_true(turn, market.bidders[bidder])])

    def run(
        note: Callable[[Turn], Formula], end: Callable[[Bidder, int, Outcome], bool]
    ) -> Formula:
        def ending(session: Session) -> Formula:
            last = partial(end, market.bidders[bidder], bidder, session.played.outcome)
            return all_of([slots.others_unused(session.turns), condition_of(last)])

        return merged([(_with_turns(path, note), ending(path.result)) for path in sessions])

    query = [
        valuation.constraint,
        run(written_honestly, _sets_truthful_utility),
        renamer(renamed)(run(written, _beats_the_truth)),
        slots.same_strategies(bidder),
        contract([*calls, *lie_calls]),
    ]
    point = solve_real(
        market.bench.solver, query, [*calls, *lie_calls], f"truth is dominant, for bidder {bidder}"
    )
    if point is not None:
        bids = sorted(
            {f"{t.slot}.reply" for path in sessions for t in path.result.turns if t.prices is None}
        )
        shown = [*valuation.variables(), *bids, *(LIE + name for name in bids)]
        point = small_point(point, query, shown, [*calls, *lie_calls])
        scripts = _script(sessions, written, point), _script(sessions, written, lie_run_of(point))
        bidders, items = len(market.bidders), market.bench.items
        yield Witness(DOMINANT, bidders, items, bidder, (valuation.at(point),), None, scripts)


def _sets_truthful_utility(valuation: Bidder, bidder: int, outcome: Outcome) -> bool:
    return utility_in(outcome, valuation, bidder) == _TRUTHFUL_UTILITY


def _beats_the_truth(valuation: Bidder, bidder: int, outcome: Outcome) -> bool:
    return lie_pays(_TRUTHFUL_UTILITY, utility_in(outcome, valuation, bidder))


def _two_runs(
    rounding_count: int, own_variables: list[str]
) -> tuple[list[Rounding], list[Rounding], dict[str, str]]:
    """The roundings of the truthful run and of the other, and the other's new variable names."""
    calls = roundings(rounding_count)
    names = [*own_variables, *(name for call in calls for form in call for name, _ in form.terms)]
    return calls, roundings(rounding_count, LIE), {name: LIE + name for name in names}


def _is_true(turn: Turn, bidder: SymbolicBidder) -> Formula:
    if turn.prices is None or turn.demanded is None:
        return equal(turn.reply, bidder.valuation.values[turn.bundle])
    return bidder.conditions(turn.prices, turn.bundle)[turn.demanded]


def _with_turns(path: Explored[Session], note: Callable[[Turn], Formula]) -> list[Step]:
    steps = list(path.steps)
    for turn in reversed(path.result.turns):
        steps.insert(turn.depth, Step((note(turn),), 0))
    return steps


def _script(
    sessions: Sessions, written: Callable[[Turn], Formula], point: Point
) -> tuple[Answer, ...]:
    """The answers along the path that the point takes."""
    return next(
        path.result.script(point)
        for path in sessions
        if all(step.condition.holds(point) for step in _with_turns(path, written))
    )

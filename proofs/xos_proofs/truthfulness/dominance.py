"""Dominant strategies: the others answer as any function of what they have seen.

Two copies of the paths stand for a truthful run and a deviating one. The others' answers are free,
but the same in both runs wherever they have seen the same; `watching` says what they see.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import TypeAlias

from xos_proofs.symbolic.bidder import SymbolicBidder
from xos_proofs.symbolic.explore import Explored, merged
from xos_proofs.symbolic.formula import Formula, all_of, equal, greater, renamer
from xos_proofs.symbolic.linear import Linear, Point
from xos_proofs.symbolic.path import Step
from xos_proofs.symbolic.rounding import contract, solve_real
from xos_proofs.symbolic.small_numbers import small_point
from xos_proofs.truthfulness.counterexample import Case
from xos_proofs.truthfulness.ex_post import LIE, TRUTHFUL_UTILITY, lie_run_of, two_runs
from xos_proofs.truthfulness.free_answers import Session, Turn
from xos_proofs.truthfulness.market import Market
from xos_proofs.truthfulness.properties import Property
from xos_proofs.truthfulness.slots import Slots
from xos_proofs.truthfulness.watching import Answer

Sessions: TypeAlias = Sequence[Explored[Session]]


def threats(market: Market, sessions: Sessions) -> Iterator[Case]:
    slots = Slots((turn for path in sessions for turn in path.result.turns), market.bench.items)
    for bidder in range(len(market.bidders)):
        yield from _threats_to(bidder, market, sessions, slots)


def _threats_to(bidder: int, market: Market, sessions: Sessions, slots: Slots) -> Iterator[Case]:
    valuation = market.valuations[bidder]
    calls, lie_calls, renamed = two_runs(max(path.roundings for path in sessions), slots.variables)
    written = cache(slots.written)

    @cache
    def written_honestly(turn: Turn) -> Formula:
        if turn.bidder != bidder:
            return written(turn)
        return all_of([written(turn), _is_true(turn, market.bidders[bidder])])

    def run(note: Callable[[Turn], Formula], gain: Callable[[Linear, Linear], Formula]) -> Formula:
        def ending(session: Session) -> Formula:
            played = session.played
            utility = valuation.values[played.bundles[bidder]].minus(played.payments[bidder])
            return all_of([slots.others_unused(session.turns), gain(utility, TRUTHFUL_UTILITY)])

        return merged([(_with_turns(path, note), ending(path.result)) for path in sessions])

    query = [
        valuation.constraint,
        run(written_honestly, equal),
        renamer(renamed)(run(written, greater)),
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
        yield Case(Property.DOMINANT, bidders, items, bidder, (valuation.at(point),), None, scripts)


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

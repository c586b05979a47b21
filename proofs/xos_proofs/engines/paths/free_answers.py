"""Running a mechanism on bidders that may answer anything at all."""

from collections.abc import Sequence
from typing import NamedTuple

from xos_auction import Amount, Bundle
from xos_auction.core.amounts import ZERO
from xos_auction.core.bidder import Prices
from xos_proofs.engines.common.reacting_bidders import Answer, Room
from xos_proofs.engines.common.single_run import (
    Crash,
    Played,
    confirm,
    try_to_play,
    without_shortcuts,
)
from xos_proofs.engines.paths.market import Bench
from xos_proofs.statements.demand import subsets
from xos_proofs.symbolic.amount import ZERO_FORM, unknown
from xos_proofs.symbolic.bidder import checked_prices
from xos_proofs.symbolic.explore import Explored, explore
from xos_proofs.symbolic.logic.formula import TRUE, at_least
from xos_proofs.symbolic.logic.linear import Linear, Point, variable
from xos_proofs.symbolic.path import current_path


class Turn(NamedTuple):
    """One query and its answer."""

    slot: str
    """`sealed{bidder}.{k}` for a bidder's k-th sealed bid; `open{t}` for the t-th later query."""
    bidder: int
    bundle: Bundle
    prices: tuple[Linear, ...] | None
    demanded: Bundle | None
    depth: int
    """How many steps the path had taken by then."""

    @property
    def reply(self) -> Linear:
        return variable(f"{self.slot}.reply")


class Session(NamedTuple):
    played: Played
    turns: tuple[Turn, ...]

    def script(self, point: Point) -> tuple[Answer, ...]:
        return _script(self.turns, point)


def free_sessions(bench: Bench, bidders: int, coins: object) -> list[Explored[Session]]:
    """Every path, each replayed on plain numbers."""

    def run() -> tuple[Played | Crash, tuple[Turn, ...]]:
        turns: list[Turn] = []
        seats = [_FreeBidder(number, turns) for number in range(bidders)]
        return try_to_play(
            without_shortcuts(bench.mechanism), seats, bench.items, coins, recorded=True
        ), tuple(turns)

    sessions = []
    for path in explore(run, bench.solver, bench.max_paths):
        result, turns = path.result
        point = path.point
        room = Room(bidders, _script(turns, point), {})
        plain = try_to_play(
            without_shortcuts(bench.mechanism), room.bidders, bench.items, coins, recorded=True
        )
        session = Session(confirm(result, plain, point), turns)
        sessions.append(Explored(path.steps, session, path.roundings, point))
    return sessions


def _script(turns: Sequence[Turn], point: Point) -> tuple[Answer, ...]:
    return tuple(point.value(t.reply) if t.demanded is None else t.demanded for t in turns)


class _FreeBidder:
    def __init__(self, number: int, turns: list[Turn]) -> None:
        self._number = number
        self._turns = turns

    def value(self, bundle: Bundle) -> Amount:
        if not bundle:
            return ZERO
        if self._open_turns():
            slot = f"open{self._open_turns()}"
        else:
            slot = f"sealed{self._number}.{sum(t.bidder == self._number for t in self._turns)}"
        current_path().assume(at_least(variable(f"{slot}.reply"), ZERO_FORM))
        self._note(slot, bundle, None, None)
        return unknown(f"{slot}.reply")

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        forms = checked_prices(prices)
        options = subsets(available)
        demanded = options[current_path().fork((TRUE,) * len(options))]
        self._note(f"open{self._open_turns()}", available, forms, demanded)
        return demanded

    def _open_turns(self) -> int:
        return sum(turn.slot.startswith("open") for turn in self._turns)

    def _note(
        self, slot: str, bundle: Bundle, prices: tuple[Linear, ...] | None, demanded: Bundle | None
    ) -> None:
        depth = len(current_path().steps)
        self._turns.append(Turn(slot, self._number, bundle, prices, demanded, depth))

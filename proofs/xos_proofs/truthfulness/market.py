"""All paths of a mechanism on symbolic bidders, each replayed on plain numbers."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from xos_auction import Bidder
from xos_proofs.symbolic.bidder import SymbolicBidder
from xos_proofs.symbolic.explore import Explored, explore
from xos_proofs.symbolic.formula import all_of
from xos_proofs.symbolic.linear import Point
from xos_proofs.symbolic.path import current_path
from xos_proofs.symbolic.solver import Solver
from xos_proofs.symbolic.valuations import AbstractValuation
from xos_proofs.truthfulness.playing import Crash, Played, confirm, try_to_play
from xos_proofs.truthfulness.subject import Loaded

Paths: TypeAlias = Sequence[Explored[Played]]


@dataclass(frozen=True)
class Bench:
    """What stays the same over the coin records of one task."""

    mechanism: Loaded
    items: int
    solver: Solver
    max_paths: int


class Market:
    def __init__(self, bench: Bench, valuations: Sequence[AbstractValuation]) -> None:
        self.bench = bench
        self.valuations = valuations
        self.bidders = tuple(map(SymbolicBidder, valuations))
        self._constraint = all_of(valuation.constraint for valuation in valuations)
        self._seen: set[object] = set()

    def new_paths(self, coins: object, also: Hashable = None) -> Paths | None:
        """None if an earlier record had the very same paths and `also`: then nothing is new."""
        bench = self.bench

        def run() -> Played | Crash:
            current_path().assume(self._constraint)
            return try_to_play(bench.mechanism, self.bidders, bench.items, coins)

        explored = list(explore(run, bench.solver, bench.max_paths))
        signature = also, tuple((path.steps, path.result) for path in explored)
        if signature in self._seen:
            return None
        self._seen.add(signature)
        return [self._replayed(path, coins) for path in explored]

    def profile_at(self, point: Point) -> tuple[Bidder, ...]:
        return tuple(valuation.at(point) for valuation in self.valuations)

    def variables(self) -> list[str]:
        return [name for valuation in self.valuations for name in valuation.variables()]

    def _replayed(self, path: Explored[Played | Crash], coins: object) -> Explored[Played]:
        point = path.example(self.bench.solver)
        plain = try_to_play(self.bench.mechanism, self.profile_at(point), self.bench.items, coins)
        return Explored(path.steps, confirm(path.result, plain, point), path.roundings, point)

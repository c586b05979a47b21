"""All paths of a mechanism on symbolic bidders, each replayed on plain numbers."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from xos_auction import Amount, Bidder
from xos_auction.core.mechanisms.mechanism import Mechanism
from xos_proofs.engines.common.deviation import draws_of
from xos_proofs.engines.common.single_run import (
    Crash,
    Played,
    confirm,
    try_to_play,
    without_shortcuts,
)
from xos_proofs.statements.notation import valuation_text
from xos_proofs.symbolic.amount import ZERO_FORM
from xos_proofs.symbolic.bidder import SymbolicBidder
from xos_proofs.symbolic.explore import Explored, explore
from xos_proofs.symbolic.hidden_choice import has_hidden_choice
from xos_proofs.symbolic.logic.formula import all_of, at_least
from xos_proofs.symbolic.logic.linear import Point
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.path import current_path
from xos_proofs.symbolic.valuations import AbstractValuation

Paths: TypeAlias = Sequence[Explored[Played]]
Drawn: TypeAlias = Sequence[tuple[Paths, Amount]]
"""The paths of one coin record, or the different ones of a lottery; each with its chance."""


@dataclass(frozen=True)
class Bench:
    """What stays the same over the coin records of one task."""

    mechanism: Mechanism
    items: int
    solver: Solver
    max_paths: int


class SymbolicMarket:
    def __init__(self, bench: Bench, valuations: Sequence[AbstractValuation]) -> None:
        self.bench = bench
        self.valuations = valuations
        self.bidders = tuple(map(SymbolicBidder, valuations))
        values = (value for valuation in valuations for value in valuation.values.values())
        self._constraint = all_of(
            [*(v.constraint for v in valuations), *(at_least(value, ZERO_FORM) for value in values)]
        )
        self._seen: set[object] = set()

    def new_draws(self, coins: object, also: Hashable = None) -> Drawn | None:
        """None if earlier coins had the very same paths and `also`: then nothing is new."""
        bench = self.bench
        firsts: dict[Hashable, tuple[object, list[Explored[Played | Crash]]]] = {}
        chances: dict[Hashable, Amount] = defaultdict(Amount)
        for record, chance in draws_of(coins):
            explored = list(explore(partial(self._run, record), bench.solver, bench.max_paths))
            signature = tuple((path.steps, path.result) for path in explored)
            firsts.setdefault(signature, (record, explored))
            chances[signature] += chance
        if (also, *chances.items()) in self._seen:
            return None
        self._seen.add((also, *chances.items()))
        return [
            ([self._replayed(path, record) for path in explored], chances[signature])
            for signature, (record, explored) in firsts.items()
        ]

    def profile_at(self, point: Point) -> tuple[Bidder, ...]:
        return tuple(valuation.at(point) for valuation in self.valuations)

    def variables(self) -> list[str]:
        return [name for valuation in self.valuations for name in valuation.variables()]

    def _run(self, coins: object) -> Played | Crash:
        current_path().assume(self._constraint)
        return try_to_play(self.bench.mechanism, self.bidders, self.bench.items, coins)

    def _replayed(self, path: Explored[Played | Crash], coins: object) -> Explored[Played]:
        bench = self.bench
        point = path.point
        mechanism = without_shortcuts(bench.mechanism)
        plain = try_to_play(mechanism, self.profile_at(point), bench.items, coins)
        result = path.result
        if (
            isinstance(result, Played)
            and isinstance(plain, Played)
            and (result.at(point) == plain or has_hidden_choice(path.conditions()))
        ):
            return Explored(path.steps, result, path.roundings, point)
        if isinstance(plain, Crash):
            items = list(map(str, range(bench.items)))
            values = "; ".join(valuation_text(bidder, items) for bidder in self.profile_at(point))
            plain = Crash(f"{plain.message} (with the valuations: {values})")
        return Explored(path.steps, confirm(path.result, plain, point), path.roundings, point)

"""The paths of one exploration as formulas, in as many copies as a property compares runs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Final, TypeAlias

from xos_auction import Amount, Bidder, Outcome
from xos_auction.core.amounts import total
from xos_proofs.engines.paths.market import Drawn, Paths, SymbolicMarket
from xos_proofs.statements.properties.definition import IncentiveProperty, Places
from xos_proofs.statements.properties.incentives import lies_pay
from xos_proofs.symbolic.amount import unknown
from xos_proofs.symbolic.bidder import SymbolicBidder
from xos_proofs.symbolic.explore import condition_of, merged
from xos_proofs.symbolic.logic.formula import Formula, renamer, variables_of
from xos_proofs.symbolic.logic.linear import Point
from xos_proofs.symbolic.rounding import Rounding, contract, roundings, solve_real
from xos_proofs.symbolic.small_numbers import small_point
from xos_proofs.symbolic.valuations import AbstractValuation

LIE: Final = "lie."
"""The prefix of the variables that the run with the lies has for itself."""
_SHIELD: Final = "true."
_UTILITY: Final = "utility"
_NOBODY: Final = "nobody"

Utilities: TypeAlias = tuple[Amount, ...]


def some_path(paths: Paths, condition: Callable[[Outcome], bool]) -> Formula:
    """The formula that some path is taken, and that its outcome meets the condition."""
    return some_path_where(paths, lambda outcome: condition_of(partial(condition, outcome)))


def some_path_where(paths: Paths, formula_for: Callable[[Outcome], Formula]) -> Formula:
    last = cache(lambda played: formula_for(played.outcome))
    return merged([(path.steps, last(path.result)) for path in paths])


def lie_run_of(point: Point) -> Point:
    values: Mapping[str, Amount] = point.values
    return Point({name.removeprefix(LIE): values[name] for name in values if name.startswith(LIE)})


class Comparison:
    """A query that is built up run by run.

    The runs share the other bidders. Each has its own reports in the liars' places, named by its
    prefix; those with no prefix are the truth. Any other variable belongs to one run and one draw.
    """

    def __init__(
        self,
        market: SymbolicMarket,
        drawn: Drawn,
        entry: IncentiveProperty,
        places: Places,
        known: Sequence[Bidder] | None = None,
    ) -> None:
        """The true valuations are the market's, unless they are `known`."""
        self.formulas: list[Formula] = []
        self._market = market
        self._drawn = drawn
        self._entry = entry
        self._places = places
        self._known = known
        self._shielded = [_shielded(valuation) for valuation in market.valuations]
        self._calls: list[Rounding] = []
        self._liars = {market.valuations[place].name for place in places}
        self._others = {valuation.name for valuation in market.valuations} - self._liars

    def utilities_in(self, run: str) -> Utilities:
        """Adds a run, and gives the expected utilities in it."""
        weighted = []
        for draw, (paths, chance) in enumerate(self._drawn):
            count = len(self._utilities(run, paths[0].result.outcome))
            own = tuple(unknown(f"{_UTILITY}.{run}{draw}.{k}") for k in range(count))
            self._add(run, draw, own.__eq__)
            weighted.append([chance * utility for utility in own])
        return tuple(map(total, zip(*weighted, strict=True)))

    def paying_point(self, honest: Sequence[Utilities]) -> Point | None:
        """Adds the run with the lies, and asks for a case in which they beat each honest way."""
        pays = partial(lies_pay, honest)
        if len(self._drawn) == 1:
            self._add(LIE, 0, pays)
        else:
            self.formulas.append(condition_of(partial(pays, self.utilities_in(LIE))))
        self.formulas.append(contract(self._calls))
        label = f"{self._entry.statement}, for bidder {' and '.join(map(str, self._places))}"
        return solve_real(self._market.bench.solver, self.formulas, self._calls, label)

    def paying_lies(self, honest: Sequence[Utilities]) -> tuple[Point, list[Bidder]] | None:
        """The same in small numbers, with the lies that it holds."""
        point = self.paying_point(honest)
        if point is None:
            return None
        liars = [self._market.valuations[place] for place in self._places]
        truth = self._market.variables() if self._known is None else []
        shown = [*truth, *(LIE + name for liar in liars for name in liar.variables())]
        point = small_point(point, self.formulas, shown, self._calls)
        return point, [liar.at(lie_run_of(point)) for liar in liars]

    def _add(self, run: str, draw: int, condition: Callable[[Utilities], bool]) -> None:
        paths, _ = self._drawn[draw]
        formula = some_path(paths, lambda outcome: condition(self._utilities(run, outcome)))
        own = f"{run}draw{draw}." if draw else run
        self._calls += roundings(max(path.roundings for path in paths), own)
        if own:
            formula = renamer(dict(self._new_names(variables_of([formula]), run, own)))(formula)
        self.formulas.append(formula)

    def _utilities(self, run: str, outcome: Outcome) -> Utilities:
        truth = self._known or (self._shielded if run else self._market.bidders)
        return self._entry.utilities(truth, outcome, self._places)

    def _new_names(self, names: Iterable[str], run: str, own: str) -> Iterable[tuple[str, str]]:
        for name in names:
            owner = name.partition(".")[0]
            if name.startswith(_SHIELD):
                yield name, name.removeprefix(_SHIELD)
            elif owner in self._liars:
                yield name, run + name
            elif owner not in self._others and owner not in (_UTILITY, _NOBODY):
                yield name, own + name


def _shielded(valuation: AbstractValuation) -> Bidder:
    """A lie's outcome is valued with the true valuation, which the renaming must pass over."""
    names = {name: _SHIELD + name for name in valuation.variables()}
    values = {bundle: form.renamed(names) for bundle, form in valuation.values.items()}
    return SymbolicBidder(replace(valuation, values=values))

"""The paths of one exploration as formulas, in as many copies as a property compares runs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Final, TypeAlias

from xos_auction import Amount, Bidder, Outcome
from xos_auction.core.amounts import total
from xos_proofs.engines.paths.common_start import Split, split_by_start
from xos_proofs.engines.paths.market import Drawn, Paths, SymbolicMarket
from xos_proofs.statements.properties.definition import IncentiveProperty, Places
from xos_proofs.statements.properties.incentives import lies_pay
from xos_proofs.symbolic.amount import form_of, unknown
from xos_proofs.symbolic.bidder import SymbolicBidder
from xos_proofs.symbolic.explore import condition_of, merged
from xos_proofs.symbolic.logic.formula import FALSE, Formula, renamer, variables_of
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
    ends = [(path.steps, last(path.result)) for path in paths]
    return FALSE if all(end is FALSE for _, end in ends) else merged(ends)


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
        self._starts = split_by_start(drawn[0][0], self._others) if len(drawn) == 1 else None
        self._runs: list[list[Formula]] = []
        """By run and draw; and then for each start, the formula of what follows it."""
        self._query: list[Formula] = []

    def utilities_in(self, run: str) -> Utilities:
        """Adds a run, and gives the expected utilities in it."""
        weighted = []
        for draw, (paths, chance) in enumerate(self._drawn):
            own = self._utilities(run, paths[0].result.outcome)
            if not self._is_always(own, run, paths):
                own = tuple(unknown(f"{_UTILITY}.{run}{draw}.{k}") for k in range(len(own)))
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
        label = f"{self._entry.statement}, for bidder {' and '.join(map(str, self._places))}"
        # Many small queries are far quicker than one for all starts.
        for number, start in enumerate(self._starts.rests if self._starts else [()]):
            runs = [formulas[number] for formulas in self._runs]
            begun = [step.condition for step in start]
            self._query = [*begun, *runs, *self.formulas, contract(self._calls)]
            if point := solve_real(self._market.bench.solver, self._query, self._calls, label):
                return point
        return None

    def paying_lies(self, honest: Sequence[Utilities]) -> tuple[Point, list[Bidder]] | None:
        """The same in small numbers, with the lies that it holds."""
        point = self.paying_point(honest)
        if point is None:
            return None
        liars = [self._market.valuations[place] for place in self._places]
        truth = self._market.variables() if self._known is None else []
        shown = [*truth, *(LIE + name for liar in liars for name in liar.variables())]
        point = small_point(point, self._query, shown, self._calls)
        return point, [liar.at(lie_run_of(point)) for liar in liars]

    def _is_always(self, utilities: Utilities, run: str, paths: Paths) -> bool:
        """Whether every path gives these same constants, as for a bidder that never buys."""
        forms = list(map(form_of, utilities))
        return not any(form.terms for form in forms) and all(
            list(map(form_of, self._utilities(run, played.outcome))) == forms
            for played in {path.result for path in paths}
        )

    def _add(self, run: str, draw: int, condition: Callable[[Utilities], bool]) -> None:
        paths, _ = self._drawn[draw]
        rests, shared_count = self._starts or Split({(): paths}, 0)
        formulas = [
            some_path(rest, lambda outcome: condition(self._utilities(run, outcome)))
            for rest in rests.values()
        ]
        own = f"{run}draw{draw}." if draw else run
        shared = roundings(shared_count)
        later = roundings(max(path.roundings for path in paths), own)[shared_count:]
        self._calls += [call for call in (*shared, *later) if call not in self._calls]
        if own:
            kept = {name for call in shared for form in call for name in form.variables()}
            names = (name for name in variables_of(formulas) if name not in kept)
            formulas = list(map(renamer(dict(self._new_names(names, run, own))), formulas))
        self._runs.append(formulas)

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

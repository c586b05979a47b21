"""All profiles of a class at once: one query for each property and each bidder, or pair."""

from collections.abc import Iterator
from typing import Final

from xos_auction import Amount
from xos_proofs.engines.common.counterexample import Witness, witness_of
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.paths.market import Drawn, Paths, SymbolicMarket
from xos_proofs.engines.paths.run_copies import Comparison, Utilities, some_path_where
from xos_proofs.statements.properties.definition import (
    IncentiveProperty,
    MarketProperty,
    Places,
    RunProperty,
    Sale,
)
from xos_proofs.symbolic.amount import ZERO_FORM, form_of
from xos_proofs.symbolic.explore import condition_of
from xos_proofs.symbolic.logic.formula import Formula, all_of, any_of, equal, greater
from xos_proofs.symbolic.logic.linear import Linear
from xos_proofs.symbolic.rounding import roundings, solve_real
from xos_proofs.symbolic.small_numbers import small_point
from xos_proofs.symbolic.valuations import AbstractValuation

_SWAPPED: Final = "swapped."


def violations(market: SymbolicMarket, drawn: Drawn, question: Question) -> Iterator[Witness]:
    for incentive in question.incentives:
        for places in question.places_of(incentive):
            yield from _paying_lies(market, drawn, incentive, places)
    for entry in question.outcome_properties:
        [(paths, _)] = drawn
        for bidder in entry.bidders_among(len(market.bidders)):
            yield from _bad_outcomes(market, paths, entry, bidder)


def _bad_outcomes(
    market: SymbolicMarket, paths: Paths, entry: RunProperty, bidder: int
) -> Iterator[Witness]:
    calls, items = roundings(max(path.roundings for path in paths)), market.bench.items
    fails = some_path_where(
        paths, lambda end: _failure(entry, Sale(market.bidders, items, end), bidder)
    )
    point = solve_real(
        market.bench.solver, [fails], calls, f"{entry.statement}, for bidder {bidder}"
    )
    if point is not None:
        profile = market.profile_at(small_point(point, [fails], market.variables(), calls))
        yield Witness(entry, len(profile), items, bidder, profile)


def _failure(entry: RunProperty, sale: Sale, bidder: int) -> Formula:
    if isinstance(entry, MarketProperty):
        return any_of(greater(ZERO_FORM, form_of(margin)) for margin in entry.margins(sale))
    return condition_of(lambda: not entry.is_met(sale, bidder))


def _paying_lies(
    market: SymbolicMarket, drawn: Drawn, entry: IncentiveProperty, places: Places
) -> Iterator[Witness]:
    def pays_alone(paths: Paths) -> bool:
        runs, honest = _honest_runs(market, [(paths, Amount(1))], entry, places)
        return runs.paying_point(honest) is not None

    # What one bidder gains on average it gains under some record, and that is far quicker to ask.
    is_worth_asking = len(drawn) > 1 and len(places) == 1
    if is_worth_asking and not any(pays_alone(paths) for paths, _ in drawn):
        return
    runs, honest = _honest_runs(market, drawn, entry, places)
    if found := runs.paying_lies(honest):
        point, lies = found
        yield witness_of(entry, market.profile_at(point), market.bench.items, places, lies)


def _honest_runs(
    market: SymbolicMarket, drawn: Drawn, entry: IncentiveProperty, places: Places
) -> tuple[Comparison, list[Utilities]]:
    runs, valuations = Comparison(market, drawn, entry, places), market.valuations
    honest = [runs.utilities_in("")]
    if entry.has_alias:
        own, alias = (valuations[place] for place in places)
        honest.append(runs.utilities_in(_SWAPPED))
        no_bid = all_of(equal(form, ZERO_FORM) for form in _forms(alias))
        runs.formulas += [no_bid, _reports(own, alias), _reports(alias, own)]
    return runs, honest


def _reports(place: AbstractValuation, truth: AbstractValuation) -> Formula:
    """In the swapped run, the place answers every query as `truth` does."""
    names = {name: _SWAPPED + name for name in place.variables()}
    return all_of(map(equal, (form.renamed(names) for form in _forms(place)), _forms(truth)))


def _forms(valuation: AbstractValuation) -> list[Linear]:
    return [*valuation.values.values(), *valuation.tie_weights]

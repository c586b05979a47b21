"""All profiles of a class at once: one query for each bidder and property."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Final

from xos_auction import Amount, Bidder, Outcome
from xos_proofs.engines.common.counterexample import Witness, utility_in
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.paths.market import Paths, SymbolicMarket
from xos_proofs.statements.properties.definition import OutcomeProperty
from xos_proofs.statements.properties.incentives import TRUTHFUL, lie_pays
from xos_proofs.symbolic.amount import unknown
from xos_proofs.symbolic.bidder import SymbolicBidder
from xos_proofs.symbolic.explore import condition_of, merged
from xos_proofs.symbolic.logic.formula import Formula, renamer
from xos_proofs.symbolic.logic.linear import Point
from xos_proofs.symbolic.rounding import Rounding, contract, roundings, solve_real
from xos_proofs.symbolic.small_numbers import small_point

LIE: Final = "lie."
"""The prefix of the variables that the run with the lie has for itself."""
TRUTHFUL_UTILITY: Final = unknown("utility")


def violations(market: SymbolicMarket, paths: Paths, question: Question) -> Iterator[Witness]:
    for bidder in range(len(market.bidders)):
        if TRUTHFUL in question.properties:
            yield from _profitable_lies(market, paths, bidder)
    for entry in question.outcome_properties:
        for bidder in range(len(market.bidders)):
            yield from _bad_outcomes(market, paths, entry, bidder)


def _bad_outcomes(
    market: SymbolicMarket, paths: Paths, entry: OutcomeProperty, bidder: int
) -> Iterator[Witness]:
    calls = roundings(max(path.roundings for path in paths))
    fails = some_path(
        paths, lambda end: not entry.holds(market.bidders, end.bundles, end.payments, bidder)
    )
    point = solve_real(
        market.bench.solver, [fails], calls, f"{entry.statement}, for bidder {bidder}"
    )
    if point is not None:
        profile = market.profile_at(small_point(point, [fails], market.variables(), calls))
        yield Witness(entry, len(profile), market.bench.items, bidder, profile)


def _profitable_lies(market: SymbolicMarket, paths: Paths, bidder: int) -> Iterator[Witness]:
    """Two copies of the paths. They share the other bidders, and differ in this one's report."""
    valuation = market.valuations[bidder]
    report = valuation.variables()
    calls, lie_calls, renamed = two_runs(max(path.roundings for path in paths), report)
    # The lie's outcome is valued with the true valuation, which the renaming must pass over.
    shielded = {name: f"true.{name}" for name in report}
    rename = renamer(renamed | {shield: name for name, shield in shielded.items()})
    values = {bundle: form.renamed(shielded) for bundle, form in valuation.values.items()}
    truth, shielded_truth = (
        market.bidders[bidder],
        SymbolicBidder(replace(valuation, values=values)),
    )
    query = [
        some_path(paths, partial(sets_truthful_utility, truth, bidder)),
        rename(
            some_path(paths, partial(beats_the_truth, TRUTHFUL_UTILITY, shielded_truth, bidder))
        ),
        contract([*calls, *lie_calls]),
    ]
    point = solve_real(
        market.bench.solver, query, [*calls, *lie_calls], f"no lie pays, for bidder {bidder}"
    )
    if point is not None:
        shown = [*market.variables(), *(LIE + name for name in report)]
        point = small_point(point, query, shown, [*calls, *lie_calls])
        profile, lie = market.profile_at(point), valuation.at(lie_run_of(point))
        yield Witness(TRUTHFUL, len(profile), market.bench.items, bidder, profile, lie)


def sets_truthful_utility(valuation: Bidder, bidder: int, outcome: Outcome) -> bool:
    return utility_in(outcome, valuation, bidder) == TRUTHFUL_UTILITY


def beats_the_truth(truthful: Amount, valuation: Bidder, bidder: int, outcome: Outcome) -> bool:
    return lie_pays(truthful, utility_in(outcome, valuation, bidder))


def some_path(paths: Paths, condition: Callable[[Outcome], bool]) -> Formula:
    """The formula that some path is taken, and that its outcome meets the condition."""
    last = cache(lambda played: condition_of(partial(condition, played.outcome)))
    return merged([(path.steps, last(path.result)) for path in paths])


def two_runs(
    rounding_count: int, own_variables: list[str]
) -> tuple[list[Rounding], list[Rounding], dict[str, str]]:
    """The roundings of the truthful run and of the other, and the other's new variable names."""
    calls = roundings(rounding_count)
    names = [*own_variables, *(name for call in calls for form in call for name, _ in form.terms)]
    return calls, roundings(rounding_count, LIE), {name: LIE + name for name in names}


def lie_run_of(point: Point) -> Point:
    values: Mapping[str, Amount] = point.values
    return Point({name.removeprefix(LIE): values[name] for name in values if name.startswith(LIE)})

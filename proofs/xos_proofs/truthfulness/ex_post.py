"""The plain engine: one query for each bidder and property, over the merged paths."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Final

from xos_auction import Amount, Bidder, Outcome
from xos_proofs.symbolic.amount import ZERO_FORM, form_of
from xos_proofs.symbolic.explore import merged
from xos_proofs.symbolic.formula import Formula, equal, greater, renamer
from xos_proofs.symbolic.linear import Linear, Point, variable
from xos_proofs.symbolic.rounding import Rounding, contract, roundings, solve_real
from xos_proofs.symbolic.small_numbers import small_point
from xos_proofs.truthfulness.counterexample import Case
from xos_proofs.truthfulness.market import Market, Paths
from xos_proofs.truthfulness.playing import Played
from xos_proofs.truthfulness.properties import EXCESSES, Property, utility

LIE: Final = "lie."
"""The prefix of the variables that the run with the lie has for itself."""
TRUTHFUL_UTILITY: Final = variable("utility")


def violations(market: Market, paths: Paths) -> Iterator[Case]:
    for bidder in range(len(market.bidders)):
        yield from _profitable_lies(market, paths, bidder)
    yield from bad_outcomes(market, paths)


def bad_outcomes(market: Market, paths: Paths) -> Iterator[Case]:
    calls = roundings(max(path.roundings for path in paths))
    for broken, excess in EXCESSES.items():
        for bidder, valuation in enumerate(market.bidders):
            fails = some_path(paths, _amount_in(excess, valuation, bidder), _is_positive)
            point = solve_real(
                market.bench.solver, [fails], calls, f"{broken.statement}, for bidder {bidder}"
            )
            if point is not None:
                profile = market.profile_at(small_point(point, [fails], market.variables(), calls))
                yield Case(broken, len(profile), market.bench.items, bidder, profile)


def _profitable_lies(market: Market, paths: Paths, bidder: int) -> Iterator[Case]:
    """Two copies of the paths. They share the other bidders, and differ in this one's report."""
    report = market.valuations[bidder].variables()
    calls, lie_calls, renamed = two_runs(max(path.roundings for path in paths), report)
    true_utility = _amount_in(utility, market.bidders[bidder], bidder)
    # The lie's outcome is valued with the true valuation, which the renaming must pass over.
    shielded = {name: f"true.{name}" for name in report}
    rename = renamer(renamed | {shield: name for name, shield in shielded.items()})

    def utility_of_lie(played: Played) -> Linear:
        value = market.valuations[bidder].values[played.bundles[bidder]]
        return value.renamed(shielded).minus(played.payments[bidder])

    query = [
        some_path(paths, true_utility, lambda form: equal(form, TRUTHFUL_UTILITY)),
        rename(some_path(paths, utility_of_lie, lambda form: greater(form, TRUTHFUL_UTILITY))),
        contract([*calls, *lie_calls]),
    ]
    point = solve_real(
        market.bench.solver, query, [*calls, *lie_calls], f"no lie pays, for bidder {bidder}"
    )
    if point is not None:
        shown = [*market.variables(), *(LIE + name for name in report)]
        point = small_point(point, query, shown, [*calls, *lie_calls])
        profile, lie = market.profile_at(point), market.valuations[bidder].at(lie_run_of(point))
        yield Case(Property.TRUTHFUL, len(profile), market.bench.items, bidder, profile, lie)


def some_path(
    paths: Paths, measure: Callable[[Played], Linear], condition: Callable[[Linear], Formula]
) -> Formula:
    """The formula that some path is taken, and that its outcome's measure meets a condition."""
    last = cache(lambda played: condition(measure(played)))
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


def _amount_in(
    measure: Callable[[Bidder, Outcome, int], Amount], valuation: Bidder, bidder: int
) -> Callable[[Played], Linear]:
    return lambda played: form_of(measure(valuation, played.outcome, bidder))


def _is_positive(form: Linear) -> Formula:
    return greater(form, ZERO_FORM)

"""Any valuation of a class, as real variables and the constraints on them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from xos_auction import XOR, XOS, Additive, BudgetAdditive, UnitDemand
from xos_auction.core.bidder import NOTHING, Bidder, Bundle
from xos_proofs.symbolic.amount import ZERO_FORM, form_of
from xos_proofs.symbolic.demand import WithTieWeights, subsets, sum_over
from xos_proofs.symbolic.formula import (
    TRUE,
    Formula,
    all_of,
    at_least,
    equal,
    is_largest,
    is_smallest,
    variables_of,
)
from xos_proofs.symbolic.linear import Linear, Point, variable
from xos_proofs.valuation_class import ValuationClass


@dataclass(frozen=True, eq=False)
class AbstractValuation:
    values: Mapping[Bundle, Linear]
    tie_weights: tuple[Linear, ...]
    constraint: Formula
    at: Callable[[Point], Bidder]
    """The plain bidder that a point of the constraint stands for."""

    def variables(self) -> list[str]:
        return variables_of([self.constraint])


def any_valuation(name: str, items: int, kind: ValuationClass) -> AbstractValuation:
    """The variable `name.v0_2` is the value of items 0 and 2."""
    values = {bundle: variable(f"{name}.v{_label(bundle)}") for bundle in subsets(range(items))}
    values[NOTHING] = ZERO_FORM
    singles = [values[frozenset({item})] for item in range(items)]
    match kind:
        case ValuationClass.ADDITIVE:
            return _additive(singles)
        case ValuationClass.UNIT_DEMAND:
            return _unit_demand(values, singles)
        case ValuationClass.BUDGET_ADDITIVE:
            return _budget_additive(name, values, items)
        case ValuationClass.XOS:
            return _with_any_ties(name, items, *_xos(name, values))
        case ValuationClass.SUBMODULAR:
            return _with_any_ties(name, items, *_table(values, _submodular(values)))
        case ValuationClass.MONOTONE:
            return _with_any_ties(name, items, *_table(values, TRUE))


def known_valuation(bidder: Bidder, items: int) -> AbstractValuation:
    """One plain bidder, ready for symbolic prices."""
    values = {bundle: form_of(bidder.value(bundle)) for bundle in subsets(range(items))}
    weights = bidder.values if isinstance(bidder, BudgetAdditive) else dict[int, int]()
    tie_weights = tuple(form_of(weights.get(item, 0)) for item in range(items))
    return AbstractValuation(values, tie_weights, TRUE, lambda _: bidder)


_Table = Mapping[Bundle, Linear]
_Parts = tuple[_Table, Formula, Callable[[Point], Bidder]]


def _additive(singles: Sequence[Linear]) -> AbstractValuation:
    return AbstractValuation(
        {bundle: sum_over(bundle, singles) for bundle in subsets(range(len(singles)))},
        (ZERO_FORM,) * len(singles),
        _non_negative(singles),
        lambda point: Additive(list(map(point.value, singles))),
    )


def _unit_demand(values: _Table, singles: Sequence[Linear]) -> AbstractValuation:
    best = [is_largest(values[s], (singles[item] for item in s)) for s in values if len(s) > 1]
    return AbstractValuation(
        values,
        (ZERO_FORM,) * len(singles),
        all_of([_non_negative(singles), *best]),
        lambda point: UnitDemand(list(map(point.value, singles))),
    )


def _budget_additive(name: str, values: _Table, items: int) -> AbstractValuation:
    budget = variable(f"{name}.budget")
    uncapped = tuple(variable(f"{name}.item{item}") for item in range(items))
    capped = [is_smallest(values[s], [budget, sum_over(s, uncapped)]) for s in values if s]
    return AbstractValuation(
        values,
        uncapped,
        all_of([_non_negative([budget, *uncapped]), *capped]),
        lambda point: BudgetAdditive(list(map(point.value, uncapped)), point.value(budget)),
    )


def _with_any_ties(
    name: str, items: int, values: _Table, constraint: Formula, at: Callable[[Point], Bidder]
) -> AbstractValuation:
    """These classes hold the budget-additive bidders, so they must hold their tie rule too."""
    weights = tuple(variable(f"{name}.tie{item}") for item in range(items))

    def with_ties(point: Point) -> Bidder:
        plain = tuple(map(point.value, weights))
        return WithTieWeights(at(point), plain) if any(plain) else at(point)

    monotone = [at_least(values[s], values[s - {item}]) for s in values for item in s]
    everything = all_of([*monotone, constraint, _non_negative(weights)])
    return AbstractValuation(values, weights, everything, with_ties)


def _table(values: _Table, constraint: Formula) -> _Parts:
    def at(point: Point) -> Bidder:
        plain = {bundle: point.value(form) for bundle, form in values.items()}
        return XOR(
            (bundle, value)
            for bundle, value in plain.items()
            if bundle and all(value > plain[bundle - {item}] for item in bundle)
        )

    return values, constraint, at


def _submodular(values: _Table) -> Formula:
    return all_of(
        at_least(
            values[s - {one}].plus(values[s - {other}]), values[s].plus(values[s - {one, other}])
        )
        for s in values
        for one, other in combinations(sorted(s), 2)
    )


def _xos(name: str, values: _Table) -> _Parts:
    """Each bundle has a clause that gives its value, and no subset more than its own."""
    clauses = {
        bundle: {item: variable(f"{name}.clause{_label(bundle)}.item{item}") for item in bundle}
        for bundle in values
        if bundle
    }
    conditions = []
    for bundle, clause in clauses.items():
        conditions.append(_non_negative(list(clause.values())))
        conditions.append(equal(values[bundle], sum_over(bundle, clause)))
        conditions += [at_least(values[part], sum_over(part, clause)) for part in subsets(bundle)]

    def at(point: Point) -> Bidder:
        return XOS({j: point.value(form) for j, form in c.items()} for c in clauses.values())

    return values, all_of(conditions), at


def _non_negative(forms: Sequence[Linear]) -> Formula:
    return all_of(at_least(form, ZERO_FORM) for form in forms)


def _label(bundle: Bundle) -> str:
    return "_".join(map(str, sorted(bundle)))

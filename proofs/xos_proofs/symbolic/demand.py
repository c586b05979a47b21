"""The contract of a demand query, as a formula."""

from collections.abc import Mapping, Sequence
from functools import reduce

from xos_auction.core.bidder import Bundle
from xos_proofs.statements.demand import subsets
from xos_proofs.symbolic.amount import ZERO_FORM
from xos_proofs.symbolic.logic.formula import Formula, all_of, any_of, at_least, greater
from xos_proofs.symbolic.logic.linear import Linear


def sum_over(bundle: Bundle, forms: Sequence[Linear] | Mapping[int, Linear]) -> Linear:
    return reduce(Linear.plus, (forms[item] for item in bundle), ZERO_FORM)


def demand_conditions(
    values: Mapping[Bundle, Linear],
    tie_weights: Sequence[Linear],
    prices: Sequence[Linear],
    available: Bundle,
) -> dict[Bundle, Formula]:
    """For each available bundle, the condition that it is the demand. Exactly one holds.

    Among bundles of one profit and size the greatest tie weight wins. The weights are the item
    values for a budget-additive bidder, and 0 for every other type.
    """
    bundles = subsets(available)
    profit = [values[bundle].minus(sum_over(bundle, prices)) for bundle in bundles]
    weight = [sum_over(bundle, tie_weights) for bundle in bundles]

    def beats(one: int, other: int) -> Formula:
        ahead = at_least if one < other else greater
        if len(bundles[one]) != len(bundles[other]) or weight[one] == weight[other]:
            return ahead(profit[one], profit[other])
        on_weight = [at_least(profit[one], profit[other]), ahead(weight[one], weight[other])]
        return any_of([greater(profit[one], profit[other]), all_of(on_weight)])

    return {
        bundle: all_of(beats(one, other) for other in range(len(bundles)) if other != one)
        for one, bundle in enumerate(bundles)
    }

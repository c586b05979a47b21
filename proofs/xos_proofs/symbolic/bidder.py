"""A bidder with unknown values, which forks on the result of a demand query and not inside it."""

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import Bundle, Prices
from xos_proofs.symbolic.amount import ZERO_FORM, amount_of, cannot_follow, form_of
from xos_proofs.symbolic.demand import demand_conditions
from xos_proofs.symbolic.logic.formula import Formula, all_of, at_least, negation
from xos_proofs.symbolic.logic.linear import Linear, remembered
from xos_proofs.symbolic.path import current_path
from xos_proofs.symbolic.valuations import AbstractValuation

_Query = tuple[tuple[Linear, ...], Bundle]


class SymbolicBidder:
    """The path must assume the valuation's constraint."""

    def __init__(self, valuation: AbstractValuation) -> None:
        self.valuation = valuation
        self._conditions: dict[_Query, dict[Bundle, Formula]] = {}

    def value(self, bundle: Bundle) -> Amount:
        return amount_of(self.valuation.values[bundle])

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        conditions = self.conditions(checked_prices(prices), available)
        return list(conditions)[current_path().fork(tuple(conditions.values()))]

    def conditions(self, prices: tuple[Linear, ...], available: Bundle) -> dict[Bundle, Formula]:
        if (prices, available) not in self._conditions:
            values, weights = self.valuation.values, self.valuation.tie_weights
            found = demand_conditions(values, weights, prices, available)
            self._conditions[prices, available] = found
        return self._conditions[prices, available]


@remembered
def _some_negative(forms: tuple[Linear, ...]) -> Formula:
    return negation(all_of(at_least(form, ZERO_FORM) for form in forms))


def checked_prices(prices: Prices) -> tuple[Linear, ...]:
    """The shipped valuations promise nothing at negative prices, so neither does a proof."""
    forms = tuple(map(form_of, prices))
    if current_path().decide(_some_negative(forms)):
        cannot_follow("a demand query at a negative price")
    return forms

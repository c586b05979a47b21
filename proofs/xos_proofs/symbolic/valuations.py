"""Any valuation of a class, as real variables and the constraints on them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from xos_auction import Amount, Bidder, BudgetAdditive, Bundle
from xos_proofs.statements.classes.definition import ValuationClass
from xos_proofs.statements.demand import subsets
from xos_proofs.symbolic.amount import ZERO_FORM, form_of, unknown
from xos_proofs.symbolic.logic.formula import (
    TRUE,
    Formula,
    all_of,
    any_of,
    at_least,
    equal,
    is_largest,
    is_smallest,
    variables_of,
)
from xos_proofs.symbolic.logic.linear import Linear, Point


@dataclass(frozen=True, eq=False)
class AbstractValuation:
    values: Mapping[Bundle, Linear]
    tie_weights: tuple[Linear, ...]
    constraint: Formula
    at: Callable[[Point], Bidder]
    """The plain bidder that a point of the constraint stands for."""
    name: str = ""
    """What its variables start with. A known valuation has none."""
    hidden: set[str] = field(default_factory=set)
    """The variables of its hidden choices, which grow while paths are explored."""

    def variables(self) -> list[str]:
        return [*variables_of([self.constraint]), *sorted(self.hidden)]


def any_valuation(name: str, items: int, kind: ValuationClass) -> AbstractValuation:
    """Its variables are `name.` and then the class's own names for its parameters."""
    unknowns = _Variables(name)
    member = kind.any_member(unknowns, items)
    return AbstractValuation(
        {bundle: form_of(value) for bundle, value in member.values.items()},
        tuple(map(form_of, member.tie_weights or [Amount(0)] * items)),
        all_of(unknowns.constraints),
        lambda point: member.example(lambda amount: point.value(form_of(amount))),
        name,
    )


def known_valuation(bidder: Bidder, items: int) -> AbstractValuation:
    """One plain bidder, ready for symbolic prices."""
    values = {bundle: form_of(bidder.value(bundle)) for bundle in subsets(range(items))}
    weights = bidder.values if isinstance(bidder, BudgetAdditive) else dict[int, int]()
    tie_weights = tuple(form_of(weights.get(item, 0)) for item in range(items))
    return AbstractValuation(values, tie_weights, TRUE, lambda _: bidder)


class _Variables:
    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self.constraints: list[Formula] = []

    def amount(self, name: str) -> Amount:
        return self._such_that(name, lambda form: at_least(form, ZERO_FORM))

    def largest(self, name: str, candidates: Iterable[Amount]) -> Amount:
        return self._such_that(name, lambda form: is_largest(form, map(form_of, candidates)))

    def smallest(self, name: str, candidates: Iterable[Amount]) -> Amount:
        return self._such_that(name, lambda form: is_smallest(form, map(form_of, candidates)))

    def require_at_least(self, high: Amount, low: Amount) -> None:
        self.constraints.append(at_least(form_of(high), form_of(low)))

    def require_one_of(self, own: Sequence[Amount], options: Iterable[Sequence[Amount]]) -> None:
        forms = list(map(form_of, own))
        self.constraints.append(
            any_of(all_of(map(equal, forms, map(form_of, option))) for option in options)
        )

    def _such_that(self, name: str, condition: Callable[[Linear], Formula]) -> Amount:
        amount = unknown(f"{self._prefix}.{name}")
        self.constraints.append(condition(form_of(amount)))
        return amount

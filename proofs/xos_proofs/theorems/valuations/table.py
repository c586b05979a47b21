"""The proof script for each type of valuation."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Final, Protocol

from xos_auction import XOR, XOS, Additive, BudgetAdditive, Coverage, UnitDemand
from xos_auction.core.amounts import total
from xos_auction.core.bidder import price_of
from xos_auction.core.valuations.base import Valuation, holders, profitable, sum_over
from xos_auction.core.valuations.choices import beats, best_bundle, comes_first
from xos_proofs.kernel.rules import Assumption, Theorem
from xos_proofs.kernel.terms import Term
from xos_proofs.statements.all_sizes import bidders
from xos_proofs.statements.all_sizes.valuations import AS_DEFINED, Answers
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.valuations import marginals
from xos_proofs.theorems.valuations.budget import demand as budget
from xos_proofs.theorems.valuations.demand import DemandLemmas
from xos_proofs.theorems.valuations.value import ValueLemmas

FOLDED: Final = frozenset[object](
    {
        total,
        price_of,
        sum_over,
        profitable,
        holders,
        beats,
        best_bundle,
        comes_first,
        *budget.FOLDED,
    }
)


class Demand(Protocol):
    def shows(self, goal: Term) -> Theorem:
        """Any of the statements about `demand`."""


@dataclass(frozen=True)
class ValuationScript:
    state: type[marginals.Stateless]
    demand: Callable[[ValueLemmas], Demand] | None = DemandLemmas

    @property
    def with_demand(self) -> bool:
        return self.demand is not None

    def prove(self, answers: Answers) -> tuple[Term, dict[Assumption, Theorem]]:
        """The invariant of the marginals, and a theorem for each statement."""
        cls, name = answers.cls, answers.cls.__name__
        with lemma(f"`{name}.value` is as defined", cls.value):
            values = ValueLemmas(answers)
        with lemma(f"`{name}.support` holds every item that matters", _getter(cls, "support")):
            _ = values.amounts_rise
        with lemma(f"`{name}.value` is as defined", cls.value):
            theorems = {
                AS_DEFINED: values.as_defined,
                bidders.MONOTONE: values.monotone(),
                bidders.SUPPORT: values.support_suffices(),
            }
        with lemma(f"`{name}.marginals` agree with its `value`", cls.marginals):
            state = self.state(values)
            statements = answers.statements(state.invariant)
            theorems[bidders.MARGINALS] = state.prove(statements[bidders.MARGINALS].formula)
        if self.demand is not None:
            with lemma(f"`{name}.demand` is the best bundle", cls.demand):
                demand = self.demand(values)
                for contract in statements.keys() - theorems.keys():
                    theorems[contract] = demand.shows(statements[contract].formula)
        return state.invariant, theorems


def _getter(cls: type, name: str) -> Callable[..., object]:
    found = getattr(cls, name)
    return found.func if isinstance(found, cached_property) else found.fget


SCRIPTS: Final[Mapping[type[Valuation], ValuationScript]] = {
    Additive: ValuationScript(marginals.Stateless),
    UnitDemand: ValuationScript(marginals.KeepingValue),
    XOS: ValuationScript(marginals.KeepingTable),
    XOR: ValuationScript(marginals.KeepingMissing),
    BudgetAdditive: ValuationScript(marginals.KeepingUnspent, budget.BudgetDemand),
    Coverage: ValuationScript(marginals.KeepingUncovered, None),
}

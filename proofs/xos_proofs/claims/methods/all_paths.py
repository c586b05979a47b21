"""Z3 decides the scenario for all real amounts, path by path."""

from collections.abc import Sequence

from xos_proofs.claims.conditions import Bound, Condition, Fact, violation
from xos_proofs.claims.inputs import Scenario
from xos_proofs.claims.methods.search import Search
from xos_proofs.statements.verdict import Verdict
from xos_proofs.symbolic.amount import ZERO_FORM, form_of
from xos_proofs.symbolic.forall import ForAllInputs, check_for_all
from xos_proofs.symbolic.logic.formula import all_of, any_of, at_least, greater


def search(scenario: Scenario) -> Search:
    latest: list[Condition] = []

    def statement(inputs: ForAllInputs) -> bool | None:
        latest[:] = scenario(inputs)
        return _judge(latest, inputs)

    finding = check_for_all(statement)
    if finding.verdict is not Verdict.REFUTED:
        return Search(finding.verdict, finding.paths, finding.premise_met, finding.reason)
    # The last run was the replay on plain numbers.
    draws = [f"{name} = {amount}" for name, amount in finding.counterexample.items()]
    draws += map(str, finding.choices)
    detail = violation(latest) or ""
    return Search(Verdict.REFUTED, finding.paths, finding.premise_met, detail, tuple(draws))


def _judge(conditions: Sequence[Condition], inputs: ForAllInputs) -> bool | None:
    """As `conditions.judge`, in two forks however many bounds there are."""
    facts = [fact.holds for fact in conditions if isinstance(fact, Fact)]
    bounds = [(form_of(b.low), form_of(b.high)) for b in conditions if isinstance(b, Bound)]
    if not (all(facts) and inputs.holds(all_of(at_least(high, low) for low, high in bounds))):
        return False
    if facts or inputs.holds(any_of(greater(low, ZERO_FORM) for low, _ in bounds)):
        return True
    return None

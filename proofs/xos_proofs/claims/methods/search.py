"""What an engine reports."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from xos_proofs.claims.conditions import violation
from xos_proofs.claims.inputs import RecordedInputs, Scenario, conditions_of
from xos_proofs.statements.verdict import Verdict


@dataclass(frozen=True)
class Search:
    verdict: Verdict
    cases: int
    """Paths for Z3 and CrossHair, inputs for the others."""
    premise_met: int
    detail: str = ""
    """The counterexample, or why the verdict is unknown."""
    draws: tuple[str, ...] = ()
    """The counterexample's amounts and positions of options, in the order drawn."""


def replayed(scenario: Scenario, draws: Iterable[Fraction | int], cases: int, met: int) -> Search:
    """A refutation, if the draws violate the scenario on plain numbers."""
    plain = tuple(draws)
    detail = violation(conditions_of(scenario, RecordedInputs(plain)))
    if detail is None:
        return Search(Verdict.UNKNOWN, cases, met, "a counterexample did not replay")
    return Search(Verdict.REFUTED, cases, met, detail, tuple(map(str, plain)))


def passed(verdict: Verdict, cases: int, met: int, detail: str = "") -> Search:
    """A search with no counterexample counts only if some case met the premise."""
    if not met:
        return Search(Verdict.UNKNOWN, cases, 0, "no input meets the premise")
    return Search(verdict, cases, met, detail)

"""Every choice of a finite scenario, on plain numbers."""

from collections.abc import Sequence
from fractions import Fraction

from xos_proofs.claims.conditions import judge
from xos_proofs.claims.inputs import Option, PlainInputs, Scenario, conditions_of
from xos_proofs.claims.methods.search import Search, passed, replayed
from xos_proofs.statements.verdict import Verdict


def search(scenario: Scenario) -> Search:
    cases = met = 0
    untried: list[list[int]] = [[]]
    while untried:
        inputs = _Choices(untried.pop(), untried)
        result = judge(conditions_of(scenario, inputs))
        cases += 1
        met += result is not None
        if result is False:
            return replayed(scenario, inputs.picks, cases, met)
    return passed(Verdict.TESTED, cases, met)


class _Choices(PlainInputs):
    """Follows a prefix, then takes each first option and leaves the others for later."""

    def __init__(self, prefix: list[int], untried: list[list[int]]) -> None:
        self._prefix = prefix
        self._untried = untried
        self.picks: list[int] = []

    def amount(self, name: str) -> Fraction:
        raise TypeError(f"{name}: amounts cannot be listed; choose among some")

    def choose(self, options: Sequence[Option]) -> Option:
        if len(self.picks) < len(self._prefix):
            self.picks.append(self._prefix[len(self.picks)])
        else:
            self._untried += [[*self.picks, other] for other in range(len(options) - 1, 0, -1)]
            self.picks.append(0)
        return options[self.picks[-1]]

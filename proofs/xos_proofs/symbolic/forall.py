"""Deciding a statement, written as a plain function, for all real inputs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Protocol, TypeVar

from xos_auction.core.bidder import Bidder
from xos_proofs.statements.classes.definition import ValuationClass
from xos_proofs.statements.verdict import Undecided, Verdict
from xos_proofs.symbolic.amount import ZERO_FORM, unknown
from xos_proofs.symbolic.bidder import SymbolicBidder
from xos_proofs.symbolic.explore import MAX_PATHS, explore
from xos_proofs.symbolic.logic.formula import FALSE, TRUE, Formula, at_least
from xos_proofs.symbolic.logic.linear import Point, variable
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.path import current_path
from xos_proofs.symbolic.valuations import any_valuation

Option = TypeVar("Option")


class ForAllInputs(Protocol):
    """Where a statement gets its inputs. Names are letters, digits, `_` and `.`."""

    def amount(self, name: str) -> Fraction:
        """Any non-negative real."""

    def choose(self, options: Sequence[Option]) -> Option:
        """Any one of the options."""

    def bidder(self, name: str, items: int, kind: ValuationClass) -> Bidder:
        """Any bidder of the class. It forks on the result of a demand query only."""

    def assume(self, condition: bool | Formula) -> None:
        """Leave out the inputs where the condition fails."""

    def holds(self, condition: Formula) -> bool:
        """Decide a whole formula, built on `form_of(amount)`, in one fork."""


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    paths: int
    premise_met: int
    """On how many paths the statement returned True or False."""
    reason: str = ""
    """Why the verdict is unknown."""
    counterexample: Mapping[str, Fraction] = field(default_factory=dict)
    choices: tuple[object, ...] = ()
    """What `choose` gave in the counterexample."""


def check_for_all(
    statement: Callable[[ForAllInputs], bool | None],
    solver: Solver | None = None,
    max_paths: int = MAX_PATHS,
) -> Finding:
    """Run the statement on every path, and replay each path on plain Fractions.

    The statement returns True if it holds, False if not, and None if its premise is not met. One
    that never meets its premise is not proved.
    """
    solver = solver or Solver()
    bidders: dict[tuple[str, int, ValuationClass], SymbolicBidder] = {}

    def run() -> tuple[bool | None, list[int]]:
        inputs = _AnyInputs(bidders)
        return statement(inputs), inputs.picks

    paths = premise_met = 0
    try:
        for path in explore(run, solver, max_paths):
            result, picks = path.result
            plain = _PlainInputs(path.point, picks, bidders)
            if statement(plain) is not result:
                raise Undecided("a path gave another result when replayed on plain numbers")
            paths += 1
            premise_met += result is not None
            if result is False:
                example, choices = plain.amounts, tuple(plain.choices)
                return Finding(Verdict.REFUTED, paths, premise_met, "", example, choices)
            if result is not None and result is not True:
                raise TypeError("a statement returns True, False or None")
    except Undecided as reason:
        return Finding(Verdict.UNKNOWN, paths, premise_met, str(reason))
    if not premise_met:
        return Finding(Verdict.UNKNOWN, paths, 0, "no input meets the premise")
    return Finding(Verdict.PROVED, paths, premise_met)


_Bidders = dict[tuple[str, int, ValuationClass], SymbolicBidder]


def _as_formula(condition: bool | Formula) -> Formula:
    if isinstance(condition, Formula):
        return condition
    return TRUE if condition else FALSE


class _AnyInputs:
    def __init__(self, bidders: _Bidders) -> None:
        self._bidders = bidders
        self.picks: list[int] = []

    def amount(self, name: str) -> Fraction:
        self.assume(at_least(variable(name), ZERO_FORM))
        return unknown(name)

    def choose(self, options: Sequence[Option]) -> Option:
        self.picks.append(current_path().fork((TRUE,) * len(options)))
        return options[self.picks[-1]]

    def bidder(self, name: str, items: int, kind: ValuationClass) -> Bidder:
        if (name, items, kind) not in self._bidders:
            self._bidders[name, items, kind] = SymbolicBidder(any_valuation(name, items, kind))
        bidder = self._bidders[name, items, kind]
        self.assume(bidder.valuation.constraint)
        return bidder

    def assume(self, condition: bool | Formula) -> None:
        current_path().assume(_as_formula(condition))

    def holds(self, condition: Formula) -> bool:
        return current_path().decide(condition)


class _PlainInputs:
    def __init__(self, point: Point, picks: Sequence[int], bidders: _Bidders) -> None:
        self._point = point
        self._picks = iter(picks)
        self._bidders = bidders
        self.amounts: dict[str, Fraction] = {}
        self.choices: list[object] = []

    def amount(self, name: str) -> Fraction:
        self.amounts[name] = self._point.value(variable(name))
        return self.amounts[name]

    def choose(self, options: Sequence[Option]) -> Option:
        pick = next(self._picks, len(options))
        if pick >= len(options):
            raise Undecided("a path made other choices when replayed on plain numbers")
        self.choices.append(options[pick])
        return options[pick]

    def bidder(self, name: str, items: int, kind: ValuationClass) -> Bidder:
        valuation = self._bidders[name, items, kind].valuation
        for own in valuation.variables():
            self.amount(own)
        return valuation.at(self._point)

    def assume(self, condition: bool | Formula) -> None:
        if not self.holds(_as_formula(condition)):
            raise Undecided("an assumption failed when its path was replayed on plain numbers")

    def holds(self, condition: Formula) -> bool:
        return condition.holds(self._point)

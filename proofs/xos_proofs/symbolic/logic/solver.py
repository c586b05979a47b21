"""Asking whether formulas can hold together, and keeping the answers that a proof rests on."""

from collections.abc import Sequence
from typing import NamedTuple

from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.logic.defined import with_definitions, without_terms
from xos_proofs.symbolic.logic.formula import FALSE, Formula
from xos_proofs.symbolic.logic.linear import Point
from xos_proofs.symbolic.logic.z3_session import Z3Session


class Obligation(NamedTuple):
    """Formulas that Z3 found contradictory. A proof trusts these answers and no others."""

    label: str
    formulas: tuple[Formula, ...]


class Solver:
    def __init__(self, seconds: float = 600) -> None:
        """`seconds` is the time for one query."""
        self.obligations: list[Obligation] = []
        self.paths = 0
        """How many were explored with its help. A time-out reports them."""
        self._answers: dict[tuple[Formula, ...], Point | None] = {}
        self._session = Z3Session(seconds)

    def solve(self, formulas: Sequence[Formula], label: str) -> Point | None:
        """A point where all formulas hold, or None if there is none; else raises `Undecided`."""
        query = tuple(formulas)
        if FALSE in query:
            return None
        if query not in self._answers:
            self._answers[query] = self._ask(with_definitions(query), label)
        return self._answers[query]

    def _ask(self, query: tuple[Formula, ...], label: str) -> Point | None:
        point = self._session.check(query)
        if point is None:
            self.obligations.append(Obligation(label, query))
            return None
        point = without_terms(point)
        if not all(formula.holds(point) for formula in query):
            raise Undecided("Z3 gave a model that does not meet the query")
        return point

"""Asking Z3 whether formulas can hold together."""

from collections.abc import Sequence
from typing import NamedTuple

import z3

from xos_proofs.symbolic.formula import FALSE, Formula
from xos_proofs.symbolic.linear import Point
from xos_proofs.symbolic.smtlib import PRELUDE, Script, parse_values
from xos_proofs.verdict import Undecided


class Obligation(NamedTuple):
    """Formulas that Z3 found contradictory. A proof rests on these answers and on no others."""

    label: str
    formulas: tuple[Formula, ...]


class Solver:
    def __init__(self, seconds: float = 600) -> None:
        """`seconds` is the time for one query."""
        self.obligations: list[Obligation] = []
        self._answers: dict[tuple[Formula, ...], Point | None] = {}
        self._script = Script()
        self._context = z3.Context()
        # Z3 would otherwise take Ctrl-C for itself and answer `unknown`.
        z3.set_param("ctrl_c", False)
        milliseconds = min(max(1, round(seconds * 1000)), 2**31)
        self._send(f"{PRELUDE}(set-option :timeout {milliseconds})")

    def solve(self, formulas: Sequence[Formula], label: str) -> Point | None:
        """A point where all formulas hold, or None if there is none; else raises `Undecided`."""
        query = tuple(formulas)
        if FALSE in query:
            return None
        if query not in self._answers:
            self._answers[query] = self._ask(query, label)
        return self._answers[query]

    def _ask(self, query: tuple[Formula, ...], label: str) -> Point | None:
        answer = self._send(f"{self._script.assertions(query)}(check-sat)")
        if answer == "unsat":
            self.obligations.append(Obligation(label, query))
            return None
        if answer != "sat":
            reason = self._send("(get-info :reason-unknown)")
            raise Undecided(f"Z3 answered {answer} {reason} on: {label}")
        if not self._script.variables:
            return Point({})
        return parse_values(self._send(self._script.get_values()))

    def _send(self, commands: str) -> str:
        try:
            return z3.Z3_eval_smtlib2_string(self._context.ref(), commands).strip()
        except z3.Z3Exception as error:
            raise Undecided(f"Z3 failed: {error}") from None

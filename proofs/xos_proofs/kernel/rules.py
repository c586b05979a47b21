"""The rules that alone make theorems.

A theorem holds for all values of its variables, provided that its assumptions do.
"""

from collections.abc import Mapping, Sequence
from dataclasses import InitVar, dataclass
from typing import Final

import z3

from xos_proofs.kernel.smtlib import script_for
from xos_proofs.kernel.terms import (
    INT,
    TRUE,
    Binder,
    Operand,
    Term,
    body_of,
    for_all,
    implies,
    put,
    state_at,
    term_of,
    variable,
)

WORK_LIMIT: Final = 3_000_000
"""Z3's own count of work for one step. Unlike time, it is the same on every machine."""

_SEAL: Final = object()


class Unproved(Exception):
    """Z3 did not confirm a step. That does not show the step to be false."""


@dataclass(frozen=True, eq=False)
class Assumption:
    name: str
    formula: Term


@dataclass(frozen=True, eq=False)
class Theorem:
    formula: Term
    assumptions: frozenset[Assumption]
    obligations: frozenset[str]
    """Every SMT-LIB script that it rests on. Z3 answered `unsat` to each."""
    seal: InitVar[object]

    def __post_init__(self, seal: object) -> None:
        if seal is not _SEAL:
            raise TypeError("only the rules make theorems")


def assume(assumption: Assumption) -> Theorem:
    if type(assumption) is not Assumption:  # A subclass could pass for another assumption.
        raise TypeError("only an assumption is assumed")
    return Theorem(assumption.formula, frozenset([assumption]), frozenset(), _SEAL)


def prove(goal: Term, *facts: Theorem, nonlinear: bool = False) -> Theorem:
    """What follows from the facts as they stand, each variable keeping one value in all of them."""
    premises = TRUE
    for fact in facts:
        premises &= fact.formula
    script = script_for(implies(premises, goal), nonlinear)
    solver = z3.SimpleSolver(z3.Context())
    solver.set("rlimit", WORK_LIMIT, "auto_config", False, "ctrl_c", False)
    solver.set("mbqi", False, "qi.eager_threshold", 100.0)  # Instances come from the terms at hand.
    solver.from_string(script)
    if str(solver.check()) != "unsat":
        raise Unproved
    return _derived(goal, facts, script)


def instance(fact: Theorem, values: Mapping[Term, Operand]) -> Theorem:
    return _derived(put(fact.formula, values), [fact])


def generalize(bound: Term | Sequence[Term], fact: Theorem, *hints: Term) -> Theorem:
    """The same fact under "for all", so that the solver can pick instances of it."""
    return _derived(for_all(bound, fact.formula, *hints), [fact])


def induct(
    turn: Term, start: Operand, claim: Term, *facts: Theorem, nonlinear: bool = False
) -> Theorem:
    """A claim that holds at `start` and passes from each turn to the next holds from there on."""
    start = term_of(start, INT)
    if turn.sort != INT or turn.head in start.variables:
        raise TypeError("induction is over an integer, from a start that does not depend on it")
    at_start = [instance(fact, {turn: start}) for fact in facts]
    base = prove(put(claim, {turn: start}), *at_start, nonlinear=nonlinear)
    passes = implies((turn >= start) & claim, put(claim, {turn: turn + 1}))
    step = prove(passes, *facts, nonlinear=nonlinear)
    return _derived(implies(turn >= start, claim), [base, step])


def unfold(term: Term) -> Theorem:
    """A definition equals its body. A loop has its first state, and then takes one more turn."""
    if isinstance(term.head, Binder) and term.head.kind == "definition":
        return _derived(term.eq(body_of(term, 0)), [])
    if not isinstance(term.head, Binder) or term.head.kind != "loop":
        raise TypeError("only a definition or a loop unfolds")
    start, turn, *first = term.arguments
    now, then = state_at(term, turn), state_at(term, turn + 1)
    formula = TRUE
    for k in range(len(now)):
        formula &= implies(turn <= start, now[k].eq(first[k]))
        formula &= implies(turn >= start, then[k].eq(body_of(term, k, turn, *now)))
    return _derived(formula, [])


def extensionality(left: Term, right: Term) -> Theorem:
    """Maps that agree everywhere are equal."""
    index = variable(INT)
    return _derived(implies(for_all(index, left[index].eq(right[index])), left.eq(right)), [])


def _derived(formula: Term, facts: Sequence[Theorem], *scripts: str) -> Theorem:
    if any(type(fact) is not Theorem for fact in facts):
        raise TypeError("only a theorem is a fact")
    assumptions = frozenset[Assumption]().union(*(fact.assumptions for fact in facts))
    obligations = frozenset(scripts).union(*(fact.obligations for fact in facts))
    return Theorem(formula, assumptions, obligations, _SEAL)

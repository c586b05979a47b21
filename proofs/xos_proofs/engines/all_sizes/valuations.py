"""Holding the scripts about the shipped valuations, and the rounding, to their statements."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce
from operator import or_
from typing import TypeAlias

from xos_auction.core.amounts import round_up_to_power_of_two
from xos_auction.core.valuations.base import Valuation
from xos_proofs.engines.all_sizes.memory import keep_freed_memory
from xos_proofs.engines.assumptions.table import CONTRACTS, check_assumptions
from xos_proofs.engines.common.findings import Findings, Ground, WorkDone
from xos_proofs.engines.common.subject import Subject
from xos_proofs.engines.samples.written import Written
from xos_proofs.kernel.rules import Assumption, prove
from xos_proofs.kernel.terms import Term, function, put
from xos_proofs.kernel.translator.values import leaves, tuple_of
from xos_proofs.statements.all_sizes.definitions import WELL_FORMED
from xos_proofs.statements.all_sizes.rounding import rounding
from xos_proofs.statements.all_sizes.runs import reader
from xos_proofs.statements.all_sizes.statement import Proof
from xos_proofs.statements.all_sizes.valuations import Answers
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.theorems.parts.amounts import rounds_up
from xos_proofs.theorems.tools.code import calls_of
from xos_proofs.theorems.tools.lemmas import ProofStopped, lemma
from xos_proofs.theorems.valuations.table import FOLDED, SCRIPTS

Proofs: TypeAlias = Mapping[Assumption, Proof]
"""By the contract that they show. What has no entry has no script."""

_PROVED: dict[tuple[object, ...], Proofs] = {}
"""The source is read anew each time. Only the same terms spare a process the same proofs."""


def prove_contracts(cls: type[Valuation]) -> Proofs:
    """Raises `ProofStopped` if the script fails."""
    script = SCRIPTS[cls]
    with lemma(f"`{cls.__name__}` can be translated", cls.value):
        answers = Answers(cls, reader(FOLDED, {}), script.with_demand)
    key = cls, *_terms_of(answers)
    if key not in _PROVED:
        with lemma("the lemmas add up to the statement"):
            invariant, theorems = script.prove(answers)
            statements = answers.statements(invariant).items()
            _PROVED[key] = {name: claim.proved_by(theorems[name]) for name, claim in statements}
    return _PROVED[key]


def _terms_of(answers: Answers) -> list[Term]:
    """All that the statements take from the source, with fixed names for the marginals' fields."""
    now, own = leaves(answers.now), answers.contracts
    fields = {leaf: function(f"field {k}", leaf.sort)() for k, leaf in enumerate(now)}
    states = leaves(tuple_of(answers.first, answers.then))
    terms = answers.value, own.support, own.demanded, answers.gain, *states
    return [put(term, fields) for term in terms]


def prove_rounding() -> Proof:
    with lemma("the rounding gives the next power of two", round_up_to_power_of_two):
        statement, notes = rounding(reader(frozenset({round_up_to_power_of_two}), {}))
        (call,) = calls_of(round_up_to_power_of_two, notes)
        return statement.proved_by(prove(statement.formula, call.given(rounds_up(call.general))))


def contracts_task(kind: type[Written], subject: Subject, _: Solver | None = None) -> Findings:
    """The proofs about one type, and the checks of what they assume."""
    keep_freed_memory()
    try:
        proofs = prove_contracts(kind.shipped_type)
    except ProofStopped as stop:
        checked = check_assumptions({WELL_FORMED}, subject, [kind])  # It may find a failing case.
        reason = f"{stop}; and {checked.stopped}" if checked.stopped else str(stop)
        return Findings(WorkDone(), stopped=reason, suspect=checked.suspect)
    whole = reduce(or_, proofs.values())
    checked = check_assumptions(whole.assumptions | CONTRACTS, subject, [kind])
    grounds = checked.tally.grounds | {Ground(own.name, "proved", kind.name) for own in proofs}
    assumed = frozenset(assumption.name for assumption in whole.assumptions)
    tally = WorkDone(lemmas=1, assumed=assumed, grounds=grounds)
    return replace(checked, tally=tally, scripts=tuple(sorted(whole.obligations)))

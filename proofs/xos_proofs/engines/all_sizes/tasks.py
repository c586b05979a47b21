"""A theorem for all sizes as tasks: its proofs, and the grounds for all that they assume."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from xos_proofs.engines.all_sizes.memory import keep_freed_memory
from xos_proofs.engines.all_sizes.provers import Prover
from xos_proofs.engines.all_sizes.valuations import contracts_task
from xos_proofs.engines.assumptions.table import check_assumptions
from xos_proofs.engines.common.findings import Findings, WorkDone
from xos_proofs.engines.common.subject import Subject
from xos_proofs.engines.samples.written import TYPES, Written
from xos_proofs.engines.scheduling.proof_run import Task
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.theorems.tools.lemmas import ProofStopped


def theorem_tasks(provers: Sequence[Prover], subject: Subject) -> list[Task]:
    """The subject is the mechanism that the theorems are about. Each valuation type has a task."""
    theorems = [partial(theorem_task, prover, subject, types=()) for prover in provers]
    return [*theorems, *(partial(contracts_task, kind, subject) for kind in TYPES)]


def theorem_task(
    prover: Prover,
    subject: Subject,
    _: Solver | None = None,
    types: Sequence[type[Written]] = TYPES,
) -> Findings:
    keep_freed_memory()
    try:
        proof = prover()
    except ProofStopped as stop:
        return Findings(WorkDone(), stopped=str(stop))
    checked = check_assumptions(proof.assumptions, subject, types)
    tally = checked.tally + WorkDone(lemmas=1)
    return replace(checked, tally=tally, scripts=tuple(sorted(proof.obligations)))

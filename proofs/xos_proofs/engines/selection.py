"""From a question to a report: choosing the engine and cutting the work into tasks."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Final

from xos_auction import InputError, LimitError
from xos_auction.tasks.fingerprint import code_fingerprint
from xos_proofs.engines.common.findings import Findings, WorkDone
from xos_proofs.engines.common.question import Engine, Question, described, families_of
from xos_proofs.engines.compositional.lemmas import check_coverage, lemma_tasks
from xos_proofs.engines.compositional.offers import check_grand_bundle, check_offers, group_prefixes
from xos_proofs.engines.contracts.definitions import DEFINITIONS
from xos_proofs.engines.contracts.valuations import check_vcg, require_proved
from xos_proofs.engines.decision import Decision
from xos_proofs.engines.guards.scrutiny import ScrutinizedMechanism, with_models_if_needed
from xos_proofs.engines.last_search import last_search
from xos_proofs.engines.paths.coin_family import check_family
from xos_proofs.engines.scheduling.proof_run import Effort, Task, prove
from xos_proofs.engines.scheduling.saved_progress import SavedProgress
from xos_proofs.engines.scheduling.time_limit import time_limit
from xos_proofs.engines.search.grid import check_grid_size, check_on_grid
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.logic.solver import Solver

MAX_COMPOSITIONAL_ITEMS: Final = 26


def decide(
    question: Question, engine: Engine, effort: Effort, resume: Path | None = None
) -> Decision:
    effort = replace(effort, watch_files=resume is not None and question.subject.file is not None)
    notes: list[str] = []

    def report(name: str, plan: Callable[[Question], list[Task]], resume: Path | None) -> Decision:
        try:
            with time_limit(effort.deadline):  # Listing the coins runs the user's code too.
                tasks = plan(question)
        except Undecided as reason:
            return Decision(question, name, Findings(WorkDone(), unknown=str(reason)), tuple(notes))
        saved = SavedProgress(resume, _fingerprint(name, question, effort)) if resume else None
        if saved and saved.was_void:
            notes.append("The saved progress was void: the code, the solver or the scope differs.")
        elif saved and saved.done:
            notes.append(f"{len(saved.done):,} of {len(tasks):,} tasks were done before.")
        findings = prove(name, tasks, effort, saved)
        if findings.unknown and not (question.grid or question.subject.load().is_built_in):
            found = last_search(question, effort.deadline)
            findings = Findings(findings.tally, found) if found else findings
        return Decision(question, name, findings, tuple(notes))

    if question.grid is not None:
        return report("grid", _tasks_by_family, resume)
    if not _is_compositional(question, engine):
        return report("plain", _tasks_by_family, resume)
    attempt = report("compositional", _compositional_tasks, resume)
    if (unfit := attempt.findings.unfit) is None:
        return attempt
    notes.append(f"The compositional argument does not apply: {unfit}.")
    try:
        return report("plain", _tasks_by_family, None)  # The saved progress is not this engine's.
    except LimitError as limit:
        return replace(attempt, findings=replace(attempt.findings, unknown=f"{unfit}; and {limit}"))


def _is_compositional(question: Question, engine: Engine) -> bool:
    mechanism = question.subject.load()
    applies = question.subject.has_dobzinskis_coins and not (
        question.instance or question.only_coins
    )
    if engine is Engine.COMPOSITIONAL and not applies:
        raise InputError(
            "the compositional engine takes all profiles and all coin records of dobzinski, or of "
            "a variation with its coins; use --engine plain"
        )
    if engine is Engine.AUTO:
        return applies and mechanism.is_built_in
    return engine is Engine.COMPOSITIONAL


def _compositional_tasks(question: Question) -> list[Task]:
    if question.items > MAX_COMPOSITIONAL_ITEMS:
        raise LimitError(
            f"a proof takes at most {MAX_COMPOSITIONAL_ITEMS} items, not {question.items:,}, since "
            "it goes through every bundle; --items 17 already has three chunks"
        )
    offers = [partial(check_offers, question, start) for start in group_prefixes(question.bidders)]
    first = [partial(check, question) for check in (check_coverage, check_grand_bundle)]
    return [*first, *offers, *lemma_tasks(question)]


def _tasks_by_family(question: Question) -> list[Task]:
    """A user's coins may not survive pickling, so a task only says which of them it is about."""
    families = families_of(question)
    digest = _digest(families)
    tasks: list[Task] = [partial(_check_family, question, digest, n) for n in range(len(families))]
    if question.grid is not None:
        check_grid_size(question, question.grid, len(families))
    elif question.subject.load().is_optimal:
        tasks += [partial(_check_vcg_shortcuts, kind) for kind in DEFINITIONS]
    return tasks


def _check_vcg_shortcuts(kind: str, solver: Solver) -> Findings:
    require_proved(f"vcg on {kind} valuations", check_vcg(kind, solver))
    return Findings(WorkDone(lemmas=1))


def _check_family(question: Question, digest: str, number: int, solver: Solver) -> Findings:
    family = _families_with(digest, question)[number]
    if question.grid is not None:
        return check_on_grid(question, question.grid, family[0])
    mechanism = question.subject.load()
    findings = with_models_if_needed(mechanism, partial(check_family, question, family, solver))
    if isinstance(mechanism, ScrutinizedMechanism):
        named = WorkDone(compiled=mechanism.scrutiny.compiled_packages)
        return replace(findings, tally=findings.tally + named)
    return findings


@lru_cache(maxsize=1)
def _families_with(digest: str, question: Question) -> Sequence[Sequence[object]]:
    families = families_of(question)
    if _digest(families) != digest:
        raise Undecided(
            "the coin records differ from one listing to the next; list them in a fixed order, "
            "as values with a fixed repr"
        )
    return families


def _digest(families: Sequence[Sequence[object]]) -> str:
    return sha256(repr([list(map(described, family)) for family in families]).encode()).hexdigest()


def _fingerprint(name: str, question: Question, effort: Effort) -> str:
    """All that a saved result depends on, but for the other files that a user's code reads."""
    subject = question.subject
    parts: list[object] = [name, question, subject.source, effort.emit_to, effort.cross_check]
    parts += [code_fingerprint(), sys.version]
    if effort.cross_check:
        parts.append(version("cvc5"))
    return repr(parts)

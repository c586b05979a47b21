"""From a question to a report: choosing the engine and cutting the work into tasks."""

import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Final

from xos_auction import InputError, LimitError
from xos_auction.formats.wording import counted
from xos_auction.tasks.fingerprint import code_fingerprint
from xos_proofs.engines.all_sizes.provers import is_covered, provers_for
from xos_proofs.engines.all_sizes.tasks import theorem_tasks
from xos_proofs.engines.assumptions.arithmetic import ROUNDING
from xos_proofs.engines.assumptions.table import CONTRACTS, check_assumptions
from xos_proofs.engines.common.counterexample import Counterexample
from xos_proofs.engines.common.findings import Findings, WorkDone, decided
from xos_proofs.engines.common.question import Engine, Question, batches_of, described
from xos_proofs.engines.contracts.definitions import DEFINITIONS
from xos_proofs.engines.contracts.valuations import check_vcg, require_proved
from xos_proofs.engines.decision import Decision
from xos_proofs.engines.guards.scrutiny import ScrutinizedMechanism
from xos_proofs.engines.last_search import last_search
from xos_proofs.engines.merging.attempts import with_merging_if_needed
from xos_proofs.engines.paths.coin_family import check_families
from xos_proofs.engines.refuting.lies import find_lie
from xos_proofs.engines.scheduling.proof_run import Effort, Task, prove
from xos_proofs.engines.scheduling.saved_progress import SavedProgress
from xos_proofs.engines.scheduling.time_limit import time_limit
from xos_proofs.engines.search.grid import check_grid_size, check_on_grid
from xos_proofs.statements.all_sizes.optimum import EXACT_OPTIMUM
from xos_proofs.statements.all_sizes.runs import RETURNS
from xos_proofs.statements.all_sizes.truthfulness import PROPERTIES, SEEDS
from xos_proofs.statements.verdict import Undecided, Verdict
from xos_proofs.symbolic.logic.solver import Solver

_SEARCH_SECONDS: Final = 36
"""With the proof before it, a verdict comes within a minute."""
_SMALL_MARKETS: Final = ((2, 1), (2, 2), (3, 1), (2, 3))
_GIVE_SIZES: Final = "give a size, such as --bidders 3 --items 3, to check it on every path"


def decide(
    question: Question, engine: Engine, effort: Effort, resume: Path | None = None
) -> Decision:
    effort = replace(effort, watch_files=resume is not None and question.subject.file is not None)
    if question.grid is not None:
        return _attempt("grid", _tasks_by_family, question, effort, resume)
    if _is_for_all_sizes(question, engine):
        name = Engine.ALL_SIZES if engine is Engine.AUTO else engine
        return _for_all_sizes(name.value, question, effort, resume)
    decision = _attempt("plain", _tasks_by_family, question, effort, resume)
    if decision.findings.stopped and question.subject.built_in_name:
        return _with_lie(decision, effort)
    is_backed = engine is Engine.AUTO and question.subject.built_in_name and provers_for(question)
    if is_backed and decision.verdict is Verdict.PROVED:
        # No "proved" of a built-in mechanism may be weaker than the one for all sizes.
        backing = _attempt(Engine.ALL_SIZES.value, _theorem_tasks, question, effort, None)
        if not backing.findings.succeeded:
            return replace(decision, findings=replace(decision.findings, unknown=backing.reason))
    return decision


def _attempt(
    name: str,
    plan: Callable[[Question], list[Task]],
    question: Question,
    effort: Effort,
    resume: Path | None,
) -> Decision:
    try:
        with time_limit(effort.deadline):  # Listing the coins runs the user's code too.
            tasks = plan(question)
    except Undecided as reason:
        return Decision(question, name, Findings(WorkDone(), unknown=str(reason)))
    saved = SavedProgress(resume, _fingerprint(name, question, effort)) if resume else None
    notes = []
    if saved and saved.was_void:
        notes.append("The saved progress was void: the code, the solver or the scope differs.")
    elif saved and saved.done:
        notes.append(f"{len(saved.done):,} of {len(tasks):,} tasks were done before.")
    findings = prove(name, tasks, effort, saved)
    if findings.unknown and name == "plain" and not question.subject.built_in_name:
        found = last_search(question, effort.deadline)
        findings = Findings(findings.tally, found) if found else findings
    return Decision(question, name, findings, tuple(notes))


def _is_for_all_sizes(question: Question, engine: Engine) -> bool:
    if question.every_size:
        if engine is Engine.PLAIN or not is_covered(question):
            raise InputError(f"this cannot be checked for all sizes; {_GIVE_SIZES}")
        return True
    if engine is Engine.PLAIN or (engine is Engine.AUTO and not question.subject.built_in_name):
        return False
    if engine is not Engine.AUTO and (question.instance or question.only_coins):
        raise InputError(
            f"the {engine} engine takes all profiles and all coin records; use --engine plain"
        )
    return is_covered(question) and bool(provers_for(question))


def _for_all_sizes(name: str, question: Question, effort: Effort, resume: Path | None) -> Decision:
    if provers_for(question):
        attempt = _attempt(name, _theorem_tasks, question, effort, resume)
    else:
        lacking = Findings(WorkDone(), stopped="no theorem for all sizes covers this request")
        attempt = Decision(question, name, lacking)
    if (stopped := attempt.findings.stopped) is None:
        return attempt
    if question.subject.built_in_name is not None:
        return _with_lie(attempt, effort)
    if question.every_size:
        return _with_lie_in_small_market(attempt, effort)
    try:
        # The saved progress is not this engine's.
        closer = _attempt("plain", _tasks_by_family, question, effort, None)
    except LimitError as limit:
        return replace(attempt, findings=replace(attempt.findings, unknown=f"{stopped}; {limit}"))
    return replace(closer, notes=(*attempt.notes, f"Not proved for all sizes: {stopped}."))


def _with_lie(attempt: Decision, effort: Effort) -> Decision:
    """A lie at another size than the one asked for refutes nothing, and is only mentioned."""
    question, suspect = attempt.question, attempt.findings.suspect

    def search(at_any_size: bool, seconds: float) -> tuple[Question, Counterexample] | None:
        with suppress(Undecided), time_limit(min(effort.deadline, time.time() + seconds)):
            return find_lie(question, suspect, at_any_size)
        return None

    is_about_all = question.instance is None and question.only_coins is None
    seconds = _SEARCH_SECONDS if question.every_size else _SEARCH_SECONDS / 2
    if is_about_all and (found := search(question.every_size, seconds)):
        return _refuted(attempt, *found)
    if not question.every_size and (found := search(True, seconds)):
        case = found[1].case
        note = (
            f"With {counted(case.bidders, 'bidder')} and {counted(case.items, 'item')} it is false "
            f"that {case.broken.statement}; to see the case, give no sizes and no file."
        )
        return replace(attempt, notes=(*attempt.notes, note))
    return attempt


def _with_lie_in_small_market(attempt: Decision, effort: Effort) -> Decision:
    """A user's function needs the plain engine's guards."""
    deadline = min(effort.deadline, time.time() + _SEARCH_SECONDS)
    briefly = replace(effort, deadline=deadline, emit_to=None, cross_check=False)
    for bidders, items in _SMALL_MARKETS:
        sized = replace(attempt.question, bidders=bidders, items=items, every_size=False)
        with suppress(InputError):  # The function may need a larger market.
            findings = _attempt("plain", _family_tasks, sized, briefly, None).findings
            if found := findings.counterexample:
                return _refuted(attempt, replace(sized, every_size=True), found)
    return replace(attempt, notes=(*attempt.notes, f"For your own function, {_GIVE_SIZES}."))


def _refuted(attempt: Decision, question: Question, found: Counterexample) -> Decision:
    notes = *attempt.notes, f"Why there is no proof: {attempt.findings.stopped}."
    return Decision(question, attempt.engine, Findings(attempt.findings.tally, found), notes)


def _theorem_tasks(question: Question) -> list[Task]:
    proofs = theorem_tasks(provers_for(question), question.subject)
    return [*proofs, *_shortcut_tasks(question), partial(_theorems_decide, question)]


def _theorems_decide(question: Question, _: Solver) -> Findings:
    return Findings(decided(*(entry for entry in PROPERTIES if entry in question.properties)))


def _tasks_by_family(question: Question) -> list[Task]:
    tasks = _family_tasks(question)
    if question.grid is not None:
        check_grid_size(question, question.grid, len(tasks))
        return tasks
    return [*tasks, *_shortcut_tasks(question), partial(_check_plain_assumptions, question)]


def _family_tasks(question: Question) -> list[Task]:
    """A user's coins may not survive pickling, so a task only says which of them it is about."""
    batches = batches_of(question)
    digest = _digest(batches)
    return [partial(_check_batch, question, digest, n) for n in range(len(batches))]


def _check_plain_assumptions(question: Question, _: Solver) -> Findings:
    """The symbolic bidders stand for the shipped types, and the runner for `xos_auction.run`."""
    mechanism, assumed = question.subject.load(), {*CONTRACTS, ROUNDING}
    if not mechanism.is_built_in:
        return check_assumptions(assumed, question.subject, most_items=max(question.items, 3))
    assumed |= {RETURNS, *[SEEDS] * mechanism.has_coins, *[EXACT_OPTIMUM] * mechanism.is_optimal}
    return check_assumptions(assumed, question.subject)


def _shortcut_tasks(question: Question) -> list[Task]:
    kinds = DEFINITIONS if question.subject.built_in_name == "vcg" else ()
    return [partial(_check_vcg_shortcuts, kind) for kind in kinds]


def _check_vcg_shortcuts(kind: str, solver: Solver) -> Findings:
    require_proved(f"vcg on {kind} valuations", check_vcg(kind, solver))
    return Findings(WorkDone(lemmas=1))


def _check_batch(question: Question, digest: str, number: int, solver: Solver) -> Findings:
    families = _batches_with(digest, question)[number]
    if question.grid is not None:
        return check_on_grid(question, question.grid, families[0][0])
    mechanism = question.subject.load()
    check = partial(check_families, families=families, solver=solver)
    findings = with_merging_if_needed(question, check)
    if isinstance(mechanism, ScrutinizedMechanism):
        named = WorkDone(compiled=mechanism.scrutiny.compiled_packages)
        return replace(findings, tally=findings.tally + named)
    return findings


@lru_cache(maxsize=1)
def _batches_with(digest: str, question: Question) -> Sequence[Sequence[Sequence[object]]]:
    batches = batches_of(question)
    if _digest(batches) != digest:
        raise Undecided(
            "the coin records differ from one listing to the next; list them in a fixed order, "
            "as values with a fixed repr"
        )
    return batches


def _digest(batches: Sequence[Sequence[Sequence[object]]]) -> str:
    families = (family for batch in batches for family in batch)
    return sha256(repr([list(map(described, family)) for family in families]).encode()).hexdigest()


def _fingerprint(name: str, question: Question, effort: Effort) -> str:
    """All that a saved result depends on, but for the other files that a user's code reads."""
    subject = question.subject
    parts: list[object] = [name, question, subject.source, effort.emit_to, effort.cross_check]
    parts += [code_fingerprint(), sys.version]
    if effort.cross_check:
        parts.append(version("cvc5"))
    return repr(parts)

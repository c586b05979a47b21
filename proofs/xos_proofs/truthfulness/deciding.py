"""From a question to a report: choosing the engine and cutting the work into tasks."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Final

from xos_auction import InputError, LimitError
from xos_auction.tasks.fingerprint import code_fingerprint
from xos_auction.tasks.journal import Journal
from xos_proofs.compositional.lemmas import lemma_tasks
from xos_proofs.compositional.offers import check_grand_bundle, check_offers, group_prefixes
from xos_proofs.proving import Effort, Task, prove
from xos_proofs.symbolic.solver import Solver
from xos_proofs.truthfulness.findings import Findings
from xos_proofs.truthfulness.grid import check_grid_size, check_on_grid
from xos_proofs.truthfulness.plain import check_family
from xos_proofs.truthfulness.question import Engine, Question, described, families_of
from xos_proofs.truthfulness.randomized import dobzinski_coins
from xos_proofs.truthfulness.report import Report
from xos_proofs.verdict import Undecided

MAX_COMPOSITIONAL_ITEMS: Final = 26


def decide(
    question: Question, engine: Engine, effort: Effort, resume: Path | None = None
) -> Report:
    notes: list[str] = []

    def run(name: str, tasks: Sequence[Task], saving: bool = True) -> Findings:
        journal = (
            Journal(resume, _fingerprint(name, question, effort)) if resume and saving else None
        )
        if journal and journal.was_void:
            notes.append("The saved progress was void: the code, the solver or the scope differs.")
        elif journal and journal.done():
            notes.append(f"{len(journal.done()):,} of {len(tasks):,} tasks were done before.")
        return prove(name, tasks, effort, journal)

    if question.grid is not None:
        families = families_of(question)
        check_grid_size(question, question.grid, len(families))
        return Report(question, "grid", run("grid", _by_family(question, families)), tuple(notes))

    saving = True
    if _is_compositional(question, engine):
        findings = run("compositional", _compositional_tasks(question))
        if findings.unfit is None:
            return Report(question, "compositional", findings, tuple(notes))
        notes.append(f"The compositional argument does not apply: {findings.unfit}.")
        try:
            families_of(question)
        except LimitError as limit:
            undecided = replace(findings, unknown=f"{findings.unfit}; and {limit}")
            return Report(question, "compositional", undecided)
        saving = False  # The file belongs to the compositional proof.
    findings = run("plain", _by_family(question, families_of(question)), saving)
    return Report(question, "plain", findings, tuple(notes))


def _is_compositional(question: Question, engine: Engine) -> bool:
    mechanism = question.subject.load()
    applies = mechanism.coins is dobzinski_coins and not (question.instance or question.only_coins)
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
    return [partial(check_grand_bundle, question), *offers, *lemma_tasks(question)]


def _by_family(question: Question, families: Sequence[Sequence[object]]) -> list[Task]:
    """A user's coins may not survive pickling, so a task only says which of them it is about."""
    digest = _digest(families)
    return [partial(_check_family, question, digest, number) for number in range(len(families))]


def _check_family(question: Question, digest: str, number: int, solver: Solver) -> Findings:
    family = _families_with(digest, question)[number]
    if question.grid is not None:
        return check_on_grid(question, question.grid, family[0])
    return check_family(question, family, solver)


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
    """All that a saved result depends on."""
    subject = question.subject
    parts: list[object] = [name, question, subject.source, effort.emit_to, effort.cross_check]
    parts += [code_fingerprint(), sys.version]
    if effort.cross_check:
        parts.append(version("cvc5"))
    if subject.file is not None:
        beside = sorted(subject.file.resolve().parent.glob("*.py"))
        imported = (getattr(module, "__file__", None) for module in list(sys.modules.values()))
        files = {*beside, *(Path(file) for file in imported if isinstance(file, str))}
        parts += sorted(sha256(f.read_bytes()).hexdigest() for f in files if _is_users(f))
    return repr(parts)


def _is_users(file: Path) -> bool:
    installed = any(file.is_relative_to(prefix) for prefix in (sys.prefix, sys.base_prefix))
    return file.is_file() and not installed and not {"xos_auction", "xos_proofs"} & {*file.parts}

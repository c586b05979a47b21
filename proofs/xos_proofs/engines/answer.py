"""The whole answer to a question: easy lies first, then an engine, then the other properties."""

import time
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import replace
from functools import partial
from io import StringIO
from pathlib import Path
from typing import Final, TypeVar

from xos_auction import InputError
from xos_proofs.engines.common.findings import Findings, WorkDone
from xos_proofs.engines.common.question import Engine, Question
from xos_proofs.engines.decision import SEARCH, Decision
from xos_proofs.engines.scheduling.proof_run import Effort
from xos_proofs.engines.scheduling.time_limit import time_limit
from xos_proofs.engines.search.closer_lies import with_closer_lies
from xos_proofs.engines.search.easy_lies import easy_lie
from xos_proofs.engines.selection import decide
from xos_proofs.statements.properties.table import STANDARD
from xos_proofs.statements.verdict import Undecided, Verdict

_SEARCH_SECONDS: Final = 15
"""The searches are bounded by their work. This only ends a run that would not end."""
_GLANCE_SECONDS: Final = 5
_MOST_ITEMS_FOR_CLOSER_LIES: Final = 4

Found = TypeVar("Found")


def answer(
    question: Question,
    engine: Engine,
    effort: Effort,
    resume: Path | None = None,
    *,
    each: bool = False,
    glance: bool = False,
) -> Decision:
    """A refutation ends the check, unless `each` property is wanted or a `glance` at the rest."""
    first = _decision(question, engine, effort, resume)
    if not (each or glance) or first.verdict is not Verdict.REFUTED or question.every_size:
        return first
    deadline = effort.deadline if each else min(effort.deadline, time.time() + _GLANCE_SECONDS)
    # The saved progress and the solver's files are those of the first decision.
    effort = replace(effort, deadline=deadline, emit_to=None)
    rest, last, others = replace(question, menus=False), first, list[Decision]()
    while last.verdict is Verdict.REFUTED:
        rest = rest.about(entry for entry in rest.properties if entry not in last.properties)
        if not rest.properties:
            break
        try:
            last = _decision(rest, engine, effort, None)
        except InputError as error:
            last = Decision(rest, first.engine, Findings(WorkDone(), unknown=str(error)))
        others.append(last)
    return replace(first, others=tuple(others))


def _decision(question: Question, engine: Engine, effort: Effort, resume: Path | None) -> Decision:
    def searched(is_last: bool) -> Decision | None:
        if engine is Engine.AUTO and _is_worth_searching(question):
            findings = _aside(partial(easy_lie, question, is_last), effort)
            if findings and findings.counterexample:
                return Decision(question, SEARCH, findings)
        return None

    decision = searched(is_last=False) or decide(question, engine, effort, resume)
    if decision.verdict is Verdict.UNKNOWN:
        decision = searched(is_last=True) or decision
    return _made_plainer(decision, effort)


def _is_worth_searching(question: Question) -> bool:
    has_theorem = question.subject.built_in_name and set(question.properties) <= set(STANDARD)
    return not (has_theorem or question.every_size or question.grid or question.menus)


def _made_plainer(decision: Decision, effort: Effort) -> Decision:
    """A lie on a grid stays on it."""
    question, found = decision.question, decision.findings.counterexample
    is_small = question.items <= _MOST_ITEMS_FOR_CLOSER_LIES
    if found and found.case.lies and is_small and question.grid is None:
        found = _aside(partial(with_closer_lies, question, found), effort) or found
    return replace(decision, findings=replace(decision.findings, counterexample=found))


def _aside(search: Callable[[], Found], effort: Effort) -> Found | None:
    """Nobody wants what the runs print. Whatever goes wrong is for an engine to meet and report."""
    with (
        suppress(InputError, Undecided),
        redirect_stdout(StringIO()),
        redirect_stderr(StringIO()),
        time_limit(min(effort.deadline, time.time() + _SEARCH_SECONDS)),
    ):
        return search()
    return None

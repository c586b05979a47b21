"""Checking a mechanism from Python."""

import inspect
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from xos_auction import InputError
from xos_auction.core.errors import quoted
from xos_auction.mechanisms.randomized import Randomized
from xos_auction.mechanisms.users_mechanism import UsersFunction
from xos_proofs.engines.answer import answer
from xos_proofs.engines.common.question import Engine, Question
from xos_proofs.engines.common.subject import Subject, subject_named
from xos_proofs.engines.scheduling.proof_run import DEFAULT_TIMEOUT, LONGEST_TIMEOUT, Effort
from xos_proofs.reports.counterexample_file import replay_command, save_counterexample
from xos_proofs.reports.text import report_lines
from xos_proofs.statements.classes.table import class_named
from xos_proofs.statements.properties.table import properties_named
from xos_proofs.statements.verdict import Verdict


@dataclass(frozen=True)
class Check:
    verdict: Verdict
    report: str
    """What `xos-verify truthful` prints."""
    verdicts: Mapping[str, Verdict] = field(default_factory=dict, compare=False)
    """By property."""


def check_truthful(
    mechanism: UsersFunction | str,
    bidders: int | None = None,
    items: int | None = None,
    *,
    valuations: str = "monotone",
    properties: Sequence[str] | str = (),
    dominant: bool = False,
    floats_as_reals: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    save: str | Path | None = None,
) -> Check:
    """Prove or refute a function, or whatever `--mechanism` accepts, in this process.

    With no sizes, the claim is for all sizes. A refutation is written to `save`, if that is given.
    """
    names = [properties] if isinstance(properties, str) else list(properties)
    kind = class_named(valuations, "valuations")
    if not isinstance(timeout, int | float) or not timeout >= 0:
        raise InputError(f"timeout: {quoted(timeout)} is not a number of seconds")
    subject = subject_named(mechanism) if isinstance(mechanism, str) else _subject_of(mechanism)
    subject = replace(subject, floats_as_reals=floats_as_reals)
    if (bidders is None) != (items is None):
        raise InputError("give both bidders and items, or neither for all sizes")
    subject.check(may_lack_options=bidders is None)
    question = Question(
        subject,
        1 if bidders is None else bidders,
        1 if items is None else items,
        kind,
        properties=properties_named(names, dominant, "properties"),
        every_size=bidders is None,
    )
    effort = Effort(deadline=time.time() + min(timeout, LONGEST_TIMEOUT))
    report = answer(question, Engine.AUTO, effort, each=bool(names))
    lines = list(report_lines(report))
    if save is not None and (found := report.findings.counterexample):
        lines += [
            "",
            f"Replay it: {replay_command(save_counterexample(report.question, found, Path(save)))}",
        ]
    return Check(report.verdict, "\n".join(lines), report.verdicts)


def assert_truthful(
    mechanism: UsersFunction | str,
    bidders: int | None = None,
    items: int | None = None,
    *,
    valuations: str = "monotone",
    properties: Sequence[str] | str = (),
    dominant: bool = False,
    floats_as_reals: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    save: str | Path | None = None,
) -> None:
    """Fail a test, with the report, unless the verdict is `proved`."""
    __tracebackhide__ = True
    check = check_truthful(
        mechanism,
        bidders,
        items,
        valuations=valuations,
        properties=properties,
        dominant=dominant,
        floats_as_reals=floats_as_reals,
        timeout=timeout,
        save=save,
    )
    if check.verdict is not Verdict.PROVED:
        raise AssertionError(check.report)


def _subject_of(mechanism: UsersFunction) -> Subject:
    function = mechanism.play if isinstance(mechanism, Randomized) else mechanism
    name = getattr(function, "__name__", "mechanism")
    # Only a function at the top of a file can be found again by `xos-verify replay`.
    is_findable = inspect.isfunction(function) and function.__globals__.get(name) is mechanism
    file = Path(inspect.getfile(function)) if is_findable else None
    return Subject(name, file=file, function=mechanism)

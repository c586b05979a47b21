"""Reports in words. Every line is plain text."""

from collections.abc import Iterator
from typing import Final

from xos_auction.formats.wording import counted
from xos_proofs.engines.common.findings import WorkDone
from xos_proofs.engines.decision import SEARCH, Decision
from xos_proofs.reports.counterexample_text import counterexample_lines
from xos_proofs.reports.fields import field
from xos_proofs.statements.verdict import Verdict

TRUSTED: Final = "CPython, Z3, the kernel with its translator, and the statements"


def report_lines(report: Decision, cross_checked: bool = False) -> Iterator[str]:
    findings, verdict = report.findings, report.verdict
    holds = verdict in (Verdict.PROVED, Verdict.TESTED)
    yield f"{verdict.upper()}: {report.question.subject}"
    yield from field("Scope", [report.scope])
    reasons = (part.reason for part in (report, *report.others) if part.verdict is Verdict.UNKNOWN)
    yield from field("Reason", list(dict.fromkeys(map(str, reasons))))
    if holds:
        yield from field("Holds", [entry.statement for entry in report.properties])
    if report.others:
        lines = [f"{verdict}: {name}" for name, verdict in report.verdicts.items()]
        yield from field("Verdicts", lines)
    yield from field("Work", [_work(report, cross_checked)])
    if findings.tally.branches:
        yield from field("Branches", [", ".join(sorted(findings.tally.branches))])
    if holding := report.holding:
        yield from field("Assumes", holding.assumptions)
        yield from field("Trusts", [TRUSTED] * holding.is_for_all_sizes)
    yield from field("Warning", report.warnings)
    yield from field("Note", report.notes)
    for part in (*report.others, report):  # The last is the one that is saved.
        if part.findings.counterexample is not None:
            yield ""
            yield from counterexample_lines(part.question, part.findings.counterexample)


def kernel_work(tally: WorkDone, cross_checked: bool) -> str:
    steps = f"{counted(tally.lemmas, 'theorem')} in {counted(tally.obligations, 'step')}"
    return f"{steps} checked by Z3{' and by cvc5' if cross_checked else ''}"


def _work(report: Decision, cross_checked: bool) -> str:
    tally = report.findings.tally
    if report.is_for_all_sizes:
        work = kernel_work(tally, cross_checked and report.findings.succeeded)
        return f"{report.engine} engine: {work}"
    if report.engine == SEARCH:
        return f"search: {counted(tally.replays, 'run')} on plain numbers"
    parts = [counted(tally.coin_records, "coin record")]
    if report.engine == "grid":
        return f"enumeration: {parts[0]}, {counted(tally.replays, 'run')} on plain numbers"
    parts.append(f"{counted(tally.paths, 'path')} ({tally.replays:,} replayed)")
    if tally.lemmas:
        parts.append(counted(tally.lemmas, "lemma"))
    if cross_checked:
        parts.append(f"{counted(tally.obligations, 'obligation')} confirmed by cvc5")
    return f"{report.engine} engine: {', '.join(parts)}"

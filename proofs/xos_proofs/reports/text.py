"""Reports and counterexamples in words. Every line is plain text."""

from collections.abc import Iterator, Sequence

from xos_auction.formats.wording import counted
from xos_proofs.engines.common.counterexample import Counterexample, Run
from xos_proofs.engines.common.findings import WorkDone
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.common.reacting_bidders import Exchange
from xos_proofs.engines.decision import Decision
from xos_proofs.statements.notation import bundle_text, coins_text, valuation_text
from xos_proofs.statements.verdict import Verdict


def report_lines(report: Decision, cross_checked: bool = False) -> Iterator[str]:
    findings, verdict = report.findings, report.verdict
    holds = verdict in (Verdict.PROVED, Verdict.TESTED)
    yield f"{verdict.upper()}: {report.question.subject}"
    yield from field("Scope", [report.scope])
    if verdict is Verdict.UNKNOWN:
        yield from field("Reason", [str(report.reason)])
    if holds:
        yield from field("Holds", [entry.statement for entry in report.properties])
    yield from field("Work", [_work(report, cross_checked)])
    if findings.tally.branches:
        yield from field("Branches", [", ".join(sorted(findings.tally.branches))])
    if holds:
        yield from field("Assumes", report.assumptions)
    yield from field("Warning", report.warnings)
    yield from field("Note", report.notes)
    if findings.counterexample is not None:
        yield ""
        yield from counterexample_lines(report.question, findings.counterexample)


def kernel_work(tally: WorkDone, cross_checked: bool) -> str:
    steps = f"{counted(tally.lemmas, 'theorem')} in {counted(tally.obligations, 'step')}"
    return f"{steps} checked by Z3{' and by cvc5' if cross_checked else ''}"


def _work(report: Decision, cross_checked: bool) -> str:
    tally = report.findings.tally
    if report.is_for_all_sizes:
        work = kernel_work(tally, cross_checked and report.findings.succeeded)
        return f"{report.engine} engine: {work}"
    parts = [counted(tally.coin_records, "coin record")]
    if report.engine == "grid":
        return f"enumeration: {parts[0]}, {counted(tally.replays, 'run')} on plain numbers"
    parts.append(f"{counted(tally.paths, 'path')} ({tally.replays:,} replayed)")
    if tally.lemmas:
        parts.append(counted(tally.lemmas, "lemma"))
    if cross_checked:
        parts.append(f"{counted(tally.obligations, 'obligation')} confirmed by cvc5")
    return f"{report.engine} engine: {', '.join(parts)}"


def counterexample_lines(question: Question, found: Counterexample) -> Iterator[str]:
    case, replay, items = found.case, found.replay, question.item_names
    names = question.bidder_names
    name = names[case.bidder]
    if replay.fails:
        yield f"It is false that {case.broken.statement}. See bidder {name}:"
    else:
        yield f"In this case it is true that {case.broken.statement}. See bidder {name}:"
    if found.coins is not None:
        yield from field("Coins", [coins_text(found.coins)])
    owners = zip([name] if case.scripts else names, case.profile, strict=True)
    yield from field("Values", [f"bidder {n}: {valuation_text(v, items)}" for n, v in owners])
    if case.lie is not None:
        yield from field("Lie", [f"bidder {name}: {valuation_text(case.lie, items)}"])

    def run_lines(run: Run) -> Iterator[str]:
        yield from (_exchange_text(exchange, names, items) for exchange in run.exchanges)
        for number, bundle in enumerate(run.outcome.bundles):
            payment = run.outcome.payments[number]
            if number == case.bidder or (bundle and replay.lying is None):
                line = f"bidder {names[number]} gets {bundle_text(bundle, items)}, pays {payment}"
                yield f"{line}: utility {run.utility}" if number == case.bidder else line

    yield from field("Truthful", list(run_lines(replay.truthful)))
    if replay.lying is not None:
        yield from field("Lying", list(run_lines(replay.lying)))


def _exchange_text(exchange: Exchange, names: Sequence[str], items: Sequence[str]) -> str:
    (bidder, bundle, prices), answer = exchange
    asked = bundle_text(bundle, items)
    if prices is None or not isinstance(answer, frozenset):
        return f"bidder {names[bidder]} values {asked} at {answer}"
    at_prices = f"({', '.join(map(str, prices))})"
    return f"bidder {names[bidder]} demands {bundle_text(answer, items)} of {asked} at {at_prices}"


def field(label: str, lines: Sequence[str]) -> Iterator[str]:
    for number, line in enumerate(lines):
        yield f"  {label if number == 0 else '':<9} {line}"

"""The results of the claims as a table, and as JSON."""

from collections import Counter
from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import Final

from rich import box
from rich.table import Column, Table

from xos_proofs.claims.checking import CheckResult, twin_text
from xos_proofs.claims.claim import Check, Claim, Method, Topic
from xos_proofs.claims.market_findings import MarketFinding
from xos_proofs.claims.results import ClaimResult
from xos_proofs.statements.verdict import Verdict

_NOT_RUN: Final = "not run"
_INSTALL: Final = "in the xos-auction checkout, run: pip install '.[claims]'"
LEGEND: Final = (
    "n × m is bidders × items. Z3 covers all real amounts in its scope, and CrossHair all whole "
    "ones. 'premise' counts the paths or inputs that met the premise non-trivially. Each check "
    "that passed also refuted a stronger twin or a planted mistake; a proof by the kernel stops at "
    "its twin. An 'argument' is a fact about the paper's mathematics, not about the code."
)


def plain_table(*columns: Column | str) -> Table:
    return Table(
        *columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1)
    )


def table(results: Sequence[ClaimResult]) -> Table:
    """One line a check. A claim's first line has the verdict of the whole claim."""
    rows = plain_table(
        Column("claim", no_wrap=True),
        Column("paper", max_width=15),
        Column("verdict", no_wrap=True),
        Column("scope", overflow="fold"),
        Column("engine", max_width=11),
        Column("premise", justify="right", no_wrap=True),
    )
    for result in results:
        head = [result.claim.id, result.claim.place]
        for line in _lines(result):
            rows.add_row(*head, *line)
            head = ["", ""]
    return rows


def _lines(result: ClaimResult) -> Iterator[tuple[str, str, str, str]]:
    if not result.claim.checks:
        yield result.verdict, "not machine-proved", "", ""
    for check, found in sorted(result.ran, key=lambda r: r[1].search.verdict is not result.verdict):
        scope = _scope(result.claim, check)
        met = "" if check.engine is Method.KERNEL else f"{found.search.premise_met:,}"
        yield found.search.verdict, scope, check.engine, met
    for check in result.not_run:
        yield _NOT_RUN, _scope(result.claim, check), check.engine, ""


def _scope(claim: Claim, check: Check) -> str:
    return f"argument: {check.scope}" if claim.topic is Topic.ARGUMENT else check.scope


def remarks(results: Sequence[ClaimResult], *, in_detail: bool) -> Iterator[str]:
    """What a table cannot hold: witnesses, failures and what is left unproved."""
    for result in results:
        claim = result.claim
        lines = [line for check, found in result.ran for line in _findings(check, found, in_detail)]
        if claim.note and (in_detail or not claim.checks):
            lines.append(claim.note)
        if claim.rests_on:
            lines.append(f"Links that are checked: {', '.join(claim.rests_on)}.")
        if not result.is_as_documented:
            lines.append(f"NOT AS DOCUMENTED: it should be {claim.documented}.")
        if lines or in_detail:
            yield from _wrapped(f"{claim.id}: {claim.statement}", "")
            for line in lines:
                yield from _wrapped(line, "  ")


def _wrapped(text: str, indent: str) -> list[str]:
    return wrap(text, 100, initial_indent=indent, subsequent_indent="    ", break_on_hyphens=False)


def _findings(check: Check, found: CheckResult, in_detail: bool) -> Iterator[str]:
    search = found.search
    if search.verdict in (Verdict.REFUTED, Verdict.UNKNOWN):
        yield f"{check.scope}: {search.detail}"
        if check.twin is not None and search.draws:
            yield f"Inputs, in the order drawn: {', '.join(search.draws)}"
    elif in_detail and check.twin is not None:
        said = f"{search.detail} " if search.detail else ""
        fate = "not proved" if check.engine is Method.KERNEL else "refuted"
        yield f"{check.engine}: {said}Twin {fate} ({twin_text(check.twin)})."


def summary(results: Sequence[ClaimResult]) -> str:
    counts = Counter(result.verdict for result in results)
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])
    surprises = [result.claim.id for result in results if not result.is_as_documented]
    ending = f"Not as documented: {', '.join(surprises)}." if surprises else "All as documented."
    return f"{tally}. {ending}"


def missing_engines(results: Sequence[ClaimResult]) -> str | None:
    checks = [check for result in results for check in result.not_run]
    engines = [engine for engine in Method if any(check.engine is engine for check in checks)]
    if not engines:
        return None
    return f"Not run: {len(checks)} of the checks, for want of {' and '.join(engines)}; {_INSTALL}"


def heading(claim: Claim) -> dict[str, object]:
    return {"id": claim.id, "paper": claim.place, "statement": claim.statement}


def document(results: Sequence[ClaimResult]) -> dict[str, object]:
    return {
        "version": 1,
        "as_documented": all(result.is_as_documented for result in results),
        "claims": [_claim_document(result) for result in results],
    }


def _claim_document(result: ClaimResult) -> dict[str, object]:
    claim = result.claim
    deciding = [(c, found) for c, found in result.ran if found.search.verdict is result.verdict]
    return {
        **heading(claim),
        "verdict": result.verdict,
        "documented": claim.documented,
        "about": claim.topic,
        "scope": "; ".join(check.scope for check, _ in deciding) or "none",
        "engines": list(dict.fromkeys(check.engine for check, _ in result.ran)),
        "premise_met": sum(found.search.premise_met for _, found in result.ran),
        "note": claim.note or None,
        "checked_links": list(claim.rests_on),
        "checks": [_check_document(check, found) for check, found in result.ran],
        "not_run": [{"engine": check.engine, "scope": check.scope} for check in result.not_run],
    }


def _check_document(check: Check, found: CheckResult) -> dict[str, object]:
    twin = None
    if check.twin is not None and found.twin is not None:
        twin = {"change": twin_text(check.twin), "verdict": found.twin.verdict}
    return {
        "engine": check.engine,
        "scope": check.scope,
        "verdict": found.search.verdict,
        "cases": found.search.cases,
        "premise_met": found.search.premise_met,
        "detail": found.search.detail or None,
        "inputs": list(found.search.draws),
        "twin": twin,
        "cpu_seconds": round(found.seconds, 2),
    }


def market_table(evaluations: Sequence[MarketFinding]) -> Table:
    rows = plain_table(
        Column("claim", no_wrap=True),
        Column("verdict", no_wrap=True),
        Column("the tightest bound, or why the claim does not apply", overflow="fold"),
    )
    for evaluation in sorted(evaluations, key=lambda own: own.verdict is None):
        rows.add_row(evaluation.claim.id, evaluation.verdict or "-", evaluation.detail)
    return rows


def market_document(evaluations: Sequence[MarketFinding]) -> dict[str, object]:
    return {
        "version": 1,
        "as_documented": not any(own.is_surprise for own in evaluations),
        "claims": [
            {**heading(own.claim), "verdict": own.verdict, "detail": own.detail}
            for own in evaluations
            if own.verdict is not None
        ],
        "not_applicable": [
            {"id": own.claim.id, "reason": own.detail} for own in evaluations if own.verdict is None
        ],
    }

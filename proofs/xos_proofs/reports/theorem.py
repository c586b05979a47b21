"""The answer of `xos-verify theorem`, in words and as JSON."""

from collections.abc import Iterator
from typing import Final

from xos_proofs.engines.all_sizes.welfare import GuaranteeAnswer
from xos_proofs.reports.fields import field
from xos_proofs.reports.text import TRUSTED, kernel_work
from xos_proofs.statements.verdict import Verdict

_SCOPE: Final = "every number of bidders and items, all truthful XOS bidders, ideal coins"


def theorem_lines(answer: GuaranteeAnswer) -> Iterator[str]:
    findings = answer.findings
    yield f"{answer.verdict.upper()}: {answer.guarantee.mechanism}"
    yield from field("Claim", _bounds(answer))
    yield from field("Scope", [_SCOPE])
    if answer.verdict is Verdict.PROVED:
        yield from field("Work", [kernel_work(findings.tally, answer.is_cross_checked)])
        yield from field("Assumes", findings.tally.assumptions)
        yield from field("Trusts", [TRUSTED])
    else:
        yield from field("Reason", [str(findings.stopped or findings.unknown)])


def theorem_document(answer: GuaranteeAnswer) -> dict[str, object]:
    findings, is_proved = answer.findings, answer.verdict is Verdict.PROVED
    return {
        "version": 1,
        "verdict": answer.verdict,
        "mechanism": answer.guarantee.mechanism,
        "constant": str(answer.guarantee.constant),
        "claim": _bounds(answer),
        "scope": _SCOPE,
        "bidders": "all",
        "items": "all",
        "assumptions": findings.tally.assumptions if is_proved else [],
        "obligations": findings.tally.obligations,
        "cross_checked": answer.is_cross_checked,
        "reason": findings.stopped or findings.unknown,
    }


def _bounds(answer: GuaranteeAnswer) -> list[str]:
    constant = answer.guarantee.constant
    return [
        f"E[welfare] ≥ OPT / ({constant}·w)",
        f"E[welfare] ≥ OPT / ({4 * constant}·⌈√L⌉), which is O(√log m)",
    ]

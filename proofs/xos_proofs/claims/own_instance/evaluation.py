"""Evaluating claims on a user's market, and reporting it."""

from collections.abc import Sequence
from dataclasses import dataclass

from rich.table import Column, Table

from xos_auction.core.errors import LimitError
from xos_proofs.claims.claim import Claim
from xos_proofs.claims.conditions import Bound, judge, shown, violation
from xos_proofs.claims.own_instance.market import DoesNotApply, Market
from xos_proofs.claims.own_instance.uses import USES
from xos_proofs.claims.report import heading, plain_table
from xos_proofs.verdict import Verdict


@dataclass(frozen=True)
class Evaluation:
    claim: Claim
    verdict: Verdict | None
    """None where the claim does not apply. One market never proves anything."""
    detail: str

    @property
    def is_surprise(self) -> bool:
        return self.verdict is Verdict.REFUTED and self.claim.documented is not Verdict.REFUTED


def evaluate(claim: Claim, market: Market) -> Evaluation:
    if claim.id not in USES:
        return Evaluation(claim, None, "it is not checked market by market")
    try:
        conditions = list(USES[claim.id](market))
    except (DoesNotApply, LimitError) as reason:
        return Evaluation(claim, None, str(reason))
    if failure := violation(conditions):
        return Evaluation(claim, Verdict.REFUTED, failure)
    if judge(conditions) is None:
        return Evaluation(claim, None, "its premise is not met, or only trivially")
    if bounds := [bound for bound in conditions if isinstance(bound, Bound) and bound.low > 0]:
        tightest = max(bounds, key=lambda bound: bound.low / bound.high)
        detail = f"{tightest.text}; {shown(tightest.low)} ≤ {shown(tightest.high)}"
        return Evaluation(claim, Verdict.TESTED, detail)
    return Evaluation(claim, Verdict.TESTED, "holds")


def table(evaluations: Sequence[Evaluation]) -> Table:
    rows = plain_table(
        Column("claim", no_wrap=True),
        Column("verdict", no_wrap=True),
        Column("the tightest bound, or why the claim does not apply", overflow="fold"),
    )
    for evaluation in sorted(evaluations, key=lambda own: own.verdict is None):
        rows.add_row(evaluation.claim.id, evaluation.verdict or "-", evaluation.detail)
    return rows


def document(evaluations: Sequence[Evaluation]) -> dict[str, object]:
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

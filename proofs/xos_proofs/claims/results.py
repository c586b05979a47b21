"""Checking claims, and the verdict that their checks add up to."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Final, NamedTuple

from xos_auction.tasks import Workers, run_tasks
from xos_proofs.claims.checking import CheckResult, is_installed, run_check
from xos_proofs.claims.claim import Check, Claim, Depth, Method
from xos_proofs.claims.methods.search import Search
from xos_proofs.claims.table import CLAIMS
from xos_proofs.statements.verdict import Verdict

_PRECEDENCE: Final = (Verdict.REFUTED, Verdict.UNKNOWN, Verdict.PROVED, Verdict.TESTED)
_PROVERS: Final = (Method.KERNEL, Method.CROSSHAIR, Method.Z3, Method.Z3_NONLINEAR)


class ClaimTask(NamedTuple):
    claim: str
    check: int
    depth: Depth


@dataclass(frozen=True)
class ClaimResult:
    claim: Claim
    ran: tuple[tuple[Check, CheckResult], ...]
    not_run: tuple[Check, ...] = ()
    """The checks whose engine is not installed."""

    @property
    def verdict(self) -> Verdict:
        found = {result.search.verdict for _, result in self.ran}
        if self.claim.documented is Verdict.REFUTED and found != {Verdict.REFUTED}:
            return Verdict.UNKNOWN  # Every witness must stand.
        return next((verdict for verdict in _PRECEDENCE if verdict in found), Verdict.UNKNOWN)

    @property
    def is_as_documented(self) -> bool:
        """Without its prover, a claim is documented to be tested only."""
        lacks_prover = any(check.engine in _PROVERS for check in self.not_run) and not any(
            check.engine in _PROVERS for check, _ in self.ran
        )
        return self.verdict is (Verdict.TESTED if lacks_prover else self.claim.documented)


def tasks_for(claims: Sequence[Claim], depth: Depth) -> list[ClaimTask]:
    """The slowest engines come first, so that the workers finish together."""
    return [
        ClaimTask(claim.id, number, depth)
        for engine in filter(is_installed, Method)
        for claim in claims
        for number, check in _checks(claim, depth)
        if check.engine is engine
    ]


def check_claims(
    claims: Sequence[Claim], depth: Depth, workers: Workers, advance: Callable[[], None]
) -> list[ClaimResult]:
    tasks = tasks_for(claims, depth)
    done: dict[ClaimTask, CheckResult] = {}
    with closing(run_tasks(run_task, tasks, workers)) as answers:
        for index, result in answers:
            done[tasks[index]] = result
            advance()
    results = []
    for claim in claims:
        checks = [
            (check, done.get(ClaimTask(claim.id, n, depth))) for n, check in _checks(claim, depth)
        ]
        ran = tuple((check, result) for check, result in checks if result is not None)
        not_run = tuple(check for check, result in checks if result is None)
        results.append(ClaimResult(claim, ran, not_run))
    return results


def run_task(task: ClaimTask) -> CheckResult:
    try:
        return run_check(CLAIMS[task.claim].checks[task.check], task.depth)
    except Exception as error:  # A fault in the code under check must not hide the other rows.
        detail = f"the check raised {type(error).__name__}: {error}"
        return CheckResult(Search(Verdict.UNKNOWN, 0, 0, detail), None, 0)


def exit_status(results: Sequence[ClaimResult]) -> int:
    surprises = {result.verdict for result in results if not result.is_as_documented}
    if not surprises:
        return 0
    return (Verdict.REFUTED if Verdict.REFUTED in surprises else Verdict.UNKNOWN).exit_status


def _checks(claim: Claim, depth: Depth) -> list[tuple[int, Check]]:
    return [
        (number, check)
        for number, check in enumerate(claim.checks)
        if check.depth in (Depth.DEFAULT, depth)
    ]

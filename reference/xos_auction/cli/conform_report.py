"""What `xos-auction conform` prints, as text and as JSON."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Final

from xos_auction.conformance.cases import Document, PortCase
from xos_auction.conformance.findings import suspects
from xos_auction.conformance.published import VectorSet
from xos_auction.conformance.trial import Failure, TrialScore
from xos_auction.formats.json.fields import VERSION

_SUSPECTS_SHOWN: Final = 8
_STDERR_LINES: Final = 8


@dataclass(frozen=True)
class ConformanceReport:
    program: Sequence[str]
    published: VectorSet
    cases: int
    seed: int | None
    score: TrialScore
    shown: Sequence[Failure]
    paths: Mapping[str, Path]

    @property
    def not_run(self) -> int:
        return max(0, self.cases - self.score.passed - self.score.failed)

    def document(self) -> Document:
        score = self.score
        due = score.unanswered and self._case_document(score.unanswered)
        return {
            "version": VERSION,
            "passed": score.passed,
            "failed": score.failed,
            "not_run": self.not_run,
            "vectors_version": self.published.version,
            "seed": self.seed,
            "failures": [
                {**self._case_document(failure.case), **asdict(failure.difference)}
                for failure in self.shown
            ],
            "failed_vectors": [failure.case.id for failure in score.failures if failure.case.flags],
            "suspects": [suspect._asdict() for suspect in suspects(score, self.published.rules)],
            "fault": score.fault and {"message": score.fault, "case": due},
            "notes": score.notes,
            "stderr": score.stderr,
        }

    def _case_document(self, case: PortCase) -> Document:
        return {
            "id": case.id,
            "comment": case.comment,
            "rules": {flag: self.published.rules[flag].text for flag in case.flags},
            "saved": str(self.paths[case.id]) if self.paths else None,
        }

    def lines(self) -> Iterator[str]:
        score = self.score
        for failure in self.shown:
            difference = failure.difference
            hint = f" ({difference.hint})" if difference.hint else ""
            yield from self._case_lines(
                failure.case,
                *([] if failure.case.flags else [_rules_behind(difference.place)]),
                f"first difference: {difference.place}",
                f"  expected {difference.expected}",
                f"  got      {difference.got}{hint}",
            )
        if score.fault and score.unanswered:
            # A program that never answered has no quarrel with the first vector's rule.
            flags = score.unanswered.flags if score.passed or score.failures else ()
            yield from self._case_lines(replace(score.unanswered, flags=flags), score.fault)
        elif score.fault:
            yield from (f"FAILED: {score.fault}", "")
        yield from self._suspect_lines()
        if score.failed and score.stderr.strip():
            yield "The end of its standard error:"
            yield from (f"  {line[-200:]}" for line in score.stderr.splitlines()[-_STDERR_LINES:])
            yield ""
        yield from score.notes
        if self.paths:
            first = str(next(iter(self.paths.values())))
            again = ["xos-auction", "conform", "--cases", first, "--", *self.program]
            yield f"Run one again: {shlex.join(again)}"
        if self.seed is not None:
            yield f"The random cases came from --seed {self.seed}."
        not_run = f", {self.not_run} not run" if self.not_run else ""
        yield f"{score.passed} passed, {score.failed} failed{not_run}."

    def _case_lines(self, case: PortCase, *details: str) -> Iterator[str]:
        yield f"FAILED {case.id}: {case.comment}"
        for flag in case.flags:
            rule = self.published.rules[flag]
            yield f"  rule {flag} (specification, section {rule.section}): {rule.text}"
        yield from (f"  {detail}" for detail in details)
        if self.paths:
            yield f"  saved as {self.paths[case.id]}"
        yield ""

    def _suspect_lines(self) -> Iterator[str]:
        found = suspects(self.score, self.published.rules)
        if not found:
            return
        yield "Rules by the share of their vectors that failed:"
        for flag, failed, tried in found[:_SUSPECTS_SHOWN]:
            yield f"  {flag}: {failed} of {tried}"
        if len(found) > _SUSPECTS_SHOWN:
            yield f"  and {len(found) - _SUSPECTS_SHOWN} more, which --json lists"
        yield ""


def _rules_behind(place: str) -> str:
    """A case that is no vector has no flag, but the first difference narrows the search."""
    for start, rules in (
        ("coins", "coins from a seed (specification, section 7)"),
        ("branch", "Steps 1 and 7b (specification, section 8)"),
        ("allocation", "demand, prices and the steps (specification, sections 4, 5 and 8)"),
        ("payments", "greedy, prices and the steps (specification, sections 5 and 8)"),
    ):
        if place.startswith(start):
            return f"rules in question: {rules}"
    return "rules in question: valid input (specification, sections 1 to 3 and 6)"

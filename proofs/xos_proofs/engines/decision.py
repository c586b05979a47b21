"""A verdict with its scope, its assumptions and the work behind it."""

from dataclasses import dataclass

from xos_auction.formats.wording import counted
from xos_proofs.engines.common.findings import Findings
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.compositional.lemmas import VALUATION_ITEMS
from xos_proofs.statements.properties.definition import Property
from xos_proofs.statements.verdict import Verdict


@dataclass(frozen=True)
class Decision:
    question: Question
    engine: str
    findings: Findings
    notes: tuple[str, ...] = ()

    @property
    def verdict(self) -> Verdict:
        if self.findings.counterexample is not None:
            return Verdict.REFUTED
        if self.reason is not None:
            return Verdict.UNKNOWN
        return Verdict.PROVED if self.question.grid is None else Verdict.TESTED

    @property
    def properties(self) -> list[Property]:
        """Those that an engine has decided: all that hold, or the one that is refuted."""
        if found := self.findings.counterexample:
            return [found.case.broken]
        decided = self.findings.tally.decided if self.findings.succeeded else ()
        return [entry for entry in self.question.properties if entry.name in decided]

    @property
    def reason(self) -> str | None:
        """Why the verdict is unknown."""
        if not self.findings.succeeded:
            return self.findings.unknown or self.findings.unfit
        left = [entry.name for entry in self.question.properties if entry not in self.properties]
        return f"the {self.engine} engine does not decide {', '.join(left)}" if left else None

    @property
    def scope(self) -> str:
        question = self.question
        if question.grid is None:
            valuations = f"all real {question.kind}"
        else:
            valuations = f"the grid {{{', '.join(map(str, question.grid))}}} of {question.kind}"
        if question.instance is None:
            inputs = f"{valuations} valuations and misreports"
        else:
            inputs = f"the instance's valuations, {valuations} misreports"
        coins = "one coin record" if question.only_coins else "every coin record"
        size = f"{counted(question.bidders, 'bidder')}, {counted(question.items, 'item')}"
        return f"{size}, {inputs}, {coins}"

    @property
    def assumptions(self) -> list[str]:
        assumed = ["the mechanism is a function of the bidders' answers and its coins"]
        if self.engine == "grid":
            return assumed
        if not self.question.subject.load().is_built_in:
            packages = sorted(self.findings.tally.compiled)
            assumed = [
                "the constants that the code reads keep their present values",
                "no two bidders are one and the same Python object",
                *(f"the compiled code of {package} is pure" for package in packages),
            ]
        if self.engine == "compositional":
            assumed += [
                "the steps that set prices return, and change nothing outside themselves",
                f"value and demand meet their contracts (proved here for {VALUATION_ITEMS} items)",
            ]
        else:
            assumed.append("value and demand meet their contracts (see xos-verify contracts)")
        if self.question.subject.load().is_optimal:
            assumed.append("its shortcuts for known types are VCG too (proved here for 2 x 2)")
        if self.question.dominant:
            assumed.append("value queries before the first demand query are sealed")
        return [
            *assumed,
            "rounding up to a power of two meets its contract (tested)",
            "Python, Z3 and this checker are correct",
        ]

    @property
    def warnings(self) -> list[str]:
        if not self.question.subject.has_dobzinskis_coins or self.question.only_coins:
            return []
        if self.question.items <= 2:
            return ["With m <= 2 the final auction never runs, so this says nothing about it."]
        if self.question.bidders <= 2:
            return ["With n <= 2 some group is always empty, so FINAL never meets a learned price."]
        return []

"""A verdict with its scope, its assumptions and the work behind it."""

from dataclasses import dataclass
from typing import Final

from xos_auction.formats.wording import counted
from xos_proofs.engines.common.findings import Findings
from xos_proofs.engines.common.question import Engine, Question
from xos_proofs.statements.properties.definition import Property
from xos_proofs.statements.verdict import Verdict

SEARCH: Final = "search"
_EVERY_MARKET: Final = (
    "every number of bidders and items, all monotone valuations and misreports, every coin record"
)


@dataclass(frozen=True)
class Decision:
    question: Question
    engine: str
    findings: Findings
    notes: tuple[str, ...] = ()
    others: tuple["Decision", ...] = ()
    """On the properties that this one has left open."""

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
    def verdicts(self) -> dict[str, Verdict]:
        known = {e: part.verdict for part in (self, *self.others) for e in part.properties}
        return {entry.name: known.get(entry, Verdict.UNKNOWN) for entry in self.question.properties}

    @property
    def holding(self) -> "Decision | None":
        """This decision or one of the others, if it finds that its properties hold."""
        holds = (Verdict.PROVED, Verdict.TESTED)
        return next((part for part in (self, *self.others) if part.verdict in holds), None)

    @property
    def is_for_all_sizes(self) -> bool:
        return self.engine in (Engine.ALL_SIZES, Engine.COMPOSITIONAL)

    @property
    def reason(self) -> str | None:
        """Why the verdict is unknown."""
        if not self.findings.succeeded:
            return self.findings.unknown or self.findings.stopped
        if unchecked := self.findings.tally.unchecked:
            return f'nothing checks the assumption "{min(unchecked)}"'
        left = [entry.name for entry in self.question.properties if entry not in self.properties]
        return f"the {self.engine} engine does not decide {', '.join(left)}" if left else None

    @property
    def scope(self) -> str:
        question = self.question
        if question.every_size:
            return _EVERY_MARKET
        if self.is_for_all_sizes and self.verdict is Verdict.PROVED:
            return f"{self._size}, as a case of {_EVERY_MARKET}"
        if question.grid is None:
            valuations = f"all real {question.kind}"
        else:
            valuations = f"the grid {{{', '.join(map(str, question.grid))}}} of {question.kind}"
        if question.instance is None:
            inputs = f"{valuations} valuations and misreports"
        else:
            inputs = f"the instance's valuations, {valuations} misreports"
        coins = "one coin record" if question.only_coins else "every coin record"
        floats = ", floats taken as exact reals" if question.subject.floats_as_reals else ""
        return f"{self._size}, {inputs}, {coins}{floats}"

    @property
    def _size(self) -> str:
        return f"{counted(self.question.bidders, 'bidder')}, {counted(self.question.items, 'item')}"

    @property
    def assumptions(self) -> list[str]:
        if self.is_for_all_sizes:
            return self.findings.tally.assumptions
        assumed = ["the mechanism is a function of the bidders' answers and its coins"]
        if self.engine in ("grid", SEARCH):
            return assumed
        if not self.question.subject.load().is_built_in:
            packages = sorted(self.findings.tally.compiled)
            assumed = [
                "the constants that the code reads keep their present values",
                "no two bidders are one and the same Python object",
                *(f"the compiled code of {package} is pure" for package in packages),
            ]
        if self.question.subject.floats_as_reals:
            assumed.append("numpy, if it sorts floats, orders ties as it does on this machine")
        assumed += self.findings.tally.assumptions
        if self.question.subject.load().is_optimal:
            assumed.append("its shortcuts for known types are VCG too (proved here for 2 x 2)")
        if self.question.dominant:
            assumed.append("value queries before the first demand query are sealed")
        return [
            *assumed,
            "Python, Z3 and this checker are correct",
        ]

    @property
    def warnings(self) -> list[str]:
        if self.is_for_all_sizes:
            return []
        if not self.question.subject.has_dobzinskis_coins or self.question.only_coins:
            return []
        if self.question.items <= 2:
            return ["With m <= 2 the final auction never runs, so this says nothing about it."]
        if self.question.bidders <= 2:
            return ["With n <= 2 some group is always empty, so FINAL never meets a learned price."]
        return []

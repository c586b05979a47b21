"""CrossHair runs the scenario's bytecode on unknown whole numbers, in real Fractions.

It shares nothing with the project's own symbolic amounts, so each checks the other.
"""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from fractions import Fraction
from typing import Final, cast

from crosshair.condition_parser import CompositeConditionParser, condition_parser
from crosshair.core import analyze_function, deep_realize, proxy_for_type, run_checkables
from crosshair.core_and_libs import AnalysisKind, MessageType
from crosshair.options import AnalysisOptionSet
from crosshair.tracers import NoTracing

from xos_proofs.claims.conditions import judge
from xos_proofs.claims.inputs import Option, PlainInputs, Scenario, conditions_of
from xos_proofs.claims.methods.search import Search, passed, replayed
from xos_proofs.statements.verdict import Verdict

_PATH_SECONDS: Final = 60
_untraced: Final[Callable[[], AbstractContextManager[object]]] = NoTracing


def search(scenario: Scenario, seconds: float) -> Search:
    """`seconds` is processor time, so a busy machine does not change the verdict."""
    results: list[bool | None] = []
    counterexample: list[int] = []

    def contract() -> bool:
        """post: __return__"""
        inputs = _WholeUnknowns()
        result = judge(conditions_of(scenario, inputs))
        draws = deep_realize(inputs.draws) if result is False else []
        with _untraced():
            results.append(result)
            counterexample.extend(draws)
        return result is not False

    options = AnalysisOptionSet(
        analysis_kind=[AnalysisKind.PEP316],
        per_condition_timeout=seconds,
        per_path_timeout=_PATH_SECONDS,
        max_uninteresting_iterations=0,
    )
    checkables = analyze_function(contract, options)
    with condition_parser(()) as parser:
        # No callee has a contract of CrossHair's kind, and looking for one doubles the time.
        if isinstance(parser, CompositeConditionParser):
            parser.parsers.clear()
        messages = run_checkables(checkables)
    cases, met = len(results), len(results) - results.count(None)
    if False in results:
        return replayed(scenario, counterexample, cases, met)
    said = " ".join(message.message for message in messages)
    if [message.state for message in messages] == [MessageType.CONFIRMED]:
        return passed(Verdict.PROVED, cases, met, said)
    return Search(Verdict.UNKNOWN, cases, met, f"CrossHair said: {said}")


class _WholeUnknowns(PlainInputs):
    def __init__(self) -> None:
        self.draws: list[int] = []

    def amount(self, name: str) -> Fraction:
        number = self._whole_number()
        self.assume(number >= 0)
        return Fraction(number)

    def choose(self, options: Sequence[Option]) -> Option:
        position = self._whole_number()
        self.assume(0 <= position < len(options))
        if isinstance(options, range):
            return cast(Option, options.start + options.step * position)  # It stays unknown.
        return next(option for index, option in enumerate(options) if index == position)

    def _whole_number(self) -> int:
        with _untraced():
            number: int = proxy_for_type(int, f"draw{len(self.draws)}")
        self.draws.append(number)
        return number

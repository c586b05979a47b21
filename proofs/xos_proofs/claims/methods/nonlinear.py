"""Z3 decides a scenario that multiplies unknowns and never branches on them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Final, NoReturn, cast

import z3

from xos_proofs.claims.conditions import Bound
from xos_proofs.claims.inputs import Option, Scenario
from xos_proofs.claims.methods.search import Search, passed, replayed
from xos_proofs.statements.verdict import Verdict

_MILLISECONDS: Final = 120_000
_RATIONAL: Final = re.compile(r"(?:\(/\s+)?(\d+)\.0(?:\s+(\d+)\.0\))?")


def search(scenario: Scenario) -> Search:
    unknowns = _Unknowns()
    bounds = []
    for condition in scenario(unknowns):
        if not isinstance(condition, Bound):
            raise TypeError("the nonlinear engine decides bounds only")
        bounds.append((_text(condition.low), _text(condition.high)))

    def ask(cases: list[str]) -> tuple[str, Callable[[str], str]]:
        context = z3.Context()

        def send(commands: str) -> str:
            return z3.Z3_eval_smtlib2_string(context.ref(), commands).strip()

        script = f"(set-option :timeout {_MILLISECONDS}) {' '.join(unknowns.commands)}"
        return send(f"{script} (assert (or false {' '.join(cases)})) (check-sat)"), send

    answer, send = ask([f"(> {low} {high})" for low, high in bounds])
    if answer == "unsat":
        says_something, _ = ask([f"(> {low} 0.0)" for low, _ in bounds])
        return passed(Verdict.PROVED, 1, int(says_something == "sat"))
    if answer != "sat":
        return Search(Verdict.UNKNOWN, 1, 0, f"Z3 answered {answer}")
    draws = []
    for name in unknowns.names:
        value = _RATIONAL.fullmatch(send(f"(eval {name} :completion true)"))
        if value is None:
            return Search(Verdict.UNKNOWN, 1, 0, "an irrational counterexample cannot be replayed")
        draws.append(Fraction(int(value[1]), int(value[2] or 1)))
    return replayed(scenario, draws, 1, 1)


def _operator(symbol: str) -> Callable[["_Term", object], "_Term"]:
    return lambda term, other: _Term(f"({symbol} {term.text} {_text(other)})")


@dataclass(frozen=True, eq=False)
class _Term:
    """SMT-LIB text that stands in for an amount or a comparison."""

    text: str

    __add__ = __radd__ = _operator("+")
    __mul__ = __rmul__ = _operator("*")
    __sub__ = _operator("-")
    __truediv__ = _operator("/")
    __le__, __lt__, __ge__, __gt__ = map(_operator, ("<=", "<", ">=", ">"))

    def __bool__(self) -> NoReturn:
        raise TypeError("the nonlinear engine cannot branch")


def _text(value: object) -> str:
    if isinstance(value, _Term):
        return value.text
    if isinstance(value, bool) or not isinstance(value, int | Fraction) or value < 0:
        raise TypeError(f"the nonlinear engine cannot state {value!r}")
    return f"(/ {value.numerator}.0 {value.denominator}.0)"


class _Unknowns:
    def __init__(self) -> None:
        self.names: list[str] = []
        self.commands: list[str] = []

    def amount(self, name: str) -> Fraction:
        self.names.append(name)
        self.commands.append(f"(declare-const {name} Real) (assert (>= {name} 0.0))")
        return cast(Fraction, _Term(name))

    def choose(self, options: Sequence[Option]) -> Option:
        raise TypeError("the nonlinear engine cannot branch")

    def assume(self, condition: bool) -> None:
        self.commands.append(f"(assert {_text(condition)})")

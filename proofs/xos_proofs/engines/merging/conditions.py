"""The condition of an `if` as a formula, and the value that hangs on it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Final, NamedTuple

from xos_proofs.engines.merging.choices import Choice, choice
from xos_proofs.symbolic.logic.defined import largest
from xos_proofs.symbolic.logic.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    at_least,
    equal,
    greater,
    negation,
)
from xos_proofs.symbolic.logic.linear import Linear
from xos_proofs.symbolic.selector import Selector

COMPARISONS: Final[dict[str, Callable[[Linear, Linear], Formula]]] = {
    "gt": greater,
    "ge": at_least,
    "lt": lambda left, right: greater(right, left),
    "le": lambda left, right: at_least(right, left),
    "eq": equal,
    "ne": lambda left, right: negation(equal(left, right)),
}
_DEPTH: Final = 4
"""How far into a formula a comparison of its two sides is looked for."""


class _Duel(NamedTuple):
    """The condition holds if `high` > `low`, fails if `high` < `low`, and else is `on_a_tie`."""

    high: Linear
    low: Linear
    on_a_tie: Formula


@dataclass(frozen=True)
class Condition:
    formula: Formula
    sides: tuple[Linear, Linear] | None = None
    """The two amounts that it compares first."""

    def negated(self) -> "Condition":
        return Condition(negation(self.formula), self.sides)

    @cached_property
    def duel(self) -> _Duel | None:
        for high, low in (self.sides, self.sides[::-1]) if self.sides else ():
            ahead, tied, behind = (
                _given(self.formula, _facts(high, low, sign), _DEPTH) for sign in (1, 0, -1)
            )
            if ahead is TRUE and behind is FALSE:
                return _Duel(high, low, tied)
        return None


def _facts(high: Linear, low: Linear, sign: int) -> dict[Formula, bool]:
    """What each comparison of the two comes to, if their difference has this sign."""
    return {
        greater(high, low): sign > 0,
        at_least(high, low): sign >= 0,
        greater(low, high): sign < 0,
        at_least(low, high): sign <= 0,
        equal(high, low): sign == 0,
        equal(low, high): sign == 0,
    }


def _given(formula: Formula, facts: dict[Formula, bool], depth: int) -> Formula:
    if formula.form is not None and formula in facts:
        return TRUE if facts[formula] else FALSE
    if not (formula.parts and depth):
        return formula
    parts = [_given(part, facts, depth - 1) for part in formula.parts]
    if formula.operator == "not":
        return negation(parts[0])
    return all_of(parts) if formula.operator == "and" else any_of(parts)


def either(condition: Condition, then: object, otherwise: object) -> object:
    """`then if condition else otherwise`. A running maximum grows into one flat contest."""
    duel = condition.duel
    if duel is None:
        return choice(Selector(condition.formula), (then, otherwise))
    if duel.on_a_tie is TRUE:
        return _contest(Selector(None, (duel.high, duel.low)), (then, otherwise))
    if duel.on_a_tie is FALSE:
        return _contest(Selector(None, (duel.low, duel.high)), (otherwise, then))
    return choice(Selector(condition.formula, (duel.high, duel.low)), (then, otherwise))


def _contest(selector: Selector, values: tuple[object, object]) -> object:
    for scores in (selector.scores, selector.turned().scores):
        entries = [
            entry for pair in zip(scores, values, strict=True) for entry in _entries_of(*pair)
        ]
        if len(entries) > len(values):
            first_of_each: dict[Linear, object] = {}  # A later one with the same score never wins.
            for score, value in entries:
                first_of_each.setdefault(score, value)
            return choice(Selector(None, tuple(first_of_each)), list(first_of_each.values()))
    return choice(selector, values)


def _entries_of(score: Linear, value: object) -> Iterator[tuple[Linear, object]]:
    """The winner of an earlier contest, entered with its winning score, stands for all of it."""
    if type(value) is Choice and value.selector.condition is None:
        for scores in (value.selector.scores, value.selector.turned().scores):
            if largest(scores) == score:
                return zip(scores, value.values, strict=True)
    return iter([(score, value)])

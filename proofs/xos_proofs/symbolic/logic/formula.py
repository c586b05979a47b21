"""Conditions on linear forms: the quantifier-free formulas of real arithmetic."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import gcd
from typing import Final, Literal, TypeAlias
from weakref import WeakValueDictionary

from xos_proofs.symbolic.logic.linear import Linear, Point, remembered

Operator: TypeAlias = Literal[">", ">=", "=", "not", "and", "or"]


class Formula:
    """A `form` compared with 0, or a connective over `parts`.

    Formulas of one shape are one object, so comparing and hashing them costs next to nothing.
    """

    __slots__ = ("__weakref__", "form", "operator", "parts")
    operator: Operator
    parts: tuple["Formula", ...]
    form: Linear | None

    def __new__(
        cls, operator: Operator, parts: tuple["Formula", ...], form: Linear | None = None
    ) -> "Formula":
        formula = _BY_SHAPE.get((operator, parts, form))
        if formula is None:
            formula = _BY_SHAPE[operator, parts, form] = super().__new__(cls)
            formula.operator, formula.parts, formula.form = operator, parts, form
        return formula

    def __bool__(self) -> bool:
        raise TypeError("a formula has no truth value; decide it on a path")

    def holds(self, point: Point) -> bool:
        if self.form is not None:
            return _compare(self.operator, point.numerator(self.form))
        if self.operator == "not":
            return not self.parts[0].holds(point)
        decisive = self.operator == "or"
        for part in self.parts:
            if part.holds(point) is decisive:
                return decisive
        return not decisive


_BY_SHAPE: Final = WeakValueDictionary[object, Formula]()
TRUE: Final = Formula("and", ())
FALSE: Final = Formula("or", ())


@remembered
def greater(left: Linear, right: Linear) -> Formula:
    return _comparison(">", left.minus(right))


@remembered
def at_least(left: Linear, right: Linear) -> Formula:
    return _comparison(">=", left.minus(right))


@remembered
def equal(left: Linear, right: Linear) -> Formula:
    return _comparison("=", left.minus(right))


@remembered
def negation(formula: Formula) -> Formula:
    if not formula.parts and formula.form is None:
        return FALSE if formula is TRUE else TRUE
    if formula.operator == "not":
        return formula.parts[0]
    if formula.form is None or formula.operator == "=":
        return Formula("not", (formula,))
    return _comparison(">=" if formula.operator == ">" else ">", formula.form.times(-1))


def all_of(formulas: Iterable[Formula]) -> Formula:
    return _joined(formulas, neutral=TRUE, decisive=FALSE)


def any_of(formulas: Iterable[Formula]) -> Formula:
    return _joined(formulas, neutral=FALSE, decisive=TRUE)


def implies(premise: Formula, conclusion: Formula) -> Formula:
    return any_of([negation(premise), conclusion])


def is_largest(form: Linear, candidates: Iterable[Linear]) -> Formula:
    forms = list(candidates)
    reached = any_of(equal(form, other) for other in forms)
    return all_of([reached, *(at_least(form, other) for other in forms)])


def is_smallest(form: Linear, candidates: Iterable[Linear]) -> Formula:
    return is_largest(form.times(-1), (other.times(-1) for other in candidates))


def renamer(names: Mapping[str, str]) -> Callable[[Formula], Formula]:
    """A function that renames variables, and visits each shared part once."""
    done = {TRUE: TRUE, FALSE: FALSE}

    def rename(formula: Formula) -> Formula:
        if formula not in done:
            form = None if formula.form is None else formula.form.renamed(names)
            done[formula] = Formula(formula.operator, tuple(map(rename, formula.parts)), form)
        return done[formula]

    return rename


def variables_of(formulas: Iterable[Formula]) -> list[str]:
    names: set[str] = set()
    waiting = list(formulas)
    seen: set[Formula] = set()
    while waiting:
        formula = waiting.pop()
        if formula not in seen:
            seen.add(formula)
            waiting += formula.parts
            names.update(formula.form.variables() if formula.form else ())
    return sorted(names)


def _compare(operator: Operator, number: int | Fraction) -> bool:
    if operator == "=":
        return number == 0
    return number > 0 if operator == ">" else number >= 0


def _comparison(operator: Operator, form: Linear) -> Formula:
    if not form.terms:
        return TRUE if _compare(operator, form.offset) else FALSE
    # A positive factor changes no comparison with 0, so one spelling serves for all multiples.
    common = gcd(form.offset, *[coefficient for _, coefficient in form.terms])
    terms = tuple([(name, coefficient // common) for name, coefficient in form.terms])
    return Formula(operator, (), Linear(terms, form.offset // common, 1))


def _joined(formulas: Iterable[Formula], neutral: Formula, decisive: Formula) -> Formula:
    parts = dict.fromkeys(formulas)
    if decisive in parts:
        return decisive
    parts.pop(neutral, None)
    if len(parts) > 1:
        return Formula(neutral.operator, tuple(parts))
    return next(iter(parts), neutral)

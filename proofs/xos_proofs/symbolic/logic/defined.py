"""A maximum, or an amount by cases, as one more variable. A solver gets its definition."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from hashlib import sha256
from typing import Final, Self

from xos_proofs.symbolic.logic.formula import (
    FALSE,
    Formula,
    all_of,
    any_of,
    at_least,
    implies,
    renamer,
    variables_of,
)
from xos_proofs.symbolic.logic.linear import Defined, Derived, Linear, Point, remembered, variable

_MARK: Final = "defined_"


class _Term(Defined):
    definition: Formula
    """Whatever the other variables are, it holds for just one value of this one."""

    @classmethod
    def _named(cls, content: str) -> Self:
        """Terms of one content are one variable, on every path and in both runs of a query."""
        return cls(f"{_MARK}{sha256(content.encode()).hexdigest()[:32]}")

    def renamed(self, names: Mapping[str, str]) -> str:
        changes = tuple((name, names[name]) for name in self.variables if name in names)
        return _renamed(self, changes) if changes else self

    def rebuilt(self, names: Mapping[str, str]) -> str:
        raise NotImplementedError


class _Largest(_Term):
    candidates: tuple[Linear, ...]

    def value_at(self, point: Point) -> Fraction:
        return max(map(point.value, self.candidates))

    def rebuilt(self, names: Mapping[str, str]) -> str:
        return _largest(frozenset(form.renamed(names) for form in self.candidates))


class _ByCases(_Term):
    cases: tuple[tuple[Formula, Linear], ...]

    def value_at(self, point: Point) -> Fraction:
        return point.value(next(form for condition, form in self.cases if condition.holds(point)))

    def rebuilt(self, names: Mapping[str, str]) -> str:
        rename = renamer(names)
        return _by_cases(tuple((rename(case), form.renamed(names)) for case, form in self.cases))


@remembered
def _renamed(term: _Term, changes: tuple[tuple[str, str], ...]) -> str:
    return term.rebuilt(dict(changes))


def largest(forms: Iterable[Linear]) -> Linear:
    candidates = frozenset(inner for form in forms for inner in _candidates_in(form))
    if len(candidates) == 1 or not any(form.terms for form in candidates):
        return max(candidates, key=lambda form: Fraction(form.offset, form.denominator))
    return variable(_largest(candidates))


def _candidates_in(form: Linear) -> Sequence[Linear]:
    """A maximum of maxima is made flat, which a solver decides many times faster."""
    name = form.terms[0][0] if form.terms else ""
    return name.candidates if isinstance(name, _Largest) and form == variable(name) else [form]


@remembered
def _largest(forms: frozenset[Linear]) -> _Largest:
    candidates = tuple(sorted(forms))
    term = _Largest._named(repr(candidates))
    term.candidates = candidates
    term.variables = tuple(sorted({name for form in candidates for name in form.variables()}))
    own = variable(term)
    reached = any_of(at_least(form, own) for form in candidates)
    term.definition = all_of([*(at_least(own, form) for form in candidates), reached])
    return term


def by_cases(cases: Iterable[tuple[Formula, Linear]]) -> Linear:
    """Exactly one of the conditions must hold, at every point."""
    conditions: dict[Linear, list[Formula]] = {}
    for condition, form in cases:
        if condition is not FALSE:
            conditions.setdefault(form, []).append(condition)
    if len(conditions) == 1:
        return conditions.popitem()[0]
    return variable(_by_cases(tuple((any_of(own), form) for form, own in conditions.items())))


@remembered
def _by_cases(cases: tuple[tuple[Formula, Linear], ...]) -> _ByCases:
    term = _ByCases._named(repr([(_digest(condition), form) for condition, form in cases]))
    term.cases = cases
    in_forms = (name for _, form in cases for name in form.variables())
    term.variables = tuple(sorted({*variables_of(case for case, _ in cases), *in_forms}))
    own = variable(term)
    term.definition = all_of(
        implies(condition, all_of([at_least(own, form), at_least(form, own)]))
        for condition, form in cases
    )
    return term


@remembered
def _digest(formula: Formula) -> str:
    content = formula.operator, formula.form, *map(_digest, formula.parts)
    return sha256(repr(content).encode()).hexdigest()


def with_definitions(formulas: Iterable[Formula]) -> tuple[Formula, ...]:
    """Each definition comes just before its first use, so that queries keep a common start."""
    query: list[Formula] = []
    known: set[_Term] = set()
    for formula in formulas:
        waiting = list(_terms_in(formula))
        while waiting:
            if (term := waiting.pop()) not in known:
                known.add(term)
                query.append(term.definition)
                waiting += _terms_in(term.definition)
        query.append(formula)
    return tuple(query)


def without_terms(point: Point) -> Point:
    """So that their values are worked out, and not taken from a solver."""
    values = {name: value for name, value in point.values.items() if not name.startswith(_MARK)}
    return point if len(values) == len(point.values) else Point(values)


@remembered
def _terms_in(formula: Formula) -> tuple[_Term, ...]:
    if formula.form is not None:
        return tuple(_terms_of(formula.form))
    return tuple(dict.fromkeys(term for part in formula.parts for term in _terms_in(part)))


def _terms_of(form: Linear) -> Iterator[_Term]:
    for name, _ in form.terms:
        if isinstance(name, _Term):
            yield name
        elif isinstance(name, Derived):
            yield from (term for operand in name.operands for term in _terms_of(operand))

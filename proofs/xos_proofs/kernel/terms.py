"""The terms of the logic: truth values, integers, rationals, and maps from the integers.

A binder, such as "for all", is a function symbol that holds its body. It is applied to those parts
of the body that do not mention the bound variable, so no substitution can capture a variable.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import InitVar, dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import count
from typing import Final, Literal, TypeAlias

BOOL: Final = "Bool"
INT: Final = "Int"
REAL: Final = "Real"
MAP: Final = "Map"
"""`MAP + sort` is the sort of all functions from the integers to `sort`."""
_SEAL: Final = object()

Operand: TypeAlias = "Term | int | Fraction"
BinderKind: TypeAlias = Literal["map", "all", "choice", "loop", "definition"]


@dataclass(frozen=True)
class Symbol:
    kind: Literal["variable", "literal", "operator", "function"]
    name: str


@dataclass(frozen=True)
class Binder:
    """The `bodies` mention only `bound` variables and `holes`, which the last arguments fill."""

    kind: BinderKind
    bound: tuple[Term, ...]
    holes: tuple[Term, ...]
    bodies: tuple[Term, ...]
    component: int = 0


@dataclass(frozen=True, eq=False, repr=False)
class Term:
    """Equal terms are one object. The operators build terms; for equality that is `eq`."""

    head: Symbol | Binder
    arguments: tuple[Term, ...]
    sort: str
    variables: frozenset[Symbol]
    seal: InitVar[object]

    def __post_init__(self, seal: object) -> None:
        if seal is not _SEAL or self.sort.replace(MAP, "") not in (BOOL, INT, REAL):
            raise TypeError("only the functions of this module make terms, of these sorts")

    def __bool__(self) -> bool:
        raise TypeError("a term has no truth value")

    def __getitem__(self, index: Operand) -> Term:
        index = term_of(index, INT)
        if not self.sort.startswith(MAP):
            raise TypeError(f"a {self.sort} has no entries")
        if isinstance(self.head, Binder) and self.head.kind == "map":
            return body_of(self, 0, index)
        return _operator("at", self.sort.removeprefix(MAP), self, index)

    def __add__(self, other: Operand) -> Term:
        return _arithmetic("+", self, other)

    def __radd__(self, other: Operand) -> Term:
        return _arithmetic("+", other, self)

    def __sub__(self, other: Operand) -> Term:
        return _arithmetic("-", self, other)

    def __rsub__(self, other: Operand) -> Term:
        return _arithmetic("-", other, self)

    def __mul__(self, other: Operand) -> Term:
        return _arithmetic("*", self, other)

    def __rmul__(self, other: Operand) -> Term:
        return _arithmetic("*", other, self)

    def __truediv__(self, other: Operand) -> Term:
        return _operator("/", REAL, term_of(self, REAL), term_of(other, REAL))

    def __le__(self, other: Operand) -> Term:
        return _at_most(self, other)

    def __ge__(self, other: Operand) -> Term:
        return _at_most(other, self)

    def __lt__(self, other: Operand) -> Term:
        return ~_at_most(other, self)

    def __gt__(self, other: Operand) -> Term:
        return ~_at_most(self, other)

    def __invert__(self) -> Term:
        _check_formulas(self)
        return TRUE if self is FALSE else FALSE if self is TRUE else _operator("not", BOOL, self)

    def __and__(self, other: Term) -> Term:
        _check_formulas(self, other)
        if self is TRUE or other is FALSE:
            return other
        return self if other is TRUE or self is FALSE else _operator("and", BOOL, self, other)

    def __or__(self, other: Term) -> Term:
        _check_formulas(self, other)
        if self is FALSE or other is TRUE:
            return other
        return self if other is FALSE or self is TRUE else _operator("or", BOOL, self, other)

    def eq(self, other: Operand) -> Term:
        left, right = _alike(self, other)
        if left is right or (number_in(left) is not None and number_in(right) is not None):
            return TRUE if left is right else FALSE
        return _operator("=", BOOL, left, right)


@cache
def _applied(head: Symbol | Binder, arguments: tuple[Term, ...], sort: str) -> Term:
    own = [head] if isinstance(head, Symbol) and head.kind == "variable" else []
    variables = frozenset(own).union(*(argument.variables for argument in arguments))
    return Term(head, arguments, sort, variables, _SEAL)


def with_arguments(term: Term, arguments: Sequence[Operand]) -> Term:
    pairs = zip(arguments, term.arguments, strict=True)
    return _applied(term.head, tuple(term_of(new, old.sort) for new, old in pairs), term.sort)


TRUE: Final = _applied(Symbol("operator", "true"), (), BOOL)
FALSE: Final = _applied(Symbol("operator", "false"), (), BOOL)
_SERIAL_NUMBERS: Final = count()


def variable(sort: str) -> Term:
    """A new variable. In a theorem it stands for every value of its sort."""
    return _applied(Symbol("variable", str(next(_SERIAL_NUMBERS))), (), sort)


def function(name: str, sort: str) -> Callable[..., Term]:
    """A function of which only assumptions can tell anything."""
    return lambda *arguments: _applied(Symbol("function", name), arguments, sort)


def term_of(operand: Operand, sort: str) -> Term:
    if not isinstance(operand, Term):
        if sort != REAL and (sort != INT or operand.denominator != 1):
            raise TypeError(f"{operand} is no {sort}")
        return _applied(Symbol("literal", str(Fraction(operand))), (), sort)
    if operand.sort == sort:
        return operand
    if (operand.sort, sort) != (INT, REAL):
        raise TypeError(f"a {operand.sort} is no {sort}")
    number = number_in(operand)
    return _operator("to_real", REAL, operand) if number is None else term_of(number, REAL)


def number_in(term: Term) -> Fraction | None:
    head = term.head
    return Fraction(head.name) if isinstance(head, Symbol) and head.kind == "literal" else None


def ite(condition: Term, then: Operand, otherwise: Operand) -> Term:
    _check_formulas(condition)
    then, otherwise = _alike(then, otherwise)
    if condition is TRUE or then is otherwise:
        return then
    if condition is FALSE:
        return otherwise
    return _operator("ite", then.sort, condition, then, otherwise)


def implies(premise: Term, conclusion: Term) -> Term:
    return ~premise | conclusion


def between(start: Operand, term: Term, stop: Operand) -> Term:
    """As in `range`, the start is included and the stop is not."""
    return (term >= start) & (term < stop)


def put(term: Term, values: Mapping[Term, Operand]) -> Term:
    """The term with values in place of variables, all at once."""
    replaced = _heads(tuple(values))
    done = {old: term_of(new, old.sort) for old, new in values.items()}

    def rebuilt(part: Term) -> Term:
        if part not in done and not part.variables.isdisjoint(replaced):
            done[part] = with_arguments(part, list(map(rebuilt, part.arguments)))
        return done.get(part, part)

    return rebuilt(term)


def map_of(index: Term, body: Term) -> Term:
    """The function that takes `index` to `body`."""
    if body.head == Symbol("operator", "at"):
        whole, place = body.arguments
        if place is index and index.head not in whole.variables:
            return whole
    return _applied(*_lifted("map", [index], [body]), MAP + body.sort)


def for_all(bound: Term | Sequence[Term], body: Term, *hints: Term) -> Term:
    """The hints mean nothing. A solver tries the values at which it has met all of them."""
    _check_formulas(body)
    if body is TRUE:
        return TRUE
    variables = [bound] if isinstance(bound, Term) else bound
    return _applied(*_lifted("all", variables, [body, *hints]), BOOL)


def exists(bound: Term, body: Term) -> Term:
    return ~for_all(bound, ~body)


def choice(bound: Term, body: Term) -> Term:
    """A value that makes the body true, if there is one."""
    _check_formulas(body)
    return _applied(*_lifted("choice", [bound], [body]), bound.sort)


def loop(
    turn: Term, start: Term, stop: Term, first: Mapping[Term, Term], following: Mapping[Term, Term]
) -> dict[Term, Term]:
    """What each variable of the state holds after the turns from `start` up to `stop`."""
    head, parts = _lifted("loop", [turn, *first], [term_of(following[s], s.sort) for s in first])
    initial = (term_of(first[state], state.sort) for state in first)
    arguments = (term_of(start, INT), term_of(stop, INT), *initial, *parts)
    return dict(zip(first, _components(head, arguments), strict=True))


def state_at(term: Term, stop: Term) -> list[Term]:
    """The whole state of the same loop, if it stops there."""
    if not isinstance(term.head, Binder) or term.head.kind != "loop":
        raise TypeError("only a loop has a state")
    return _components(term.head, (term.arguments[0], term_of(stop, INT), *term.arguments[2:]))


def _components(head: Binder, arguments: tuple[Term, ...]) -> list[Term]:
    heads = (replace(head, component=k) for k in range(len(head.bodies)))
    return [_applied(own, arguments, own.bodies[own.component].sort) for own in heads]


def definition(parameters: Sequence[Term], body: Term) -> Term:
    """The body under a symbol of its own, applied to the parameters that it mentions."""
    used = tuple(parameter for parameter in parameters if parameter.head in body.variables)
    if _heads(used) != body.variables:
        raise TypeError("a definition mentions a variable that is not among its parameters")
    holes = tuple(_standard("hole", k, parameter.sort) for k, parameter in enumerate(used))
    closed = put(body, dict(zip(used, holes, strict=True)))
    return _applied(Binder("definition", (), holes, (closed,)), used, body.sort)


def body_of(term: Term, which: int, *bound: Term) -> Term:
    """One body of a binder, with its holes filled and these values for its bound variables."""
    head = term.head
    if not isinstance(head, Binder):
        raise TypeError("only a binder has a body")
    parts = term.arguments[len(term.arguments) - len(head.holes) :]
    return put(head.bodies[which], dict(zip(head.bound + head.holes, bound + parts, strict=True)))


def _lifted(
    kind: BinderKind, bound: Sequence[Term], bodies: Sequence[Term]
) -> tuple[Binder, tuple[Term, ...]]:
    heads = _heads(bound)
    if kind in ("map", "loop") and bound[0].sort != INT:
        raise TypeError("an index is an integer")
    own = {old: _standard("bound", k, old.sort) for k, old in enumerate(bound)}
    done = dict(own)
    holes: dict[Term, Term] = {}

    def template(part: Term) -> Term:
        if part in done or number_in(part) is not None:
            return done.get(part, part)
        if part.variables.isdisjoint(heads):
            done[part] = holes[part] = _standard("hole", len(holes), part.sort)
        else:
            done[part] = with_arguments(part, list(map(template, part.arguments)))
        return done[part]

    templates = tuple(map(template, bodies))
    return Binder(kind, tuple(own.values()), tuple(holes.values()), templates), tuple(holes)


def _standard(role: str, number: int, sort: str) -> Term:
    return _applied(Symbol("variable", f"{role}{number}{sort}"), (), sort)


def _heads(variables: Sequence[Term]) -> frozenset[Symbol | Binder]:
    heads = frozenset(term.head for term in variables if term.head in term.variables)
    if len(heads) != len(variables):
        raise TypeError("these are not distinct variables")
    return heads


def _operator(name: str, sort: str, *arguments: Term) -> Term:
    return _applied(Symbol("operator", name), arguments, sort)


def _alike(left: Operand, right: Operand) -> tuple[Term, Term]:
    sorts = [
        side.sort if isinstance(side, Term) else INT if isinstance(side, int) else REAL
        for side in (left, right)
    ]
    sort = REAL if REAL in sorts else sorts[0]
    return term_of(left, sort), term_of(right, sort)


def _check_formulas(*terms: Term) -> None:
    if any(term.sort != BOOL for term in terms):
        raise TypeError("only a formula is true or false")


def _numbers(left: Operand, right: Operand) -> tuple[Term, Term]:
    """Z3 would take a formula for 0 or 1, and then not every `Bool` would be true or false."""
    left, right = _alike(left, right)
    if left.sort not in (INT, REAL):
        raise TypeError(f"a {left.sort} is no number")
    return left, right


def _arithmetic(name: str, left: Operand, right: Operand) -> Term:
    left, right = _numbers(left, right)
    a, b = number_in(left), number_in(right)
    if a is not None and b is not None:
        return term_of({"+": a + b, "-": a - b, "*": a * b}[name], left.sort)
    if name == "+" and a == 0:
        return right
    return left if b == 0 and name != "*" else _operator(name, left.sort, left, right)


def _at_most(left: Operand, right: Operand) -> Term:
    left, right = _numbers(left, right)
    a, b = number_in(left), number_in(right)
    if a is not None and b is not None:
        return TRUE if a <= b else FALSE
    return _operator("<=", BOOL, left, right)

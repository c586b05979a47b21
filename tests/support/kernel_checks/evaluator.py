"""What a term comes to on plain numbers, straight from the meaning of each symbol."""

import math
import operator
from fractions import Fraction
from functools import cache
from itertools import product
from unittest.mock import ANY

from xos_proofs.kernel.terms import MAP, REAL, Binder, Symbol
from xos_proofs.kernel.translator.values import Kind, contents, entry_at

_STRICT = {
    "true": lambda: True,
    "false": lambda: False,
    "not": operator.not_,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: a / b if b else Fraction(0),
    "<=": operator.le,
    "to_real": Fraction,
    "at": lambda table, index: table(index),
}
_FARTHEST_BOUND = 300


def _lcm(start, stop, counts, entries):
    return math.lcm(*(entries(turn) for turn in range(start, stop) if counts(turn)))


def _sorted(length, keys):
    order = sorted(range(length), key=keys)
    return lambda place: order[place] if 0 <= place < length else 0


def _tuples(length, *columns):
    rows = [tuple(column(place) for column in columns) for place in range(length)]
    return lambda place: sum(row < rows[place] for row in rows) if 0 <= place < length else 0


PYTHON = {
    "//": lambda a, b: operator.index(a) // operator.index(b) if b else 0,
    "bit_length": int.bit_length,
    "isqrt": lambda a: math.isqrt(max(a, 0)),
    "numerator": lambda x: x.numerator,
    "denominator": lambda x: x.denominator,
    "lcm": _lcm,
    "sorted": _sorted,
    "place": lambda length, keys: _sorted(length, _sorted(length, keys)),
    "tuples": _tuples,
}


class Evaluator:
    """A map is a Python function. Quantifiers run over `window` and the bounds that they name."""

    def __init__(self, window, variables, functions=None, waiting=None):
        self.window = window
        self._known = dict(variables)
        self._functions = functions or {}
        self._waiting = waiting or {}
        self._loops = {}

    def __call__(self, term):
        if term not in self._known:
            if term in self._waiting:
                outer, argument = self._waiting[term]
                self._known[term] = outer(argument)
            elif isinstance(term.head, Binder):
                self._known[term] = self._binder(term)
            else:
                self._known[term] = self._symbol(term.head.kind, term.head.name, term)
        return self._known[term]

    def _symbol(self, kind, name, term):
        arguments = term.arguments
        if kind == "literal":
            return Fraction(name) if term.sort == REAL else int(name)
        if kind == "variable":
            raise LookupError(f"a variable of the sort {term.sort} has no value")
        if kind == "function":
            if name in ("low", "high"):
                return self.window.start if name == "low" else self.window.stop
            return (self._functions.get(name) or PYTHON[name])(*map(self, arguments))
        if name == "and":
            return self(arguments[0]) and self(arguments[1])
        if name == "or":
            return self(arguments[0]) or self(arguments[1])
        if name == "ite":
            return self(arguments[1] if self(arguments[0]) else arguments[2])
        if name == "=":
            return self._equal(arguments[0].sort, *map(self, arguments))
        return _STRICT[name](*map(self, arguments))

    def _equal(self, sort, a, b):
        if not sort.startswith(MAP):
            return a == b
        return all(self._equal(sort.removeprefix(MAP), a(k), b(k)) for k in self.window)

    def _binder(self, term):
        head = term.head
        parts = term.arguments[len(term.arguments) - len(head.holes) :]
        waiting = {hole: (self, part) for hole, part in zip(head.holes, parts, strict=True)}

        def inside(*values):
            bound = zip(head.bound, values, strict=False)
            return Evaluator(self.window, bound, self._functions, waiting)

        if head.kind == "loop":
            return self._last_state(term, inside)[head.component]
        body = head.bodies[0]
        if head.kind == "definition":
            return inside()(body)
        if head.kind == "map":
            return cache(lambda index: inside(index)(body))
        bounds = [inside()(hole) for hole in _bounds_in(head)]
        near = [bound for bound in bounds if abs(bound) <= _FARTHEST_BOUND]
        domain = range(min([self.window.start, *near]), max([self.window.stop, *near]))
        if head.kind == "choice":
            return next((value for value in domain if inside(value)(body)), 0)
        return all(inside(*values)(body) for values in product(domain, repeat=len(head.bound)))

    def _last_state(self, term, inside):
        bodies = term.head.bodies
        if (bodies, term.arguments) not in self._loops:
            start, stop, *state = map(self, term.arguments[: 2 + len(bodies)])
            for turn in range(start, stop):
                state = list(map(inside(turn, *state), bodies))
            self._loops[bodies, term.arguments] = state
        return self._loops[bodies, term.arguments]

    def plain(self, value):
        """A translated value in the form that `comparable` gives to Python's."""
        first = self(value.terms[0]) if value.terms else None
        match value.kind:
            case Kind.BOOL | Kind.INT | Kind.AMOUNT:
                return {Kind.BOOL: bool, Kind.INT: int, Kind.AMOUNT: Fraction}[value.kind], first
            case Kind.TEXT:
                return str, first
            case Kind.EITHER:
                return self.plain(value.parts[0 if first else 1])
            case Kind.CONSTANT:
                return value.label
            case Kind.TUPLE:
                return [self.plain(part) for part in value.parts]
            case Kind.LIST:
                assert first >= 0
                return [self.plain(entry_at(value, k)) for k in range(first)]
            case Kind.SET:
                return {(int, k) for k in self.window if first(k)}
            case Kind.DICT:
                return {(int, k): self.plain(entry_at(value, k)) for k in self.window if first(k)}
            case Kind.WALK:
                _, stop, counts = map(self, value.terms)
                met = [self.plain(entry_at(value, k)) for k in range(first, stop) if counts(k)]
                return met if value.label else _InAnyOrder(met)
            case Kind.OBJECT:
                cls, fields = contents(value)
                return cls, {name: self.plain(part) for name, part in fields.items()}
            case Kind.FOREIGN | Kind.UNKNOWN:
                return ANY
        raise AssertionError(f"a result of the kind {value.kind}")


class _InAnyOrder(list):
    def __eq__(self, other):
        return sorted(self, key=repr) == sorted(other, key=repr)


@cache
def _bounds_in(binder):
    """The holes with which a bound variable is compared."""
    found, seen, waiting = set(), set(), list(binder.bodies)
    while waiting:
        if (part := waiting.pop()) not in seen:
            seen.add(part)
            waiting += part.arguments
            if part.head == Symbol("operator", "<=") and set(part.arguments) & set(binder.bound):
                found |= {side for side in part.arguments if side in binder.holes}
                found |= {side for side in part.arguments if not side.variables}
    return found


def code_of(text):
    return int.from_bytes(b"\1" + text.encode())


def comparable(value):
    """Each number with its type. Lists, tuples and ranges are alike, and so are sets."""
    if isinstance(value, str):
        return str, code_of(value)
    if isinstance(value, int | float | Fraction):
        return type(value), value
    if hasattr(value, "_asdict") and not isinstance(value, type):
        return type(value), {name: comparable(part) for name, part in value._asdict().items()}
    if isinstance(value, list | tuple | range):
        return [comparable(entry) for entry in value]
    if isinstance(value, set | frozenset):
        return {comparable(member) for member in value}
    if isinstance(value, dict):
        return {comparable(key): comparable(entry) for key, entry in value.items()}
    if value is None or callable(value):
        return value
    return type(value), {name: comparable(part) for name, part in vars(value).items()}


def table(entries, otherwise):
    """A list or dict as a map. What lies outside must never matter."""
    listed = entries if isinstance(entries, dict) else dict(enumerate(entries))
    return lambda index: listed.get(index, otherwise)

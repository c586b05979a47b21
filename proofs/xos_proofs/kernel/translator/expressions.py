"""Evaluating expressions. A condition that depends on the run takes both ways, and merges them."""

import ast
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import reduce
from types import FunctionType
from typing import Final

from xos_proofs.kernel.terms import FALSE, TRUE, Term
from xos_proofs.kernel.translator.library import (
    CHANGES,
    EMPTY,
    READERS,
    UNFILLED,
    KeyFunction,
    iterator,
    union,
)
from xos_proofs.kernel.translator.operators import comparison, operation, sliced, subscript, truth
from xos_proofs.kernel.translator.source import constant, outer_name
from xos_proofs.kernel.translator.values import (
    SCALARS,
    Kind,
    Unsupported,
    Value,
    holds_owned,
    is_lazy,
    leaves,
    literal,
    merged,
    scalar,
    shared,
    storable,
    tuple_of,
)
from xos_proofs.kernel.translator.walks import as_dict, as_list, as_set, collected, joined

WORLD: Final = "<world>"
"""The name under which a frame keeps what the calls of foreign objects have done so far."""

CHANGING: Final = frozenset(name for _, name in CHANGES)
"""Only methods of these names may change their object, and only as statements."""


class Raises(Exception):
    """Every run that comes here raises, so this way needs no model."""


class Expressions(ABC):
    def __init__(self, function: FunctionType, names: dict[str, Value]) -> None:
        self.function = function
        self.names = names

    @abstractmethod
    def call(
        self, callee: Value, arguments: Sequence[Value], keywords: Mapping[str, Value]
    ) -> Value: ...

    @abstractmethod
    def attribute(self, owner: Value, name: str) -> Value: ...

    @abstractmethod
    def bind(self, target: ast.expr, value: Value) -> None: ...

    @abstractmethod
    def comprehension(self, entry: ast.expr, clauses: Sequence[ast.comprehension]) -> Value: ...

    @contextmanager
    def located(self, node: ast.stmt | ast.expr) -> Iterator[None]:
        try:
            yield
        except Unsupported as error:
            error.place = error.place or (self.function.__code__.co_filename, node.lineno)
            raise

    def branch(
        self, condition: Term, then: Callable[[], Value], otherwise: Callable[[], Value]
    ) -> Value:
        if condition is TRUE or condition is FALSE:
            return then() if condition is TRUE else otherwise()
        before, ends = self.names, []
        for way in (then, otherwise):
            self.names = dict(before)
            try:
                ends.append((way(), self.names))
            except Raises:
                continue
        if not ends:
            raise Raises
        (first, its_names), (last, names) = ends[0], ends[-1]
        self.names = {n: merged(condition, its_names[n], names[n]) for n in names if n in its_names}
        return merged(condition, first, last)

    def by_type(self, value: Value, use: Callable[[Value], Value]) -> Value:
        if value.kind is not Kind.EITHER:
            return use(value)
        a, b = value.parts
        return self.branch(
            value.terms[0], lambda: self.by_type(a, use), lambda: self.by_type(b, use)
        )

    def evaluate(self, node: ast.expr) -> Value:
        """For a use that may keep the value: a part of a changing variable would get an alias."""
        value = self.peek(node)
        return self._lent(node, value, [value])

    def read(self, node: ast.expr) -> Value:
        """For a use that keeps at most the value's entries."""
        value = self.peek(node)
        return self._lent(node, value, value.parts)

    def test(self, node: ast.expr) -> Term:
        with self.located(node):
            return truth(self.peek(node))

    def _lent(self, node: ast.expr, value: Value, kept: Sequence[Value]) -> Value:
        if (name := root_of(node)) and holds_owned(kept):
            with self.located(node):
                raise Unsupported(f"`{name}` gets an alias; what may have an alias must not change")
        return shared(value) if name else value

    def peek(self, node: ast.expr) -> Value:
        with self.located(node):
            return self._value_of(node)

    def _value_of(self, node: ast.expr) -> Value:
        match node:
            case ast.Constant(value):
                return constant(value)
            case ast.Name(name) if self.names.get(name, UNFILLED).kind is not Kind.FILLING:
                return self.names.pop(name) if is_lazy(self.names[name]) else self.names[name]
            case ast.Name(name):
                return outer_name(self.function, name)
            case ast.Attribute(owner, name):
                return self.attribute(self.peek(owner), name)
            case ast.Subscript(whole, ast.Slice(start, stop, None)):
                listed = self.read(whole)
                return sliced(
                    listed, *(end if end is None else self.read(end) for end in (start, stop))
                )
            case ast.Subscript(whole, key):
                return subscript(self.peek(whole), self.evaluate(key))
            case ast.Tuple(entries) if not any(isinstance(e, ast.Starred) for e in entries):
                return storable(tuple_of(*map(self.evaluate, entries)))
            case ast.List(entries) | ast.Tuple(entries):
                return reduce(joined, map(self._stretch, entries)) if entries else as_list(EMPTY)
            case ast.Set(entries):
                members = [CHANGES[Kind.SET, "add"](as_set(EMPTY), self.read(e)) for e in entries]
                return reduce(lambda a, b: operation(ast.BitOr(), a, b), members)
            case ast.ListComp(entry, clauses):
                return collected(self.comprehension(entry, clauses))
            case ast.SetComp(entry, clauses):
                return self._members(entry, clauses)
            case ast.DictComp(key, entry, clauses):
                pair = ast.copy_location(ast.Tuple([key, entry]), node)
                return as_dict(self.comprehension(pair, clauses))
            case ast.GeneratorExp(entry, clauses):
                return iterator(self._without_effect(lambda: self.comprehension(entry, clauses)))
            case ast.UnaryOp(ast.Not(), operand):
                return scalar(~self.test(operand))
            case ast.UnaryOp(ast.USub(), operand):
                return operation(ast.Sub(), literal(0), self.read(operand))
            case ast.BinOp(left, operator, right):
                return operation(operator, self.read(left), self.read(right))
            case ast.BoolOp(operator, operands):
                return self._short_circuit(isinstance(operator, ast.And), operands)
            case ast.Compare(left, operators, rest):
                return self._chain(self.read(left), list(zip(operators, rest, strict=True)))
            case ast.IfExp(test, a, b):
                return self.branch(
                    self.test(test), lambda: self.evaluate(a), lambda: self.evaluate(b)
                )
            case ast.Call(callee, arguments, keywords):
                return self._call(callee, arguments, keywords)
        raise Unsupported(f"the expression `{ast.unparse(node)}`")

    def _members(self, entry: ast.expr, clauses: list[ast.comprehension]) -> Value:
        """With two `for`s, a set is the union of the inner sets."""
        first, *rest = clauses
        if not rest:
            return as_set(self.comprehension(entry, clauses))
        earlier = {
            getattr(part, "id", None) for part in (*ast.walk(first), *ast.walk(rest[0].iter))
        }
        if len(rest) > 1 or assigned(rest[0].target) & earlier:
            raise Unsupported("a set with three `for`s, or with two that share a name")
        inner = ast.copy_location(ast.SetComp(entry, rest), entry)
        return union(as_set(EMPTY), **{"*": self.comprehension(inner, [first])})

    def _stretch(self, node: ast.expr) -> Value:
        if isinstance(node, ast.Starred):
            return collected(self.read(node.value))
        return as_list(storable(tuple_of(self.evaluate(node))))

    def _short_circuit(self, is_and: bool, operands: Sequence[ast.expr]) -> Value:
        first = self.evaluate(operands[0])
        if len(operands) == 1:
            return first
        goes_on = truth(first) if is_and else ~truth(first)
        return self.branch(
            goes_on, lambda: self._short_circuit(is_and, operands[1:]), lambda: first
        )

    def _chain(self, left: Value, links: Sequence[tuple[ast.cmpop, ast.expr]]) -> Value:
        right = self.read(links[0][1])
        holds = comparison(links[0][0], left, right)
        if len(links) == 1:
            return scalar(holds)
        return self.branch(holds, lambda: self._chain(right, links[1:]), lambda: literal(False))

    def _call(
        self, called: ast.expr, nodes: Sequence[ast.expr], named: Sequence[ast.keyword]
    ) -> Value:
        callee = self.peek(called)
        is_reader = callee.kind is Kind.CONSTANT and any(callee.label is f for f in READERS)
        match nodes:
            case [ast.GeneratorExp(entry, clauses)] if (
                callee.label in (set, frozenset) and not named
            ):
                return self._members(entry, clauses)
        arguments, keywords = list[Value](), dict[str, Value]()
        for node in nodes:
            if isinstance(node, ast.Starred) and node is nodes[-1]:
                keywords["*"] = self.evaluate(node.value)
            elif is_reader and isinstance(node, ast.GeneratorExp) and len(nodes) == 1 and not named:
                arguments.append(iterator(self.comprehension(node.elt, node.generators)))
            else:
                arguments.append(self.read(node) if is_reader else self.evaluate(node))
        for keyword in named:
            if keyword.arg is None:
                raise Unsupported("`**` in a call")
            if is_reader and keyword.arg == "key" and isinstance(keyword.value, ast.Lambda):
                keywords["key"] = self._key_function(keyword.value)
            else:
                keywords[keyword.arg] = self.evaluate(keyword.value)
        result = self.call(shared(callee), arguments, keywords)
        if root_of(called) and holds_owned([callee]) and result.kind not in SCALARS:
            raise Unsupported("a method of a changing object that returns more than a number")
        return result

    def _key_function(self, node: ast.Lambda) -> Value:
        def of(entry: Value) -> Value:
            outer = self.names
            self.names = {name: value for name, value in outer.items() if not is_lazy(value)}
            self.names[node.args.args[0].arg] = shared(entry)
            key = self._without_effect(lambda: self.evaluate(node.body))
            self.names = outer
            return key

        if not ast.unparse(node.args).isidentifier():
            raise Unsupported("a `key` that has not just one parameter")
        return Value(Kind.CONSTANT, label=KeyFunction(of))

    def _without_effect(self, evaluate: Callable[[], Value]) -> Value:
        """Python runs it later, or not at all. That makes no difference if it does nothing."""
        world = leaves(self.names[WORLD])
        try:
            value = evaluate()
        except Raises:
            raise Unsupported("a generator or `key` that always raises") from None
        if leaves(self.names[WORLD]) != world:
            raise Unsupported("a query inside a generator or a `key`; make a list first")
        return value


def assigned(node: ast.AST) -> frozenset[str]:
    names = (part for part in ast.walk(node) if isinstance(part, ast.Name))
    return frozenset(name.id for name in names if not isinstance(name.ctx, ast.Load))


def root_of(node: ast.expr) -> str | None:
    """The variable of which `a`, `a[k]` or `a.b` is a part. A slice is a copy."""
    while isinstance(node, ast.Subscript | ast.Attribute):
        if isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Slice):
            return None
        node = node.value
    return node.id if isinstance(node, ast.Name) else None

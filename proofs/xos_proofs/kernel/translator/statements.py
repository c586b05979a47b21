"""Executing statements. A loop becomes a recursion over its turns, with no unrolling."""

import ast
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from types import FunctionType

from xos_proofs.kernel.terms import INT, TRUE, Term, ite, loop, put, variable
from xos_proofs.kernel.translator.expressions import (
    CHANGING,
    WORLD,
    Expressions,
    Raises,
    assigned,
    root_of,
)
from xos_proofs.kernel.translator.library import UNFILLED, after_filling, filled
from xos_proofs.kernel.translator.operators import operation, subscript, with_entry
from xos_proofs.kernel.translator.source import syntax_of
from xos_proofs.kernel.translator.values import (
    NONE,
    Kind,
    Unsupported,
    Value,
    blank,
    entry_at,
    generic,
    is_lazy,
    leaves,
    merged,
    number,
    scalar,
    shape,
    shared,
    storable,
    substituted,
    tuple_of,
)
from xos_proofs.kernel.translator.walks import ordered, unpacked, walk, with_entries


@dataclass(frozen=True)
class Note:
    """A call or a loop that was met. Notes only help proof scripts find their way."""

    function: object
    """None for a loop."""
    values: tuple[Value, ...]
    """A call's world before and after, result and arguments. A loop's turn, walk and state."""
    within: "tuple[Note, ...]" = ()
    """For a folded call: the notes of its body on any arguments, the last being the whole call."""


class Statements(Expressions):
    def __init__(self, function: FunctionType, names: dict[str, Value], notes: list[Note]) -> None:
        super().__init__(function, names)
        self.notes = notes
        self.changing = changed_in_place(syntax_of(function))
        """The variables that the function changes in place. No others own their values."""

    @abstractmethod
    def with_field(self, owner: Value, name: str, value: Value) -> Value: ...

    @abstractmethod
    def changed_by(self, owner: Value, method: str, arguments: Sequence[Value]) -> Value: ...

    @abstractmethod
    def is_unmodelled(self, target: ast.expr) -> bool: ...

    def block(self, statements: Sequence[ast.stmt], is_last: bool = False) -> Value:
        """What they return. If they end the function, what they change no more may be shared."""
        for place, node in enumerate(statements):
            rest = [node] if isinstance(node, ast.Return) else statements[place:]
            done = self.changing.difference(*map(changed_in_place, rest)) if is_last else ()
            self.names |= {name: shared(self.names[name]) for name in self.names if name in done}
            with self.located(node):
                if isinstance(node, ast.Return):
                    return NONE if node.value is None else storable(self.evaluate(node.value))
                if isinstance(node, ast.If) and _contains(node, ast.Return):
                    return self._if(node, statements[place + 1 :], is_last)
                self._execute(node)
        return NONE

    def _if(self, node: ast.If, rest: Sequence[ast.stmt] = (), is_last: bool = False) -> Value:
        ways = (partial(self.block, [*own, *rest], is_last) for own in (node.body, node.orelse))
        return self.branch(self.test(node.test), *ways)

    def _execute(self, node: ast.stmt) -> None:
        match node:
            case ast.Pass():
                pass
            case ast.Raise():
                raise Raises
            case ast.If():
                self._if(node)
            case ast.Assign(targets=[target]) | ast.AnnAssign(target=target) if node.value:
                self.bind(target, self.evaluate(node.value))
            case ast.AugAssign(target, _, amount) if self.is_unmodelled(target):
                number(self.evaluate(amount))
            case ast.AugAssign(target, operator, amount):
                self._augment(target, operator, amount)
            case ast.Expr(ast.Call(ast.Attribute(owner, method), arguments, [])) if (
                method in CHANGING
            ):
                self._change(owner, lambda old: self._after_call(old, method, arguments))
            case ast.Expr(value):
                self.peek(value)
            case ast.For(target, values, body, []) if not (
                _contains(node, ast.Return) or _contains(values, ast.GeneratorExp)
            ):
                self._for(target, values, body)
            case _:
                raise Unsupported(f"the statement `{ast.unparse(node).splitlines()[0]}`")

    def _augment(self, target: ast.expr, operator: ast.operator, amount: ast.expr) -> None:
        def augmented(old: Value) -> Value:
            if old.kind is Kind.SET:
                _own(old)  # Python changes it in place, under every alias.
            else:
                number(old)
            return operation(operator, old, self.read(amount))

        self._change(target, augmented)

    def _after_call(self, old: Value, method: str, nodes: Sequence[ast.expr]) -> Value:
        arguments = [storable(self.evaluate(node)) for node in nodes]
        return self.by_type(old, lambda case: self.changed_by(_own(case), method, arguments))

    def bind(self, target: ast.expr, value: Value) -> None:
        storable(value)
        match target:
            case ast.Name(name):
                self.names[name] = value if name in self.changing else shared(value)
            case ast.Tuple(targets) if len(parts := unpacked(value) or ()) == len(targets) > 0:
                for each, part in zip(targets, parts, strict=True):
                    self.bind(each, shared(part))
            case ast.Attribute(owner, name):
                self._change(owner, lambda old: self.with_field(_own(old), name, value))
            case ast.Subscript(whole, key):
                self._change(whole, lambda old: with_entry(_own(old), self.evaluate(key), value))
            case _:
                raise Unsupported(f"an assignment to `{ast.unparse(target)}`")

    def _change(self, place: ast.expr, change: Callable[[Value], Value]) -> None:
        """Put `change(old)` at a place. Everything on the way to it must have no alias."""

        def at_field(owner: Value, name: str) -> Value:
            return self.with_field(_own(owner), name, change(self.attribute(owner, name)))

        def at_key(whole: Value, key: Value) -> Value:
            return with_entry(_own(whole), key, change(subscript(whole, key)))

        match place:
            case ast.Name(name) if name in self.names:
                changed = change(self.names[name])
                self.names[name] = changed
            case ast.Attribute(owner, name):
                self._change(owner, lambda old: at_field(old, name))
            case ast.Subscript(whole, key):
                self._change(whole, lambda old: at_key(old, self.evaluate(key)))
            case _:
                raise Unsupported(f"a change to `{ast.unparse(place)}`, which is no local variable")

    def _for(self, target: ast.expr, values: ast.expr, body: list[ast.stmt]) -> None:
        carried = assigned(target).union(*map(assigned, body), *map(changed_in_place, body))
        steps, outer, noted = walk(self.evaluate(values)), dict(self.names), len(self.notes)
        try:
            self._fill(steps, target, body, [n for n in outer if n in carried - assigned(target)])
        except Unsupported:
            self.names, self.notes[noted:] = outer, []
            self._turns(ordered(steps), target, carried, lambda: self.block(body))

    def _fill(self, steps: Value, target: ast.expr, body: list[ast.stmt], names: list[str]) -> None:
        """A loop that only adds to lists and sets, and never reads them, is a comprehension."""

        def turn() -> Value:
            self.names |= dict.fromkeys(names, UNFILLED)
            self.block(body)
            return tuple_of(*(self.names[name] for name in names))

        if not names or any(self.names[name].kind not in (Kind.LIST, Kind.SET) for name in names):
            raise Unsupported("a loop that carries anything else")
        for name, more in zip(names, self._collect(steps, target, turn), strict=True):
            self.names[name] = after_filling(_own(self.names[name]), more)
        self.names = {name: own for name, own in self.names.items() if name not in assigned(target)}

    def comprehension(self, entry: ast.expr, clauses: Sequence[ast.comprehension]) -> Value:
        if len(clauses) != 1 or clauses[0].is_async:
            raise Unsupported("a comprehension with more than one `for`")

        def turn(tests: Sequence[ast.expr] = clauses[0].ifs) -> Value:
            if not tests:
                return tuple_of(filled(UNFILLED, storable(self.evaluate(entry))))
            return self.branch(
                self.test(tests[0]), lambda: turn(tests[1:]), lambda: tuple_of(UNFILLED)
            )

        return self._collect(walk(self.read(clauses[0].iter)), clauses[0].target, turn)[0]

    def _collect(self, steps: Value, target: ast.expr, body: Callable[[], Value]) -> list[Value]:
        """A walk through the entries of each collection that the body fills."""
        world = leaves(self.names[WORLD])
        turn, found = self._turns(steps, target, frozenset(), body)
        if leaves(self.names[WORLD]) != world:
            ordered(steps)
        pairs = ((own.term(Kind.FILLING), own.parts[0]) for own in found.parts)
        return [with_entries(steps, turn, entry, counts) for counts, entry in pairs]

    def _turns(
        self, steps: Value, target: ast.expr, carried: frozenset[str], body: Callable[[], Value]
    ) -> tuple[Term, Value]:
        """Run the body once, on any state. Gives the turn's variable and the body's value in it."""
        if not all(isinstance(node, ast.Name | ast.Tuple | ast.Store) for node in ast.walk(target)):
            raise Unsupported("a loop or comprehension that assigns to anything but its own names")
        outer, noted, turn = self.names, len(self.notes), variable(INT)
        names = [name for name in outer if name in carried or name == WORLD]
        first = tuple_of(*(outer[name] for name in names))
        start, stop, counts = steps.terms
        for _ in range(2):  # The first try may only show what an empty list is going to hold.
            del self.notes[noted:]
            before = generic(first)
            self.names = outer | dict(zip(names, before.parts, strict=True))
            self.names = {name: value for name, value in self.names.items() if not is_lazy(value)}
            try:
                self.bind(target, shared(entry_at(steps, turn)))
                value = body()
                after = tuple_of(*(self.names[name] for name in names))
            except (Raises, KeyError):
                raise Unsupported("a loop that always raises, or loses a variable") from None
            if shape(after) == shape(before):
                break
            first = merged(TRUE, first, blank(after))
        else:
            raise Unsupported("a variable that changes its type in a loop")

        initial = dict(zip(leaves(before), leaves(first), strict=True))
        pairs = zip(initial, leaves(after), strict=True)
        following = {old: ite(counts[turn], new, old) for old, new in pairs}
        fixed = {leaf: initial[leaf] for leaf in initial if following[leaf] is leaf}
        moving = {leaf: initial[leaf] for leaf in initial if leaf not in fixed}
        following = {leaf: put(following[leaf], fixed) for leaf in moving}
        now, last = (fixed | loop(turn, start, end, moving, following) for end in (turn, stop))

        self.names = outer | dict(zip(names, substituted(before, last).parts, strict=True))
        self.notes.insert(noted, Note(None, (scalar(turn), steps, before)))
        self.notes[noted:] = [
            replace(note, values=tuple(substituted(value, now) for value in note.values))
            for note in self.notes[noted:]
        ]
        return turn, substituted(value, now)


def changed_in_place(node: ast.AST) -> frozenset[str]:
    places = [part.target for part in ast.walk(node) if isinstance(part, ast.AugAssign)]
    for part in (own for own in ast.walk(node) if isinstance(own, ast.Subscript | ast.Attribute)):
        if isinstance(part.ctx, ast.Store) or getattr(part, "attr", None) in CHANGING:
            places.append(part)
    return frozenset(filter(None, map(root_of, places)))


def _contains(node: ast.AST, kind: type[ast.AST]) -> bool:
    return any(isinstance(part, kind) for part in ast.walk(node))


def _own(value: Value) -> Value:
    if not value.owned:
        raise Unsupported(
            "a change in place to an argument, or to something that may have an alias"
        )
    return value

"""Executing statements. A loop becomes a recursion over its turns, with no unrolling."""

import ast
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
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
from xos_proofs.kernel.translator.operators import operation, subscript, with_entry
from xos_proofs.kernel.translator.source import syntax_of
from xos_proofs.kernel.translator.values import (
    NEVER,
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

    def block(self, statements: Sequence[ast.stmt]) -> Value:
        """What the statements return."""
        for place, node in enumerate(statements):
            with self.located(node):
                if isinstance(node, ast.Return):
                    return self._returned(node.value)
                if isinstance(node, ast.If) and _contains(node, ast.Return):
                    return self._if(node, statements[place + 1 :])
                self._execute(node)
        return NONE

    def _returned(self, node: ast.expr | None) -> Value:
        self.is_returning = True
        try:
            return NONE if node is None else storable(self.evaluate(node))
        finally:
            self.is_returning = False

    def _if(self, node: ast.If, rest: Sequence[ast.stmt]) -> Value:
        then, otherwise = [*node.body, *rest], [*node.orelse, *rest]
        test = self.test(node.test)
        return self.branch(test, lambda: self.block(then), lambda: self.block(otherwise))

    def _execute(self, node: ast.stmt) -> None:
        match node:
            case ast.Pass():
                pass
            case ast.Raise():
                raise Raises
            case ast.If():
                self._if(node, [])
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

    def _for(self, target: ast.expr, values: ast.expr, body: Sequence[ast.stmt]) -> None:
        lists = {name for name, value in self.names.items() if value.kind is Kind.LIST}
        if (rewritten := _as_extension(target, values, body, lists)) is not None:
            self.block([rewritten])
            for name in assigned(target):
                self.names.pop(name, None)
            return
        carried = assigned(target).union(*map(assigned, body), *map(changed_in_place, body))
        self._turns(ordered(self.evaluate(values)), target, carried, lambda: self.block(body))

    def comprehension(self, entry: ast.expr, clauses: Sequence[ast.comprehension]) -> Value:
        if len(clauses) != 1 or clauses[0].is_async:
            raise Unsupported("a comprehension with more than one `for`")
        clause = clauses[0]

        def kept_and_entry(tests: Sequence[ast.expr]) -> Value:
            if not tests:
                return tuple_of(scalar(TRUE), storable(self.evaluate(entry)))
            skipped = tuple_of(scalar(~TRUE), NEVER)
            return self.branch(
                self.test(tests[0]), lambda: kept_and_entry(tests[1:]), lambda: skipped
            )

        steps, world = walk(self.read(clause.iter)), leaves(self.names[WORLD])
        if not all(
            isinstance(node, ast.Name | ast.Tuple | ast.Store) for node in ast.walk(clause.target)
        ):
            raise Unsupported("a comprehension that assigns to anything but its own names")
        turn, found = self._turns(
            steps, clause.target, frozenset(), lambda: kept_and_entry(clause.ifs)
        )
        if leaves(self.names[WORLD]) != world:
            ordered(steps)
        return with_entries(steps, turn, found.parts[1], found.parts[0].term(Kind.BOOL))

    def _turns(
        self, steps: Value, target: ast.expr, carried: frozenset[str], body: Callable[[], Value]
    ) -> tuple[Term, Value]:
        """Run the body once, on any state. Gives the turn's variable and the body's value in it."""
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
    roots = (
        root_of(part)
        for part in ast.walk(node)
        if isinstance(part, ast.Subscript | ast.Attribute)
        and (isinstance(part.ctx, ast.Store) or getattr(part, "attr", None) in CHANGING)
    )
    return frozenset(root for root in roots if root is not None)


def _as_extension(
    target: ast.expr, values: ast.expr, body: Sequence[ast.stmt], lists: set[str]
) -> ast.stmt | None:
    """A loop that only appends to one of the lists, as that list's extension by a comprehension."""
    tests: list[ast.expr] = []
    if len(body) == 1 and isinstance(body[0], ast.If) and not body[0].orelse:
        tests, body = [body[0].test], body[0].body
    match body:
        case [ast.Expr(ast.Call(ast.Attribute(ast.Name(name) as whole, "append"), [entry], []))]:
            more = ast.ListComp(entry, [ast.comprehension(target, values, tests, 0)])
            if name in lists and all(getattr(part, "id", None) != name for part in ast.walk(more)):
                call = ast.Call(ast.Attribute(whole, "extend", ast.Load()), [more], [])
                return ast.fix_missing_locations(ast.copy_location(ast.Expr(call), body[0]))
    return None


def _contains(node: ast.AST, kind: type[ast.AST]) -> bool:
    return any(isinstance(part, kind) for part in ast.walk(node))


def _own(value: Value) -> Value:
    if not value.owned:
        raise Unsupported(
            "a change in place to an argument, or to something that may have an alias"
        )
    return value

"""Rewriting a function so that its local variables may hold pending values.

It comes after `guards.rewriting`. Each expression has three readings: `visit` gives the real value,
`_pending` one that may be pending, and `_condition` a formula. What is not listed is only visited.
"""

import ast
from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from types import CodeType
from typing import Final

from xos_proofs.engines.guards.bytecode import Anything
from xos_proofs.engines.guards.rewriting import method_called, through
from xos_proofs.engines.merging.sorting_in_place import own_nodes, sort_by_assignment

_ARITHMETIC: Final = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.Div: "truediv",
    ast.BitOr: "or_",
    ast.BitAnd: "and_",
}
_COMPARISONS: Final = {
    ast.Gt: "gt",
    ast.GtE: "ge",
    ast.Lt: "lt",
    ast.LtE: "le",
    ast.Eq: "eq",
    ast.NotEq: "ne",
}
_READS_ITS_FRAME: Final = ("super", "locals", "vars", "dir", "UnboundLocalError")
_BOUND_TO_ITS_FRAME: Final = (ast.NamedExpr, ast.Yield, ast.YieldFrom)
_NOT_REWRITTEN: Final = (ast.ClassDef, ast.AsyncFunctionDef, ast.Match)
_READING_METHODS: Final = ("copy", "get")


def rewrite_for_merging(code: CodeType, module: ast.Module) -> None:
    """The function of that code is changed in place, if it can be."""
    found = [node for node in ast.walk(module) if _is_source_of(node, code)]
    if len(found) == 1 and not any(map(_is_in_the_way, ast.walk(found[0]))):
        # A variable from further out may be read by code that is not rewritten.
        shared = {*code.co_freevars}
        shared.update(n for g in ast.walk(found[0]) if isinstance(g, ast.Global) for n in g.names)
        _Merger(_bound_in([found[0]]) - shared, _contested_in(found[0])).visit(found[0])
        ast.fix_missing_locations(found[0])


def _is_source_of(node: ast.AST, code: CodeType) -> bool:
    if isinstance(node, ast.FunctionDef):
        line = min([node.lineno, *(decorator.lineno for decorator in node.decorator_list)])
        return (node.name, line) == (code.co_name, code.co_firstlineno)
    is_lambda = isinstance(node, ast.Lambda) and node.lineno == code.co_firstlineno
    return is_lambda and code.co_name == "<lambda>"


def _is_in_the_way(node: ast.AST) -> bool:
    is_named = isinstance(node, ast.Name) and node.id in _READS_ITS_FRAME
    return is_named or isinstance(node, _NOT_REWRITTEN)


def _within(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    return (inner for node in nodes for inner in ast.walk(node))


def _bound_in(nodes: Iterable[ast.AST]) -> set[str]:
    names = set()
    for node in _within(nodes):
        if isinstance(node, ast.arg):
            names.add(node.arg)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
    return names


def _contested_in(function: ast.AST) -> set[str]:
    """The names of which it takes a maximum or a minimum."""
    names = set()
    for node in ast.walk(function):
        match node:
            case ast.Call(_, [ast.Name("max" | "min"), ast.Name(name)]):
                names.add(name)
    return names


def _can_move(*nodes: ast.AST) -> bool:
    """Whether they mean the same inside a nested function."""
    return not any(isinstance(node, _BOUND_TO_ITS_FRAME) for node in _within(nodes))


def _no_arguments() -> ast.arguments:
    return ast.arguments([], [], None, [], [], None, [])


def _thunk(body: ast.expr) -> ast.Lambda:
    return ast.copy_location(ast.Lambda(_no_arguments(), body), body)


def _is_move(node: ast.expr) -> bool:
    if isinstance(node, ast.Tuple):
        return all(map(_is_move, node.elts))
    return isinstance(node, ast.Name | ast.Constant)


def _only_moves(statement: ast.stmt) -> bool:
    """Unpacking anything but a tuple that is written out may use up an iterator."""
    match statement:
        case ast.Assign([ast.Name()], value):
            return _is_move(value)
        case ast.Assign([ast.Tuple()], ast.Tuple() as value):
            return _is_move(value)
    return isinstance(statement, ast.Pass)


class _Merger(ast.NodeTransformer):
    def __init__(self, names: set[str], contested: set[str]) -> None:
        self._contested = names & contested
        self._names = names
        """Those that may hold a pending value. Each reading of one is rewritten."""
        self._is_in_generator = False

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.decorator_list = list(map(self.visit, node.decorator_list))
        node.args = self.visit(node.args)
        outer = self._is_in_generator
        self._is_in_generator = any(
            isinstance(n, ast.Yield | ast.YieldFrom) for n in own_nodes(node)
        )
        sort_by_assignment(node, self._names)
        node.body = self._block(node.body)
        self._is_in_generator = outer
        return node

    def visit_Lambda(self, node: ast.Lambda) -> ast.AST:
        node.args = self.visit(node.args)
        if _can_move(node.body):
            node.body = through("merged_result", node.body, self._pending(node.body))
        else:
            node.body = self.visit(node.body)
        return node

    def visit_For(self, node: ast.For) -> ast.AST:
        node.target, node.iter = self.visit(node.target), self.visit(node.iter)
        node.body, node.orelse = (
            self._block(self._without_continue(node.body)),
            self._block(node.orelse),
        )
        return node

    def _without_continue(self, body: list[ast.stmt]) -> list[ast.stmt]:
        """`if worse: continue`, and then assignments, is `if not worse:` around those."""
        for place, statement in reversed(list(enumerate(body))):
            match statement:
                case ast.If(test, [ast.Continue()], []) if self._only_assigns(body[place + 1 :]):
                    rest = ast.If(test, [ast.Pass()], body[place + 1 :])
                    return [*body[:place], ast.copy_location(rest, statement)]
        return body

    def _block(self, statements: Sequence[ast.stmt]) -> list[ast.stmt]:
        match statements:
            case [
                *first,
                ast.If(test, [ast.Return(ast.expr() as one)], []) as last,
                ast.Return(ast.expr() as other),
            ] | [
                *first,
                ast.If(
                    test, [ast.Return(ast.expr() as one)], [ast.Return(ast.expr() as other)]
                ) as last,
            ] if _is_move(one) and _is_move(other):
                value = ast.copy_location(ast.IfExp(test, one, other), last)
                statements = [*first, ast.copy_location(ast.Return(value), last)]
        block = ast.Module(list(statements), [])
        self.generic_visit(block)
        return block.body

    def visit_Return(self, node: ast.Return) -> ast.AST:
        if node.value is None or self._is_in_generator:
            return self.generic_visit(node)
        node.value = through("merged_result", node.value, self._pending(node.value))
        return node

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        match node.targets:
            case [ast.Name(name)] if name in self._contested and _is_empty_list(node.value):
                node.value = through("candidates", node.value)
            case targets if all(map(self._is_local, targets)):
                node.value = self._pending(node.value)
            case [ast.Tuple(targets) | ast.List(targets)] if all(map(self._is_local, targets)):
                count = ast.Constant(len(targets))
                node.value = through("unpacked", node.value, self._pending(node.value), count)
            case _:
                self.generic_visit(node)
        return node

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        match node.value:
            case ast.Call(
                _, [ast.Attribute(ast.Name(name) as whole, "append"), own], []
            ) as call if (
                name in self._contested
                and method_called(call) == "call"
                and not isinstance(own, ast.Starred)
            ):
                node.value = through("append_to", call, whole, self._pending(own))
                return node
        return self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        if node.value is None or not self._is_local(node.target):
            return self.generic_visit(node)
        return self.visit_Assign(ast.copy_location(ast.Assign([node.target], node.value), node))

    def visit_AugAssign(self, node: ast.AugAssign) -> list[ast.AST]:
        steps = [self.generic_visit(node)]
        if isinstance(node.target, ast.Name) and self._is_local(node.target):
            value = self.visit(ast.copy_location(ast.Name(node.target.id, ast.Load()), node))
            steps.insert(0, ast.copy_location(ast.Assign([node.target], value), node))
        return steps

    def _stored_either_way(self, node: ast.If, target: ast.Subscript, new: ast.expr) -> ast.If:
        """`table[k] = new if test else table[k]`, wherever storing the old value does nothing."""
        old = ast.Subscript(target.value, target.slice, ast.Load())
        value = ast.IfExp(node.test, new, old)
        store = deepcopy(ast.copy_location(ast.Assign([target], value), node))
        ast.fix_missing_locations(store)
        test = through("can_keep", node.test, *deepcopy([target.value, target.slice]))
        node.test, node.body = self.visit(node.test), self._block(node.body)
        return ast.copy_location(ast.If(test, self._block([store]), [node]), node)

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        match node:
            case ast.If(test, [ast.Assign([ast.Subscript() as target], new)], []) if (
                _keeps_a_record(test, target, new)
            ):
                return self._stored_either_way(node, target, new)
        if not self._only_assigns([*node.body, *node.orelse]):
            node.test = self.visit(node.test)
            node.body, node.orelse = self._block(node.body), self._block(node.orelse)
            return node
        names = sorted(_assigned_in([*node.body, *node.orelse]))
        only_moves = ast.Constant(all(map(_only_moves, [*node.body, *node.orelse])))
        condition = self._condition(node.test)
        # The names stay this function's variables, though only the nested ones assign to them.
        [binding] = ast.parse(f"if False: {' = '.join(names)} = None").body
        statements: list[ast.stmt] = [binding]
        for name, body in (("<then>", node.body), ("<else>", node.orelse)):
            [function] = ast.parse(f"def _(): nonlocal {', '.join(names)}").body
            assert isinstance(function, ast.FunctionDef)
            _move_to(node, function)
            function.name = name
            function.body += self._block(body)
            statements.append(function)
        targets = _thunk(ast.parse(f"{', '.join(names)},", mode="eval").body)
        _move_to(node, binding, targets)
        arms = (ast.Name(name, ast.Load()) for name in ("<then>", "<else>"))
        call = through("branch", node.test, condition, *arms, targets, only_moves)
        return [*statements, ast.copy_location(ast.Expr(call), node.test)]

    def _only_assigns(self, statements: Sequence[ast.stmt]) -> bool:
        """To local variables, and to at least one."""

        def assigns(statement: ast.stmt) -> bool:
            match statement:
                case ast.Assign([ast.Tuple(targets)]) | ast.Assign(targets):
                    return all(map(self._is_local, targets))
                case ast.If(_, body, orelse):
                    return all(map(assigns, [*body, *orelse]))
            return isinstance(statement, ast.Pass)

        is_plain = all(map(assigns, statements)) and _can_move(*statements)
        return is_plain and bool(_assigned_in(statements))

    def _is_local(self, node: ast.expr) -> bool:
        return isinstance(node, ast.Name) and node.id in self._names

    def visit(self, node: ast.AST) -> Anything:
        if isinstance(node, ast.expr) and (pending := self._merged(node)) is not None:
            return through("settled", node, pending)
        return super().visit(node)

    def _pending(self, node: ast.expr) -> ast.expr:
        if isinstance(node, ast.Tuple) and not any(isinstance(e, ast.Starred) for e in node.elts):
            return through("tuple_of", node, *map(self._pending, node.elts))
        if self._reads_several(node) and _can_move(node):
            self.generic_visit(node)
            return through("spread", node, _thunk(node))
        return self._merged(node) or super().visit(node)

    def _reads_several(self, node: ast.expr) -> bool:
        """Cheap expressions that are best merged whole."""
        match node:
            case ast.Attribute(owner) | ast.Subscript(owner, ast.Slice()):
                return self._is_local(owner)
            case ast.List(parts) | ast.Tuple(parts):
                return all(_is_move(p.value if isinstance(p, ast.Starred) else p) for p in parts)
            case ast.Call(_, [ast.List(pairs)]) if method_called(node) == "dict_of":
                return any(isinstance(pair, ast.Starred) for pair in pairs)
            case ast.Call(_, [ast.Name("sum"), ast.GeneratorExp() | ast.ListComp(), *_]):
                return method_called(node) == "call"
            case ast.Call(_, [ast.Attribute(owner, name), *_]) if name in _READING_METHODS:
                return method_called(node) == "call" and self._is_local(owner)
        return False

    def _merged(self, node: ast.expr) -> ast.expr | None:
        """None for an expression that cannot be pending."""
        match node:
            case ast.Name(_, ast.Load()) if self._is_local(node):
                return node
            case ast.Call() if self._reads_several(node) and _can_move(node):
                return self._pending(node)
            case ast.Call(_, [function, *given], named) if method_called(node) == "call":
                call = through(
                    "merged_call", node, self.visit(function), *map(self._pending, given)
                )
                call.keywords = [ast.keyword(k.arg, self.visit(k.value)) for k in named]
                return call
            case ast.Subscript(whole, place, ast.Load()) if not _has_slice(place):
                return through("item_of", node, self._pending(whole), self._pending(place))
            case ast.BinOp(left, op, right) if type(op) in _ARITHMETIC:
                name = ast.Constant(_ARITHMETIC[type(op)])
                return through("operate", node, name, self._pending(left), self._pending(right))
            case ast.ListComp(
                ast.Name(name) as own, [ast.comprehension(target, source, [test])]
            ) if name in _bound_in([target]) and _is_a_tie(test):
                loop = ast.comprehension(self.visit(target), self.visit(source), [], 0)
                entry = ast.Tuple([own, self._condition(test)], ast.Load())
                return through("filtered", node, ast.ListComp(entry, [loop]))
            case ast.IfExp(test, then, otherwise) if _can_move(then, otherwise):
                arms = (_thunk(self._pending(arm)) for arm in (then, otherwise))
                return through("conditional", node, self._condition(test), *arms)
            case ast.Compare(left, [op], [right]):
                return self._comparison(node, op, self._pending(left), self._pending(right))
        return None

    def _comparison(self, node: ast.expr, op: ast.cmpop, *sides: ast.expr) -> ast.expr:
        if type(op) in _COMPARISONS:
            return through("operate", node, ast.Constant(_COMPARISONS[type(op)]), *sides)
        test = through("are_same" if isinstance(op, ast.Is | ast.IsNot) else "is_in", node, *sides)
        return test if isinstance(op, ast.Is | ast.In) else through("is_false", node, test)

    def _condition(self, node: ast.expr) -> ast.expr:
        match node:
            case ast.Compare(left, [op], [right]) if type(op) in _COMPARISONS:
                name = ast.Constant(_COMPARISONS[type(op)])
                return through("compare", node, name, self._pending(left), self._pending(right))
            case ast.UnaryOp(ast.Not(), operand):
                return through("negated", node, self._condition(operand))
            case ast.BoolOp(op, [first, *rest]) if _can_move(*rest):
                joined = self._condition(first)
                for operand in rest:
                    join = "both" if isinstance(op, ast.And) else "one_of"
                    joined = through(join, node, joined, _thunk(self._condition(operand)))
                return joined
        return through("truth", node, self._pending(node))


def _assigned_in(statements: Sequence[ast.stmt]) -> set[str]:
    assignments = (node for node in _within(statements) if isinstance(node, ast.Assign))
    return _bound_in(target for node in assignments for target in node.targets)


def _keeps_a_record(test: ast.expr, target: ast.Subscript, new: ast.expr) -> bool:
    """As in `if new > table[k]: table[k] = new`. With no call in it, nothing can change `table`."""
    plain = ast.Name, ast.Constant, ast.Subscript, ast.BinOp, ast.Compare
    is_plain = all(isinstance(n, plain) for n in ast.walk(test) if isinstance(n, ast.expr))
    is_entry = isinstance(target.value, ast.Name) and isinstance(
        target.slice, ast.Name | ast.Constant
    )
    sides = [test.left, *test.comparators] if isinstance(test, ast.Compare) else []
    is_record = sorted(map(ast.unparse, sides)) == sorted(map(ast.unparse, [target, new]))
    return is_plain and is_entry and is_record


def _is_empty_list(node: ast.expr) -> bool:
    return isinstance(node, ast.List) and not node.elts


def _is_a_tie(test: ast.expr) -> bool:
    return isinstance(test, ast.Compare) and isinstance(test.ops[0], ast.Eq) and _can_move(test)


def _has_slice(place: ast.expr) -> bool:
    return any(isinstance(node, ast.Slice) for node in ast.walk(place))


def _move_to(place: ast.AST, *nodes: ast.AST) -> None:
    for node in _within(nodes):
        ast.copy_location(node, place)

"""Where in a source the result of a comparison may turn up. Among floats it may be numpy's."""

import ast
from collections import defaultdict
from collections.abc import Iterator
from itertools import product


class TruthValues:
    """It goes by names, whatever their scope. A wrong guess costs only a test at run time."""

    def __init__(self, module: ast.Module) -> None:
        self._names: set[str] = set()
        bindings = [pair for node in ast.walk(module) for pair in _bindings_of(node)]
        bindings += _passed_in(module)
        while new := {name for name, value in bindings if self.are_in(value)} - self._names:
            self._names |= new

    def are_in(self, node: ast.expr | None) -> bool:
        """Whether it may be one, hold some, or return one."""
        match node:
            case ast.Name(name) | ast.Attribute(_, name):
                return name in self._names
            case ast.BoolOp(_, parts) | ast.Tuple(parts) | ast.List(parts) | ast.Dict(_, parts):
                return any(map(self.are_in, parts))
            case ast.IfExp(_, one, other):
                return self.are_in(one) or self.are_in(other)
            case ast.Subscript(inner) | ast.Call(inner) | ast.Lambda(_, inner) | ast.Starred(inner):
                return self.are_in(inner)
            case ast.ListComp(inner) | ast.GeneratorExp(inner) | ast.DictComp(_, inner):
                return self.are_in(inner)
        return isinstance(node, ast.Compare)


def _bindings_of(node: ast.AST) -> Iterator[tuple[str, ast.expr | None]]:
    match node:
        case ast.Assign(targets, value):
            yield from ((name, value) for target in targets for name in _names_in(target))
        case ast.AnnAssign(target, _, given) | ast.NamedExpr(target, given):
            yield from ((name, given) for name in _names_in(target))
        case ast.For(looped, source) | ast.comprehension(looped, source):
            yield from ((name, source) for name in _names_in(looped))
        case ast.FunctionDef(name):
            yield from ((name, end.value) for end in ast.walk(node) if isinstance(end, ast.Return))
        case ast.Call(ast.Attribute(whole, "append" | "extend"), [entry]):
            yield from ((name, entry) for name in _names_in(whole))


def _passed_in(module: ast.Module) -> Iterator[tuple[str, ast.expr]]:
    """Any argument of a call of a function by its name may reach any of its parameters."""
    passed = defaultdict[str, list[ast.expr]](list)
    for call in (node for node in ast.walk(module) if isinstance(node, ast.Call)):
        for name in _names_in(call.func):
            passed[name] += [*call.args, *(own.value for own in call.keywords)]
    for name, function in _functions_in(module):
        parameters = [node.arg for node in ast.walk(function.args) if isinstance(node, ast.arg)]
        yield from product(parameters, passed[name])


def _functions_in(module: ast.Module) -> Iterator[tuple[str, ast.FunctionDef | ast.Lambda]]:
    for node in ast.walk(module):
        match node:
            case ast.FunctionDef(name):
                yield name, node
            case ast.Assign([ast.Name(name)], ast.Lambda() as function):
                yield name, function


def _names_in(target: ast.expr) -> Iterator[str]:
    match target:
        case ast.Name(name) | ast.Attribute(_, name):
            yield name
        case ast.Subscript(whole):
            yield from _names_in(whole)
        case ast.Tuple(parts) | ast.List(parts):
            yield from (name for part in parts for name in _names_in(part))

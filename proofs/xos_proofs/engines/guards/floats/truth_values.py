"""Where in a source the result of a comparison may turn up. Among floats it may be numpy's."""

import ast
from collections.abc import Iterator


class TruthValues:
    """It goes by names, whatever their scope. A wrong guess costs only a test at run time."""

    def __init__(self, module: ast.Module) -> None:
        self._names: set[str] = set()
        bindings = [pair for node in ast.walk(module) for pair in _bindings_of(node)]
        while new := {name for name, value in bindings if self.are_in(value)} - self._names:
            self._names |= new

    def are_in(self, node: ast.expr | None) -> bool:
        """Whether it may be one, hold some, or return one."""
        match node:
            case ast.Name(name) | ast.Attribute(_, name):
                return name in self._names
            case ast.BoolOp(_, parts) | ast.Tuple(parts) | ast.List(parts):
                return any(map(self.are_in, parts))
            case ast.Subscript(inner) | ast.Call(inner) | ast.Lambda(_, inner):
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


def _names_in(target: ast.expr) -> Iterator[str]:
    match target:
        case ast.Name(name) | ast.Attribute(_, name):
            yield name
        case ast.Subscript(whole):
            yield from _names_in(whole)
        case ast.Tuple(parts) | ast.List(parts):
            yield from (name for part in parts for name in _names_in(part))

"""The small mistakes that can be planted in a source file."""

import ast
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import Final

_COMPARISONS: Final[Mapping[type[ast.cmpop], tuple[type[ast.cmpop], ...]]] = {
    ast.Lt: (ast.LtE, ast.GtE),
    ast.LtE: (ast.Lt, ast.Gt),
    ast.Gt: (ast.GtE, ast.LtE),
    ast.GtE: (ast.Gt, ast.Lt),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
}
_OPERATORS: Final[Mapping[type[ast.operator], type[ast.operator]]] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.FloorDiv,
    ast.Pow: ast.Mult,
    ast.LShift: ast.RShift,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
}
_FUNCTIONS: Final = {
    "min": "max",
    "max": "min",
    "any": "all",
    "all": "any",
    "sorted": "list",
    "reversed": "list",
}
_FOR_THE_TYPE_CHECKER: Final = ("TypeAlias", "TypeVar(", "__all__", "TYPE_CHECKING")
_LABEL_LENGTH: Final = 90


@dataclass(frozen=True)
class Mutant:
    name: str
    """Says where and what without a line number, so that it outlives edits elsewhere."""
    function: str
    """The qualified name of the outermost function around it; empty outside any."""
    write: Callable[[], str]

    @property
    def source(self) -> str:
        return self.write()


def mutants_of(source: str) -> Iterator[Mutant]:
    tree = ast.parse(source)
    seen: Counter[str] = Counter()
    for holder, field, index, node, function in list(_places(tree, "", "")):
        for replacement in _replacements(node):
            context = node if isinstance(node, ast.stmt) or not _is_leaf(node) else holder
            before = _label(context)
            _put(holder, field, index, replacement)
            after = _label(replacement if context is node else holder)
            _put(holder, field, index, node)
            name = f"{function or 'module'}: {before} => {after}"
            seen[name] += 1
            write = partial(_with, tree, (holder, field, index), node, replacement)
            yield Mutant(name if seen[name] == 1 else f"{name} #{seen[name]}", function, write)


def _with(tree: ast.AST, place: tuple[ast.AST, str, int | None], old: ast.AST, new: ast.AST) -> str:
    _put(*place, new)
    source = ast.unparse(tree)
    _put(*place, old)
    return source


def _places(
    holder: ast.AST, classes: str, function: str
) -> Iterator[tuple[ast.AST, str, int | None, ast.AST, str]]:
    for field, value in ast.iter_fields(holder):
        if field in ("annotation", "returns", "exc", "format_spec"):  # Types, and error messages.
            continue
        for index, node in enumerate(value) if isinstance(value, list) else [(None, value)]:
            if not isinstance(node, ast.AST) or _has_no_effect(node) or _is_wording(holder, node):
                continue
            inside = function
            if isinstance(holder, ast.FunctionDef) and field == "body":
                inside = function or classes + holder.name
            yield holder, field, index, node, inside
            prefix = f"{classes}{node.name}." if isinstance(node, ast.ClassDef) else classes
            yield from _places(node, prefix, inside)


def _has_no_effect(node: ast.AST) -> bool:
    if isinstance(node, ast.Expr):
        return isinstance(node.value, ast.Constant)
    if isinstance(node, ast.Assign | ast.AnnAssign):
        return any(word in ast.unparse(node) for word in _FOR_THE_TYPE_CHECKER)
    return False


def _is_wording(holder: ast.AST, node: ast.AST) -> bool:
    is_assumption = isinstance(holder, ast.Call) and ast.unparse(holder.func) == "Assumption"
    return is_assumption and isinstance(node, ast.Constant)


def _replacements(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Compare(left, operators, comparators):
            for at, operator in enumerate(operators):
                for other in _COMPARISONS[type(operator)]:
                    changed = [*operators[:at], other(), *operators[at + 1 :]]
                    yield ast.Compare(left, changed, comparators)
        case ast.BinOp() | ast.AugAssign() if type(node.op) in _OPERATORS:
            swapped = copy(node)
            swapped.op = _OPERATORS[type(node.op)]()
            yield swapped
        case ast.BoolOp(joint, values):
            yield ast.BoolOp(ast.Or() if isinstance(joint, ast.And) else ast.And(), values)
            yield from values
        case ast.UnaryOp(ast.Not() | ast.USub() | ast.Invert(), operand):
            yield operand
        case ast.IfExp(_, body, otherwise):
            yield from (body, otherwise)
        case ast.Constant(bool(truth)):
            yield ast.Constant(not truth)
        case ast.Constant(int(number)):
            yield from (ast.Constant(number + 1), ast.Constant(number - 1))
        case ast.Constant(str(text)):
            yield ast.Constant(f"X{text}")
        case ast.Name("ZERO", ast.Load()):
            yield ast.BinOp(node, ast.Add(), ast.Constant(1))
        case ast.Name(name, ast.Load()) if name in _FUNCTIONS:
            yield ast.Name(_FUNCTIONS[name], ast.Load())
        case ast.Break():
            yield ast.Continue()
        case ast.Continue():
            yield ast.Break()
    if isinstance(
        node, ast.Expr | ast.AugAssign | ast.Raise | ast.Return | ast.Break | ast.Continue
    ):
        yield ast.Pass()


def _is_leaf(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant | ast.Name)


def _put(holder: ast.AST, field: str, index: int | None, node: ast.AST) -> None:
    if index is None:
        setattr(holder, field, node)
    else:
        getattr(holder, field)[index] = node


def _label(node: ast.AST) -> str:
    text = " ".join(ast.unparse(node).split())
    return text if len(text) <= _LABEL_LENGTH else f"{text[: _LABEL_LENGTH - 3]}..."

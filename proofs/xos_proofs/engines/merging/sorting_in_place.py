"""`ranking.sort()` as an assignment of a sorted copy, where no other name can have that list."""

import ast
from collections.abc import Iterator, Set

from xos_proofs.engines.guards.rewriting import method_called, through


def own_nodes(function: ast.AST) -> Iterator[ast.AST]:
    """Not those of nested functions."""
    for node in ast.iter_child_nodes(function):
        yield node
        if not isinstance(node, ast.FunctionDef | ast.Lambda):
            yield from own_nodes(node)


def sort_by_assignment(function: ast.FunctionDef, names: Set[str]) -> None:
    for place, statement in enumerate(function.body):
        match statement:
            case ast.Expr(ast.Call(_, [ast.Attribute(ast.Name(name) as list_, "sort")]) as call):
                if method_called(call) == "call" and name in names and _is_private(name, function):
                    copy = through("sorted_copy", call, list_)
                    copy.keywords = call.keywords
                    assignment = ast.Assign([ast.Name(name, ast.Store())], copy)
                    function.body[place] = ast.copy_location(assignment, statement)


def _is_private(name: str, function: ast.FunctionDef) -> bool:
    """Whether it only ever holds a new list, which is only appended to, sorted and indexed."""
    harmless: list[ast.expr] = []
    for node in own_nodes(function):
        match node:
            case ast.Assign([use], ast.List() | ast.ListComp()) | ast.Subscript(use):
                harmless.append(use)
            case ast.Call(_, [ast.Attribute(use, "append" | "sort"), *_]):
                harmless += [use] if method_called(node) == "call" else []
    for node in ast.walk(function):
        if isinstance(node, ast.Name):
            if node.id == name and node not in harmless:
                return False
        elif any(
            field == name or (type(field) is list and name in field)
            for field in vars(node).values()
        ):
            return False  # An argument, a `nonlocal`, an import or the like.
    return True

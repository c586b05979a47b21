"""The globals that a user's file fills from a generator or a clock while it is loaded."""

import ast
import linecache
from collections.abc import Iterator, Mapping
from contextlib import suppress
from types import ModuleType
from typing import Final

from xos_proofs.engines.guards.bytecode import UNSEEN, Anything
from xos_proofs.engines.guards.permitted import Doubt, home_of, objection_to_trusted

_CHANGING: Final = frozenset({"datetime", "secrets", "time", "uuid"})
_DEFINITIONS: Final = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)


def source_of(namespace: Mapping[str, Anything]) -> str:
    """A module's file; or all the cells that a notebook has run."""
    if file := namespace.get("__file__"):
        return "".join(linecache.getlines(file))
    cells = []
    for name in list(linecache.cache) if namespace.get("__name__") == "__main__" else ():
        if "ipykernel" in name or name.startswith(("<ipython-input", "<python-input")):
            with suppress(SyntaxError, ValueError):
                cells.append(ast.unparse(ast.parse("".join(linecache.getlines(name)))))
    return "\n".join(cells)


def names_drawn_at_load(source: str, namespace: Mapping[str, Anything]) -> set[str]:
    """A statement that draws, or reads what was drawn, passes that on to the names that it sets."""
    drawn: set[str] = set()
    seeded: set[str] = set()
    with suppress(SyntaxError, ValueError):
        for statement in ast.parse(source).body:
            if isinstance(statement, _DEFINITIONS) or "__name__" in _names(statement):
                continue
            calls = [node for node in _running(statement) if isinstance(node, ast.Call)]
            draws = [_draws(call, namespace, seeded) for call in calls]
            if any(draws) or drawn & _names(statement, ast.Load):
                drawn |= _names(statement, ast.Store) | _shuffled(calls)
            elif isinstance(statement, ast.Assign):
                drawn -= _names(statement, ast.Store)
    return drawn


def _draws(call: ast.Call, namespace: Mapping[str, Anything], seeded: set[str]) -> bool:
    function = _value_of(call.func, namespace)
    package = str(home_of(function)["__name__"])
    has_seed = bool(call.args or call.keywords)
    objection = None if function is UNSEEN else objection_to_trusted(function)
    if objection and objection.doubt is Doubt.SEEDING and has_seed:
        seeded.add(objection.generator)
    if objection and objection.generator:
        return objection.generator not in seeded
    return package in _CHANGING or (package in ("random", "numpy.random") and not has_seed)


def _value_of(node: ast.expr, namespace: Mapping[str, Anything]) -> object:
    if isinstance(node, ast.Attribute):
        owner = _value_of(node.value, namespace)
        return getattr(owner, node.attr, UNSEEN) if isinstance(owner, ModuleType) else owner
    return namespace.get(node.id, UNSEEN) if isinstance(node, ast.Name) else UNSEEN


def _running(node: ast.AST) -> Iterator[ast.AST]:
    """The body of a function does not run where it is written."""
    yield node
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.Lambda | ast.FunctionDef):
            yield from _running(child)


def _names(statement: ast.AST, use: type = ast.expr_context) -> set[str]:
    names = (node for node in _running(statement) if isinstance(node, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, use)}


def _shuffled(calls: list[ast.Call]) -> set[str]:
    shuffles = (call for call in calls if ast.unparse(call.func).endswith("shuffle"))
    return {name for call in shuffles for argument in call.args for name in _names(argument)}

"""A look through a function's bytecode for anywhere to keep state between calls.

It catches honest mistakes, such as a module-level cache. It is no defence against reflection.
"""

import builtins
import dis
import inspect
from collections.abc import Iterator
from enum import Enum
from fractions import Fraction
from types import CodeType, FunctionType
from typing import Final

from xos_proofs.engines.common.findings import Unfit

_PURE_MODULES: Final = {"bisect", "builtins", "collections", "fractions", "itertools", "math"}
_IMPURE_BUILTINS: Final = {"eval", "exec", "globals", "input", "open", "setattr", "__import__"}
_WRITES: Final = {"STORE_GLOBAL", "DELETE_GLOBAL", "IMPORT_NAME"}


def check_stateless(function: object) -> None:
    """Raises `Unfit` unless all that the function can reach by name is code or immutable."""
    seen: dict[int, object] = {}
    waiting = [(getattr(function, "__name__", "it"), function)]
    while waiting:
        name, value = waiting.pop()
        if id(value) not in seen:
            seen[id(value)] = value
            waiting += _reached_from(name, value)


def _reached_from(name: str, value: object) -> Iterator[tuple[str, object]]:
    package = str(getattr(value, "__module__", "")).partition(".")[0]
    if isinstance(value, int | str | Fraction | Enum | None):
        return
    if isinstance(value, tuple | frozenset):
        yield from ((name, part) for part in value)
    elif isinstance(value, FunctionType):
        # The one wrapper in the core is `singledispatch`, which picks code by type.
        yield from _reached_from_function(
            inspect.unwrap(value) if hasattr(value, "dispatch") else value
        )
    elif isinstance(value, type) and package == "xos_auction":
        yield from _members(value)
    elif isinstance(value, property):
        yield name, value.fget
    elif not (callable(value) and package.lstrip("_") in _PURE_MODULES):
        raise Unfit(f"{name} could keep state between calls")


def _members(kind: type) -> Iterator[tuple[str, object]]:
    """What was written in the class, without what `dataclass`, `Protocol` and the like add."""
    for name, member in vars(kind).items():
        if isinstance(member, FunctionType):
            is_written = member.__code__.co_filename == inspect.getfile(kind)
        else:
            is_written = isinstance(member, list | set | dict | property) and not _is_generated(
                name
            )
        if is_written:
            yield f"{kind.__name__}.{name}", member


def _is_generated(name: str) -> bool:
    return (name.startswith("_") and name.endswith("_")) or name == "_field_defaults"


def _reached_from_function(function: FunctionType) -> Iterator[tuple[str, object]]:
    name = function.__name__
    yield name, function.__defaults__
    yield name, tuple((function.__kwdefaults__ or {}).values())
    if set(function.__code__.co_freevars) - {"__class__"}:
        raise Unfit(f"{name} could keep state in its closure")
    after_global = False
    for instruction in _instructions(function.__code__):
        operation, operand = instruction.opname, instruction.argval
        if operation in _WRITES or (operation == "STORE_ATTR" and after_global):
            raise Unfit(f"{name} writes outside itself")
        after_global = operation == "LOAD_GLOBAL"
        if after_global and operand in function.__globals__:
            yield operand, function.__globals__[operand]
        elif after_global and (operand in _IMPURE_BUILTINS or not hasattr(builtins, operand)):
            raise Unfit(f"{name} uses {operand}")


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _instructions(inner)

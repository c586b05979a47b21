"""What a live function consists of: its syntax, and the constants that it refers to."""

import ast
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cache, partial
from tokenize import open as open_source
from types import BuiltinFunctionType, CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Final, TypeVar

from xos_proofs.kernel.terms import FALSE, INT, map_of, variable
from xos_proofs.kernel.translator.values import (
    Kind,
    Unsupported,
    Value,
    literal,
    object_of,
    set_of,
    shared,
)

_Node = TypeVar("_Node", bound=ast.AST)
_FIXED: Final = (FunctionType, BuiltinFunctionType, type, ModuleType, MappingProxyType)
# These change what a function means even where they are never reached.
_BARRED: Final = (ast.Global, ast.Nonlocal, ast.Yield, ast.YieldFrom, ast.NamedExpr)
_HOOKS: Final = {
    "__getattr__",
    "__getattribute__",
    "__setattr__",
    "__del__",
    "__new__",
    "__class__",
}
_AS_A_TUPLE: Final = {*vars(tuple), "__radd__"} - {
    "__doc__",
    "__getnewargs__",
    "__new__",
    "__repr__",
}


def syntax_of(function: FunctionType) -> ast.FunctionDef:
    """The definition in the function's file, provided that it compiles to the code that runs."""
    code = function.__code__
    module, compiled = _file_of(code)
    found: list[ast.FunctionDef] = [
        node
        for node in _nodes_in(module, ast.FunctionDef)
        if node.name == code.co_name
        and code.co_firstlineno in (node.lineno, *(above.lineno for above in node.decorator_list))
    ]
    if code not in compiled or len(found) != 1:
        raise Unsupported(f"`{code.co_name}` is no `def` that its file holds now")
    for node in ast.walk(found[0]):
        name = getattr(node, "attr", getattr(node, "id", ""))
        if isinstance(node, _BARRED) or (name.startswith("__") and not name.endswith("__")):
            raise Unsupported(f"`{code.co_name}` has `{ast.unparse(node)}`")
    return found[0]


def _file_of(code: CodeType) -> tuple[ast.Module, list[CodeType]]:
    try:
        with open_source(code.co_filename) as file:
            return _parsed(file.read(), code.co_filename)
    except (OSError, SyntaxError):
        raise Unsupported(f"`{code.co_name}` has no readable source") from None


@cache
def _parsed(text: str, file: str) -> tuple[ast.Module, list[CodeType]]:
    def within(code: CodeType) -> Iterator[CodeType]:
        yield code
        for inner in code.co_consts:
            if isinstance(inner, CodeType):
                yield from within(inner)

    return ast.parse(text), list(within(compile(text, file, "exec", dont_inherit=True)))


def outer_name(function: FunctionType, name: str) -> Value:
    """What a name that is not bound in the function stands for."""
    code = function.__code__
    if name in code.co_varnames + code.co_cellvars + code.co_freevars:
        raise Unsupported(f"`{name}` may have no value here, or comes from an enclosing function")
    if any(name in node.names for node in _nodes_in(_file_of(code)[0], ast.Global)):
        raise Unsupported(f"`{name}` is hidden state, since a function declares it `global`")
    built_in = getattr(function, "__builtins__")  # noqa: B009 # A cached mypy run misses it.
    for scope in (function.__globals__, built_in):
        if name in scope:
            return constant(scope[name])
    raise Unsupported(f"`{name}` is not defined")


@cache
def _nodes_in(module: ast.Module, kind: type[_Node]) -> list[_Node]:
    return [node for node in ast.walk(module) if isinstance(node, kind)]


def constant(value: object) -> Value:
    """Anything that can change is hidden state, and is refused."""
    cls = type(value)
    if isinstance(value, StrEnum) and not overrides(cls, {"__eq__", "__ne__", "__hash__"}):
        return literal(str.__str__(value))
    if isinstance(value, bool | int | Fraction | str) and cls in (bool, int, Fraction, str):
        return literal(value)
    if value is None or isinstance(value, _FIXED):
        return Value(Kind.CONSTANT, label=value)
    if isinstance(value, partial) and cls is partial and not value.keywords:
        return Value(Kind.PARTIAL, parts=tuple(map(constant, (value.func, *value.args))))
    if isinstance(value, frozenset) and cls is frozenset and not value:
        return shared(set_of(map_of(variable(INT), FALSE)))
    if isinstance(value, tuple) and cls is tuple:
        return Value(Kind.TUPLE, parts=tuple(map(constant, value)))
    if (names := field_names(cls)) is not None and (is_frozen(cls) or isinstance(value, tuple)):
        names += getattr(value, "__dict__", ())  # These would hide methods and properties.
        return shared(object_of(cls, {name: constant(getattr(value, name)) for name in names}))
    raise Unsupported(f"a constant of the type {cls.__name__}, which is inexact or may change")


def field_names(cls: type) -> list[str] | None:
    """The fields of a dataclass or named tuple; None for another class. Hooks are refused."""
    is_named_tuple = cls.__bases__ == (tuple,) and is_generated(cls.__new__)
    generated = {"__new__"} if is_named_tuple else {"__setattr__"} if is_frozen(cls) else set()
    if overrides(cls, _HOOKS - generated) or type(cls).__call__ is not type.__call__:
        raise Unsupported(f"the class {cls.__name__} changes how objects are made or read")
    if is_named_tuple and overrides(cls, _AS_A_TUPLE):
        raise Unsupported(f"the class {cls.__name__} changes what a tuple does")
    if is_named_tuple:
        return list(vars(cls)["_fields"])
    if any("__new__" in vars(base) for base in cls.__mro__[:-1]):
        raise Unsupported(f"the class {cls.__name__} is built into Python, and not in the subset")
    return [field.name for field in fields(cls)] if is_dataclass(cls) else None


def is_generated(maker: object) -> bool:
    """Whether `dataclass` or `namedtuple` wrote it."""
    return isinstance(maker, FunctionType) and maker.__code__.co_filename == "<string>"


def is_frozen(cls: type) -> bool:
    return bool(getattr(vars(cls).get("__dataclass_params__"), "frozen", False))


def overrides(cls: type, names: set[str]) -> bool:
    own = [base for base in cls.__mro__ if base.__module__ not in ("builtins", "enum")]
    return any(name in vars(base) for base in own for name in names)

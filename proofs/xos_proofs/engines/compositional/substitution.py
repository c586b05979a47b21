"""A function's own code, with some of the functions that it calls replaced."""

import builtins
import sys
from collections.abc import Callable, Mapping
from types import FunctionType
from typing import TypeAlias

Function: TypeAlias = Callable[..., object]


class Substitution:
    """Works on copies of the module namespaces, so the shipped modules stay as they are.

    A function that is reached some other way than by a global name is not replaced. It then meets
    the opaque values itself, and the proof fails.
    """

    def __init__(self, replacements: Mapping[Function, Function]) -> None:
        self._replacements = {id(old): new for old, new in replacements.items()}
        self._namespaces: dict[int, dict[str, object]] = {}

    def function(self, function: Function) -> Function:
        if id(function) in self._replacements:
            return self._replacements[id(function)]
        if not isinstance(function, FunctionType) or _is_standard(function):
            return function
        copy = FunctionType(
            function.__code__,
            self.namespace(function.__globals__),
            function.__name__,
            function.__defaults__,
            function.__closure__,
        )
        copy.__kwdefaults__ = function.__kwdefaults__
        return copy

    def namespace(self, original: Mapping[str, object]) -> dict[str, object]:
        if id(original) not in self._namespaces:
            copy = self._namespaces[id(original)] = dict(original)
            for name, value in {**vars(builtins), **original}.items():
                if callable(value):
                    copy[name] = self.function(value)
        return self._namespaces[id(original)]


def _is_standard(function: FunctionType) -> bool:
    module = str(function.__globals__.get("__name__"))
    return module.partition(".")[0] in sys.stdlib_module_names

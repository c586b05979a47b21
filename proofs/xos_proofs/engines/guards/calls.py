"""Running a user's code with some of the functions that it calls replaced."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from inspect import getattr_static
from types import BuiltinFunctionType, CodeType, FrameType, FunctionType, MethodType
from typing import Final

from xos_auction import Bidder
from xos_proofs.engines.guards.bytecode import Anything
from xos_proofs.engines.guards.floats import doubts
from xos_proofs.engines.guards.floats.functions import (
    ON_FLOATS,
    ON_FRACTIONS,
    path_has_converted,
    truth_in_arithmetic,
    type_test,
)
from xos_proofs.engines.guards.inspection import Inspection, is_trusted
from xos_proofs.engines.guards.permitted import Doubt, Objection, home_of, is_compiled_function
from xos_proofs.engines.guards.rewriting import RewrittenCode, rewriter_of, rewritten_code
from xos_proofs.symbolic.path import current_path

_PYTHONS: Final = (FunctionType, MethodType)


class Calls(RewrittenCode):
    """Each call in a rewritten function comes here, and what it calls is rewritten in turn."""

    def __init__(self, inspection: Inspection) -> None:
        self._inspection = inspection
        self._floats_as_reals = floats_as_reals = inspection.floats_as_reals
        self._float_arrays: list[object] = []
        self._copies: dict[int, tuple[CodeType, CodeType]] = {}
        self._models: dict[int, Callable[..., object]] = dict(
            ON_FLOATS if floats_as_reals else ON_FRACTIONS
        )
        self.settles = frozenset({Doubt.FLOATS} if floats_as_reals else ())

    @property
    def has_copies(self) -> bool:
        """It has none of code without source text."""
        return any(copy is not code for code, copy in self._copies.values())

    def run(self, play: Callable[..., object], bidders: Sequence[Bidder], *rest: object) -> object:
        """Python calls constructors, properties and operators itself, so they change in place."""
        originals = [(method, method.__code__) for method in self._inspection.methods()]
        try:
            for method, _ in originals:
                method.__code__ = self._code_for(method)
            self._float_arrays = []
            result = self.call(play, bidders, *rest)
            self._check_float_arrays()
            return result
        finally:
            for method, code in originals:
                method.__code__ = code

    def _check_float_arrays(self) -> None:
        """No call is told what is stored in an array, so it is looked at when the run ends."""
        if self._float_arrays and path_has_converted():
            from xos_proofs.engines.guards.floats import arrays  # numpy is optional.

            if any(map(arrays.holds_what_floats_convert, self._float_arrays)):
                current_path().give_up(
                    "it stores None or numpy's True in an array of floats; store numpy.nan or 1.0"
                )

    def objections_to_handler(self, frame: FrameType) -> list[Objection]:
        return doubts.objections_to_handler()

    def item_method_of(self, owner: Anything) -> object:
        """An entry of an array of floats has this method, so what takes its place needs it."""
        is_entry = self._floats_as_reals and isinstance(owner, int | float | Fraction)
        return (lambda: owner) if is_entry and not hasattr(owner, "item") else owner.item

    truth_in_arithmetic = staticmethod(truth_in_arithmetic)

    def call(self, function: Anything, /, *arguments: Anything, **keywords: Anything) -> object:
        if type(function) is partial:
            return self.call(
                function.func, *function.args, *arguments, **function.keywords | keywords
            )
        if function is isinstance or function is issubclass:
            is_in_doubt = function is isinstance and self._floats_as_reals
            return (type_test if is_in_doubt else function)(*arguments)
        if _is_numpys(function):  # Its arguments may be types.
            return self._call_numpy(function, arguments, keywords)
        if type(function) not in (FunctionType, BuiltinFunctionType, type):
            method = getattr_static(type(function), "__call__", None)
            function = method.__get__(function) if type(method) is FunctionType else function
        function = self._modelled(function)
        code = getattr(function, "__code__", None) if type(function) in _PYTHONS else None
        if code is not None and rewriter_of(code):
            # What it does with its arguments comes here.
            return function(*arguments, **keywords)
        return function(
            *map(self._modelled, arguments), **{k: self._modelled(v) for k, v in keywords.items()}
        )

    def _call_numpy(self, function: Anything, arguments: Anything, keywords: Anything) -> object:
        from xos_proofs.engines.guards.floats import arrays  # numpy is optional.

        if arrays.is_seeded_state(function, arguments, keywords):
            return arrays.seeded_state(*arguments, **keywords)
        if self._floats_as_reals:
            result = arrays.call_numpy(function, arguments, keywords)
            self._float_arrays += [result] if arrays.stands_for_floats(result) else []
            return result
        return function(*arguments, **keywords)

    def _code_for(self, function: FunctionType) -> CodeType:
        code = function.__code__
        if id(code) not in self._copies:
            self._copies[id(code)] = code, rewritten_code(function, self, self._inspection.source)
        copy = self._copies[id(code)][1]
        self._inspection.add_copy(function, copy)
        return copy

    def _modelled(self, value: Anything) -> Anything:
        if id(value) in self._models:
            return self._models[id(value)]
        if self._floats_as_reals and is_compiled_function(value) and _is_numpys(value):
            return partial(self.call, value)
        if type(value) is MethodType:
            return MethodType(self._modelled(value.__func__), value.__self__)
        if type(value) is not FunctionType:
            return value
        code = value.__code__
        if is_trusted(code, value.__globals__) or rewriter_of(code):
            return value
        copy = FunctionType(
            self._code_for(value),
            value.__globals__,
            None,
            value.__defaults__,
            value.__closure__,
        )
        copy.__kwdefaults__, copy.__dict__ = value.__kwdefaults__, vars(value)
        return copy


def _is_numpys(function: object) -> bool:
    return str(home_of(function)["__name__"]).partition(".")[0] == "numpy" or (
        type(function) is BuiltinFunctionType
        and type(function.__self__).__module__.partition(".")[0] == "numpy"
    )

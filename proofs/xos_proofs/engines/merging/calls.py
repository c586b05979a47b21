"""What a function that is rewritten for merging calls."""

import ast
import operator
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from inspect import CO_VARARGS, CO_VARKEYWORDS
from types import CodeType, FunctionType, MethodType

from xos_proofs.engines.guards.bytecode import Anything
from xos_proofs.engines.guards.models import Models
from xos_proofs.engines.guards.rewriting import rewriter_of
from xos_proofs.engines.merging import choices, lists, operations
from xos_proofs.engines.merging.choices import LateList, is_pending, narrowed, settled
from xos_proofs.engines.merging.conditions import Condition
from xos_proofs.engines.merging.extremes import extreme_for
from xos_proofs.engines.merging.rewriting import rewrite_for_merging
from xos_proofs.symbolic.amount import cannot_follow


class MergingModels(Models):
    settled = staticmethod(choices.settled)
    tuple_of = staticmethod(choices.tuple_of)
    candidates = lists.Candidates
    filtered = staticmethod(lists.filtered)
    both = staticmethod(operations.both)
    branch = staticmethod(operations.branch)
    can_keep = staticmethod(operations.can_keep)
    compare = staticmethod(operations.compare)
    conditional = staticmethod(operations.conditional)
    negated = staticmethod(Condition.negated)
    one_of = staticmethod(operations.one_of)
    operate = staticmethod(operations.operate)
    spread = staticmethod(operations.spread)
    truth = staticmethod(operations.truth)
    unpacked = staticmethod(operations.unpacked)

    def last_pass_for(self, code: CodeType) -> Callable[[ast.Module], None]:
        return partial(rewrite_for_merging, code)

    def merged_call(self, function: Anything, /, *given: Anything, **named: Anything) -> object:
        """Its arguments and its result may be pending."""
        if self._takes_pending(copy := self._modelled(function)):
            return _call_directly(copy, *given, **named)
        named = {name: settled(value) for name, value in named.items()}
        if (extreme := extreme_for(function, given, named, self.merged_call)) is not None:
            return extreme()
        call = partial(self.call, function, **named)
        return operations.on_values(call, *given, reach=(function, *named.values()))

    def _modelled(self, value: Anything) -> Anything:
        if type(value) is partial and not value.keywords:
            return partial(self._modelled(value.func), *map(self._modelled, value.args))
        return super()._modelled(value)

    def append_to(self, whole: Anything, element: object) -> object:
        if type(whole := narrowed(whole)) is not lists.Candidates:
            return self.call(settled(whole).append, settled(element))
        whole.elements.append(element)
        return None

    def sorted_copy(self, elements: object, /, **named: object) -> object:
        return self.merged_call(sorted, elements, **named)

    def _takes_pending(self, function: Anything) -> bool:
        inner = function.__func__ if type(function) is MethodType else function
        if type(inner) is not FunctionType:
            return False
        code = inner.__code__
        packs_arguments = code.co_flags & (CO_VARARGS | CO_VARKEYWORDS)
        return (
            "merged_result" in code.co_names and rewriter_of(code) is self and not packs_arguments
        )

    @staticmethod
    def merged_result(value: object) -> object:
        """Only `merged_call` is handed a pending value."""
        if is_pending(value) and sys._getframe(2).f_code is not _call_directly.__code__:
            return settled(value)
        return value

    @staticmethod
    def item_of(whole: Anything, place: object) -> object:
        whole = narrowed(whole)
        is_late = issubclass(type(whole), LateList)
        return whole.at(place) if is_late else operations.item_of(whole, place)

    @staticmethod
    def are_same(one: object, other: object) -> object:
        return operations.on_values(_are_same, one, other)

    @staticmethod
    def is_in(element: object, container: object) -> object:
        return operations.on_values(operator.contains, container, element)

    @staticmethod
    def is_false(value: object) -> object:
        return operations.on_values(operator.not_, value)


def _call_directly(function: Anything, /, *given: object, **named: object) -> object:
    return function(*given, **named)


def _are_same(one: object, other: object) -> bool:
    if all(issubclass(type(value), Fraction | frozenset) for value in (one, other)):
        cannot_follow("`is` between two amounts or bundles")
    return one is other

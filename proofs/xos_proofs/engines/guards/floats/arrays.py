"""numpy with floats as reals: an array of floats becomes one of objects, which can hold amounts."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import groupby
from math import isnan
from typing import Final, NoReturn

import numpy as np

from xos_proofs.engines.guards.bytecode import Anything
from xos_proofs.engines.guards.floats.functions import as_float, is_followed, note_conversion
from xos_proofs.symbolic.reals import MARGINS

_PLACE_OF_DTYPE: Final = {
    "array": 1,
    "asarray": 1,
    "astype": 0,
    "fromiter": 1,
    "full": 2,
    "full_like": 2,
}
_ASK_IF_FINITE: Final = ("isfinite", "isinf", "isnan", "isneginf", "isposinf")
_ASK_IF_TRUE: Final = ("logical_and", "logical_not", "logical_or", "logical_xor")
_UNSTABLE_SORTS: Final = ("argpartition", "argsort")


class _Unset:
    """An entry of `numpy.empty`. Any use of it fails."""

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError("an entry of numpy.empty is read before it is set")

    __eq__ = __bool__ = __float__ = __repr__ = __hash__ = _refuse


def call_numpy(function: Anything, arguments: Sequence[Anything], keywords: Anything) -> object:
    name = getattr(function, "__name__", "")
    if function is np.float64 and len(arguments) == 1 and is_followed(arguments[0]):
        return as_float(arguments[0])
    if _asks_for_floats(name, arguments, keywords):
        floats = _each(as_float, _with_objects(function, name, arguments, keywords))
        may_be_the_same = name == "asarray" and type(arguments[0]) is np.ndarray
        return _read_only(floats) if may_be_the_same else floats
    if name in _ASK_IF_FINITE:
        arguments = [_each(lambda x: 0 if is_followed(x) else x, arguments[0]), *arguments[1:]]
    ufunc = getattr(function, "__self__", function)  # As of `logical_or.reduce`.
    if type(ufunc) is np.ufunc and ufunc.__name__ in _ASK_IF_TRUE and name != "at":
        # On objects they would give objects, as `and` does.
        count = ufunc.nin if function is ufunc or name == "outer" else 1
        arguments = [*map(_as_truths, arguments[:count]), *arguments[count:]]
    if name in _UNSTABLE_SORTS and keywords.get("kind") not in ("stable", "mergesort"):
        numbers, *rest = (
            [function.__self__, *arguments] if hasattr(function, "__self__") else arguments
        )
        if _is_of_objects(np.asarray(numbers)) and not _holds_nan(np.asarray(numbers)):
            return _order_of(np.asarray(numbers), name, rest, keywords)
    if name in ("isclose", "allclose") and any(map(_holds_amounts, arguments[:2])):
        close = _are_close(*arguments, **keywords)
        return close if name == "isclose" else bool(close.all())
    result = _on_objects_or_floats(function, arguments, keywords)
    # A view must stay one, or what is written to it would be lost.
    is_new = type(result) is np.ndarray and result.base is None
    if not is_new or any(result is given for given in (*arguments, *keywords.values())):
        return result
    is_unset = name in ("empty", "empty_like")
    if result.dtype == float:
        note_conversion()
    elif not is_unset:
        return result
    elif not result.dtype.hasobject:
        raise TypeError("only floats and objects may be left unset; use numpy.zeros")
    return np.full(result.shape, _Unset()) if is_unset else result.astype(object)


def is_seeded_state(function: object, arguments: Sequence[object], keywords: Anything) -> bool:
    seed, *_ = *arguments, keywords.get("seed")
    return getattr(function, "__name__", "") == "RandomState" and isinstance(seed, int | np.integer)


def seeded_state(seed: int) -> object:
    """`RandomState(seed)`, which would first take a seed from the system and then drop it."""
    state = np.random.RandomState(np.random.MT19937(0))
    state.seed(seed)
    return state


def _on_objects_or_floats(
    function: Anything, arguments: Sequence[Anything], keywords: Anything
) -> Anything:
    """Such as `sqrt` and `round` take no objects, and only floats know what NaN does."""
    owner = getattr(function, "__self__", None)
    if not any(map(_holds_nan, (owner, *arguments))):
        with suppress(TypeError, AttributeError):
            return function(*arguments, **keywords)
    if _is_of_objects(owner):
        function = getattr(_as_floats(owner), function.__name__)
    return function(*map(_as_floats, arguments), **{k: _as_floats(v) for k, v in keywords.items()})


def _is_of_objects(value: object) -> bool:
    return type(value) is np.ndarray and value.dtype.hasobject


def _as_truths(value: Anything) -> object:
    return np.asarray(value).astype(bool) if _is_of_objects(np.asarray(value)) else value


def stands_for_floats(value: Anything) -> bool:
    return _is_of_objects(value) and all(type(x) is float or is_followed(x) for x in value.flat)


def holds_what_floats_convert(array: Anything) -> bool:
    """An array of floats makes NaN of None, and 1.0 of numpy's True; one of objects keeps them."""
    return any(entry is None or type(entry) is np.bool_ for entry in array.flat)


def _as_floats(value: Anything) -> object:
    return _read_only(value.astype(float)) if _is_of_objects(value) else value


def _read_only(copy: Anything) -> object:
    """What is written to it would not reach the original."""
    if type(copy) is np.ndarray:
        copy.flags.writeable = False
    return copy


def _holds_nan(value: Anything) -> bool:
    return _is_of_objects(value) and any(
        entry is None or (isinstance(entry, float) and isnan(entry)) for entry in value.flat
    )


def _asks_for_floats(name: str, arguments: Sequence[Anything], keywords: Anything) -> bool:
    if name not in _PLACE_OF_DTYPE:
        return False
    [kind] = arguments[_PLACE_OF_DTYPE[name] :][:1] or [keywords.get("dtype")]
    return kind is not None and np.dtype(kind) == float


def _with_objects(
    function: Anything, name: str, arguments: Sequence[Anything], keywords: Anything
) -> object:
    place = _PLACE_OF_DTYPE[name]
    if place < len(arguments):
        return function(*arguments[:place], object, *arguments[place + 1 :], **keywords)
    return function(*arguments, **keywords | {"dtype": object})


def _each(change: Callable[[Anything], object], numbers: Anything) -> object:
    return np.frompyfunc(change, 1, 1)(numbers)


def _holds_amounts(numbers: Anything) -> bool:
    return any(map(is_followed, np.asarray(numbers).flat))


def _are_close(a: Anything, b: Anything, rtol: float = 1e-5, atol: float = 1e-8) -> Anything:
    is_close = np.frompyfunc(
        lambda x, y: abs(y) < np.inf and abs(x - y) <= atol + rtol * abs(y), 2, 1
    )
    return np.asarray(is_close(a, b), bool)[()]


def _order_of(numbers: Anything, name: str, rest: Sequence[object], keywords: Anything) -> object:
    """numpy orders ties in one way among floats and in another among objects.

    Each way to tie gets a path of its own, and so a run on real floats that checks the choice.
    """
    levels = [level for level, _ in groupby(sorted(numbers.flat))]
    margins = MARGINS.get()
    ranks = np.array(
        _each(levels.index, numbers), float if margins and margins.has_converted else object
    )
    return getattr(ranks, name)(*rest, **keywords)

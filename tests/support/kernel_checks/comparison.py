"""Running one program both ways: by CPython, and by the translator and the evaluator."""

import os
import sys
from fractions import Fraction
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import dedent, indent

from kernel_checks import surroundings
from kernel_checks.evaluator import Evaluator, comparable, table
from xos_proofs.kernel.terms import BOOL, INT, MAP, REAL, variable
from xos_proofs.kernel.translator.calls import Stub, Translator
from xos_proofs.kernel.translator.primitives import floor_division
from xos_proofs.kernel.translator.source import constant
from xos_proofs.kernel.translator.values import NONE, Kind, Value, scalar

EXAMPLES = int(os.environ.get("XOS_PROGRAMS", "30"))
"""How many cases Hypothesis generates for a comparison."""

WINDOW = range(-3, 8)
"""It holds every member of a set and every key."""

HEADER = "def program(n, x, xs, s, d, o):\n"
"""An integer, an amount, a list, a set and a dict of integers, and an integer or None."""

INPUTS = [
    (2, Fraction(7, 2), [3, -1, 3], {-2, 0, 2, 5}, {1: 4, 2: -2}, 1),
    (0, Fraction(0), [], set(), {}, None),
    (-1, Fraction(-5, 3), [0, 2], {-1, 1}, {0: 0}, 0),
    (1, Fraction(1), [1, 4, 2, 5], {1, 2}, {2: 3, 1: 3, 5: 1}, None),
    (5, Fraction(2), [2], {2}, {5: 6}, 3),
]

_N, _LENGTH, _O, _HEARD = (variable(INT) for _ in range(4))
_X, _HAS_O = variable(REAL), variable(BOOL)
_XS, _D = variable(MAP + INT), variable(MAP + INT)
_S, _KEYS = variable(MAP + BOOL), variable(MAP + BOOL)
_ARGUMENTS = (
    scalar(_N),
    scalar(_X),
    Value(Kind.LIST, (_LENGTH,), (Value(Kind.INT, (_XS,)),)),
    Value(Kind.SET, (_S,), label=Kind.INT),
    Value(Kind.DICT, (_KEYS,), (Value(Kind.INT, (_D,)),), Kind.INT),
    Value(Kind.EITHER, (_HAS_O,), (scalar(_O), NONE)),
)
_FOLDER = TemporaryDirectory()
_NUMBERS = count()
_MOST_STEPS = 600


def _ask(world, number):
    def remainder(a, b):
        return a - b * floor_division(a, a * 0 + b)

    heard = remainder(3 * world.terms[0] + number.term(Kind.INT) + 1, 1009)
    return scalar(heard), scalar(remainder(heard, 4))


def program_of(body):
    source = HEADER + indent(dedent(body).strip("\n"), "    ") + "\n"
    file = Path(_FOLDER.name, f"program_{next(_NUMBERS)}.py")
    file.write_text(source, "utf-8")
    names = dict(vars(surroundings))
    exec(compile(source, str(file), "exec"), names)
    return names["program"]


def translated(program, folded=()):
    translator = Translator(
        {surroundings.ask: Stub(_ask)}, frozenset({"queries"}), frozenset(folded)
    )
    return translator.translate(scalar(_HEARD), constant(program), *_ARGUMENTS)


def compare(program, translation, inputs=INPUTS):
    """Fails on a difference. Gives the number of runs that returned, and so were compared."""
    world, result, _ = translation
    compared = 0
    for n, x, xs, s, d, o in inputs:
        surroundings.heard[0] = 5
        try:
            expected = _briefly(program, n, x, list(xs), frozenset(s), dict(d), o)
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, TimeoutError):
            continue
        values = {_N: n, _X: x, _LENGTH: len(xs), _XS: table(xs, 41), _S: s.__contains__}
        values |= {_KEYS: d.__contains__, _D: table(d, 43), _HAS_O: o is not None}
        evaluate = Evaluator(WINDOW, values | {_O: 6 if o is None else o, _HEARD: 5})
        assert evaluate.plain(result) == comparable(expected), (n, x, xs, s, d, o)
        assert evaluate(world.terms[0]) == surroundings.heard[0], (n, x, xs, s, d, o)
        compared += 1
    return compared


def _briefly(program, *arguments):
    """A generated program may take very long, or grow a list past what the evaluator looks at."""
    steps, earlier = count(), sys.gettrace()

    def trace(frame, event, argument):
        is_long = any(type(value) is list and len(value) > 30 for value in frame.f_locals.values())
        if next(steps) > _MOST_STEPS or is_long:
            raise TimeoutError
        return trace

    sys.settrace(lambda frame, *_: trace if frame.f_code.co_name == "program" else None)
    try:
        return program(*arguments)
    finally:
        sys.settrace(earlier)

"""Each construct of the subset gives what CPython gives, on a few inputs."""

from dataclasses import replace

import pytest

from kernel_checks import surroundings
from kernel_checks.comparison import WINDOW, compare, program_of, translated
from kernel_checks.evaluator import Evaluator
from xos_proofs.kernel.terms import INT, variable
from xos_proofs.kernel.translator.calls import Interface, Stub, Translator
from xos_proofs.kernel.translator.library import is_instance_of
from xos_proofs.kernel.translator.source import constant
from xos_proofs.kernel.translator.values import (
    NONE,
    Kind,
    Unsupported,
    Value,
    entry_at,
    leaves,
    scalar,
)

EXPRESSIONS = """
n + 1, n - x, 2 * n, x * x, x / 2, n / HALF, -n, -x, 0 + n, n + 0, n * 0, 0 - n, 2 + 3, 2 - 3, 2 * 3
n // 2, 7 // (n + 7), x // 1, n // HALF, n % 3, 3 << n + 1, n ** 2, x ** 2
x.numerator, x.denominator, n.bit_length(), isqrt(n + 4), math.isqrt(9)
Fraction(n), Fraction(n, 4), Fraction(x), lcm(*[k * k + 1 for k in xs])
n < 1, n <= 1, n > 1, n >= 1, n == 1, n != 1, x == n, 1 < 1, 1 <= 1, 2 <= 1, 1 == 2, n == n
0 < n <= 2, 0 < ask(n) < ask(1), (n > 0) == (x > 1), True, False
o is None, o is not None, None is o, o == 1, o != None, 1 == o, None == None, n is None
type(x) is Fraction, type(n) is Fraction, type(n > 0), type(None), type(POINT), type(PAIR)
"red" == Colour.RED, Colour.RED == Colour.BLUE, "" == "a", "\\0a" == "a", Colour.BLUE, "a" == None
o + 1, 1 < o, range(o), xs[o], Fraction(o), sum([o]), -o
not n, not x, not xs, not s, not d, not o, not (), not PAIR, not SPAN, not sorted(s), bool(n)
n or 7, n and 7, n or x or None, ask(n) and ask(1), xs or [9], o or 3
ask(1) if n else ask(2), (1 if n else None), (x if n else n), (1 if True else failing())
(positive(n) if x else 0), (failing() if n == 5 else n), (n if n else failing())
len(xs), len(s), len(d), len(PAIR), len(POINT), len([k for k in s if k > 0])
xs[0], xs[-1], xs[n - 1], PAIR[0], PAIR[-2], PAIR[1], POINT[1], POINT[n - 1], (n, 4)[n - 1]
xs[1:], xs[:-1], xs[n:], xs[:n], xs[-9:9], xs[2:1], xs[:], xs[1:n], xs[-n:], PAIR[1:]
[], (), [n], [n, x, None], [*xs, n], (*xs, *xs), [] + xs, xs + [n], (n,) + (1, 2), [n, 1] + xs
[x] * n, (n,) * 3, list(xs), tuple(xs), list(), tuple(), list(PAIR), list(POINT), list(s)
range(n), range(1, n), range(n, 3), list(zip(xs, range(2))), list(zip(xs, xs, strict=True))
list(zip(range(3), xs, xs[1:])), list(enumerate(xs)), list(enumerate(xs, start=n))
list(enumerate(sorted(s))), sorted(s), sorted(d), sorted(s)[:2], list(zip(k for k in xs if k > 1))
sorted(xs, key=lambda k: -k), sorted(range(4), key=lambda k: k % 2 * x), dict(d)
sorted(xs, key=lambda k: (k % 2, -k)), sorted(range(5), key=lambda k: (n, k % 3))
n in xs, n not in xs, n in s, n in d, n in [], n in (1, 2), n in range(2), None in [o], o in xs
{1, 2}, {n}, set(), frozenset(xs), set(d), set(s), set(range(n)), set([]), NOTHING
s | {n}, s & {1, 2}, s - {2}, s ^ {1, 2}, s <= {1, 2}, s >= {2}, s == {2}, s != {2}
"a" in NOTHING.union(*[{"a" for j in range(k)} for k in xs])
s.difference(xs), s.intersection(d), s.issubset(range(3)), NOTHING.issubset(s)
{j + 1 for k in xs if k > 1 for j in range(k) if j > n}, set(j for k in s for j in (k, 0))
frozenset(ask(j) for k in xs for j in range(k)), set(ask(k) for k in xs)
NOTHING.union(*[{k, 0} for k in xs]), s.union(*[d for _ in xs])
(s if n else None) <= s, (s if n else None) | s, 1 in (s if n else None), len(xs if n else None)
"red" in {"red" if k else "blue" for k in xs}, "a" in {("a" if k else "b"): k for k in xs}
[2 * k for k in xs], [k for k in xs if k > 0 if k < 4], [n for n in xs], [xs for xs in xs], n
[[j + k for j in range(k)] for k in xs], [k + j for j, k in zip(xs, xs[1:])]
[ask(k) for k in xs if ask(k + 1)], sum(ask(k) for k in xs), [ask(k) for k in sorted(s)]
{k % 3 for k in xs}, {k for k in s if k > 0}, {k + 1 for k in s}, [k for k in xs if False]
{k % 2: k for k in xs}, {k: k + n for k in s}, dict(enumerate(xs)), {ask(k): ask(0) for k in xs}
d[2], d.get(2), d.get(n, x), list(d.items()), sum(d.values()), {k: j for k, j in d.items() if j > 0}
sum(xs), sum(s), sum(xs, x), sum([x, x], start=ZERO), sum(k for k in xs if k > 1), sum(xs, n)
max(xs), min(xs), max(s), min(s), max(n, 1), min(n, 1, 0), max(x, 2), min(1, x), max(x, 1)
max(xs, default=n), min(s, default=None), max(xs, key=lambda k: k % 2, default=0)
min(range(len(xs)), key=lambda k: xs[k] // 9), max(n, 3, key=lambda k: -k), max(k for k in xs)
max([1, 2, 3], key=lambda n: -n), n, max(range(3), key=lambda k: k * HALF)
all(xs), any(xs), all(k > 0 for k in s), any(k > 2 for k in xs), all([k > 1 for k in xs if k > 1])
isinstance(n, int), isinstance(x, int), isinstance(n > 0, int), isinstance(o, int | NoneType)
isinstance(xs, Sequence), isinstance(s, Sequence), isinstance("a", str), isinstance(o, int)
isinstance(PAIR, tuple), isinstance(POINT, Point), isinstance(SPAN, Point), isinstance(n, bool)
scaled(n), scaled(n, 3), scaled(n, plus=x, by=4), scaled(ask(1), plus=ask(2), by=ask(3))
TRIPLED(), TRIPLED(n, plus=0), partial(scaled, n)(5), (scaled if n else same)(2), by_type(x)
(TRIPLED if n else partial(same, 1))(), added_up(k for k in xs), fresh(n), both(n), same(PAIR)
TABLE["one"], TABLE["none"], "one" in TABLE, "two" in TABLE
Point(n), Point(right=n, left=1).right, POINT, Span(n), Span(1, n).width, Span(n).middle
Twofold(n), wrapping(n), isinstance(Gaining(), Gaining), (1 if True else 0.5), (0.5 if False else 1)
PAIR[0] + 1, PAIR[1] + 1, PAIR[-1] + 1, PAIR[-2] + 1, tuple(xs) + (1,), xs[-len(xs) - 1:]
(partial(scaled, 1) if n else partial(scaled, 2, 3))()
(partial(same, 1) if n else partial(same, x))()
STALE.middle, STALE.holds(n), STALE.width
SPAN.holds(n), SPAN.low, Box(n), Box(n).gain(1), Cell(xs), Unchecked(n), Counting().counted(n)
(Point(n) if n else Span(n)), (POINT if n else None).left, (POINT if n else Point(n, 1))
[o for _ in xs] if n else xs, [[o]] if n else [[x]], {k: None for k in s} if n else d
""".strip().splitlines()

_STATEMENTS = """
pass
---
return
---
'''A docstring.'''
a: int = n
a += 1
(b, c), e = (a, x), 2
left, right = POINT
b, c = c, b
(e,) = (e,)
row = [n]
alias = row
a += row[0] + alias[0]
return a, b, c, e, left, right
---
if n > 1:
    a = 1
elif n:
    a = 2
else:
    a = x
if o is None:
    return a
if n == 5:
    raise ValueError
ask(n)
return a, 1
---
ys = list(xs)
ys.append(n)
ys.extend(xs)
ys[0] = 8
ys[-1] += 1
zs = ys[1:]
ys[0] = 9
return ys, zs, len(ys)
---
t = set(s)
t.add(n)
t.update(xs)
t.difference_update([2, n + 1])
e = {k: 0 for k in s}
e[n] = 1
e[n] += 2
sets = [set(s) for _ in range(2)]
sets[0] |= t
sets[1] -= {2}
return t, e, sets
---
rows = [[0, 1] for _ in range(4)]
rows[ask(0)][ask(1) % 2] = ask(2)
rows[ask(3)][0] += ask(4)
rows[ask(5)].append(ask(6))
rows[0][0] = rows[0][1]
return rows
---
ys = fresh(n)
ys.append(1)
zs = [0] * 2
zs[1] = 1
ws = []
ws.extend(xs)
ws.append(2)
return ys, zs, ws
---
a, b, k = 0, x, 9
for k in xs:
    a = 2 * a + k
    if k > 1:
        b += ask(k)
return a, b, k
---
ys = []
for j, k in enumerate(xs):
    for i in range(j):
        ys.append(i + k)
    ys.append(len(ys))
return ys
---
ys = [1]
for k in xs:
    if k > 0:
        ys.append(ask(k))
for k in xs:
    ys.append(len(ys))
for k in xs:
    if k > 0:
        ys.append(k)
    else:
        ys.append(0)
return ys
---
a = 0
for k in sorted(s):
    a = 3 * a + k
    n = n
return a, n
---
ys = [0, 0, 0]
for k in xs:
    ys[k % 3] = ys[k % 3]
    ys[0] += k
return ys
---
box = Box(n)
for k in xs:
    box.add(k)
box.entries.append(7)
box.entries[0] = box.gain(1)
box.other = 1
return box
---
box = Box(n)
for k in xs:
    box.append(k)
return box
---
boxes = [Box(k) if k > 1 else Cell([k]) for k in xs]
cell = Cell([n])
cell.content.append(1)
return boxes, cell
---
either = Box(n) if n else [n]
either.append(1)
return either
---
counting = same(Counting())
counting.queries += n
return len([sum([counting.queries]), counting.queries])
"""
STATEMENTS = _STATEMENTS.split("---\n")


@pytest.mark.parametrize("body", [*(f"return {line}" for line in EXPRESSIONS), *STATEMENTS])
def test_a_construct_gives_what_cpython_gives(body):
    program = program_of(body)
    assert compare(program, translated(program)) > 0


def test_folding_a_function_changes_no_meaning():
    program = program_of(
        "return scaled(n), scaled(x), scaled(2, n), Span(n), same(xs), added_up(k for k in s), 1"
    )
    folded = (
        surroundings.scaled,
        surroundings.same,
        surroundings.added_up,
        surroundings.Span.__post_init__,
    )
    translation = translated(program, folded)
    assert compare(program, translation) > 0
    assert translation[1].parts[0].terms[0].head.kind == "definition"
    assert translated(program)[1].parts[0].terms[0].head.kind == "operator"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("return xs", "return list(xs)"),
        ("return xs", "return [] + xs"),
        ("return s", "return {k for k in s}"),
        ("return len(xs)", "return len([k + 1 for k in xs])"),
        (
            "return [k + 1 for k in xs if k > n]",
            "ys = []\nfor k in xs:\n    if k > n:\n        ys.append(k + 1)\nreturn ys",
        ),
    ],
)
def test_two_spellings_give_the_same_terms(one, other):
    """So one proof script serves both."""
    first, second = (leaves(translated(program_of(body))[1]) for body in (one, other))
    assert first == second


def test_a_foreign_object_does_what_its_interface_says_and_no_more():
    def add(world, own, number):
        return world, replace(own, terms=(own.terms[0] + number.terms[0],))

    methods = {"gain": Stub(lambda world, own: (world, scalar(2 * own.terms[0]))), "add": Stub(add)}
    state = variable(INT)
    made = Value(Kind.FOREIGN, (state,), label=Interface({"size": scalar}, methods), owned=True)

    def result_of(body):
        stubs = {surroundings.fresh: Stub(lambda world: (world, made))}
        call = constant(program_of(f"a = fresh()\n{body}")), *[NONE] * 6
        return leaves(Translator(stubs, frozenset(), frozenset()).translate(NONE, *call)[1])

    assert result_of("a.add(1)\nreturn a.size, a.gain()") == [state + 1, 2 * (state + 1)]
    is_box, is_cell = result_of("return isinstance(a, Box), isinstance(a, Cell)")
    assert is_box is is_instance_of(surroundings.Box, state) is not is_cell
    for body in ("a.append(1)", "a.missing"):
        with pytest.raises(Unsupported):
            result_of(body)


def test_a_list_that_is_collected_has_blanks_past_its_ends():
    """So equal lists are equal as maps, which the proofs use."""
    listed = translated(program_of("return [(7, True, HALF) for _ in range(2)]"))[1]
    entries = [
        [Evaluator(WINDOW, {})(leaf) for leaf in leaves(entry_at(listed, k))] for k in (-1, 2)
    ]
    assert entries == [[0, False, 0]] * 2

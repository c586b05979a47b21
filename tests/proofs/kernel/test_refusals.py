"""What the translator cannot model stops it, with the place."""

import linecache
from pathlib import Path
from types import FunctionType

import pytest

from kernel_checks import surroundings
from kernel_checks.comparison import program_of, translated
from xos_proofs.kernel.terms import INT, variable
from xos_proofs.kernel.translator.calls import Translator
from xos_proofs.kernel.translator.source import constant
from xos_proofs.kernel.translator.values import NONE, Unsupported, object_of, scalar

# A line is a program, in which `;;` starts a new line. Each heading is a part of the message.
REFUSED = {
    "gets an alias": """
        a = [n];; b = a;; a.append(1)
        a = [n];; b = same(a);; a.append(1)
        a = [n];; b = (a, 1);; a.append(1)
        a = [n];; b = [a for _ in xs];; a.append(1)
        a = [n];; b = a if n else xs;; a.append(1)
        a = [n];; b = a or xs;; a.append(1)
        a = [n];; b = max([xs], default=a);; a.append(1)
        a = [n];; for k in a:;;     a.append(k)
        a = [[n]];; b = a[0];; a[0].append(1)
        a = [[n]];; b = list(a);; a[0].append(1)
        a = [[n]];; b = a[:];; a[0].append(1)
        a = [[n]];; b = a + [];; a[0].append(1)
        a = [[n]];; b = [row for row in a];; a[0].append(1)
        a = Box(n);; b = a.entries;; a.add(1)
        a = Box(n);; b = a.gain;; a.add(1)
        a = [n];; if n:;;     return 1;; b = a;; a.append(1)
    """,
    "may have an alias": """
        xs.append(1)
        xs[0] = 1
        d[0] = 1
        s |= {1}
        a = [s];; a[0] -= {1}
        a = {n};; b = a;; a |= s
        a = xs if n else [n];; a.append(1)
        a = [n] if n else xs;; a.append(1)
        a = [[n]] * 2;; a[0].append(1)
        a = [xs];; a[0].append(1)
        a = [n];; a[:] = xs
        a = [[n]];; a[0] = xs;; a[0].append(1)
        a, b = both(n);; a.append(1)
        a = both(n);; a[0].append(1)
        a = [n];; for k in xs:;;     a.append(k);;     a = xs
        for row in [[n]]:;;     row.append(1);;     n = 1
        grow([n])
        a = Box(n);; a.reset()
        a = Cell(xs);; a.content.append(1)
        a = same(Cell(1));; a.content = 2
        a = same(Cell(1));; a.content += 2
        a = Point([n]);; a.left.append(1)
        a = POINT;; a.left = 1
        a = NOTHING;; a.add(1)
        Normalizing(n)
        a = partial(Cell, [n])();; a.content.append(1)
    """,
    "more than a number": "a = Box(n);; b = a.inside();; a.add(1)",
    "changing object": "a = Box(n);; b = a.first;; a.add(1)",
    "assigns to `self`": "a = Box(n);; a.update(Box(1))",
    "no plain method": """
        a = Box(n);; a.add = same;; a.add(1)
        a = Cell(n);; a.add(1)
    """,
    "stands as a statement": """
        a = [n];; b = a.append(1)
        a = Box(n);; a.add(number=1)
    """,
    "no local variable": """
        MEMORY.append(1)
        fresh(n).append(1)
    """,
    "in place of int or amount": """
        a = [n];; a += xs
        a = [n];; b = max(a, xs, key=lambda k: len(k));; a.append(1)
        max(o, 1, key=lambda k: 1 if k is None else 0)
        (n > 0) + 1
        sum(k > 0 for k in xs)
        s < s
        xs <= xs
        "a" < "b"
        Fraction("1/2")
        Fraction(n, o)
        sum(xs, o)
        Counting().queries > 0
        a = Counting();; a.queries += xs
    """,
    "in place of int or text": """
        {o for k in xs}
        {o: 1 for k in xs}
        {n, o}
        {x}
        {n > 0}
    """,
    "in place of": """
        xs[n > 0]
        a = Counting();; a.queries = Asking()
        (None if n else int) | str
        int & int
        range(x)
        len("a")
        xs + s
        a = {n};; a[0] = 1
        a = [n];; a.extend(s)
        zip(s, xs)
        enumerate(d)
        TABLE[n]
        TABLE["two"]
        NOTHING.union(*[xs])
        lcm(*[x])
    """,
    "another kind": """
        a = {k: 0 for k in s};; a[o] = 1
        x in s
        o in s
        d[x]
        s | {"a"}
        s <= xs
    """,
    "depends on the run": """
        (n if n else x) + 1
        (WHOLE if n else EXACT)["one"]
    """,
    "starts from an integer": "sum([x for k in xs])",
    "the operator": """
        n / 2
        2 ** n
        n ** 3
        n ** Fraction(2)
        n >> 1
        n & 1
        x % 1
        x << 1
        s + s
        [1, 2] * n
        xs * 2
    """,
    "inexact or may change": """
        CELL
        WithFactory()
    """,
    "built into Python": """
        0.5
        MEMORY
        with_default(n)
        SOME
        float(x)
        int(x)
        Items()
    """,
    "changes how objects are made or read": """
        Hooked()
        Disguised()
        HandMade(1)
        Single()
        Colour("red")
        Agreeable.YES
        Contrary.NO
        Scattered.HERE
        BY_KEYWORD
    """,
    "changes what a tuple does": """
        Backwards(1, 2)[0]
        Absorbing(1)
    """,
    "no plain field": "Described()",
    "not its arguments": "WithHint(1, 2)",
    "no field, property or method": """
        Box(n).limit
        Box(n).unit()
        Box(n).missing
        a = same(Box(n));; a.doubled
    """,
    "a property that asks": "SPAN.asked",
    "anything but a plain object": "a = CountingFromTwo();; a.queries += 1",
    "hidden state": "latest()",
    "import it by name": "math.pi",
    "an attribute of": """
        xs.count
        n.real
        Box.limit
        Rank.FIRST
        Colour.__members__
        same.calls
        None.__class__
    """,
    "order of a set": """
        for k in s:;;     n = k
        for k in d:;;     n = k
        list(s)[0]
        [*s, 1]
        [ask(k) for k in s]
        max(s, key=lambda k: k % 2)
        {k % 2: k for k in s}
        list(zip(d.values()))
    """,
    "`sorted` of": """
        sorted(xs)
        sorted({"a" for k in xs})
    """,
    "an iterator that is stored": """
        a = zip(xs)
        return (k for k in xs)
        [zip(xs) for k in xs]
        a = [];; a.append(zip(xs))
        same([zip(xs)] * 2)
        same((zip(xs),) * 2)
        Cell(zip(xs))
        partial(same, zip(xs))
    """,
    "may have no value here": """
        twice(k for k in xs)
        in_each_turn(k for k in xs)
        in_each_key(k for k in xs)
        ENCLOSED()
        if n:;;     HALF = 1;; return HALF
        for k in xs:;;     n = k;; return k
        a, k = 0, 0;; b = [];; for k in xs:;;     b.append(k);; return k
        if n:;;     HALF = 1;; return [HALF for k in xs]
    """,
    "is not defined": "missing",
    "a query inside": """
        any(ask(k) for k in xs)
        added_up(ask(k) for k in xs)
        max(xs, key=lambda k: ask(k))
    """,
    "always raises": """
        for k in xs:;;     failing()
        max(xs, key=lambda k: failing())
    """,
    "changes its type": """
        a = 0;; for k in xs:;;     a = x
        a = WHOLE;; for k in xs:;;     a = EXACT
    """,
    "the truth of": """
        bool(k for k in xs)
        not zip(xs)
        not "a"
        not Sized()
        not Untrue()
        not POINT
        not same
    """,
    "`is` on": """
        x is x
        n is 1
        xs is xs
        same is n
        (n > 0) == 1
        "a" == 1
        Counting().queries is None
    """,
    "`==` on": """
        xs == xs
        POINT == POINT
        SPAN == None
        d == d
    """,
    "fixed classes": """
        isinstance(n, Everything)
        isinstance(n, HasGain)
        isinstance(n, int | HasGain)
        isinstance(n, (int, str))
    """,
    "exact type": """
        isinstance(xs, tuple)
        isinstance(s, frozenset)
        isinstance("a", Sequence)
        isinstance(same, int)
        type(xs)
        type(o)
    """,
    "a fixed text": 'TABLE["one" if n else "none"]',
    "a slice whose": "xs[o:]",
    "but pairs": """
        dict(xs)
        dict(zip(xs))
        dict([Span(1)])
    """,
    "with these arguments": """
        dict(pairs=[(1, 2)])
        range(0, n, 2)
        sorted(s, reverse=True)
        lcm(n, *xs)
        partial(scaled, by=1)
        scaled(*xs)
        scaled()
    """,
    "no lambda": "max(xs, key=same)",
    "just one parameter": "max(xs, key=lambda k, j=1: k)",
    "`**`": "scaled(**d)",
    "a call of": """
        id(x)
        abs(n)
    """,
    "that is no function": """
        n()
        None()
    """,
    "has no plain `__init__`": """
        Everything()
        Detached(3)
    """,
    "claims other parameters": "relabelled(n)",
    "any number of arguments": """
        spread()
        by_name()
        by_type(n)
    """,
    "is no `def`": "ANONYMOUS[0]()",
    "` has `": """
        generator()
        remember(1)
        private(1)
        Gaining().hidden()
    """,
    "more than one `for`": "[k for k in xs for j in xs]",
    "that share a name": """
        {k for k in xs for j in xs for i in xs}
        {k for k in xs if k == 3 or n > 0 for n in range(k)}
        {n for k in xs for n in range(n)}
    """,
    "its own names": "a = [0];; [1 for a[0] in xs]",
    "an assignment to": """
        a, b = xs
        a, b = (1, 2, 3)
        a, *b = PAIR
        a, b = SPAN
        () = xs
    """,
    "the expression": """
        xs[::2]
        f"{n}"
        {}
        ~n
        lambda: 1
        max(xs, default=lambda k: k)
        scaled(*xs, 1)
    """,
    "the statement": """
        while n:;;     n = 0
        for k in xs:;;     return k
        for k in xs:;;     break
        for k in xs:;;     pass;; else:;;     pass
        a = [0];; for k in (a[0] for j in xs):;;     a[0] = 1
        try:;;     positive(n);; except ValueError:;;     pass
        a = b = []
        a: int
        del n
        assert n
    """,
}
CASES = [
    (reason, line.strip().replace(";; ", "\n"))
    for reason, lines in REFUSED.items()
    for line in lines.strip().splitlines()
]


@pytest.mark.filterwarnings("ignore::SyntaxWarning")
@pytest.mark.parametrize(("reason", "body"), CASES)
def test_code_outside_the_subset_is_refused(reason, body):
    with pytest.raises(Unsupported) as refusal:
        translated(program_of(body))
    assert reason in str(refusal.value)
    assert refusal.value.place is not None


@pytest.mark.parametrize(
    ("body", "line"),
    [
        ("a = 1\nb = (\n    n / 2\n)", "n / 2"),
        ("a = 1\nif (\n    'a'\n):\n    a = 2", "'a'"),
        ("a = [1]\nb = (\n    a\n)\na.append(1)", "a"),
        ("a = 1\ngrow([n])", "numbers.append(1)"),
    ],
)
def test_a_refusal_names_the_innermost_line(body, line):
    with pytest.raises(Unsupported) as refusal:
        translated(program_of(body))
    assert linecache.getline(*refusal.value.place).strip() == line


def test_a_call_that_always_raises_is_no_premise_for_anything():
    for body in ("failing()", "None.missing", "failing() if n else failing()"):
        with pytest.raises(Unsupported, match="always raises"):
            translated(program_of(body))


def test_source_that_is_not_the_code_that_runs_is_refused():
    program = program_of("return 1")
    file = Path(program.__code__.co_filename)
    file.write_text(file.read_text().replace("1", "True"))
    with pytest.raises(Unsupported, match="is no `def` that its file holds now"):
        translated(program)
    file.unlink()
    with pytest.raises(Unsupported, match="no readable source"):
        translated(program)


def test_a_name_is_looked_up_in_the_functions_own_builtins():
    code = program_of("return len(xs)").__code__
    with pytest.raises(Unsupported, match="`len` is not defined"):
        translated(FunctionType(code, {"__builtins__": {}}))


@pytest.mark.parametrize("cls", [surroundings.Hooked, surroundings.Described])
def test_hooks_count_also_in_an_object_that_a_statement_makes(cls):
    made = object_of(cls, {"size": scalar(variable(INT))})
    program = constant(program_of("return n.size"))
    with pytest.raises(Unsupported):
        Translator({}, frozenset(), frozenset()).translate(NONE, program, *[made] * 6)

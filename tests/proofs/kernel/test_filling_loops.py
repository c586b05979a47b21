"""A loop that only fills lists and sets is read as a comprehension, and no other loop is."""

import pytest

from kernel_checks.comparison import compare, program_of, translated
from xos_proofs.kernel.translator.values import Unsupported, leaves


def program(text):
    return program_of(text.replace(";; ", "\n"))


@pytest.mark.parametrize(
    ("loop", "comprehension"),
    [
        ("a = [];; for k in xs:;;     b = ask(k);;     a.append(b)", "a = [ask(k) for k in xs]"),
        (
            "a = [];; for k in xs:;;     if k:;;         a.append(1);; "
            "    else:;;         a.append(n)",
            "a = [1 if k else n for k in xs]",
        ),
        (
            "a = [];; b = [];; for k in xs:;;     b.append(k);;     a.append(k + n)",
            "a = [k + n for k in xs]",
        ),
        ("a = set();; for k in xs:;;     a.update({k})", "a = NOTHING.union(*({k} for k in xs))"),
    ],
)
def test_a_loop_gives_the_terms_of_its_comprehension(loop, comprehension):
    one, other = (translated(program(f"{text};; return a")) for text in (loop, comprehension))
    assert [leaves(value) for value in one[:2]] == [leaves(value) for value in other[:2]]


AS_CPYTHON = """
a = [n];; for k in xs:;;     if k > 1:;;         a.append(ask(k))
a = [];; for k in xs:;;     a.append(k);;     a.append(n)
a = [];; for k in xs:;;     if k > 1:;;         a.append(k);;     a.append(n)
a = [];; for k in xs:;;     a.append(len(a))
a = [];; for k in xs:;;     if not a:;;         a.append(k)
a = [];; for k in xs:;;     if k > 2:;;         a = [n];;     a.append(k)
a = [];; for k in xs:;;     for j in range(2):;;         a.append(j + k)
a = [];; for k in xs:;;     a.append(k + n);;     n = k
a = [];; for k in xs:;;     a.append([k]);; a[0].append(n)
a = [n];; for k in range(len(a)):;;     a.append(k)
a = {n};; for k in s:;;     if k > 0:;;         a.add(k + 1)
a = {n};; for k in xs:;;     if k > 2:;;         a.add(k);;     else:;;         a.update(range(k))
a = set(s);; for k in xs:;;     a.difference_update([k])
a = set();; for k in xs:;;     a |= {k}
b = [n];; b.append(1);; a = same(b), b
xs = list(xs);; xs.append(n);; a = xs
a = [];; if n:;;     n = 1;; a.append(n)
a = [n];; a.append(1);; if n:;;     return a;; a.append(2)
"""


@pytest.mark.parametrize("text", AS_CPYTHON.strip().splitlines())
def test_it_gives_what_cpython_gives(text):
    made = program(f"{text};; return a")
    assert compare(made, translated(made))


REFUSED = {
    "a = [0];; for a[0] in xs:;;     pass": "its own names",
    "a = Cell(0);; for a.content in xs:;;     pass": "its own names",
    "a = [];; for k in s:;;     a.append(ask(k))": "order of a set",
    "a = [];; for k in s:;;     a.append(k);; a = a[0]": "order of a set",
    "a = xs;; for k in s:;;     a.append(k)": "order of a set",
    "a = [];; b = [n];; for k in xs:;;     a.append(b);; a[0].append(1)": "an alias",
    "a = [n];; for k in xs:;;     a.append(k);;     b = a": "an alias",
    "a = [n];; a.append(1);; b = a;; if n:;;     return b;; a.append(2)": "an alias",
    "a = set();; for k in xs:;;     a.add(frozenset(xs))": "in place of",
    "a = list(k async for k in xs)": "a comprehension with",
}


@pytest.mark.parametrize("text", REFUSED)
def test_what_would_differ_from_cpython_is_refused(text):
    with pytest.raises(Unsupported, match=REFUSED[text]):
        translated(program(f"{text};; return a"))

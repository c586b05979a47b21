"""Programs of the subset, and the same with slips that must be refused or be modelled rightly.

A rule is a text in which `<name>` stands for any expansion of the rules of that name. The first
`_SIMPLE` rules of each name end soon. `<k>` is an integer that a loop has bound, if there is one.
"""

import re
from fractions import Fraction
from textwrap import indent

from hypothesis import strategies as st

_SIMPLE = 3

_RULES = {
    "int": [
        "<k>", "<digit>", "<variable>",
        "<k>", "(<int> + <int>)", "(<int> - <int>)", "(<int> * <digit>)", "(-<int>)",
        "(<int> // <int>)", "(<int> % 3)", "(<small> ** 2)", "(<int> << <int> % 3)",
        "(<amount> // 2)", "<amount>.numerator", "<amount>.denominator", "(<int>).bit_length()",
        "isqrt(<int> % 11)", "lcm(*[<for_k_entry> % 4 + 1 for k in <list>])",
        "len(<list>)", "len(<set>)", "len(<dict>)", "len(ys)", "sum(<list>)", "sum(<set>)",
        "sum(<for_k_entry> for k in <list>)", "sum(<dict>.values())", "added_up(k for k in <list>)",
        "<list>[<index>]", "ys[<index>]", "rows[<index>][0]", "<dict>.get(<small>, <int>)",
        "max(<int>, <int>)", "min(<int>, <int>, <int>)", "max(<list>, default=<int>)",
        "min(<set>, default=<int>)", "max(<list>, key=lambda k: k % 3, default=0)",
        "min(<list>, key=lambda k: -k // 2, default=a)",
        "(<int> if <bool> else <int>)", "(<int> or <int>)", "(<int> and <int>)",
        "(<int> if o is None else o + 1)", "ask(<int>)", "ask(<int>)", "scaled(<int>, plus=<int>)",
        "TRIPLED(<int>)", "positive(<int> + 4)", "box.gain(<int>)", "box.size", "cell.content",
        "Point(<int>, <int>)[<bit>]", "Point(<int>).left", "Span(<int>).width", "SPAN.middle",
    ],
    "digit": ["0", "1", "2", "3"],
    "bit": ["0", "1", "-1"],
    "variable": ["a", "b", "n"],
    "index": ["0", "-1", "0", "(<int> % 2 - 1)"],
    "small": ["<digit>", "(<k> % 4)", "(<variable> % 5 - 2)", "(<int> % 7 - 2)"],
    "amount": [
        "x", "q", "HALF",
        "(<amount> + <int>)", "(<amount> - <amount>)", "(<int> * <amount>)", "(<amount> / 3)",
        "Fraction(<int>, 4)", "Fraction(<int>)", "max(<amount>, <amount>)",
        "sum([k * x for k in <list>], ZERO)", "(<amount> if <bool> else <amount>)",
    ],
    "bool": [
        "(<k> < <variable>)", "(<variable> > <digit>)", "(o is None)",
        "(<int> <= <int>)", "(<int> == <int>)", "(<int> != <amount>)", "(<amount> >= <int>)",
        "(<int> < <int> <= <int>)", "(not <bool>)", "(not <list>)", "bool(<set>)", "bool(<int>)",
        "(<bool> and <bool>)", "(<bool> or <bool>)", "(<int> in <list>)", "(<int> not in <set>)",
        "(<int> in <dict>)", "(<set> <= <set>)", "(<set> == <set>)", "(<set> >= <set>)",
        "(o == <int>)", "any(k > <variable> for k in <list>)", "all(k < <digit> for k in <set>)",
        "isinstance(o, int)", "SPAN.holds(<int>)",
    ],
    "list": [
        "xs", "list(ys)", "zs",
        "[<int>, <int>]", "(<list> + <list>)", "([<int>] * <small>)", "[*<list>, <int>]",
        "<list>[<small>:]", "<list>[:<small>]", "<list>[<small>:<small>]", "ys[1:]",
        "list(range(<small>, <small>))", "list(sorted(<set>))", "fresh(<int>)", "same(<list>)",
        "[<for_k_entry> for k in <list>]", "[<for_k_entry> for k in <list> if <for_k_test>]",
        "[<for_k_entry> for k in sorted(<set>)]", "[k + j for j, k in enumerate(<list>, <digit>)]",
        "[k - j for j, k in zip(<list>, <list>)]", "list(rows[<index>])",
        "(<list> if <bool> else <list>)",
    ],
    "set": [
        "s", "set(t)", "NOTHING",
        "{<small>, <small>}", "(<set> | <set>)", "(<set> & <set>)", "(<set> - <set>)",
        "(<set> ^ <set>)", "{<for_k_entry> % 5 for k in <list>}", "{k for k in <set> if k > a}",
        "<set>.difference(<list>)", "{j - 1 for k in <list> for j in range(<for_k_entry> % 4)}",
        "frozenset(range(<small>))", "set(<dict>)", "NOTHING.union(*[{k % 3} for k in <list>])",
    ],
    "dict": [
        "d", "{k: e[k] for k in e}", "d",
        "{k % 3: <for_k_entry> for k in <list>}", "{k: k + a for k in <set>}",
        "{k: j for k, j in <dict>.items() if j > b}", "dict(zip(range(3), <list>))",
    ],
    "statement": [
        "a = <int>", "b += <int>", "ys.append(<int>)",
        "q = <amount>", "a, b = b, <int>", "zs = <list>", "ys = list(<list>)", "ys.extend(<list>)",
        "ys[<index>] = <int>", "ys[<index>] -= <int>", "t.add(<small>)", "t.update(<set>)",
        "e[<small>] = <int>", "rows[<index>].append(<int>)", "rows[<index>][0] += <int>",
        "t -= <set>", "t.difference_update(<list>)",
        "rows.append([<int>])", "box.add(<int>)", "cell.content = <int>", "ask(<int>)",
        "if <bool>:\n<block>", "if <bool>:\n<block>\nelse:\n<block>",
        "if <bool>:\n<block>\nelif <int> == 3:\n    raise ValueError",
        "for k in <list>:\n<for_k_block>", "for k in sorted(<set>):\n<for_k_block>",
        "for a, k in enumerate(<list>):\n<for_k_block>", "for k in range(<small>):\n<for_k_block>",
    ],
}  # fmt: skip

_SLIPS = {
    "int": [
        "<bool>", "(<int> / 2)", "sum([x for k in <list>])", "max(<int>, <amount>)", "o",
        "twice(k for k in <list>)", "in_each_turn(zip(xs))[0]", "list(<set>)[0]", "(2 ** <small>)",
        "max(<set>, key=lambda k: k % 2, default=0)", "len({o for k in xs})", "latest()",
        "Backwards(<int>, <int>)[0]", "sum(<list>, o)", "Fraction(<int>, o)",
        "Unchecked(a).content",
    ],
    "bool": [
        "any(ask(k) > 1 for k in <list>)", "bool(k for k in <list>)", "(<int> is <int>)",
        "(<list> == <list>)", "(<set> < <set>)", "isinstance(<list>, tuple)", "bool(Sized())",
    ],
    "list": [
        "ys", "rows[0]", "box.inside()", "box.entries", "same(ys)", "both(a)[0]", "list(<set>)",
        "max(ys, zs, key=lambda k: len(k))", "[ask(k) for k in <set>]", "list(<dict>)",
    ],
    "set": ["t", "{<small>, o}"],
    "dict": ["e", "{k % 2: k for k in <set>}"],
    "statement": [
        "zs = ys", "ys = zs", "xs.append(<int>)", "grow(ys)", "rows.append(ys)", "ys += <list>",
        "rows = [[<int>]] * 2", "rows[0] = rows[1]", "s |= <set>", "e[o] = <int>", "box.reset()",
        "cell = Cell(ys)", "for k in s:\n    ys.append(k)\n<for_k_block>",
        "for k in xs:\n    box.append(k)",
        "for k in ys:\n<for_k_block>", "for k in xs:\n    if k > a:\n        break\n    b += k",
    ],
}  # fmt: skip

_OPENING = """a, b, q, zs = n, 1, x, xs
ys = [n, 2]
t = {1}
e = {k: d[k] for k in d}
rows = [[k] for k in range(2)]
box = Box(n)
cell = Cell(0)"""
_CLOSING = "return a, b, q, xs, ys, zs, t, e, rows, box, cell"


@st.composite
def programs(draw, slips=0):
    """The body of a function, with at most so many slips."""
    left = [draw(st.sampled_from(list(_SLIPS))) for _ in range(slips)]

    def expanded(name, depth, has_k):
        if name.startswith("for_k_"):
            inner = {"entry": "int", "test": "bool", "block": "block"}[name.removeprefix("for_k_")]
            return expanded(inner, depth, True)
        if name == "k":
            return "k" if has_k else "n"
        if name == "block":
            count = draw(st.integers(1, 2))
            return indent(
                "\n".join(expanded("statement", depth, has_k) for _ in range(count)), "    "
            )
        rules = _RULES[name] if depth > 0 else _RULES[name][:_SIMPLE]
        if name in left and depth > 0 and draw(st.booleans()):
            left.remove(name)
            rules = _SLIPS[name]
        rule = draw(st.sampled_from(rules))
        return re.sub(r"<(\w+)>", lambda hole: expanded(hole[1], depth - 1, has_k), rule)

    statements = [expanded("statement", 3, False) for _ in range(draw(st.integers(2, 5)))]
    if draw(st.booleans()):
        early = f"if {expanded('bool', 1, False)}:\n    {_CLOSING}"
        statements.insert(draw(st.integers(0, len(statements))), early)
    return "\n".join([_OPENING, *statements, _CLOSING])


_members = st.integers(-2, 6)
inputs = st.tuples(
    st.integers(-3, 5),
    st.builds(Fraction, st.integers(-9, 9), st.integers(1, 4)),
    st.lists(st.integers(-4, 9), max_size=4),
    st.frozensets(_members, max_size=4),
    st.dictionaries(_members, st.integers(-4, 9), max_size=3),
    st.none() | st.integers(0, 3),
)

"""Steps of nonlinear arithmetic, kept apart from all else so that the solvers find them easy."""

from functools import cache

from xos_proofs.kernel.rules import Theorem, instance, prove
from xos_proofs.kernel.terms import Symbol, Term, implies, number_in, variable, with_arguments

_ARITHMETIC = {
    Symbol("operator", name) for name in ("+", "-", "*", "/", "<=", "=", "not", "and", "or", "ite")
}


def algebra(goal: Term, *products: tuple[Term, Term]) -> Theorem:
    """A formula that holds whatever its parts other than arithmetic stand for.

    Each product is a hint: its sign follows from those of its two factors.
    """
    unknowns: dict[Term, Term] = {}

    def skeleton(term: Term) -> Term:
        if term.head in _ARITHMETIC or number_in(term) is not None:
            return with_arguments(term, [skeleton(part) for part in term.arguments])
        return unknowns.setdefault(term, variable(term.sort))

    hints = []
    for first, second in products:
        a, b, rule = _rule_of_signs(first.sort)
        hints.append(instance(rule, {a: skeleton(first), b: skeleton(second)}))
    general = prove(skeleton(goal), *hints, nonlinear=True)
    return instance(general, {unknown: part for part, unknown in unknowns.items()})


@cache
def _rule_of_signs(sort: str) -> tuple[Term, Term, Theorem]:
    a, b = variable(sort), variable(sort)
    rule = implies(a.eq(0) | b.eq(0), (a * b).eq(0))
    rule &= implies(b > 0, (a > 0).eq(a * b > 0) & (a < 0).eq(a * b < 0))
    return a, b, prove(rule, nonlinear=True)

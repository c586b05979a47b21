"""An incremental Z3 solver, through its C interface: the Python one costs more than the solving."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Final

import z3

from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.logic.formula import Formula
from xos_proofs.symbolic.logic.linear import Derived, Linear, Point
from xos_proofs.symbolic.logic.long_calls import Caller

_ASSIGNMENT: Final = re.compile(r"\$(\S+) \(\) Real\s+(\(-\s+)?(?:\(/\s+)?(\d+)\.0(?:\s+(\d+)\.0)?")
_COMPARISONS: Final = {">": z3.Z3_mk_gt, ">=": z3.Z3_mk_ge, "=": z3.Z3_mk_eq}
_DIGITS_OF_A_ROOT: Final = 30


class Z3Session:
    def __init__(self, seconds: float) -> None:
        self._context = z3.Context()
        self._ref = self._context.ref()
        self._real = z3.RealSort(self._context)
        self._caller = Caller(seconds)
        self._solver = _configured(z3.SimpleSolver(self._context))
        self._is_linear = True
        self._terms: dict[Formula, z3.Ast] = {}
        self._products: dict[tuple[str, int], z3.Ast] = {}
        self._numbers: dict[int, z3.Ast] = {}
        self._asserted: Sequence[Formula] = ()

    def check(self, formulas: Sequence[Formula]) -> Point | None:
        """A point for `sat`, None for `unsat`; `unknown` raises `Undecided`."""
        terms = [self._term(formula) for formula in formulas]
        if not self._is_linear:
            return self._check_nonlinear(formulas, terms)
        solver = self._solver.solver
        kept = 0
        for old, new in zip(self._asserted, formulas, strict=False):
            if old != new:
                break
            kept += 1
        z3.Z3_solver_pop(self._ref, solver, len(self._asserted) - kept)
        for term in terms[kept:]:
            z3.Z3_solver_push(self._ref, solver)
            z3.Z3_solver_assert(self._ref, solver, term)
        self._asserted = formulas
        if not self._is_satisfiable(self._solver):
            return None
        model = self._solver.model()
        assignments = _ASSIGNMENT.findall(z3.Z3_model_to_string(self._ref, model.model))
        return Point(
            {
                name: Fraction(-int(top) if minus else int(top), int(bottom or 1))
                for name, minus, top, bottom in assignments
            }
        )

    def _check_nonlinear(self, formulas: Sequence[Formula], terms: list[z3.Ast]) -> Point | None:
        """Z3's complete method for polynomials is not incremental."""
        solver = _configured(z3.SolverFor("QF_NRA", self._context))
        for term in terms:
            z3.Z3_solver_assert(self._ref, solver.solver, term)
        if not self._is_satisfiable(solver):
            return None
        model = solver.model()
        unknowns = (unknown for unknown in model.decls() if unknown.name().startswith("$"))
        point = Point({unknown.name()[1:]: _rational(model[unknown]) for unknown in unknowns})
        if not all(formula.holds(point) for formula in formulas):
            raise Undecided("a case needs irrational amounts, on which no run can be replayed")
        return point

    def _is_satisfiable(self, solver: z3.Solver) -> bool:
        answer = self._caller.call(
            lambda: z3.Z3_solver_check(self._ref, solver.solver),
            partial(z3.Z3_solver_interrupt, self._ref, solver.solver),
        )
        if answer not in (z3.Z3_L_TRUE, z3.Z3_L_FALSE):
            raise Undecided(f"Z3 answered unknown ({solver.reason_unknown()})")
        return answer == z3.Z3_L_TRUE

    def _term(self, formula: Formula) -> z3.Ast:
        term = self._terms.get(formula)
        if term is None:
            term = self._terms[formula] = self._keep(self._translate(formula))
        return term

    def _translate(self, formula: Formula) -> z3.Ast:
        if formula.form is not None:
            left, right = self._sum(formula.form), self._number(-formula.form.offset)
            return _COMPARISONS[formula.operator](self._ref, left, right)
        parts = [self._term(part) for part in formula.parts]
        if formula.operator == "not":
            return z3.Z3_mk_not(self._ref, parts[0])
        join = z3.Z3_mk_and if formula.operator == "and" else z3.Z3_mk_or
        return join(self._ref, len(parts), (z3.Ast * len(parts))(*parts))

    def _sum(self, form: Linear) -> z3.Ast:
        terms = (z3.Ast * len(form.terms))(*map(self._product, form.terms))
        return self._keep(z3.Z3_mk_add(self._ref, len(form.terms), terms))

    def _product(self, term: tuple[str, int]) -> z3.Ast:
        if term not in self._products:
            factors = (z3.Ast * 2)(self._number(term[1]), self._unknown(term[0]))
            self._products[term] = self._keep(z3.Z3_mk_mul(self._ref, 2, factors))
        return self._products[term]

    def _unknown(self, name: str) -> z3.Ast:
        if not isinstance(name, Derived):
            symbol = z3.Z3_mk_string_symbol(self._ref, f"${name}")
            return self._keep(z3.Z3_mk_const(self._ref, symbol, self._real.ast))
        self._is_linear = False
        left, right = map(self._value, name.operands)
        if name.operator == "*":
            return self._keep(z3.Z3_mk_mul(self._ref, 2, (z3.Ast * 2)(left, right)))
        is_zero = self._keep(z3.Z3_mk_eq(self._ref, right, self._number(0)))
        ratio = self._keep(z3.Z3_mk_div(self._ref, left, right))
        return self._keep(z3.Z3_mk_ite(self._ref, is_zero, right, ratio))

    def _value(self, form: Linear) -> z3.Ast:
        parts = [self._number(form.offset), *([self._sum(form)] if form.terms else [])]
        total = self._keep(z3.Z3_mk_add(self._ref, len(parts), (z3.Ast * len(parts))(*parts)))
        return self._keep(z3.Z3_mk_div(self._ref, total, self._number(form.denominator)))

    def _number(self, value: int) -> z3.Ast:
        if value not in self._numbers:
            numeral = z3.Z3_mk_numeral(self._ref, str(value), self._real.ast)
            self._numbers[value] = self._keep(numeral)
        return self._numbers[value]

    def _keep(self, term: z3.Ast) -> z3.Ast:
        """Terms live as long as the session's context."""
        z3.Z3_inc_ref(self._ref, term)
        return term


def _configured(solver: z3.Solver) -> z3.Solver:
    # Z3 would otherwise take Ctrl-C for itself and answer `unknown`.
    solver.set("ctrl_c", False)
    return solver


def _rational(value: z3.RatNumRef | z3.AlgebraicNumRef) -> Fraction:
    near = value.approx(_DIGITS_OF_A_ROOT) if isinstance(value, z3.AlgebraicNumRef) else value
    return near.as_fraction()

"""Formulas as SMT-LIB 2 text, for a second solver. Z3 gets them by another route."""

import re
from collections.abc import Sequence
from typing import Final

from xos_proofs.symbolic.logic.formula import FALSE, TRUE, Formula
from xos_proofs.symbolic.logic.linear import Derived, Linear

_NAME: Final = re.compile(r"[A-Za-z][A-Za-z0-9_.]*")


class Script:
    """An incremental script. Queries share their definitions and their common first assertions."""

    def __init__(self) -> None:
        self._variables: set[str] = set()
        self._symbols = {TRUE: "true", FALSE: "false"}
        self._asserted: list[str] = []
        self.logic = "QF_LRA"
        """The least one that the commands so far need."""

    def assertions(self, formulas: Sequence[Formula]) -> str:
        """The commands after which exactly these formulas are asserted."""
        definitions: list[str] = []
        symbols = [self._symbol(formula, definitions) for formula in formulas]
        kept = 0
        # A definition must be made at the outermost level to outlive the query.
        for old, new in zip([] if definitions else self._asserted, symbols, strict=False):
            if old != new:
                break
            kept += 1
        lines = [f"(pop {len(self._asserted) - kept})"] if kept < len(self._asserted) else []
        lines += definitions
        lines += [f"(push 1) (assert {symbol})" for symbol in symbols[kept:]]
        self._asserted = symbols
        return "".join(f"{line}\n" for line in lines)

    def _symbol(self, formula: Formula, lines: list[str]) -> str:
        symbol = self._symbols.get(formula)
        if symbol is None:
            if formula.form is None:
                operands = " ".join([self._symbol(part, lines) for part in formula.parts])
            else:
                operands = f"{self._sum(formula.form, lines)} {_number(-formula.form.offset)}"
            symbol = self._symbols[formula] = f"c{len(self._symbols)}"
            lines.append(f"(define-fun {symbol} () Bool ({formula.operator} {operands}))")
        return symbol

    def _sum(self, form: Linear, lines: list[str]) -> str:
        products = []
        for name, coefficient in form.terms:
            unknown = self._unknown(name, lines)
            products.append(
                unknown if coefficient == 1 else f"(* {_number(coefficient)} {unknown})"
            )
        return products[0] if len(products) == 1 else f"(+ {' '.join(products)})"

    def _unknown(self, name: str, lines: list[str]) -> str:
        if isinstance(name, Derived):
            self.logic = "QF_NRA"
            left, right = (self._value(operand, lines) for operand in name.operands)
            term = f"({name.operator} {left} {right})"
            return term if name.operator == "*" else f"(ite (= {right} 0.0) 0.0 {term})"
        if name not in self._variables:
            if not _NAME.fullmatch(name):
                raise ValueError(f"{name!r} cannot name a variable")
            self._variables.add(name)
            lines.append(f"(declare-const ${name} Real)")
        return f"${name}"

    def _value(self, form: Linear, lines: list[str]) -> str:
        total = self._sum(form, lines) if form.terms else "0.0"
        return f"(/ (+ {total} {_number(form.offset)}) {_number(form.denominator)})"


def _number(value: int) -> str:
    return f"{value}.0" if value >= 0 else f"(- {-value}.0)"

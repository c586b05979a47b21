"""A formula as an SMT-LIB script, whose answer is `unsat` only if the formula always holds."""

from xos_proofs.kernel.terms import MAP, REAL, Binder, Symbol, Term, number_in


def script_for(formula: Term, nonlinear: bool) -> str:
    """Unless `nonlinear`, the solver is told nothing about products and quotients of unknowns."""
    writer = _Writer(nonlinear)
    negation = f"(assert (not {writer.text(formula, {})}))"
    return "\n".join(["(set-logic ALL)", *writer.lines, negation, "(check-sat)\n"])


class _Writer:
    def __init__(self, nonlinear: bool) -> None:
        self.lines: list[str] = []
        self._nonlinear = nonlinear
        self._names: dict[object, str] = {}

    def text(self, term: Term, bound: dict[Term, str]) -> str:
        """Each shared part is written once, under a `let`."""
        names = dict(bound)
        lets: list[str] = []

        def name(part: Term) -> str:
            if part not in names:
                names[part] = self._call(part, [name(argument) for argument in part.arguments])
                if part.arguments:
                    lets.append(f"(let ((t{len(lets)} {names[part]})) ")
                    names[part] = f"t{len(lets) - 1}"
            return names[part]

        last = name(term)
        return "".join(lets) + last + ")" * len(lets)

    def _call(self, term: Term, arguments: list[str]) -> str:
        if (number := number_in(term)) is not None:
            size = abs(number.numerator)
            text = f"(/ {size}.0 {number.denominator}.0)" if term.sort == REAL else str(size)
            return f"(- {text})" if number < 0 else text
        head = term.head
        if isinstance(head, Symbol) and head.kind == "operator" and self._is_interpreted(term):
            return _call(head.name, arguments)
        return _call(self._declared(head, [a.sort for a in term.arguments], term.sort), arguments)

    def _is_interpreted(self, term: Term) -> bool:
        numbers = [number_in(argument) for argument in term.arguments]
        if term.head == Symbol("operator", "*"):
            return self._nonlinear or numbers != [None, None]
        if term.head == Symbol("operator", "/"):
            return self._nonlinear or bool(numbers[1])
        return term.head != Symbol("operator", "at")

    def _declared(self, head: Symbol | Binder, takes: list[str], gives: str) -> str:
        key = head, tuple(takes), gives
        if key not in self._names:
            for sort in [*takes, gives]:
                if sort.startswith(MAP) and sort not in self._names:
                    self._names[sort] = sort
                    self.lines.append(f"(declare-sort {sort} 0)")
            name = self._names[key] = f"f{len(self._names)}"
            self.lines.append(f"(declare-fun {name} ({' '.join(takes)}) {gives})")
            if isinstance(head, Binder) and head.kind in ("map", "all", "choice"):
                self.lines.append(f"(assert {self._meaning(head, name, gives)})")
        return self._names[key]

    def _meaning(self, binder: Binder, name: str, sort: str) -> str:
        """The axiom that says what a binder's symbol stands for."""
        if self._nonlinear and any(variable.sort.endswith(REAL) for variable in binder.bound):
            # A solver's numbers are the reals. It may find that some x has x * x = 2.
            raise TypeError("a nonlinear step has no quantifier over the rationals")
        holes = {hole: f"h{k}" for k, hole in enumerate(binder.holes)}
        bound = {variable: f"b{k}" for k, variable in enumerate(binder.bound)}
        whole = _call(name, list(holes.values()))
        body, *hints = (self.text(body, holes | bound) for body in binder.bodies)
        if binder.kind == "all":
            return _for_all(holes, f"(= {whole} {_for_all(bound, body, hints)})", [whole])
        if binder.kind == "choice":
            chosen = f"(let ((b0 {whole})) {body})"
            return _for_all(holes, f"(or {chosen} {_for_all(bound, f'(not {body})', [])})", [whole])
        at = self._declared(Symbol("operator", "at"), [sort, "Int"], binder.bodies[0].sort)
        entry = f"({at} {whole} b0)"
        return _for_all(holes | bound, f"(= {entry} {body})", [entry])


def _call(name: str, arguments: list[str]) -> str:
    return f"({name} {' '.join(arguments)})" if arguments else name


def _for_all(variables: dict[Term, str], body: str, hints: list[str]) -> str:
    if not variables:
        return body
    declared = " ".join(f"({name} {variable.sort})" for variable, name in variables.items())
    hinted = f"(! {body} :pattern ({' '.join(hints)}))" if hints else body
    return f"(forall ({declared}) {hinted})"

"""Reasoning about finite sums, by induction on their definition."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import TypeAlias

from xos_proofs.kernel.rules import Theorem, induct, instance, prove, unfold
from xos_proofs.kernel.terms import (
    INT,
    MAP,
    REAL,
    TRUE,
    Operand,
    Term,
    between,
    for_all,
    implies,
    ite,
    map_of,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.primitives import sum_of
from xos_proofs.theorems.tools.algebra import algebra

Summing: TypeAlias = Callable[[Term], Term]

_x, _y, _start, _stop = (variable(INT) for _ in range(4))
_F, _G = variable(MAP + REAL), variable(MAP + REAL)


class Span:
    """The sums over `index` in `range(start, stop)`."""

    def __init__(self, index: Term, start: Operand, stop: Term) -> None:
        self.index, self.start, self.stop = index, start, stop
        self.has = between(start, index, stop)

    def __call__(self, summand: Term) -> Term:
        return sum_of(self.index, self.start, self.stop, summand)

    @staticmethod
    def is_sum(term: Term) -> bool:
        return term.head in (
            sum_of(_x, _start, _stop, variable(MAP + s)[_x]).head for s in (INT, REAL)
        )

    @staticmethod
    def of(whole: Term, index: Term) -> "Span":
        return Span(index, *whole.arguments[:2])

    @staticmethod
    def summand(whole: Term, index: Term) -> Term:
        return whole.arguments[-1][index]

    def termwise(
        self, relation: Callable[[Summing], Term], *facts: Theorem, given: Term = TRUE
    ) -> Theorem:
        """A linear relation between sums, from the facts that show it of a single term."""
        steps: list[Theorem] = []

        def so_far(summand: Term) -> Term:
            steps.append(unfold(partial := sum_of(self.index, self.start, self.index, summand)))
            return partial

        claim = implies(given & (self.index <= self.stop), relation(so_far))
        return self.at_end(induct(self.index, self.start, claim, *facts, *steps))

    def relate(
        self,
        relation: Callable[..., Term],
        wholes: Sequence[Term],
        *facts: Theorem,
        given: Term = TRUE,
    ) -> Theorem:
        """`termwise`, for sums over this span that are already built."""
        tables = [(variable(whole.arguments[-1].sort), whole.arguments[-1]) for whole in wholes]
        summands = [put(name[self.index], {name: table}) for name, table in tables]
        return self.termwise(lambda sum_: relation(*map(sum_, summands)), *facts, given=given)

    def agree(self, first: Term, second: Term) -> Theorem:
        """Two sums of the same terms are equal, however each is written."""
        return self.relate(Term.eq, [first, second])

    def at_end(self, fact: Theorem) -> Theorem:
        return instance(fact, {self.index: self.stop})

    def only_at(self, place: Term, summand: Term) -> Theorem:
        """A sum whose other terms are all 0 is its term at `place`."""
        return self._for(_only_at(), summand, {_y: place})

    def at_least_term(self, place: Term, summand: Term) -> Theorem:
        """A sum with no negative term is at least its term at `place`, and at least 0."""
        return self._for(_at_least_term(), summand, {_y: place})

    def constant(self, summand: Term) -> Theorem:
        """A sum of equal terms is a product."""
        return self._for(_constant(), summand, {_factor: summand})

    def count(self) -> Theorem:
        """A sum of ones is the number of its terms."""
        so_far = sum_of(self.index, self.start, self.index, term_of(1, REAL))
        claim = so_far.eq(self.index - self.start)
        return self.at_end(induct(self.index, self.start, claim, unfold(so_far)))

    def scaled(self, factor: Term, summand: Term) -> Theorem:
        """A common factor can be taken out."""
        whole = map_of(self.index, factor * summand)
        return self._for(_scaled(), summand, {_factor: factor, _G: whole})

    def exchanged(self, inner: "Span", summand: Term) -> Theorem:
        """The two orders of a double sum give the same."""
        x, y = self.index, inner.index
        so_far = sum_of(x, self.start, x, summand)
        step, is_range = unfold(so_far), inner.stop >= inner.start
        base = inner.termwise(lambda total: total(so_far).eq(0), step, given=x.eq(self.start))
        grows = inner.termwise(
            lambda total: total(put(so_far, {x: x + 1})).eq(total(so_far) + total(summand)),
            step,
            given=x >= self.start,
        )
        rows = sum_of(x, self.start, x, inner(summand))
        columns = sum_of(y, inner.start, inner.stop, so_far)
        claim = implies(is_range, rows.eq(columns))
        return self.at_end(induct(x, self.start, claim, base, grows, unfold(rows)))

    def _for(self, fact: Theorem, summand: Term, values: dict[Term, Term]) -> Theorem:
        known = {_F: map_of(self.index, summand), _start: self.start, _stop: self.stop}
        return instance(fact, {**known, **values})


_factor, _next = variable(REAL), variable(REAL)
_so_far = sum_of(_x, _start, _x, _F[_x])


def _by_induction(premise: Term, claim: Term, *facts: Theorem, nonlinear: bool = False) -> Theorem:
    grown = implies(premise & (_x <= _stop), claim)
    fact = induct(_x, _start, grown, unfold(_so_far), *facts, nonlinear=nonlinear)
    return instance(fact, {_x: _stop})


def _each(holds: Term) -> Term:
    return for_all(_x, implies(between(_start, _x, _stop), holds), _F[_x])


_term_at_y = ite(between(_start, _y, _x), _F[_y], 0)


@cache
def _only_at() -> Theorem:
    return _by_induction(_each(_x.eq(_y) | _F[_x].eq(0)), _so_far.eq(_term_at_y))


@cache
def _at_least_term() -> Theorem:
    return _by_induction(_each(_F[_x] >= 0), (_so_far >= _term_at_y) & (_so_far >= 0))


@cache
def _constant() -> Theorem:
    count = term_of(_x, REAL) - _start
    grows = algebra(implies(_next.eq(count + 1), (_next * _factor).eq(count * _factor + _factor)))
    steps = instance(grows, {_next: put(count, {_x: _x + 1})})
    vanishes = algebra(implies(count.eq(0), (count * _factor).eq(0)))
    return _by_induction(_each(_F[_x].eq(_factor)), _so_far.eq(count * _factor), steps, vanishes)


@cache
def _scaled() -> Theorem:
    scaled = sum_of(_x, _start, _x, _G[_x])
    spreads = prove(
        (_factor * (_so_far + _F[_x])).eq(_factor * _so_far + _factor * _F[_x]), nonlinear=True
    )
    vanishes = prove(implies(_so_far.eq(0), (_factor * _so_far).eq(0)), nonlinear=True)
    claim = scaled.eq(_factor * _so_far)
    return _by_induction(
        _each(_G[_x].eq(_factor * _F[_x])), claim, unfold(scaled), spreads, vanishes
    )

"""A share of the paper's guarantee: those runs are `dobzinski`'s, and no other is worth below 0."""

from fractions import Fraction

from xos_auction.core.amounts import total
from xos_proofs.kernel.rules import Theorem, assume, instance, prove
from xos_proofs.kernel.terms import REAL, Term, implies, ite, put, term_of
from xos_proofs.kernel.translator import source
from xos_proofs.statements.all_sizes.bidders import SIZES
from xos_proofs.statements.all_sizes.chances import WIDTH, expectation
from xos_proofs.statements.all_sizes.market import OPTIMUM
from xos_proofs.statements.all_sizes.mixtures import ARE_CHANCES, CHANCES, RECORD, RECORDS, Mixture
from xos_proofs.statements.all_sizes.welfare import (
    CONSTANT,
    Translated,
    market_run,
    welfare_guarantee,
    welfare_of,
)
from xos_proofs.theorems.parts.amounts import summed_by
from xos_proofs.theorems.parts.guarantee import bidder_facts
from xos_proofs.theorems.parts.prices import over_items
from xos_proofs.theorems.parts.shape import shape_facts
from xos_proofs.theorems.tools.algebra import algebra
from xos_proofs.theorems.tools.code import calls_of
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.sums import Span
from xos_proofs.theorems.welfare.course import FOLDED
from xos_proofs.theorems.welfare.guarantee import divides_out, guarantee_holds
from xos_proofs.theorems.welfare.supporting_prices import is_item, item_facts, optimum_by_items, q


def share_is_guaranteed(claim: Mixture, constant: Fraction) -> Theorem:
    papers = market_run(FOLDED)
    with lemma("with coins for `dobzinski`, the welfare is that of `dobzinski`"):
        # Equal code gives one term, so the paper's theorem applies as it stands.
        if claim.papers.welfare is not papers.welfare:
            raise ValueError
    theorem = guarantee_holds(papers, welfare_guarantee(papers, CONSTANT), CONSTANT)

    welfare = put(claim.other.welfare, claim.numbered)
    weighted = CHANCES[RECORD] * welfare
    rest = Span(RECORD, 0, RECORDS).termwise(
        lambda sum_: sum_(weighted) >= 0,
        instance(_is_not_negative(claim.other), claim.numbered),
        algebra(implies((CHANCES[RECORD] >= 0) & (welfare >= 0), weighted >= 0)),
        given=ARE_CHANCES,
    )
    with lemma("the share of `dobzinski` pays for the constant"):
        return prove(
            claim.statement.formula,
            _scales(expectation(papers.welfare), claim.expected, constant),
            divides_out(claim.expected, constant),
            *(theorem, rest, _optimum_is_not_negative(), shape_facts()),
        )


@lemma("no run has a negative welfare", welfare_of)
def _is_not_negative(run: Translated) -> Theorem:
    notes = run.reading.translator.translate(run.world, source.constant(welfare_of), run.result)[2]
    (adding,) = calls_of(total, notes)
    span, summand, is_sum = summed_by(adding)
    summed = span.termwise(lambda sum_: sum_(summand) >= 0, *bidder_facts())
    return prove(run.welfare >= 0, is_sum, summed, assume(SIZES))


def _optimum_is_not_negative() -> Theorem:
    summed = over_items.termwise(lambda sum_: sum_(ite(is_item, q, 0)) >= 0, item_facts())
    return prove(OPTIMUM >= 0, summed, optimum_by_items(), assume(SIZES))


def _scales(papers: Term, mixed: Term, constant: Fraction) -> Theorem:
    width, divisor = term_of(WIDTH, REAL), CONSTANT * WIDTH
    known = (papers >= OPTIMUM / divisor) & (constant * mixed >= CONSTANT * papers) & (width >= 4)
    return algebra(
        implies(known, constant * (width * mixed) >= OPTIMUM),
        *((papers - OPTIMUM / divisor, divisor), (constant * mixed - CONSTANT * papers, width)),
    )

"""What an auction owes a truthful bidder, in the form in which the lemmas pass it on."""

from xos_proofs.kernel.rules import Theorem, assume, generalize, prove
from xos_proofs.kernel.terms import (
    INT,
    MAP,
    Term,
    between,
    for_all,
    implies,
    variable,
)
from xos_proofs.kernel.translator.values import Value
from xos_proofs.statements.all_sizes import bidders as model
from xos_proofs.statements.all_sizes.bidders import ITEMS, is_empty, is_within, n, worth
from xos_proofs.statements.all_sizes.runs import BIDDERS
from xos_proofs.statements.all_sizes.truthfulness import REPORTS
from xos_proofs.theorems.tools.code import entries, field

TESTED = variable(INT)
"""The number of the truthful bidder, in the lemmas about a general call."""
OTHERS = variable(MAP + INT)
"""The bidders of the second run, likewise."""
LIE = {BIDDERS: REPORTS}
"""What turns a term about the honest run into one about the second."""

_k, _item = variable(INT), variable(INT)


def differ_at(tested: Term, bidders: Term, others: Term) -> Term:
    return for_all(_k, _k.eq(tested) | others[_k].eq(bidders[_k]))


def serves(bidder: Term, i: Term, honest: Value, lying: Value) -> Term:
    """The honest outcome has the standard properties for bidder i, and the other is no better."""
    bundles, payments = field(honest, "bundles"), field(honest, "payments")
    bundle, payment = entries(bundles)[i], entries(payments)[i]
    utility = worth(bidder, bundle) - payment
    other = entries(bundles)[_k]
    is_shared = between(0, _k, n) & other[_item] & bundle[_item]
    after_lie = worth(bidder, entries(field(lying, "bundles"))[i])
    return (
        bundles.terms[0].eq(n)
        & payments.terms[0].eq(n)
        & is_within(bundle, ITEMS)
        & for_all([_k, _item], implies(is_shared, _k.eq(i)))
        & (payment >= 0)
        & implies(is_empty(bundle), payment.eq(0))
        & (utility >= 0)
        & (utility >= after_lie - entries(field(lying, "payments"))[i])
    )


def bidder_facts() -> list[Theorem]:
    """The assumptions that the solver can apply by itself."""
    b, heard, bundle = model.BIDDER, model.HEARD, model.BUNDLE
    query = [b, heard, model.COUNT, model.PRICES, model.AVAILABLE]
    legal, steady, monotone = map(assume, (model.LEGAL_ANSWERS, model.STEADY, model.MONOTONE))
    value, demand, support = model.value(b, heard, bundle), model.demand(*query), model.support(b)
    sincere = model.is_sincere(b)
    values = (value >= 0) & implies(sincere, value.eq(worth(b, bundle)))
    nothing = implies(sincere & is_empty(bundle), worth(b, bundle).eq(0))
    return [
        assume(model.SIZES),
        generalize([b, heard, bundle], prove(values, legal, steady), value),
        generalize([b, bundle], prove(nothing, monotone), worth(b, bundle)),
        generalize(query, prove(is_within(demand, model.AVAILABLE), legal), demand),
        generalize(
            b, prove(implies(model.is_sparse(b), is_within(support, ITEMS)), legal), support
        ),
    ]


def values_are_monotone() -> Theorem:
    """For every two bundles that the solver meets, so only for steps that have few."""
    bidder, bundles = model.BIDDER, (model.BUNDLE, model.LARGER)
    hints = (worth(bidder, bundle) for bundle in bundles)
    return generalize([bidder, *bundles], assume(model.MONOTONE), *hints)

"""The assumptions hold together in one model, so they cannot prove just anything.

A model gives each symbol a value everywhere, but a formula is tried only on finitely many values.
"""

import pytest

from kernel_checks.model import Model, assumptions, terms_within
from xos_proofs.kernel.rules import Assumption, assume, instance, prove, unfold
from xos_proofs.kernel.terms import (
    FALSE,
    TRUE,
    implies,
    variable,
    with_arguments,
)
from xos_proofs.kernel.translator import primitives
from xos_proofs.statements.all_sizes import bidders, chances, runs
from xos_proofs.statements.all_sizes.bidders import BIDDER, BUNDLE, LARGER, worth
from xos_proofs.statements.all_sizes.definitions import DEFINITIONS
from xos_proofs.statements.all_sizes.optimum import ALLOCATION, BEST, EXACT_OPTIMUM, is_allocation
from xos_proofs.statements.all_sizes.settings import SETTINGS
from xos_proofs.statements.all_sizes.statement import ARITHMETIC
from xos_proofs.statements.all_sizes.truthfulness import truthfulness
from xos_proofs.statements.all_sizes.valuations import Answers
from xos_proofs.statements.all_sizes.welfare import market_run
from xos_proofs.theorems.table import script_for
from xos_proofs.theorems.valuations import table as valuations

SIZES = ((1, 1), (2, 3), (3, 2))


def test_the_list_has_the_assumptions_of_each_theorem():
    assert {*bidders.ABOUT_BIDDERS, *ARITHMETIC, EXACT_OPTIMUM, chances.SHAPE} < {*assumptions()}


@pytest.mark.parametrize("assumption", assumptions(), ids=lambda assumption: assumption.name)
def test_an_assumption_holds_in_the_models(assumption):
    for size in SIZES:
        most = 60 if assumption is EXACT_OPTIMUM else 300  # Its quantifiers take long.
        assert Model(*size).satisfies(assumption.formula, most), size


@pytest.mark.parametrize("items", [2, 3, 4, 5, 16, 17, 32, 33, 512, 513])
def test_the_shape_has_a_value_at_each_step_of_it(items):
    model = Model(1, 1)
    model.items = items
    model.functions |= model.coin_symbols() | {"m": lambda: items}
    assert model.satisfies(chances.SHAPE.formula)


_is_sincere = bidders.is_sincere(BIDDER)
_strictly = implies(
    bidders.is_within(BUNDLE, LARGER), worth(BIDDER, BUNDLE) < worth(BIDDER, LARGER)
)
_unpadded = chances.number_of(runs.GROUPS, runs.ORDER_LENGTH, runs.ORDER)
PLANTED = {
    "more items are worth strictly more": implies(_is_sincere, _strictly),
    "`//` leaves a remainder below any divisor": primitives.A
    - primitives.B * primitives.floor_division(primitives.A, primitives.B)
    < primitives.B,
    "there is one allocation": implies(is_allocation(ALLOCATION), ALLOCATION.eq(BEST)),
    "finitely many numbers tell all maps apart": implies(
        chances.IS_VALID, chances.groups_of(_unpadded).eq(runs.GROUPS)
    ),
}


@pytest.mark.parametrize("name", PLANTED)
def test_a_planted_assumption_does_not(name):
    assert not all(Model(*size).satisfies(PLANTED[name]) for size in SIZES)


def test_a_planted_assumption_would_prove_anything():
    planted = assume(Assumption("planted", PLANTED["more items are worth strictly more"]))
    prove(implies(_is_sincere, FALSE), instance(planted, {LARGER: BUNDLE}))


def _definitions_in(*formulas):
    """Each definition and loop, also inside others, on any arguments."""
    return [
        with_arguments(term, [variable(argument.sort) for argument in term.arguments])
        for term in terms_within(*formulas)
        if term.head.kind in ("definition", "loop") and term.head.component == 0
    ]


def _statements():
    for setting in SETTINGS:
        yield truthfulness(setting, script_for(setting.mechanism).folded).statement.formula
    yield chances.expectation(market_run(script_for("dobzinski").folded).welfare)
    for cls in DEFINITIONS:
        reading = runs.reader(valuations.FOLDED, {})
        answers = Answers(cls, reading, valuations.SCRIPTS[cls].with_demand)
        yield from (statement.formula for statement in answers.statements(TRUE).values())


@pytest.mark.slow
def test_what_the_kernel_says_of_each_definition_and_loop_holds_in_the_model():
    model, terms = Model(2, 2), _definitions_in(*_statements())
    assert {term.head.kind for term in terms} == {"definition", "loop"}
    assert all(model.satisfies(unfold(term).formula, most=5) for term in terms)

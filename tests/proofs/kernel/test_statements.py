"""The statements say no more than is true, and the scripts reach them only through the rules."""

import ast
from fractions import Fraction
from functools import partial, reduce
from operator import or_
from pathlib import Path

import pytest

from kernel_checks.model import assumptions
from xos_auction import Outcome, second_price_auction
from xos_auction.core.mechanisms.mechanism import NO_OPTIONS
from xos_auction.mechanisms.choice import chosen_mechanism
from xos_auction.mechanisms.users_mechanism import users_mechanism
from xos_proofs import theorems
from xos_proofs.engines.all_sizes import lemmas
from xos_proofs.engines.all_sizes.proofs import prove_truthful
from xos_proofs.engines.all_sizes.valuations import prove_contracts, prove_rounding
from xos_proofs.engines.all_sizes.welfare import GUARANTEES
from xos_proofs.kernel.terms import TRUE
from xos_proofs.statements.all_sizes.definitions import DEFINITIONS
from xos_proofs.statements.all_sizes.settings import SETTINGS
from xos_proofs.statements.all_sizes.variations import setting_of_variation
from xos_proofs.theorems.tools.lemmas import ProofStopped

NOTHING, ZERO = frozenset(), Fraction(0)


THEOREMS = {
    **{f"{own.mechanism} {k}": partial(prove_truthful, own) for k, own in enumerate(SETTINGS)},
    **{
        cls.__name__: lambda cls=cls: reduce(or_, prove_contracts(cls).values())
        for cls in DEFINITIONS
    },
    "rounding": prove_rounding,
    **{
        name: partial(own.prove, 1)
        for name, own in vars(lemmas).items()
        if type(own) is lemmas.PaperLemma
    },
    **{f"welfare of {own.mechanism}": partial(own.prove, own.constant) for own in GUARANTEES},
}


@pytest.mark.slow
@pytest.mark.parametrize("name", THEOREMS)
def test_a_theorem_rests_only_on_assumptions_that_have_a_model(name):
    stated = {own for own in THEOREMS[name]().assumptions if own.formula is not TRUE}
    assert stated
    assert stated <= set(assumptions())


def _no_sale(bidders):
    return Outcome((NOTHING,) * len(bidders), (ZERO,) * len(bidders))


def _gift(bidders, items):
    """Bidder 0 gets everything for nothing."""
    others = (NOTHING,) * (len(bidders) - 1)
    return Outcome((frozenset(range(items)), *others), (ZERO,) * len(bidders))


def asks_again_in_vain(bidders, items):
    outcome, lot = second_price_auction(bidders, items), frozenset(range(items))
    bid = bidders[0].value(lot)
    return outcome if bid == bid else _gift(bidders, items)


def rewards_a_changed_bid(bidders, items):
    outcome, lot = second_price_auction(bidders, items), frozenset(range(items))
    return outcome if bidders[0].value(lot) == bidders[0].value(lot) else _gift(bidders, items)


def lets_a_bid_leak(bidders, items):
    """What bidder 1 is asked first tells it of bidder 0's bid, and its next answer decides."""
    lot = frozenset(range(items))
    if len(bidders) < 2:
        return _no_sale(bidders)
    bidders[1].value(lot if bidders[0].value(lot) > 1 else NOTHING)
    return _gift(bidders, items) if bidders[1].value(lot) > 1 else _no_sale(bidders)


def keeps_a_bid_sealed(bidders, items):
    lot = frozenset(range(items))
    if len(bidders) < 2:
        return _no_sale(bidders)
    bidders[0].value(lot)
    return _gift(bidders, items) if bidders[1].value(lot) > 1 else _no_sale(bidders)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sound", "flawed"),
    [(asks_again_in_vain, rewards_a_changed_bid), (keeps_a_bid_sealed, lets_a_bid_leak)],
)
def test_a_sealed_bid_may_depend_on_the_bidders_own_earlier_queries(sound, flawed):
    assert prove_truthful(setting_of_variation(users_mechanism("sound", sound))).obligations
    with pytest.raises(ProofStopped, match="Z3 does not confirm"):
        prove_truthful(setting_of_variation(users_mechanism("flawed", flawed)))


def hands_over_to_greedy(bidders, items):
    if items > 1:
        chosen_mechanism("greedy", NO_OPTIONS).play(bidders, 1, None)
    return _no_sale(bidders)


def test_a_users_function_is_not_taken_for_another_mechanism_that_it_chooses():
    with pytest.raises(ProofStopped, match="chooses another mechanism"):
        prove_truthful(setting_of_variation(users_mechanism("own", hands_over_to_greedy)))


_TRUSTED = ("xos_proofs.kernel", "xos_proofs.statements")
_BACK_DOORS = {
    "setattr", "delattr", "vars", "globals", "exec", "eval", "z3", "sys", "gc", "ctypes", "mock",
    "copy", "pickle", "importlib", "__setattr__", "__dict__", "__globals__", "__new__",
}  # fmt: skip


def back_doors_in(source):
    """Python hides nothing, so a script could forge a theorem or edit a statement by these."""
    nodes = list(ast.walk(ast.parse(source)))
    imports = (node for node in nodes if isinstance(node, ast.ImportFrom))
    reference = {
        own.asname or own.name
        for node in imports
        if "xos_auction" in node.module
        for own in node.names
    }
    for node in nodes:
        match node:
            case ast.ImportFrom(module, names) if module.startswith(_TRUSTED):
                yield from (name.name for name in names if name.name.startswith("_"))
            case ast.Attribute(owner, name, context):
                is_own = ast.unparse(owner) == "self"
                is_public = name[0] != "_" or name.endswith("__") or name == "_fields"
                is_private = not is_public and ast.unparse(owner) not in reference
                is_change = not isinstance(context, ast.Load)
                if name in _BACK_DOORS or (not is_own and (is_private or is_change)):
                    yield name
            case ast.Name(name) | ast.alias(name) | ast.ImportFrom(name) if name in _BACK_DOORS:
                yield name


def test_no_script_goes_round_the_rules():
    scripts = list(Path(theorems.__file__).parent.rglob("*.py"))
    found = {file.name: list(back_doors_in(file.read_text("utf-8"))) for file in scripts}
    assert len(scripts) > 20
    assert not {file: names for file, names in found.items() if names}


@pytest.mark.parametrize(
    "source",
    [
        "from xos_proofs.kernel.rules import _derived",
        "rules._derived(goal, [])",
        "object.__setattr__(theorem, 'formula', goal)",
        "vars(theorem)['assumptions'] = frozenset()",
        "answers.value = 0",
        "import z3",
        "from unittest import mock",
    ],
)
def test_a_way_round_the_rules_is_noticed(source):
    assert list(back_doors_in(source))

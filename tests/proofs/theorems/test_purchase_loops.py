"""The lemmas about a loop of purchases prove `learned-prices` and its kin, and nothing false."""

import re
from dataclasses import dataclass, replace

import pytest

from commands import ROOT
from edits.copies import edited_copy, edits_of, run_on_copy, verify
from xos_auction import Coins
from xos_auction.mechanisms.table import mechanism_named
from xos_proofs.engines.all_sizes.proofs import prove_truthful
from xos_proofs.engines.common.subject import subject_named
from xos_proofs.statements.all_sizes.records import setting_of
from xos_proofs.statements.all_sizes.variations import setting_of_variation
from xos_proofs.theorems.tools.lemmas import ProofStopped

GUIDE = (ROOT / "docs" / "proving-a-mechanism.md").read_text("utf-8")
EXAMPLE = re.search(r"# file: following.py\n(.*?)```", GUIDE, re.DOTALL)[1]
CODE, COINS = (f"core/mechanisms/learned_prices{end}.py" for end in ("", "_coins"))
SALE = "purchase = buy(bidder, prices, left)"
RECORD = "purchases[number] = purchase"

FORM = "a loop of purchases has a sale by `buy`, and one set of items"
SIGNS = "each item has a price, and none is negative"
OFFER = "a bidder buys from what is left, at the posted prices"
BEFORE = "a bidder has no say in what happens before its turn"
BOOKS = "what is bought is no longer for sale"
BEST = "a bidder takes the best of an offer that it cannot change"
WHOLE = "no bidder has a say in what it is offered"


def prove_example(folder, *texts):
    source = EXAMPLE
    for old, new in zip(texts[::2], texts[1::2], strict=True):
        assert source.count(old) == 1
        source = source.replace(old, new)
    (folder / "own.py").write_text(source)
    return prove_truthful(
        setting_of_variation(subject_named(f"{folder}/own.py:mechanism").unguarded())
    )


def test_learned_prices_is_proved_with_no_word_about_it_in_what_is_trusted():
    assert prove_truthful(setting_of(mechanism_named("learned-prices"))).obligations
    package = ROOT / "proofs" / "xos_proofs"
    trusted = [*package.glob("kernel/**/*.py"), *package.glob("statements/**/*.py")]
    naming = [
        path.name for path in trusted if re.search("learned.?prices", path.read_text("utf-8"))
    ]
    assert naming == []


@pytest.mark.thorough
@pytest.mark.parametrize(
    "texts",
    [
        ("(price + value) / 2", "max(price - value, Fraction(0))"),
        (
            "number, bidder in enumerate(bidders):",
            "number in range(len(bidders)):\n        bidder = bidders[number]",
        ),
        (SALE, f"{SALE} if number > 3 else NO_PURCHASE"),
        (
            *("left = frozenset(range(items))", "sold = set()"),
            *("prices, left)", "prices, frozenset(range(items)) - sold)"),
            *("left = left - purchase.bundle", "sold.update(purchase.bundle)"),
        ),
    ],
)
def test_other_ways_to_write_the_example_are_proved(texts, tmp_path):
    assert prove_example(tmp_path, *texts).obligations


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lemma", "texts"),
    [
        ("`run` can be translated", ("Fraction(1),", "1.0,")),
        (FORM, (SALE, "purchase = type(NO_PURCHASE)(bidder.demand(prices, left), Fraction(0))")),
        (SIGNS, ("price + value", "price - value")),
        (OFFER, ("prices, left)", "prices, frozenset(range(items)))")),
        (BEFORE, ("Fraction(1),", "bidders[0].value(left) / 2,")),
        (BEFORE, ("[bidder.value", "[bidders[-1].value")),
        (BOOKS, ("left - purchase.bundle", "left - {0}")),
        (BEST, ("(bidder, prices,", "(bidder, (bidder.value(left) / items / 2,) * items,")),
        (BEST, (RECORD, "purchases[number] = type(purchase)(purchase.bundle, Fraction(0))")),
        (WHOLE, ("outcome_of(purchases)", "outcome_of(purchases[1:] + purchases[:1])")),
    ],
)
def test_a_mistake_in_the_example_stops_where_the_guide_says(lemma, texts, tmp_path):
    assert f'| "{lemma}" |' in GUIDE
    with pytest.raises(ProofStopped) as stop:
        prove_example(tmp_path, *texts)
    assert stop.value.lemma == lemma


PROVE = """
from xos_proofs.engines.all_sizes.provers import provers_of
try:
    [prove() for prove in provers_of("learned-prices")]
except Exception as stop:
    print(stop.lemma)
"""
OWN_SALE = "buy(bidder, prices, available)"


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("lemma", "file", "old", "new"),
    [
        (SIGNS, CODE, "turn, floor, dear,", "turn, floor - 1, dear,"),
        (BEFORE, CODE, "wished + bidder.value", "wished + bidders[coins.order[-1]].value"),
        (BOOKS, CODE, "sold.update(purchase.bundle)", "sold.update(purchase.bundle - {70})"),
        (
            BEST,
            CODE,
            OWN_SALE,
            "buy(bidder, prices if bidder.value(available) else free, available)",
        ),
        (BEST, CODE, OWN_SALE, "buy(bidder, prices, available - bidder.demand(free, available))"),
        (WHOLE, COINS, "last_turn[number] == turn", "last_turn[number] >= turn"),
    ],
)
def test_a_mistake_in_learned_prices_stops_the_proof(lemma, file, old, new, tmp_path):
    edited_copy(tmp_path, edits_of(file, old, new))
    assert run_on_copy(tmp_path, PROVE).stdout.strip() == lemma


@pytest.mark.thorough
def test_the_command_proves_it_and_cvc5_agrees(tmp_path):
    flags = "--mechanism", "learned-prices", "--dominant", "--cross-check"
    status, report = verify(tmp_path, "truthful", *flags)
    assert (status, report["verdict"], report["bidders"]) == (0, "proved", "all")


@dataclass(frozen=True)
class TwoRecords:
    first: Coins | None
    second: Coins | None


@dataclass(frozen=True)
class Text:
    word: str


@pytest.mark.parametrize("coins_type", [TwoRecords, Text, object])
def test_coins_of_another_form_get_no_statement(coins_type):
    assert setting_of(replace(mechanism_named("learned-prices"), coins_type=coins_type)) is None

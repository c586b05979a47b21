"""The welfare theorem holds of the shipped code, and its proof stops where it should."""

import re
import sys
from fractions import Fraction
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

import pytest

from commands import ROOT
from edits.copies import edited_copy, edits_of, verify
from xos_auction.core.shape import bin_price, shape_of
from xos_proofs.statements.all_sizes.welfare import CONSTANT, market_run, welfare_guarantee
from xos_proofs.theorems.tools.code import calls_of
from xos_proofs.theorems.tools.lemmas import ProofStopped
from xos_proofs.theorems.welfare.course import FOLDED, course_of
from xos_proofs.theorems.welfare.guarantee import guarantee_holds
from xos_proofs.theorems.welfare.one_run import OneRun

PAGE = (ROOT / "docs" / "theorem.md").read_text("utf-8")
MECHANISM = "core/mechanisms/dobzinski.py"

# Each of these stays truthful, and loses the guarantee.
LOSSES = {
    "repricing_is_discarded": (
        edits_of(MECHANISM, "final_prices = reprice(", "reprice("),
        "Step 7c reprices what a chunk sells",
    ),
    "chunks_cover_only_low_bins": (
        edits_of("core/shape.py", "(chunk - 1) * shape.width + position", "(chunk - 1) + position"),
        "bin b has the price 2^b·A / m²",
    ),
    "seeds_never_draw_uniform": (
        edits_of("core/seeds.py", "Group.UNIFORM, Group.FINAL)", "Group.FINAL, Group.FINAL)"),
        "have the theorem's distribution",
    ),
    "r_is_ignored": (
        edits_of(MECHANISM, "k + 1, coins.r)", "k + 1, 1)"),
        "Step 7c reprices what a chunk sells",
    ),
    "chunks_are_too_narrow": (
        edits_of("core/shape.py", "-4 * log", "-log"),
        "`shape_of` gives α and w",
    ),
    "greedy_keeps_the_last_gain": (
        edits_of("core/greedy.py", "number == 0 or gain > best", "True"),
        "greedy's welfare lies between",
    ),
    "final_is_left_out_of_large_markets": (
        edits_of(MECHANISM, "final_prices, final)", "final_prices, final[:1000])"),
        "Step 8 offers the items to every bidder in FINAL",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", LOSSES)
def test_a_lost_guarantee_stops_the_proof(name, tmp_path):
    edits, lemma = LOSSES[name]
    edited_copy(tmp_path, edits)
    status, report = verify(tmp_path, "theorem", "--jobs", 1)
    assert (status, report["verdict"], report["assumptions"]) == (3, "unknown", [])
    assert lemma in report["reason"]


@pytest.mark.parametrize(
    ("claim", "due_status", "verdict"),
    [
        pytest.param("repricing", 3, "unknown", marks=pytest.mark.slow),
        pytest.param("theorem", 1, "refuted", marks=pytest.mark.thorough),
    ],
)
def test_the_claims_fail_without_repricing(claim, due_status, verdict, tmp_path):
    edited_copy(tmp_path, LOSSES["repricing_is_discarded"][0])
    status, report = verify(tmp_path, "claims", claim, "--jobs", 1)
    assert (status, [row["verdict"] for row in report["claims"]]) == (due_status, [verdict])


@pytest.mark.thorough
def test_the_proof_survives_harmless_edits(tmp_path):
    groups = "    stat = members(coins.groups, Group.STAT)\n"
    final = "    final = members(coins.groups, Group.FINAL)\n"
    mechanism = edits_of(
        MECHANISM,
        *(groups + final, final + groups),
        *("bidders[number] for number in stat", "bidders[who] for who in stat"),
        *("[(price,) * items for price in prices]", "[tuple([p] * items) for p in prices]"),
    )
    greedy = edits_of(
        "core/greedy.py", "[[] for _ in bidders]", "[[] for _ in range(len(bidders))]"
    )
    edited_copy(tmp_path, mechanism + greedy)
    status, report = verify(tmp_path, "theorem", "--jobs", 1)
    assert (status, report["verdict"], report["constant"]) == (0, "proved", "42")
    assert not [line for line in report["assumptions"] if "not checked" in line]


@cache
def course():
    return course_of(market_run(FOLDED))


@cache
def one_run():
    return OneRun(course())


def placing(name):
    return lambda script: getattr(script.Placing(one_run()), name)


# The script, what it claims, a little more than that, the step, and the lemma that must stop.
TWINS = {
    "the bins": (
        *("parts.shape", "square >= 2 * SCALE)", "square >= SCALE * 199 / 100)"),
        lambda script: script.Bins(calls_of(bin_price, course().notes)[0].general).cover,
        "the bins cover every amount",
    ),
    "greedy": (
        *("parts.greedy", "only(ITEM)) <= welfare", "only(ITEM)) <= welfare * 99 / 100"),
        lambda script: script.greedy_bounds(course().greedy.general),
        "greedy's welfare lies between",
    ),
    "the credits": (
        *("welfare.credits", "q - self.price, 0)", "(q - self.price) * 101 / 100, 0)"),
        lambda script: script.credits_of(course().trial.call.general),
        "covers its items' credits",
    ),
    "large items": (
        *("welfare.one_run", "4 * course.highest / m", "course.highest * 399 / 100 / m"),
        lambda script: script.OneRun(course()).bins_cover,
        "the bins cover every large item",
    ),
    "the share earned": (
        *("welfare.one_run", "Fraction(31, 64)", "Fraction(49, 100)"),
        lambda script: script.OneRun(course()).auctions_earn,
        "the final auction earns nearly half",
    ),
    "a third": (
        *(
            "welfare.placing",
            ">= ALL - 3 * self.unhelped)",
            ">= ALL * 101 / 100 - 3 * self.unhelped)",
        ),
        placing("one_third"),
        "in a third of the line-ups",
    ),
    "no helper": (
        *("welfare.placing", "lost <= ALL * (2 * highest)", "lost <= ALL * (highest * 199 / 100)"),
        placing("helpers_are_many"),
        "lose at most 2V",
    ),
    "small items": (
        *("welfare.placing", "OPTIMUM - 4 * highest", "OPTIMUM - highest * 399 / 100"),
        placing("small_items_are_few"),
        "worth at most 4V",
    ),
    "the average": (
        *("welfare.placing", "OPTIMUM - 10 * highest", "OPTIMUM - highest * 999 / 100"),
        placing("on_average"),
        "on average",
    ),
    "stopping": (
        *("welfare.stopping", "Fraction(8, 27)", "Fraction(297, 1000)"),
        lambda script: script.final_is_reached(),
        "8/27 or more",
    ),
}


@pytest.mark.slow
def test_each_step_stops_at_its_stronger_twin(monkeypatch):
    """One test, so that the lemmas below the twins are proved once."""
    run = course().run

    def proof(constant):
        statement = welfare_guarantee(run, constant)
        return statement.proved_by(guarantee_holds(run, statement, constant))

    assert proof(CONSTANT).obligations
    with pytest.raises(ProofStopped, match="the bounds add up"):
        proof(Fraction(417, 10))
    for name, (module, claimed, stronger, step, lemma) in TWINS.items():
        source = Path(import_module(f"xos_proofs.theorems.{module}").__file__).read_text("utf-8")
        assert source.count(claimed) == 1, name
        script = ModuleType("twin")
        monkeypatch.setitem(sys.modules, "twin", script)
        exec(source.replace(claimed, stronger), vars(script))
        with pytest.raises(ProofStopped) as stop:
            step(script)
        assert lemma in stop.value.lemma, name
        assert "does not confirm" in stop.value.reason, name


def test_the_page_has_the_names_of_the_lemmas():
    scripts = (ROOT / "proofs" / "xos_proofs" / "theorems").rglob("*.py")
    source = "".join(script.read_text("utf-8") for script in scripts)
    names = set(re.findall(r'lemma\(\s*"([^"]+)"', source))
    proof = PAGE[PAGE.index("Fix an optimal") : PAGE.index("## Three lemmas")]
    italics = re.findall(r"(?<!\*)\*([^*]+)\*(?!\*)", proof.replace("**", ""))
    assert len(italics) > 15
    assert {" ".join(name.split()) for name in italics} - names == set()


def test_the_figures_on_the_page():
    rows = re.findall(r"^\| ([\d,]+) \| (\d+) \| OPT / (\d+) \| OPT / ([\d,]+) \|", PAGE, re.M)
    assert rows
    for row in rows:
        items, width, promised, by_lot = (int(cell.replace(",", "")) for cell in row)
        assert (width, promised, by_lot) == (shape_of(items).width, CONSTANT * width, 2 * items)
    is_lot_enough = [2 * items <= CONSTANT * shape_of(items).width for items in range(1, 2000)]
    assert f"Up to {is_lot_enough.index(False)} items" in PAGE

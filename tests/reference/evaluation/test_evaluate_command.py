import csv
import io
import json
import sys
from fractions import Fraction

import pytest

from commands import command
from xos_auction.cli.app import main
from xos_auction.evaluation.reports.sheet import as_text
from xos_auction.mechanisms.table import MECHANISM_NAMES
from xos_auction.optimum import search


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """The command line in this process, in a folder that holds m.json."""

    def call(*arguments, status=0):
        monkeypatch.setattr(sys, "argv", ["xos-auction", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        printed = capsys.readouterr()
        assert ended.value.code == status, printed.err
        return printed

    digits = sys.get_int_max_str_digits()
    monkeypatch.chdir(tmp_path)
    call("generate", "xos", "--items", 3, "--bidders", 3, "-o", "m.json")
    yield call
    sys.set_int_max_str_digits(digits)


def write_market(path, *values):
    bidders = [{"name": f"b{i}", "type": "additive", "values": v} for i, v in enumerate(values)]
    path.write_text(json.dumps({"items": ["x", "y", "z"], "bidders": bidders}))


def test_generate_pipes_into_evaluate_without_loading_a_solver():
    market = command("xos-auction", "generate", "dominant", "--items", 3).stdout
    done = command(
        "xos-auction", "evaluate", "-", input=market, env={"PYTHONPROFILEIMPORTTIME": "1"}
    )
    assert done.returncode == 0 and "dobzinski: exact" in done.stdout
    assert "typer" in done.stderr
    assert not any(heavy in done.stderr for heavy in ("highspy", "matplotlib", "numpy", "z3"))


def test_the_three_reports_agree(cli):
    flags = ["evaluate", "m.json", "--mechanism", "all", "--prices", "40"]
    document, table = json.loads(cli(*flags, "--json").out), cli(*flags).out
    rows = list(csv.DictReader(io.StringIO(cli(*flags, "--csv").out)))
    scores = {score["mechanism"]: score for score in document["mechanisms"]}
    assert tuple(scores) == MECHANISM_NAMES
    assert document["expected_welfare"] == scores["dobzinski"]["expected_welfare"]
    assert document["optimum"] == scores["vcg"]["expected_welfare"]
    for row, score in zip(rows, scores.values(), strict=True):
        welfare = Fraction(score["expected_welfare"])
        assert sum(Fraction(branch["welfare"]) for branch in score["branches"]) == welfare
        assert float(row["expected_welfare"]) == pytest.approx(welfare)
        assert float(row["ratio"]) == pytest.approx(welfare / Fraction(document["optimum"]))
        assert f"{row['mechanism']}: exact; welfare {welfare}." in table
    assert "Not truthful" in table and "outside the range 1:3" in table


def test_a_sample_says_that_it_is_one(cli):
    exact = json.loads(cli("evaluate", "m.json", "--exact", "--json").out)
    sampled = json.loads(cli("evaluate", "m.json", "--samples", 300, "--seed", 5, "--json").out)
    assert (exact["method"], exact["welfare_interval"]) == ("exact", None)
    assert (sampled["method"], sampled["samples"], sampled["seed"]) == ("sampled", 300, 5)
    low, high = map(Fraction, sampled["welfare_interval"])
    mean = Fraction(sampled["expected_welfare"])
    assert low < mean < high
    # One interval in twenty misses; twice its width (four standard errors) practically never.
    assert abs(mean - Fraction(exact["expected_welfare"])) < high - low
    assert "sampled, 300 runs" in cli("evaluate", "m.json", "--samples", 300).out


def test_bounds_are_not_called_the_optimum(cli, monkeypatch):
    monkeypatch.setattr(search, "MAX_SEARCH_STEPS", 0)
    monkeypatch.setattr(search, "_STEPS_BEFORE_THE_SOLVER", 0)
    monkeypatch.setattr("xos_auction.cli.evaluate.VCG_SECONDS", 0)
    cli("generate", "budget-additive", "--items", 64, "-o", "hard.json")
    flags = ["evaluate", "hard.json", "--mechanism", "vcg,greedy", "--time-limit", "1e-9"]
    document = json.loads(cli(*flags, "--json").out)
    assert (document["optimum"], document["ratio"]) == (None, None)
    assert document["optimum_status"] == "bounds"
    assert document["ratio_bounds"][0] < document["ratio_bounds"][1]
    assert document["notes"][0].startswith("Left out: vcg")
    assert "Optimum: not settled" in cli(*flags).out


@pytest.mark.parametrize("amount", ["0", "1e999", "1e-999"])
def test_amounts_that_no_float_holds(cli, tmp_path, amount):
    write_market(tmp_path / "odd.json", {"x": amount}, {"y": amount})
    flags = ["evaluate", "odd.json", "--samples", 20]
    assert Fraction(json.loads(cli(*flags, "--json").out)["optimum"]) == 2 * Fraction(amount)
    assert "inf" not in cli(*flags, "--csv").out + cli(*flags, "--plot", "odd.svg").out


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("spectrum-2.json", "spectrum-2.json"),
        ("=1+1.json", "'=1+1.json"),
        ("-2", "'-2"),
        ("1.5", "'1.5"),
        ("MAR1", "'MAR1"),
        ("a;=1.json", r"'a\x3b=1.json"),
    ],
)
def test_names_stay_text_in_a_spreadsheet(name, cell):
    assert as_text(name) == cell


def test_pictures_take_a_name_as_text(cli, tmp_path):
    name = r"$\nosuch{$ <b> 市.json"
    (tmp_path / name).write_text((tmp_path / "m.json").read_text())
    assert cli("evaluate", name, "--plot", "a.PNG").err == ""
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")


def test_a_picture_spells_out_only_the_letters_that_its_font_lacks(cli, tmp_path):
    (tmp_path / "Ж市.json").write_text((tmp_path / "m.json").read_text())
    cli("evaluate", "Ж市.json", "--plot", "a.svg")
    assert "Ж\\u5e02.json" in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--exact --samples 3", "either --exact or --samples"),
        ("--json --csv", "either --json or --csv"),
        ("--mechanism vgc", "no mechanism 'vgc'"),
        ("--mechanism fixed-price", "needs --prices"),
        ("--mechanism fixed-price --prices 1,2", "2 prices for 3 items"),
        ("--mechanism fixed-price --prices 1,-2,3", "--prices: the amount '-2' is negative"),
        ("--prices 1", "only for --mechanism fixed-price"),
        ("--value-range 1:2", "only for --mechanism uniform-price or known-range"),
        ("--mechanism known-range --value-range 0:2", "0 < LOW <= HIGH"),
        ("--mechanism known-range --value-range 5", "LOW:HIGH"),
        ("--time-limit nan", "positive number"),
        ("--seed -1", "non-negative"),
        ("--plot a.pdf", ".png or .svg"),
        ("--plot nowhere/a.png", "no folder"),
    ],
)
def test_refusals(cli, flags, message):
    printed = cli("evaluate", "m.json", *flags.split(), status=2)
    assert message in printed.err and printed.out == ""


def test_a_picture_that_cannot_be_written_does_not_cost_the_report(cli, tmp_path):
    (tmp_path / "taken.svg").mkdir()
    printed = cli("evaluate", "m.json", "--plot", "taken.svg", status=2)
    assert "dobzinski: exact" in printed.out and "cannot write" in printed.err

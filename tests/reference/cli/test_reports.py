"""What `run` and `convert` print."""

import json
from fractions import Fraction

import pytest

import xos_auction as xa
from format_samples import EXAMPLES, TWO_BIDDERS
from xos_auction.cli import convert, run
from xos_auction.cli.run_report.phrases import money
from xos_auction.mechanisms.table import MECHANISM_NAMES

TINY = str(EXAMPLES / "tiny.json")


@pytest.fixture
def shown(capsys, monkeypatch):
    monkeypatch.delenv("COLUMNS", raising=False)
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def shown(file, **options):
        run.command(str(file), **options)
        return capsys.readouterr()

    return shown


@pytest.fixture
def saved(tmp_path):
    def saved(content, name="market"):
        text = content if isinstance(content, str) else json.dumps(content)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return str(tmp_path / name)

    return saved


@pytest.fixture
def coins(saved):
    def coins(*groups, stop_at=None, grand_bundle=False):
        order = [number for number, group in enumerate(groups) if group == "uniform"]
        record = {"groups": groups, "r": 1, "order": order, "stop_at": stop_at}
        return saved({"grand_bundle": grand_bundle, **record}, "coins.json")

    return coins


def words(output):
    return [" ".join(line.split()) for line in output.splitlines()]


def test_the_table(shown, saved, coins):
    output = shown(saved(TWO_BIDDERS), coins=coins("uniform", "stat", stop_at=1)).out
    assert words(output)[1:] == [
        "The outcome is the auction of chunk 1: the UNIFORM group buys at 4/9 an item.",
        "",
        "bidder gets value pays",
        "a north, south 5.5 8/9",
        "b nothing 0 0",
        "",
        "Welfare 5.5, revenue 8/9; 2 of 3 items allocated.",
    ]


def test_the_demo_learns_two_prices_and_sells_at_both(shown):
    lines = words(shown(EXAMPLES / "spectrum.json", seed=875, explain=True).out)
    assert lines[lines.index("128 for capital, harbour") :][:3] == [
        "128 for capital, harbour",
        "2 for midlands, coast, valley, lakes, hills, islands",
        "Aster buys capital, midlands for 130.",
    ]
    assert [line.split()[1][0] for line in lines if line.startswith("Step")] == list("123456778")


def test_json_is_the_librarys_result_and_the_rest_goes_to_standard_error(shown):
    path = EXAMPLES / "routes.cats"
    output, errors = shown(path, seed=3, json=True, explain=True)
    assert json.loads(output) == xa.result_to_document(xa.run(xa.read_instance(path), seed=3))
    assert "Step 1." in errors
    assert "These bidders may not be XOS: 0, 1." in errors


def test_only_bidders_that_may_not_be_xos_get_the_notice(shown):
    assert "may not be XOS" in shown(EXAMPLES / "routes.cats", seed=0).out
    assert "may not be XOS" not in shown(TINY, seed=0).out


def test_a_saved_result_repeats_its_run(shown, saved):
    first, second = (json.loads(shown(TINY, json=True).out) for _ in range(2))
    assert second["seed"] != first["seed"] < 2**53
    again = json.loads(shown(TINY, coins=saved(first), json=True).out)
    assert {**again, "seed": first["seed"]} == first


@pytest.mark.parametrize(
    ("groups", "stop_at", "remark"),
    [
        (("stat", "final"), 1, "Nothing was sold, because the coins put no bidder in UNIFORM"),
        (("stat", "uniform"), None, "Nothing was sold, because the coins put no bidder in FINAL"),
        (("stat", "uniform"), 2, "because no bundle was worth more to a UNIFORM bidder than its"),
        (("uniform", "final"), 1, "Nobody pays, because STAT, the group that sets the scale"),
        (("final", "stat"), None, "Nobody pays, because UNIFORM bought none of these items"),
    ],
)
def test_an_empty_or_free_outcome_says_why(shown, saved, coins, groups, stop_at, remark):
    assert remark in shown(saved(TWO_BIDDERS), coins=coins(*groups, stop_at=stop_at)).out


def test_large_markets_are_abbreviated_for_people_only(shown, saved):
    items = [f"i{number}" for number in range(600)]
    bidders = [
        {"name": f"b{n}", "type": "additive", "values": dict.fromkeys(items[10 * n :][:10], 1)}
        for n in range(70)
    ]
    path = saved({"items": items, "bidders": bidders})
    options = {"mechanism": "fixed-price", "prices": "1/2"}
    lines = words(shown(path, **options).out)
    assert "b0 i0, i1, i2, i3 and 6 more 10 5" in lines
    assert "... and 10 more winners; --json lists all." in lines
    assert "Nothing goes to 10 of the 70 bidders." in lines
    allocation = json.loads(shown(path, json=True, **options).out)["allocation"]
    assert [item for bundle in allocation.values() for item in bundle] == items


def test_markup_and_control_characters_print_as_text(shown, saved, coins):
    name, escaped = "[bold]:smile:[/x]\x1b[2J\u202e\x07", "[bold]:smile:[/x]\\x1b[2J\\u202e\\x07"
    path = saved(f"{name}\nbidder,{name}\n{name},1\n")
    output = shown(path, coins=coins("uniform", stop_at=1), explain=True).out
    assert output.replace("\n", "").isprintable()
    assert f"{escaped} {escaped} 1 0" in words(output)


@pytest.mark.parametrize("mechanism", MECHANISM_NAMES)
def test_every_mechanism_is_told_and_tabled_on_every_branch(shown, mechanism):
    options = {"mechanism": mechanism, "prices": "3" if mechanism == "fixed-price" else None}
    for seed in range(12):
        result = json.loads(shown(TINY, seed=seed, json=True, **options).out)
        output = shown(TINY, seed=seed, explain=True, **options).out
        assert result.get("mechanism", "dobzinski") == mechanism
        assert f"Welfare {money(Fraction(result['welfare']))}," in output
        assert (f"--seed {seed}" in output) == (result["coins"] is not None) == ("seed" in result)
        assert ("not truthful" in output) == (mechanism == "greedy")


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        (TINY, {"seed": 1, "coins": "c"}, "not both"),
        ("-", {"coins": "-"}, "cannot both come from standard input"),
        (TINY, {"seed": -1, "mechanism": "vcg"}, "seed: must be"),
    ],
)
def test_options_that_do_not_fit_are_refused(file, options, message):
    with pytest.raises(xa.InputError, match=message):
        run.command(file, **options)


def test_coins_that_do_not_fit_the_market_name_their_file(coins):
    with pytest.raises(xa.InputError, match=r"coins\.json: groups: 1 entries for 3 bidders"):
        run.command(TINY, coins=coins("stat"))


@pytest.mark.parametrize(
    ("amount", "text"),
    [
        ("0", "0"),
        ("1200", "1200"),
        ("51291/10", "5129.1"),
        ("8/9", "8/9"),
        ("8192/573363025", "~0.00001428763"),
        ("1e30", "1e+30"),
        ("1e-30", "1e-30"),
        ("10000000000000001", "~1.000000e+16"),
    ],
)
def test_an_amount_is_exact_or_marked(amount, text):
    assert money(Fraction(amount)) == text


@pytest.mark.parametrize("name", ["spectrum.json", "stalls.csv", "routes.cats"])
def test_convert_keeps_the_instance_whatever_the_extension(name, tmp_path):
    source, target = tmp_path / "MARKET.TXT", tmp_path / "market.json"
    source.write_bytes((EXAMPLES / name).read_bytes())
    convert.command(str(source), str(target))
    assert target.read_text().startswith('{\n  "version": 1,')
    assert xa.read_instance(target) == xa.read_instance(EXAMPLES / name)


def test_convert_loses_no_file(saved):
    good, bad = saved("bidder,a\nx,1\n", "good.csv"), saved("bidder,a\nx,?\n", "bad.csv")
    for source, message in ((bad, "not an amount"), (good, "the file being converted")):
        with pytest.raises(xa.InputError, match=message):
            convert.command(source, good)
        assert xa.read_instance(good).bidders == (xa.Additive([1]),)
        with open(good) as file:
            assert file.read() == "bidder,a\nx,1\n"

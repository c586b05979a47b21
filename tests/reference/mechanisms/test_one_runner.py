"""Built-in mechanisms and users' functions, through the library, `run` and `evaluate`."""

import json
import pickle
from fractions import Fraction
from itertools import permutations

import pytest

import xos_auction as xa
from commands import ROOT, command
from xos_auction.cli import evaluate, run
from xos_auction.mechanisms.randomized import dobzinski_coins, randomized
from xos_auction.mechanisms.table import MECHANISM_NAMES, WITH_PRICES, WITH_RANGE

TINY = str(ROOT / "examples/tiny.json")
MARKET = xa.read_instance(TINY)
OWN = """\
from dataclasses import dataclass
from itertools import count, permutations
from xos_auction import Outcome, Trace, dobzinski, fixed_price_auction
from xos_auction.mechanisms.randomized import dobzinski_coins, randomized

def twice(bidders, items):
    if items == 1:
        return None
    return Outcome((frozenset([1]),) * len(bidders), (0,) * len(bidders))

def crash(bidders, items):
    return 1 / 0

def inexact(bidders, items):
    return Outcome(((),) * len(bidders), (0.5,) * len(bidders))

def stray(bidders, items):
    bidders[0].value({items})

def peek(bidders, items):
    bidders[0].name

@randomized(lambda n, m: [][0])
def no_list(bidders, items, coins): ...

@randomized(lambda n, m: count())
def endless(bidders, items, coins): ...

def plain(bidders, items):
    print("a line for debugging")
    return fixed_price_auction(bidders, [1] * items)

@dataclass
class Queue:
    order: list

@randomized(lambda n, m: (Queue(list(order)) for order in permutations(range(n))))
def shuffled(bidders, items, queue):
    queue.order.reverse()
    return fixed_price_auction(bidders, [1] * items, queue.order)

class Bare:
    def __init__(self, price):
        self.price = price

@randomized(lambda n, m: map(Bare, range(5)))
def bare(bidders, items, coins):
    return fixed_price_auction(bidders, [coins.price] * items)

@randomized(lambda n, m: [{"x", "y"}])
def in_a_set(bidders, items, coins):
    return fixed_price_auction(bidders, [len(coins)] * items)

@randomized(lambda n, m: [None])
def none(bidders, items, coins):
    return Trace("second_price", Outcome([[]] * len(bidders), [-1] * len(bidders)))

@randomized(dobzinski_coins)
def variation(bidders, items, coins):
    return dobzinski(bidders, items, coins)
"""
BUILT_IN = [
    *({"mechanism": name} for name in MECHANISM_NAMES if name not in WITH_PRICES),
    *({"mechanism": name, "prices": "1,1/2,2"} for name in WITH_PRICES),
    *({"mechanism": name, "value_range": "1/4:70"} for name in WITH_RANGE),
]
USERS = [{"mechanism": f"own.py:{n}"} for n in ("plain", "shuffled", "bare", "none", "variation")]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "own.py").write_text(OWN)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def result_of(capsys):
    def result_of(**flags):
        run.command(TINY, json=True, explain=True, **flags)
        return json.loads(capsys.readouterr().out)

    return result_of


@pytest.fixture
def scores_of(capsys):
    def scores_of(*mechanisms, **flags):
        evaluate.command(TINY, list(mechanisms), as_json=True, **flags)
        return json.loads(capsys.readouterr().out)["mechanisms"]

    return scores_of


@pytest.mark.parametrize("flags", BUILT_IN + USERS, ids=str)
def test_every_result_repeats_with_coins_alone(result_of, folder, flags):
    for seed in range(4):
        saved = result_of(seed=seed, **flags)
        (folder / "saved.json").write_text(json.dumps(saved))
        saved.pop("seed", None)
        assert result_of(coins="saved.json") == saved


@pytest.mark.parametrize("flags", BUILT_IN + USERS, ids=str)
def test_the_library_gives_what_the_command_gives(result_of, flags):
    separators = {"prices": ",", "value_range": ":"}
    given = {k: v.split(separators[k]) if k in separators else v for k, v in flags.items()}
    printed = result_of(seed=3, **flags)
    result = xa.run(MARKET, seed=3, **given)
    assert xa.result_to_document(result) == printed
    if result.coins is not None:
        assert xa.run(MARKET, coins=result.coins, **given).outcome == result.outcome


def test_a_result_repeats_though_its_set_of_coins_printed_in_another_order(result_of, folder):
    saved = result_of(mechanism="own.py:in_a_set", seed=0)
    saved["coins"]["record"] = saved["coins"]["record"].translate(str.maketrans("xy", "yx"))
    (folder / "saved.json").write_text(json.dumps(saved))
    assert result_of(coins="saved.json")["payments"] == saved["payments"]
    (folder / "saved.json").write_text(json.dumps(saved | {"coins": {"record": "{'x', 'z'}"}}))
    with pytest.raises(xa.InputError, match="does not list this record"):
        result_of(coins="saved.json")


def test_options_that_are_given_replace_the_saved_ones(result_of, folder):
    saved = result_of(mechanism="fixed-price", prices="1")
    assert saved["options"] == {"prices": ["1"]}
    (folder / "saved.json").write_text(json.dumps(saved))
    assert result_of(coins="saved.json", prices="99")["revenue"] == "0" != saved["revenue"]


def test_a_users_file_is_found_beside_its_result(result_of, folder, monkeypatch):
    saved = result_of(mechanism="own.py:plain")
    (folder / "saved.json").write_text(json.dumps(saved))
    monkeypatch.chdir(folder.parent)
    assert result_of(coins=f"{folder}/saved.json")["payments"] == saved["payments"]
    with pytest.raises(xa.InputError, match="would not repeat it"):
        result_of(coins=f"{folder}/saved.json", mechanism=f"{folder}/own.py:shuffled")


@pytest.mark.parametrize(
    ("mechanism", "record", "message"),
    [
        ("vcg", {"level": 1}, "vcg uses no coins"),
        ("uniform-price", {"grand_bundle": True, "groups": ["stat"], "level": 1}, "each of 3"),
        ("uniform-price", {"grand_bundle": True, "groups": ["stat"] * 3, "level": 0}, "1 to 3"),
        ("uniform-price", {"levle": 1}, "did you mean 'level'"),
        ("own.py:shuffled", {"record": "Queue(order=[7])"}, "does not list this record"),
    ],
)
def test_coins_that_do_not_fit_are_refused(result_of, folder, mechanism, record, message):
    (folder / "coins.json").write_text(json.dumps(record))
    with pytest.raises(xa.InputError, match=f"coins.json: .*{message}"):
        result_of(coins="coins.json", mechanism=mechanism)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("twice", "line 9: .* infeasible, since item 1 goes to both bidder 0 and bidder 1"),
        ("crash", "line 12: the mechanism raised ZeroDivisionError"),
        ("inexact", "line 15: .* not a float"),
        ("stray", "line 18: .* item numbers 0 to 2"),
        ("peek", "line 21: the mechanism raised AttributeError"),
        ("no_list", "line 23: listing the coins raised IndexError"),
    ],
)
def test_a_fault_is_named_with_its_line(result_of, scores_of, name, message):
    with pytest.raises(xa.InputError, match=f"^own.py, {message}"):
        result_of(mechanism=f"own.py:{name}")
    with pytest.raises(xa.InputError, match=f"^own.py, {message}"):
        scores_of(f"own.py:{name}")


def test_a_list_of_coins_has_a_limit(monkeypatch):
    monkeypatch.setattr("xos_auction.mechanisms.randomized.MAX_LISTED_RECORDS", 10)
    with pytest.raises(xa.LimitError, match="more than 10 coin records"):
        xa.run(MARKET, seed=1, mechanism="own.py:endless")


def test_functions_run_as_they_are():
    @randomized(lambda bidders, items: permutations(range(bidders)))
    def shuffled(bidders, items, order):
        return xa.fixed_price_auction(bidders, [1] * items, order)

    results = [xa.run(MARKET, seed=seed, mechanism=shuffled) for seed in range(40)]
    assert {result.coins for result in results} == set(permutations(range(3)))
    assert pickle.loads(pickle.dumps(results[0])) == results[0]
    lot = xa.run(MARKET, mechanism=xa.second_price_auction)
    assert lot.outcome == xa.run(MARKET, mechanism="second-price").outcome
    assert (lot.queries.value, lot.seed, lot.branch) == (3, None, None)
    paper = xa.run(MARKET, seed=1)
    assert xa.run(MARKET, seed=1, mechanism=xa.dobzinski) == paper
    variation = randomized(dobzinski_coins)(xa.dobzinski)
    assert xa.run(MARKET, seed=1, mechanism=variation).trace == paper.trace


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"mechanism": "vgc"}, "there is no mechanism"),
        ({"mechanism": "own.py"}, "name the function too"),
        ({"mechanism": "own.py:plane"}, "did you mean 'plain'"),
        ({"mechanism": "missing.py:f"}, "cannot read it"),
        ({"mechanism": 3}, "not a function"),
        ({"mechanism": lambda bidders: None}, "takes .bidders, items."),
        ({"mechanism": "own.py:shuffled"}, "either a seed or coins"),
        ({"mechanism": "fixed-price"}, "needs --prices"),
        ({"seed": 1, "prices": 1}, "only for"),
        ({"mechanism": "known-range", "value_range": "1:2"}, "a pair of amounts"),
        ({"mechanism": "uniform-price", "coins": xa.coins_from_seed(1, 3, 3)}, "not a coin record"),
    ],
)
def test_the_library_refuses(arguments, message):
    with pytest.raises(xa.InputError, match=message):
        xa.run(MARKET, **arguments)


def test_evaluate_weighs_listed_coins_alike_and_the_papers_as_a_seed_does(scores_of):
    shuffled, variation, paper = scores_of("own.py:shuffled,own.py:variation", "dobzinski")
    orders = permutations(range(3))
    runs = [xa.fixed_price_auction(MARKET.bidders, [1] * 3, order) for order in orders]
    assert (
        Fraction(shuffled["expected_welfare"]) == sum(r.welfare(MARKET.bidders) for r in runs) / 6
    )
    assert (shuffled["method"], shuffled["truthful"]) == ("exact", None)
    assert variation["branches"] == paper["branches"]


def test_two_files_are_evaluated_on_workers(scores_of, folder):
    (folder / "=other.py").write_text(OWN.replace("[1] * items", "[2] * items"))
    names = "own.py:shuffled,=other.py:shuffled"
    done = command("xos-auction", "evaluate", TINY, "--mechanism", names, "--jobs", 2, "--json")
    own, other = json.loads(done.stdout)["mechanisms"]
    assert [own, other] == scores_of(names)
    assert own["expected_revenue"] != other["expected_revenue"]


def test_a_files_name_stays_text_in_a_sheet(folder, capsys):
    (folder / "=other.py").write_text(OWN)
    evaluate.command(TINY, ["=other.py:none"], as_csv=True)
    assert ",'=other.py:none,unknown," in capsys.readouterr().out

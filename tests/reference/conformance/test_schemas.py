"""The schemas accept what the readers accept and the writers write, and refuse what they refuse."""

import copy
import json
from decimal import Decimal
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

from commands import ROOT, command
from xos_auction import InputError, LimitError
from xos_auction.cli import run
from xos_auction.conformance.protocol import answer
from xos_auction.conformance.published import VECTORS_FILE, Schema, published_file, vector_set
from xos_auction.formats.json.instance import instance_from_document, instance_to_document
from xos_auction.mechanisms.table import MECHANISM_NAMES

INSTANCE = {
    "version": 1,
    "comment": "",
    "items": ["a", "b", "c", "spare"],
    "bidders": [
        {"name": "0", "type": "additive", "values": {"a": 1}},
        {"name": "1", "type": "unit_demand", "values": {"a": "1/2"}},
        {"name": "2", "type": "xos", "clauses": [{"b": Decimal("0.5")}]},
        {"name": "3", "type": "budget_additive", "budget": 2, "values": {"c": 3}},
        {"name": "4", "type": "coverage", "covers": {"a": ["x"]}, "weights": {"x": 1}},
        {"name": "5", "type": "xor", "bids": [{"items": ["a"], "value": 1}]},
    ],
}
COINS = {
    "version": 1,
    "grand_bundle": False,
    "groups": ["uniform", "stat", "final", "final", "stat", "stat"],
    "r": 1,
    "order": [0],
    "stop_at": 1,
}
GONE = object()
STRANGERS = (GONE, None, True, -1, 0, 2, Decimal("1.5"), "", "a", "7/2", [], ["a"], {}, {"a": 1})

# What the schemas' descriptions say that they leave to the reader, in the reader's words.
BEYOND_A_SCHEMA = (
    "unknown item",
    "has no weight",
    "has the same name",
    "entries for",
    "must list each UNIFORM bidder",
)


@cache
def validator(name):
    return Draft202012Validator(json.loads(published_file(Schema(name).file_name)))


def refusal(instance=INSTANCE, coins=COINS):
    try:
        answer({"instance": instance, "coins": coins})
    except InputError as error:
        return error
    return None


def places(value, path=()):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield (*path, key)
        yield from places(value[key], (*path, key))
    if isinstance(value, dict):
        yield (*path, "surplus")


def changed(document, path, stranger):
    parent = document = copy.deepcopy(document)
    for key in path[:-1]:
        parent = parent[key]
    if stranger is not GONE:
        parent[path[-1]] = stranger
    elif path[-1] != "surplus":
        del parent[path[-1]]
    return document


@pytest.mark.parametrize("schema", Schema)
def test_each_schema_is_a_schema(schema):
    Draft202012Validator.check_schema(validator(schema).schema)


def test_the_vector_file_fits_its_schema():
    document = json.loads(published_file(VECTORS_FILE))
    validator("vectors").validate(document)
    small = {**document, "vectors": document["vectors"][:1]}
    for path, stranger in (
        (("vectors", 0, "flags"), []),
        (("vectors", 0, "id"), GONE),
        (("vectors", 0, "request", "seed"), 1),
        (("vectors", 0, "request", "coins"), GONE),
        (("vectors", 0, "result", "revenue"), 5),
    ):
        assert not validator("vectors").is_valid(changed(small, path, stranger)), path


@pytest.mark.parametrize(("name", "document"), [("instance", INSTANCE), ("coins", COINS)])
def test_schema_and_reader_agree_on_every_single_change(name, document):
    verdicts = set()
    for path in places(document):
        for stranger in STRANGERS:
            variant = changed(document, path, stranger)
            valid, error = validator(name).is_valid(variant), refusal(**{name: variant})
            if valid and error:
                assert any(words in str(error) for words in BEYOND_A_SCHEMA), (path, stranger)
            else:
                assert valid == (error is None), (path, stranger)
            verdicts.add(valid)
    assert verdicts == {True, False}


PIECES = st.sampled_from(["0", "00", "1", "27", "+", "-", ".", "/", "e", "E", " ", "_", "\u0663"])


@settings(max_examples=400)
@given(st.lists(PIECES, max_size=5).map("".join), st.sampled_from([[], ["a"]]))
def test_schema_and_reader_agree_on_amounts(text, items):
    bidder = {"name": "", "type": "xor", "bids": [{"items": items, "value": text}]}
    instance = {"items": ["a"], "bidders": [bidder]}
    try:
        accepted = bool(instance_from_document(instance))
    except LimitError:
        accepted = True
    except InputError:
        accepted = False
    assert validator("instance").is_valid(instance) == accepted


def test_what_the_writers_write_fits():
    for vector in vector_set().vectors[::5]:
        instance = instance_from_document(vector.request["instance"])
        validator("instance").validate(instance_to_document(instance))
        validator("result").validate(vector.result)
        validator("coins").validate(vector.result["coins"])
    printed = command("xos-auction", "run", ROOT / "examples" / "tiny.json", "--json").stdout
    validator("result").validate(json.loads(printed))


@pytest.mark.parametrize("name", MECHANISM_NAMES)
def test_the_result_of_every_mechanism_fits(name, capsys):
    prices = "1" if name == "fixed-price" else None
    run.command(str(ROOT / "examples/tiny.json"), 2, json=True, mechanism=name, prices=prices)
    validator("result").validate(json.loads(capsys.readouterr().out))


def test_the_result_schema_refuses_what_the_writer_never_writes():
    result = answer({"instance": INSTANCE, "coins": COINS})
    assert validator("result").is_valid({**result, "trace": []})
    wrong = [((key,), GONE) for key in result]
    wrong += [(("payments", "0"), a) for a in (1, "1.5", "3/1", "03", "0/2", "-1", "1/0", "")]
    wrong += [(("branch",), "stat"), (("allocation", "0"), ["a", "a"]), (("coins", "r"), 0)]
    wrong += [(("branch",), None), (("coins",), None)]
    assert [w for w in wrong if validator("result").is_valid(changed(result, *w))] == []

"""The JSON Schemas. Each file is whole in itself, so any validator can use it offline."""

from collections.abc import Mapping
from typing import Final

from xos_auction.conformance.cases import Document
from xos_auction.conformance.published import Schema
from xos_auction.conformance.random_cases import SEED_BOUND
from xos_auction.core.coins import Group
from xos_auction.core.trace import Branch
from xos_auction.formats.json.fields import VERSION

_TEXT: Final = {"type": "string"}
_VERSION: Final = {"const": VERSION}


def _ref(name: str) -> Document:
    return {"$ref": f"#/$defs/{name}"}


def _list(entry: Document, **limits: object) -> Document:
    return {"type": "array", "items": entry, **limits}


def _map(entry: Document, **limits: object) -> Document:
    return {"type": "object", "additionalProperties": entry, **limits}


def _integer(minimum: int, **limits: object) -> Document:
    return {"type": "integer", "minimum": minimum, **limits}


def _record(
    required: Mapping[str, Document],
    optional: Mapping[str, Document] | None = None,
    *,
    open_ended: bool = False,
) -> Document:
    return {
        "type": "object",
        "properties": {**required, **(optional or {})},
        "required": list(required),
        "additionalProperties": open_ended,
    }


def _bidder(kind: str, **fields: Document) -> Document:
    return _record({"name": _TEXT, "type": {"const": kind}, **fields})


def _written(pattern: str) -> Document:
    return {"type": "string", "pattern": rf"^\s*({pattern})\s*$"}


_EXPONENT: Final = "([eE][+-]?[0-9]+)?"
_OVER: Final = "/0*[1-9][0-9]*"

_INSTANCE: Final = {
    "instance": {
        "description": "A market. Not expressed here: bidder names are unique, every item named is "
        "listed, every covered element has a weight, no key is repeated, and the size limits.",
        **_record(
            {
                "items": _list(_TEXT, minItems=1, uniqueItems=True),
                "bidders": _list(_ref("bidder"), minItems=1),
            },
            {"version": _VERSION, "comment": _TEXT},
        ),
    },
    "bidder": {
        "oneOf": [
            _bidder("additive", values=_ref("amounts")),
            _bidder("unit_demand", values=_ref("amounts")),
            _bidder("xos", clauses=_list(_ref("amounts"))),
            _bidder("budget_additive", budget=_ref("amount"), values=_ref("amounts")),
            _bidder("coverage", covers=_map(_list(_TEXT)), weights=_ref("amounts")),
            _bidder("xor", bids=_list(_ref("bid"))),
        ]
    },
    "bid": {
        **_record({"items": _list(_TEXT), "value": _ref("amount")}),
        "if": {"properties": {"items": {"maxItems": 0}}},
        "then": {"properties": {"value": _ref("zero")}},
    },
    "amounts": _map(_ref("amount")),
    "amount": {
        "description": "An exact, non-negative rational. A number is read exactly as written.",
        "anyOf": [
            {"type": "number", "minimum": 0},
            _written(rf"\+?([0-9]+{_OVER}|([0-9]+(\.[0-9]*)?|\.[0-9]+){_EXPONENT})"),
            _ref("zero"),
        ],
    },
    "zero": {"anyOf": [{"const": 0}, _written(rf"[+-]?(0+{_OVER}|(0+(\.0*)?|\.0+){_EXPONENT})")]},
}

_COINS: Final = {
    "coins": {
        "description": "Every random choice of one run. Not expressed here: its fit to the "
        "market: a group for each bidder, the UNIFORM ones in order, r and stop_at in range.",
        **_record(
            {
                "grand_bundle": {"type": "boolean"},
                "groups": _list({"enum": [str(group) for group in Group]}, minItems=1),
                "r": _integer(1),
                "order": _list(_integer(0), uniqueItems=True),
                "stop_at": {"type": ["integer", "null"], "minimum": 1},
            },
            {"version": _VERSION},
        ),
    }
}

_BRANCHES: Final = [str(branch) for branch in Branch]

_RESULT: Final = {
    "result": {
        "description": "The outcome of one run; other keys may be added. Not expressed here: every "
        "bidder is in both maps, items are in instance order, and fractions are in lowest terms.",
        **_record(
            {
                "version": _VERSION,
                "branch": {"enum": [*_BRANCHES, None]},
                "coins": {"type": ["object", "null"]},
                "allocation": _map(_list(_TEXT, uniqueItems=True), minProperties=1),
                "payments": _map(_ref("fraction"), minProperties=1),
                "welfare": _ref("fraction"),
                "revenue": _ref("fraction"),
            },
            {"seed": _integer(0), "mechanism": _TEXT},
            open_ended=True,
        ),
        # Only a result that names another mechanism may lack a branch or have other coins.
        "if": {"properties": {"mechanism": {"const": "dobzinski"}}},
        "then": {"properties": {"branch": {"enum": _BRANCHES}, "coins": _ref("coins")}},
    },
    "fraction": {"type": "string", "pattern": "^(0|[1-9][0-9]*(/([2-9]|[1-9][0-9]+))?)$"},
    **_COINS,
}

_VECTORS: Final = {
    "vectors": {
        "description": "Test vectors. Each flag is a key of rules.",
        **_record(
            {
                "version": _integer(1),
                "rules": _map(_record({"section": _integer(1), "text": _TEXT})),
                "vectors": _list(_ref("vector")),
            }
        ),
    },
    "vector": _record(
        {
            "id": _TEXT,
            "comment": _TEXT,
            "flags": _list(_TEXT, minItems=1, uniqueItems=True),
            "request": _ref("request"),
            "result": _ref("result"),
        }
    ),
    "request": {
        "oneOf": [
            _record({"instance": _ref("instance"), "coins": _ref("coins")}),
            _record({"instance": _ref("instance"), "seed": _integer(0, maximum=SEED_BOUND - 1)}),
        ]
    },
    **_INSTANCE,
    **_RESULT,
}


def schema_document(schema: Schema) -> Document:
    definitions: Mapping[Schema, object] = {
        Schema.INSTANCE: _INSTANCE,
        Schema.COINS: _COINS,
        Schema.RESULT: _RESULT,
        Schema.VECTORS: _VECTORS,
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"xos-auction {schema}, version {VERSION}",
        **_ref(schema),
        "$defs": definitions[schema],
    }

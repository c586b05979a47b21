"""What the usual titles of columns, and labels of rows, stand for."""

import re
from enum import StrEnum
from typing import Final


class Role(StrEnum):
    """The values are what messages call such a column."""

    BIDDER = "names"
    ITEM = "the items of bids"
    BUNDLE = "bundles"
    PRICE = "the prices of bids"
    BUDGET = "budgets"
    NUMBER = "identifying numbers"
    REMARK = "remarks or times"
    WEIGHT = "weights"
    QUANTITY = "quantities"
    RESERVE = "reserve prices"
    UNTITLED = "row numbers"


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_IDENTIFYING: Final = _set("id ids no nr num number nummer # code index idx ref reference uid")
_REMARKING: Final = _set(
    """note notes remark remarks comment comments memo description timestamp time date datetime
    stamp submitted created updated modified received status bemerkung bemerkungen kommentar datum
    zeitstempel remarque remarques commentaire horodateur notas comentarios fecha"""
)
_NAMING: Final = _IDENTIFYING | _set("name names")
_UNITS: Final = _set("in per eur euro euros usd dollars gbp chf kg g max maximum your")
_PRICING: Final = _set(
    """bid bids price value values valuation offer amount utility worth wtp willingness gebot preis
    wert prix valeur offre precio valor oferta prezzo"""
)

# A title has the first role whose own words it holds, if all its other words may go with them.
_VOCABULARY: Final = {
    Role.BIDDER: (
        _set(
            """bidder bidders name names buyer buyers agent agents player players participant
            participants advertiser customer client user username person people student member team
            company firm organisation organization operator carrier respondent who surname email
            mail bieter käufer teilnehmer nom acheteur enchérisseur nombre postor comprador nome
            naam"""
        ),
        _NAMING | _set("full first last your of the s e address"),
    ),
    Role.ITEM: (
        _set("item good lot slot keyword object product license licence article resource asset"),
        _NAMING | _set("description title label"),
    ),
    Role.BUNDLE: (
        _set(
            """bundle bundles package packages set subset combination items goods lots slots
            objects products licenses licences"""
        ),
        _NAMING | _set("item of in the bid wanted requested desired"),
    ),
    Role.RESERVE: (
        _set(
            "reserve reserves reserved reservation minimum min floor starting opening asking cost"
        ),
        _UNITS | _PRICING | _set("prices item lot seller s house auction"),
    ),
    Role.PRICE: (_PRICING, _UNITS | _set("to pay item bundle package offered total")),
    Role.QUANTITY: (
        _set(
            "quantity quantities qty units count supply stock capacity copies available demand "
            "limit items"
        ),
        _UNITS | _IDENTIFYING | _set("of item wanted requested needed total"),
    ),
    Role.WEIGHT: (
        _set("weight weights weighting priority probability multiplier"),
        _UNITS | _set("bidder item factor"),
    ),
    Role.NUMBER: (
        _set("phone telephone tel zip postcode paddle account membership row rank age year round"),
        _NAMING,
    ),
}
_LEADING: Final = {"reserve": Role.RESERVE, "quantity": Role.QUANTITY, "qty": Role.QUANTITY}
_ROLE_WORDS: Final = _set(" ".join(word for own, _ in _VOCABULARY.values() for word in own))
_ASIDE: Final = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_WORD: Final = re.compile(r"[^\W_]+|#")
_HUMP: Final = re.compile(r"(?<=[a-z])(?=[A-Z])")
_JOINED: Final = re.compile(
    r"\b(bidder|member|user|student|agent|item|bid)(?=id|no|name|value)|(?=nummer)"
)
_PANDAS_BLANK: Final = "Unnamed: 0"
_LONGEST_TITLE: Final = 80


def words_of(title: str) -> list[str]:
    """In lower case, and without a unit in brackets."""
    return _WORD.findall(_JOINED.sub(r"\1 ", _HUMP.sub(" ", _ASIDE.sub(" ", title)).lower()))


def role_of(title: str) -> Role | None:
    if not title or title[-1].isdigit():
        return Role.UNTITLED if title in ("", _PANDAS_BLANK) else None
    # A pivot table's corner says "bidder \ item".
    words = words_of(title.partition("\\")[0]) if len(title) <= _LONGEST_TITLE else []
    if not words:
        return None
    if "budget" in words or "budgets" in words:
        return Role.BUDGET
    if not _ROLE_WORDS.isdisjoint(words):
        for role, (own, others) in _VOCABULARY.items():
            if not own.isdisjoint(words) and all(w in own or w in others for w in words):
                return role
    if words[0] in _LEADING:
        return _LEADING[words[0]]
    if words[-1] in _IDENTIFYING:
        return Role.NUMBER
    is_remark = words[-1] in _REMARKING or (words[0] in _REMARKING and words[-1] in ("at", "on"))
    return Role.REMARK if is_remark else None


def names_numbers(title: str) -> bool:
    """As 'member no' does, and 'member' does not."""
    return not _IDENTIFYING.isdisjoint(words_of(title))

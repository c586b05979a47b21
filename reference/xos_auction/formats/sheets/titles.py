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
    SUMMARY = "a summary of the other rows"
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
    wert prix valeur offre precio valor oferta prezzo payment"""
)

# A title has the first role whose own words it holds, if all its other words may go with them.
_VOCABULARY: Final = {
    Role.BIDDER: (
        _set(
            """bidder bidders name names buyer buyers agent agents player players participant
            participants advertiser customer client user username person people student member team
            company firm organisation organization operator carrier respondent who surname email
            mail bieter käufer teilnehmer nom acheteur enchérisseur nombre postor comprador nome
            naam owner household guest contestant tenant purchaser applicant investor retailer"""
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
            """reserve reserves reserved reservation minimum min floor starting opening asking cost
            mindestpreis mindestgebot"""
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
        _set(
            "phone telephone tel zip postcode paddle badge account membership row rank age year "
            "round"
        ),
        _NAMING,
    ),
}
_LEADING: Final = {"reserve": Role.RESERVE, "quantity": Role.QUANTITY, "qty": Role.QUANTITY}
_BUDGETING: Final = _set("budget budgets spend spending")
_THINGS: Final = _set("phone telephone badge paddle floor stock")
_SUMMING_UP: Final = _set("average avg mean median maximum highest lowest")
_ROLE_WORDS: Final = _set(" ".join(word for own, _ in _VOCABULARY.values() for word in own))
_ASIDE: Final = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_WORD: Final = re.compile(r"[^\W_]+|#")
_HUMP: Final = re.compile(r"(?<=[a-z])(?=[A-Z])")
_JOINED: Final = re.compile(
    r"\b(bidder|member|user|student|agent|item|bid)(?=id|no|name|value)|(?=nummer)"
)
_SELLERS_ROW: Final = re.compile(
    r"seller|auctioneer|(?:start|base|list|unit|ask)[ _]prices?", re.IGNORECASE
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
    if not _BUDGETING.isdisjoint(words):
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


def role_of_row(label: str) -> Role | None:
    """Where a bidder's name should stand, more words are suspect than in a title."""
    if label.lower() in ("min", "floor"):  # Given names.
        return None
    if (role := role_of(label)) or len(label) > _LONGEST_TITLE:
        return role
    if _SELLERS_ROW.fullmatch(label):
        return Role.RESERVE
    first, *others = label.lower().split() or [""]
    return Role.SUMMARY if first in _SUMMING_UP and _PRICING.issuperset(others) else None


def may_be_for_sale(title: str) -> bool:
    """Though it has a role, as 'phone' does."""
    return title.lower() in _THINGS


def names_numbers(title: str) -> bool:
    """As 'member no' does, and 'member' does not."""
    return not _IDENTIFYING.isdisjoint(words_of(title))

"""For which coins and options each built-in mechanism is claimed to be truthful."""

from typing import Final

from xos_auction import coins_from_seed
from xos_auction.core.mechanisms import known_range, uniform_price
from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.mechanisms.table import MECHANISMS, mechanism_named
from xos_auction.optimum.large_vcg import exact_optima
from xos_proofs.kernel.terms import INT, MAP, REAL, Term, between, for_all, implies, variable
from xos_proofs.kernel.translator.values import (
    NONE,
    Kind,
    Value,
    contents,
    object_of,
    scalar,
    shared,
)
from xos_proofs.statements.all_sizes.bidders import m, n
from xos_proofs.statements.all_sizes.optimum import EXACT_OPTIMUM, OPTIMIZER
from xos_proofs.statements.all_sizes.records import setting_of
from xos_proofs.statements.all_sizes.runs import (
    COINS,
    GRAND_BUNDLE,
    GROUPS,
    Reader,
    Setting,
    are_coins,
    list_with,
)

LOWEST, HIGHEST = variable(REAL), variable(REAL)
LEVEL, PRICE_COUNT, _k = (variable(INT) for _ in range(3))
POSTED: Final = variable(MAP + REAL)

_RANGE: Final = {"value_range": Value(Kind.TUPLE, parts=(scalar(LOWEST), scalar(HIGHEST)))}
_IS_RANGE: Final = (LOWEST > 0) & (LOWEST <= HIGHEST)


def _record(cls: type, **fields: Value) -> Value:
    return shared(object_of(cls, fields))


def _fit_range(reading: Reader, *limits: Term) -> Term:
    values = reading.call(ValueRange, *map(scalar, limits)) if limits else NONE
    shape = contents(reading.call(known_range.shape_and_scale, values, scalar(m)).parts[0])[1]
    return are_coins(shape["chunks"].term(Kind.INT), shape["width"].term(Kind.INT))


DOBZINSKI: Final = Setting(
    DEFAULT_MECHANISM, COINS, lambda reading: are_coins(*reading.shape()), draws=coins_from_seed
)

_WRITTEN: Final = (
    DOBZINSKI,
    Setting(
        "fixed-price",
        is_valid=lambda _: (
            (PRICE_COUNT.eq(1) | PRICE_COUNT.eq(m))
            & for_all(_k, implies(between(0, _k, PRICE_COUNT), POSTED[_k] >= 0))
        ),
        options={"prices": list_with(PRICE_COUNT, Kind.AMOUNT, POSTED)},
    ),
    Setting(
        "uniform-price",
        _record(
            uniform_price.UniformPriceCoins,
            grand_bundle=scalar(GRAND_BUNDLE),
            groups=list_with(n, Kind.TEXT, GROUPS),
            level=scalar(LEVEL),
        ),
        draws=uniform_price.uniform_price_coins,
    ),
    Setting(
        "uniform-price",
        _record(uniform_price.LevelCoin, level=scalar(LEVEL)),
        lambda _: _IS_RANGE,
        _RANGE,
        uniform_price.level_from_seed,
    ),
    Setting("known-range", COINS, _fit_range, draws=known_range.known_range_coins),
    Setting(
        "known-range",
        COINS,
        lambda reading: _IS_RANGE & _fit_range(reading, LOWEST, HIGHEST),
        _RANGE,
        known_range.known_range_coins,
    ),
    Setting(
        "vcg",
        stubs={exact_optima: OPTIMIZER},
        may_assume=frozenset({EXACT_OPTIMUM}),
        is_dominant=False,  # The optimizer reads whole valuations, and counts on monotone ones.
    ),
)
WITHOUT_OPTIONS: Final = [
    mechanism_named(name)
    for name, entry in MECHANISMS.items()
    if not (entry.needs_prices or entry.takes_range or name in [own.mechanism for own in _WRITTEN])
]
SETTINGS: Final = (
    *_WRITTEN,
    *filter(None, (setting_of(own) for own in WITHOUT_OPTIONS if own.truthful)),
)
"""A mechanism is truthful if it is so in each of its settings."""

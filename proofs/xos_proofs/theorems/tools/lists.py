"""What `max`, `min` and a filtered list give, from the loops that define them."""

from functools import cache

from xos_proofs.kernel.rules import Theorem, generalize, induct, instance, prove, unfold
from xos_proofs.kernel.terms import (
    INT,
    MAP,
    REAL,
    Term,
    between,
    body_of,
    exists,
    for_all,
    implies,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.primitives import COUNTS, START, STOP, counted_turns, first_best
from xos_proofs.theorems.tools.code import heads_in, parts_of

_u, _v = variable(INT), variable(INT)
_KEYS = variable(MAP + REAL)
_PARAMETERS = (START, STOP, COUNTS)
_BEST = first_best(*_PARAMETERS, _KEYS)
_LENGTH, _TURNS = counted_turns(*_PARAMETERS)


def _counts(turn: Term) -> Term:
    return between(START, turn, STOP) & COUNTS[turn]


@cache
def _best_is_best() -> Theorem:
    best = body_of(_BEST, 0)
    beats = _counts(best) & (_KEYS[_u] <= _KEYS[best]) & implies(_u < best, _KEYS[_u] < _KEYS[best])
    claim = ((best < START) | _counts(best)) & implies(_counts(_u), beats)
    step = unfold(best)
    return prove(claim, induct(STOP, START, claim, step), step)


@cache
def _best_facts() -> Theorem:
    is_found = (_BEST < START) | _counts(_BEST)
    beats = _counts(_BEST) & (_KEYS[_u] <= _KEYS[_BEST])
    claim = is_found & implies(_counts(_u), beats & implies(_u < _BEST, _KEYS[_u] < _KEYS[_BEST]))
    return prove(claim, _best_is_best(), unfold(_BEST))


def bests_in(*terms: Term) -> list[Term]:
    """The turn that each `max` or `min` in the terms picks."""
    return [part for part in parts_of(*terms) if part.head == _BEST.head]


def best_beats(best: Term, rival: Term) -> Theorem:
    """A turn that `max` picks is one that counts, and the rival's key is no higher."""
    values = dict(zip((*_PARAMETERS, _KEYS), best.arguments, strict=True))
    return instance(_best_facts(), values | {_u: rival})


@cache
def _bests_everywhere() -> Theorem:
    for_rivals = generalize(_u, _best_facts(), COUNTS[_u])
    fact = prove(for_rivals.formula & ((_BEST < START) | _counts(_BEST)), for_rivals, _best_facts())
    return generalize([*_PARAMETERS, _KEYS], fact, _BEST)


def place_of(length: Term, turn: Term) -> Term:
    """Where a turn that counts stands in the filtered list with this length."""
    start, _, counts = _parameters_of(length)
    return counted_turns(start, turn, counts)[0]


def turn_at(length: Term, place: Term) -> Term:
    """The turn that stands at a place of the filtered list with this length."""
    return counted_turns(*_parameters_of(length))[1][place]


def _parameters_of(term: Term) -> tuple[Term, Term, Term]:
    return term.arguments[0], term.arguments[1], term.arguments[-1]


def filters_in(*terms: Term) -> list[Term]:
    """The length of each filtered list in the terms."""
    found = (part for part in parts_of(*terms) if part.head in (_LENGTH.head, _TURNS.head))
    return list(dict.fromkeys(counted_turns(*_parameters_of(part))[0] for part in found))


def passes(length: Term, turn: Term) -> Term:
    """The turn counts for the filtered list with this length."""
    start, stop, counts = _parameters_of(length)
    return between(start, turn, stop) & counts[turn]


def filter_keeps(length: Term, turn: Term) -> Theorem:
    """A turn that counts is in the list, at `place_of`."""
    values = dict(zip(_PARAMETERS, _parameters_of(length), strict=True))
    return instance(_keeps(), values | {_u: turn})


@cache
def _keeps() -> Theorem:
    place = place_of(_LENGTH, _u)
    claim = (_LENGTH >= 0) & implies(_counts(_u), between(0, place, _LENGTH) & _TURNS[place].eq(_u))
    return prove(claim, induct(STOP, START, claim, unfold(_LENGTH)), unfold(_LENGTH))


@cache
def _filters_everywhere() -> Theorem:
    """The list holds just the turns that count, in ascending order."""
    is_in = implies(between(0, _u, _LENGTH), _counts(_TURNS[_u]))
    ascends = implies((_u >= 0) & (_u < _v) & (_v < _LENGTH), _TURNS[_u] < _TURNS[_v])
    claim = (
        (_LENGTH >= 0)
        & implies(START <= STOP, _LENGTH <= STOP - START)
        & for_all(_u, is_in, _TURNS[_u])
        & for_all([_u, _v], ascends, _TURNS[_u], _TURNS[_v])
    )
    is_kept = implies(_counts(_u), exists(_v, between(0, _v, _LENGTH) & _TURNS[_v].eq(_u)))
    keeps = generalize(_u, prove(is_kept, _keeps()), COUNTS[_u])
    by_turns = induct(STOP, START, claim, unfold(_LENGTH))
    fact = prove(claim & keeps.formula, by_turns, unfold(_LENGTH), keeps)
    return generalize(_PARAMETERS, fact, _LENGTH)


def list_facts(*terms: Term) -> list[Theorem]:
    """What the solver should know about the built-in functions in these terms."""
    heads = heads_in(*terms)
    return [
        *([_bests_everywhere()] if _BEST.head in heads else []),
        *([_filters_everywhere()] if _LENGTH.head in heads else []),
    ]


def maxima(term: Term, rival: Term) -> list[Theorem]:
    """Each `max` in the term is at least its entry for the rival, wherever a list has put that."""
    filters = filters_in(term)
    places = [rival, *(place_of(length, rival) for length in filters)]
    turns = [term_of(0, INT), *places, *(place + 1 for place in places)]
    return [
        *(best_beats(best, turn) for best in bests_in(term) for turn in turns),
        *(filter_keeps(length, rival) for length in filters),
        *(list_facts(*filters)),
    ]

"""Where a proof stops: a search for a lie that pays in `xos_auction.run`, on plain numbers."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import cycle
from random import Random
from typing import Final

from xos_auction import Additive, Bidder, Bundle, Coverage, InputError, Outcome
from xos_auction.core.mechanisms.mechanism import (
    NO_OPTIONS,
    CoinRecord,
    Mechanism,
    MechanismOptions,
)
from xos_auction.core.trace import Trace
from xos_auction.formats.json.coins import record_to_document
from xos_proofs.engines.common.counterexample import Counterexample, Witness, flaws_in, replay
from xos_proofs.engines.common.named_run import Names, outcome_by_name, public_run
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.refuting.fresh_replay import fails_afresh
from xos_proofs.engines.refuting.suspects import at_one_price
from xos_proofs.engines.samples.markets import some_names, some_options, some_profile
from xos_proofs.engines.samples.thresholds import sizes_past, thresholds
from xos_proofs.engines.samples.valuations import Sampler, Suspect
from xos_proofs.engines.samples.written import TYPES, Written, WrittenAdditive
from xos_proofs.statements.all_sizes.settings import SETTINGS
from xos_proofs.statements.properties.incentives import TRUTHFUL, lie_pays, utility

LARGEST_SEARCHED: Final = 2_000
"""Bidders, or items."""

_CODE: Final = ("api.py", "core/**/*.py", "mechanisms/built_in/*.py", "mechanisms/options.py")
_WORK: Final = 6_000
"""Large markets count for more, and so come less often."""
_ROUNDS: Final = 12
_LIARS_A_MARKET: Final = 3
_HASH_SEEDS: Final = 3
_HAIR: Final = Fraction(1, 10**30)
_COINS_COMPARED: Final = (1, 1, 3, 10, 30)
_TYPES_IN: Final = {
    "monotone": [kind.name for kind in TYPES],
    "xos": ["additive", "unit_demand", "xos", "budget_additive", "coverage"],
    "submodular": ["additive", "unit_demand", "budget_additive", "coverage"],
    "budget_additive": ["additive", "budget_additive"],
}


def find_lie(
    question: Question, suspect: Suspect | None, at_any_size: bool
) -> tuple[Question, Counterexample] | None:
    """The question comes back with the sizes, names and options of the counterexample."""
    allowed = _TYPES_IN.get(question.kind.name, [question.kind.name])
    types = [kind for kind in TYPES if kind.name in allowed]
    if not types or (not at_any_size and max(question.bidders, question.items) > LARGEST_SEARCHED):
        return None
    if suspect and (type(suspect.written) not in types or suspect.items > LARGEST_SEARCHED):
        suspect = None
    random, for_twins = Random(0), Random(1)
    most_items = LARGEST_SEARCHED if at_any_size else question.items
    suspect = suspect and at_one_price(random, suspect, most_items)
    sizes = _any_sizes(random, suspect) if at_any_size else _one_size(question)
    for bidders, items in sizes:
        sized = replace(question, bidders=bidders, items=items)
        with suppress(Exception):  # The code is in doubt, and a run that fails shows no lie.
            trials = [_draw(random, sized, types, suspect)]
            if suspect is None and not for_twins.randrange(6):
                trials.append(_with_near_twin(for_twins, trials[0]))
            for trial in trials:
                for case in trial.cases():
                    if found := trial.confirmed(case):
                        return trial.question, found
    return None


def _one_size(question: Question) -> list[tuple[int, int]]:
    size = question.bidders, question.items
    return [size] * max(1, 3 * _WORK // (sum(size) + 3))


def _any_sizes(random: Random, suspect: Suspect | None) -> Iterator[tuple[int, int]]:
    """The suspect's size first, then small ones, then ones past each threshold; and so again."""
    large = [size for size in sizes_past(thresholds(*_CODE), 8) if size <= LARGEST_SEARCHED]
    share = _WORK // _ROUNDS
    for _ in range(_ROUNDS):
        if suspect:
            crowds = zip(range(2 * share // (suspect.items + 3)), cycle((2, 3, 4)))
            yield from ((bidders, suspect.items) for _, bidders in crowds)
        small = [(random.randint(1, 4), random.randint(1, 6)) for _ in range(share // 5)]
        yield from sorted(small, key=sum)
        for size in sorted({14, 20, *large}):
            cost = size * max(1, size // 10)
            for _ in range(share // cost or int(random.randrange(cost) < share)):
                few = random.randint(2, 5)
                yield from [(size, few), (few, size)]
        yield 14, 20


@dataclass(frozen=True)
class _Trial:
    """One market and one coin record."""

    random: Random
    question: Question
    mechanism: Mechanism
    names: Names
    written: Sequence[Written]
    coins: CoinRecord
    types: Sequence[type[Written]]
    first_liar: int | None

    def cases(self) -> Iterator[Witness]:
        question = self.question
        profile = tuple(own.shipped() for own in self.written)
        honest = self._outcome(profile)
        if TRUTHFUL in question.properties:
            trace = public_run(*self._choice, self.names.market(profile), self.coins).trace
            for liar in self._liars(honest):
                yield from self._paying_lies(profile, liar, honest, trace)
        yield from flaws_in(honest, profile, question.items, question.outcome_properties)

    def confirmed(self, case: Witness) -> Counterexample | None:
        """With every bidder that does not matter made to want nothing."""
        case = replace(case, names=self.names)
        if not replay(self.mechanism, case, self.coins).fails:
            return None
        others = [number for number in range(case.bidders) if number != case.bidder]
        for number in others[:40]:
            nothing = Sampler(self.random, 0).valuation(self.types[0]).shipped()
            plainer = replace(case, profile=_with(case.profile, number, nothing))
            with suppress(InputError):
                case = plainer if replay(self.mechanism, plainer, self.coins).fails else case
        # A coverage bidder has strings in sets, and a faulty one may go by their order.
        covers = any(isinstance(own, Coverage) for own in (*case.profile, case.lie))
        hash_seeds = range(_HASH_SEEDS if covers and self.first_liar is not None else 1)
        if not all(fails_afresh(self.mechanism, case, self.coins, seed) for seed in hash_seeds):
            return None
        return Counterexample(
            case, record_to_document(self.coins), replay(self.mechanism, case, self.coins)
        )

    @property
    def _choice(self) -> tuple[str, MechanismOptions]:
        return self.mechanism.name, self.mechanism.options

    def _outcome(self, profile: Sequence[Bidder]) -> Outcome:
        return outcome_by_name(*self._choice, self.names, profile, self.coins)

    def _liars(self, honest: Outcome) -> list[int]:
        """The suspect, or else one who pays, one who nearly values the lot most, and any."""
        if self.first_liar is not None:
            return [self.first_liar]
        numbers = self.random.sample(range(len(self.written)), len(self.written))
        everything = frozenset(range(self.question.items))
        bids = [own.value(everything) * own.unit for own in self.written]
        payer = max(numbers, key=lambda number: honest.payments[number] > 0)
        loser = max(numbers, key=lambda number: (not honest.bundles[number], bids[number]))
        return list(dict.fromkeys([payer, loser, *numbers]))[:_LIARS_A_MARKET]

    def _paying_lies(
        self, profile: tuple[Bidder, ...], liar: int, honest: Outcome, trace: Trace | None
    ) -> Iterator[Witness]:
        def utility_in(outcome: Outcome) -> Fraction:
            return utility(profile[liar], outcome.bundles[liar], outcome.payments[liar])

        for lie in self._lies(liar, honest, trace):
            with suppress(InputError):
                lying = self._outcome(_with(profile, liar, lie))
                if lie_pays(utility_in(honest), utility_in(lying)):
                    yield Witness(TRUTHFUL, len(profile), self.question.items, liar, profile, lie)

    def _lies(self, liar: int, honest: Outcome, trace: Trace | None) -> Iterator[Bidder]:
        """To want nothing, less or more; to copy a rival; and to insist on one bundle."""
        own, items = self.written[liar], self.question.items
        everything = frozenset(range(items))
        for factor in (0, Fraction(1, 2), Fraction(7, 8), 2, 64):
            yield replace(own, unit=own.unit * factor).shipped()
        highest = max(self.written, key=lambda other: other.value(everything) * other.unit)
        yield highest.shipped()
        yield Sampler(self.random, items, own.unit).valuation(type(own)).shipped()
        if WrittenAdditive in self.types:
            plenty = 64 * (highest.value(everything) + 1) * highest.unit
            for bundle in dict.fromkeys(self._wishes(liar, honest, trace)):
                yield Additive(dict.fromkeys(sorted(bundle), plenty))

    def _wishes(self, liar: int, honest: Outcome, trace: Trace | None) -> Iterator[Bundle]:
        """Among them is what its demand should be, by the definition, at the run's prices."""
        own, items = self.written[liar], self.question.items
        everything = frozenset(range(items))
        others = (bundle for number, bundle in enumerate(honest.bundles) if number != liar)
        unsold = everything.difference(*others)
        for prices in self._offers(honest, trace):
            for available in (unsold, everything):
                yield own.demand([price / own.unit for price in prices], available)
        if taken := honest.bundles[liar]:  # As many items as it got, but the ones it likes best.
            ranked = sorted(own.mentioned(), key=lambda item: -own.value(frozenset({item})))
            yield frozenset(ranked[: len(taken)])
        yield everything
        yield frozenset(self.random.sample(range(items), self.random.randint(1, items)))

    def _offers(self, honest: Outcome, trace: Trace | None) -> list[tuple[Fraction, ...]]:
        """The prices that the bidders have probably met."""
        items, posted = self.question.items, self.mechanism.options.prices or (Fraction(0),)
        offers = [posted * (items // len(posted))]
        if trace is not None:
            offers += [(chunk.price,) * items for chunk in trace.chunks[-1:]]
            offers += [trace.final_prices] if trace.final_prices else []
        return (
            offers
            + [
                (payment / len(bundle),) * items
                for bundle, payment in zip(honest.bundles, honest.payments, strict=True)
                if bundle and not (trace and trace.chunks)
            ][:1]
        )

    def tuned(self, liar: int, price: int) -> "_Trial":
        """With the liar's unit such that the run's one price for all items is that many units."""
        result = public_run(
            *self._choice, self.names.market([own.shipped() for own in self.written]), self.coins
        )
        for prices in self._offers(result.outcome, result.trace):
            if min(prices) == max(prices) > 0:
                written = list(self.written)
                written[liar] = replace(written[liar], unit=prices[0] / price)
                return replace(self, written=written)
        return self


def _with(profile: tuple[Bidder, ...], number: int, bidder: Bidder) -> tuple[Bidder, ...]:
    return (*profile[:number], bidder, *profile[number + 1 :])


def _draw(
    random: Random, question: Question, types: Sequence[type[Written]], suspect: Suspect | None
) -> _Trial:
    bidders, items, subject = question.bidders, question.items, question.subject
    if suspect and (suspect.items > items or not random.randrange(8)):
        suspect = None
    unit = _some_unit(random) if suspect is None else suspect.written.unit
    if question.every_size and subject.options == NO_OPTIONS:
        forms = [entry.options for entry in SETTINGS if entry.mechanism == subject.built_in_name]
        options = some_options(random, random.choice(forms or [{}]), items, unit)
        subject = replace(subject, options=options)
    mechanism = subject.load()
    seeds = [random.getrandbits(64) for _ in range(random.choice(_COINS_COMPARED))]
    coins = max((mechanism.coins_from_seed(seed, bidders, items) for seed in seeds), key=_depth)
    scale = unit * Fraction(2) ** random.choice((0, 0, 0, -2, 2, items.bit_length()))
    written, liar = some_profile(random, types, bidders, items, scale), None
    if suspect is not None:
        liar = random.randrange(bidders)
        written[liar] = suspect.written
    names = Names(some_names(random, items), some_names(random, bidders))
    if random.randrange(4):
        names = Names(tuple(map(str, range(items))), tuple(map(str, range(bidders))))
    question = replace(question, subject=subject, names=names)
    trial = _Trial(random, question, mechanism, names, written, coins, types, liar)
    if suspect and suspect.price and liar is not None and random.randrange(4):
        return trial.tuned(liar, suspect.price)
    return trial


def _with_near_twin(random: Random, trial: _Trial) -> _Trial:
    """A second bidder who values everything a hair more or less, which any rounding hides."""
    written = list(trial.written)
    model = random.choice(written)
    twin = replace(model, unit=model.unit * (1 + random.choice((_HAIR, -_HAIR))))
    written[random.randrange(len(written))] = twin
    return replace(trial, random=random, written=written)


def _depth(coins: CoinRecord) -> tuple[bool, int, bool]:
    """Coins that fill every group and reach the last step are rare, and run the most code."""
    groups = len(set(getattr(coins, "groups", ())))
    return not getattr(coins, "grand_bundle", False), groups, not getattr(coins, "stop_at", None)


def _some_unit(random: Random) -> Fraction:
    """Mostly 1; otherwise so that amounts lie around a threshold of the code, or its inverse."""
    if random.randrange(4):
        return Fraction(1)
    numbers = [number for number in thresholds(*_CODE) if number.bit_length() < 1000]
    return Fraction(random.choice(numbers)) ** random.choice((1, -1)) / random.choice((1, 3, 8))

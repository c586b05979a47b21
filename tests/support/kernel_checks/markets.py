"""Real bidders as the meaning of the symbols in the statements."""

from fractions import Fraction
from functools import cache
from itertools import product

from kernel_checks.evaluator import Evaluator, code_of, table
from xos_auction import XOR, XOS, Additive, Instance, UnitDemand
from xos_auction.core.bidder import SparseBidder
from xos_proofs.kernel.translator.values import contents, leaves
from xos_proofs.statements.all_sizes import runs, settings
from xos_proofs.statements.all_sizes.bidders import is_sparse
from xos_proofs.statements.all_sizes.records import HAS_PAPERS_COINS

ITEMS = 3
VALUATIONS = (
    XOS([{0: 4, 1: 1}, {1: 3, 2: 3}]),
    Additive({0: 5, 2: Fraction(1, 2)}),
    UnitDemand([2, 6, 1]),
    XOR([({0, 2}, 9), ({1}, 2)]),
)


class Overheard:
    """A bidder without shortcuts, whose queries are written down."""

    def __init__(self, valuation, number, heard):
        self.valuation, self.number, self.heard = valuation, number, heard

    def value(self, bundle):
        self.heard.append((self.number, bundle))
        return self.valuation.value(bundle)

    def demand(self, prices, available):
        self.heard.append((self.number, tuple(prices), available))
        return self.valuation.demand(prices, available)


class OverheardSparse(Overheard, SparseBidder):
    @property
    def support(self):
        return self.valuation.support

    def marginals(self):
        return _OverheardMarginals(self)


class _OverheardMarginals:
    def __init__(self, bidder):
        self._bidder, self._marginals = bidder, bidder.valuation.marginals()
        self.add = self._marginals.add

    def gain(self, item):
        self._bidder.heard.append((self._bidder.number, item))
        return self._marginals.gain(item)


class Market:
    """Bidder k is `valuations[k]`, and has shortcuts if k is even. The first `size` take part."""

    def __init__(self, valuations=VALUATIONS, items=ITEMS, size=None, sincere=lambda number: True):
        self.valuations, self.items, self.heard = valuations, items, []
        self.size = len(valuations) if size is None else size
        self.window = range(-1, max(self.size, items) + 1)
        self.functions = {
            "n": lambda: self.size,
            "m": lambda: items,
            "is sincere": sincere,
            is_sparse(runs.R).head.name: lambda number: number % 2 == 0,
            "value": lambda number, _, bundle: valuations[number].value(self._set(bundle)),
            "demand": self._demand,
            "support": lambda number: valuations[number].support.__contains__,
            "hearing": self._hearing,
            # The state of a `Marginals` is the bidder and what was added.
            "marginals": lambda number: (number,),
            "added": lambda state, item, gain: (*state, (item, gain)),
            "gain": self._gain,
            "best allocation": self._best_allocation,
        }

    def instance(self):
        bidders = {
            f"b{k}": (Overheard if k % 2 else OverheardSparse)(valuation, k, self.heard)
            for k, valuation in enumerate(self.valuations[: self.size])
        }
        return Instance([f"i{item}" for item in range(self.items)], bidders)

    def evaluator(self, variables):
        item_names = leaves(contents(runs.INSTANCE)[1]["items"])[1]
        numbers = table(range(self.size), 0)
        named = {runs.BIDDERS: numbers, runs.NAMES: numbers, item_names: lambda item: item}
        return Evaluator(self.window, named | variables, self.functions)

    def _set(self, has):
        return frozenset(filter(has, range(self.items)))

    def _demand(self, number, _, count, prices, available):
        offer = tuple(map(prices, range(count))), self._set(available)
        return self.valuations[number].demand(*offer).__contains__

    def _hearing(self, earlier, who, *query):
        if not query:  # The optimizer's queries are not modelled.
            return earlier
        if len(query) == 3:
            asked = who, tuple(map(query[1], range(query[0]))), self._set(query[2])
        else:
            asked = (who, self._set(*query)) if callable(query[0]) else (who[0], *query)
        return [*(earlier or []), asked]

    def _gain(self, state, item):
        marginals = self.valuations[state[0]].marginals()
        for added in state[1:]:
            marginals.add(*added)
        return marginals.gain(item)

    def _best_allocation(self, size, items, bidders, absent):
        present = tuple(None if k == absent else self.valuations[bidders(k)] for k in range(size))
        best = _best_bundles(present, items)
        return table([bundle.__contains__ for bundle in best], lambda item: False)


@cache
def _best_bundles(valuations, items):
    numbers = range(len(valuations))

    def bundles(owners):
        return [frozenset(j for j in range(items) if owners[j] == k) for k in numbers]

    def welfare(shares):
        return sum(valuations[k].value(shares[k]) for k in numbers if valuations[k] is not None)

    return max(map(bundles, product(numbers, repeat=items)), key=welfare)


def variables_of(coins=None, prices=(), value_range=(0, 0)):
    """The values of the statements' variables for these arguments of `run`."""
    order, stop_at = getattr(coins, "order", ()), getattr(coins, "stop_at", None)
    return {
        runs.GRAND_BUNDLE: getattr(coins, "grand_bundle", False),
        runs.GROUPS: table([code_of(group) for group in getattr(coins, "groups", ())], 0),
        runs.R: getattr(coins, "r", 0),
        runs.ORDER: table(order, -7),
        runs.ORDER_LENGTH: len(order),
        runs.STOPS: stop_at is not None,
        runs.STOP_AT: 77 if stop_at is None else stop_at,
        settings.LEVEL: getattr(coins, "level", 0),
        settings.PRICE_COUNT: len(prices),
        settings.POSTED: table(list(map(Fraction, prices)), Fraction(-1)),
        settings.LOWEST: Fraction(value_range[0]),
        settings.HIGHEST: Fraction(value_range[1]),
    }


def record_variables(setting, coins, options):
    if not hasattr(coins, "dobzinski"):
        return variables_of(coins, **options)
    length, order = leaves(contents(setting.coins)[1]["order"])
    own = {length: len(coins.order), order: table(coins.order, -7)}
    return variables_of(coins.dobzinski) | own | {HAS_PAPERS_COINS: coins.dobzinski is not None}

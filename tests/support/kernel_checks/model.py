"""One meaning for every symbol of the statements, at all values of its arguments."""

import pkgutil
from fractions import Fraction
from importlib import import_module
from itertools import permutations, product
from math import prod
from random import Random

from kernel_checks.evaluator import Evaluator, code_of, table
from kernel_checks.markets import Market
from xos_auction import XOS, Group
from xos_auction.core.coin_records import line_ups
from xos_auction.core.shape import shape_of
from xos_proofs import kernel, statements
from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import BOOL, INT, MAP, REAL, TRUE, Binder
from xos_proofs.statements.all_sizes import bidders, chances, runs
from xos_proofs.theorems.tools.code import parts_of

KINDS = 4
"""Bidder b is of the kind b % KINDS. The last kind is not sincere."""
ZERO = Fraction(0)


def assumptions():
    """All that the trusted modules state as a formula."""
    modules = [
        import_module(module.name)
        for package in (kernel, statements)
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    ]
    found = {own for module in modules for own in vars(module).values() if type(own) is Assumption}
    return sorted((own for own in found if own.formula is not TRUE), key=lambda own: own.name)


def terms_within(*formulas):
    """One term for each symbol and each binder, also inside other binders."""
    found, waiting = {}, list(formulas)
    while waiting:
        new = {part.head: part for part in parts_of(*waiting) if part.head not in found}
        found |= new
        waiting = [body for head in new if isinstance(head, Binder) for body in head.bodies]
    return list(found.values())


def _xos(kind, items):
    clauses = [
        {j: Fraction((kind + 2) * (j + k + 1) % 7, 2) for j in range(items) if (j + k + kind) % 3}
        for k in range(kind + 1)
    ]
    return XOS([*clauses, {0: 1}])


class _Cycle(list):
    def __getitem__(self, index):
        return super().__getitem__(index % len(self) if isinstance(index, int) else index)


class Model(Market):
    """Up to three XOS bidders in the market. Every other integer is a bidder too."""

    def __init__(self, size, items):
        valuations = _Cycle(_xos(kind, items) for kind in range(KINDS))
        super().__init__(valuations, items, size, lambda number: number % KINDS < KINDS - 1)
        self.window = range(-1, size + items + 1)
        self.line_ups = list(line_ups(size))
        self.functions |= self._bidders() | self._market() | self.coin_symbols() | self._fields()

    def _bidders(self):
        """The state of a `Marginals` is the bidder's number, and then a bit for each item."""
        sincere, value = self.functions["is sincere"], self.functions["value"]

        def held(state):
            return lambda item: 0 <= item < self.items and bool(state >> item & 1)

        def added(state, item, _):
            return state | 1 << item if 0 <= item < self.items else state

        def gain(state, item):
            before, after = (held(own) for own in (state, added(state, item, None)))
            return value(state >> self.items, 0, after) - value(state >> self.items, 0, before)

        def demand(number, heard, count, prices, available):
            if not sincere(number):
                return lambda item: available(item) and (item + heard) % 2 == 0
            return self._demand(number, 0, self.items, lambda j: max(prices(j), ZERO), available)

        return {
            "value": lambda b, heard, has: value(b, 0, has) + (0 if sincere(b) else heard % 3),
            "demand": demand,
            "hearing": lambda heard, *query: heard + 1,
            "marginals": lambda number: number << self.items,
            "tracks": lambda state, number: state >> self.items == number,
            "held": held,
            "added": added,
            "gain": gain,
        }

    def _market(self):
        def clause(number, has):
            own = [dict(clause.items()) for clause in self.valuations[number].clauses]
            return table(max(own, key=lambda c: sum(c[j] for j in c if has(j))), ZERO)

        return {
            "the bidders": lambda: lambda number: number,
            "holder": lambda item: item % (self.size + 1),
            "clause": clause,
        }

    def coin_symbols(self):
        shape = shape_of(self.items)
        maps = [self.line_up_maps(*line_up) for line_up in self.line_ups]

        def number_of(groups, length, order):
            listed = [*map(groups, range(self.size))], tuple(map(order, range(length)))
            numbers = {(*map(code_of, own), line): k for k, (own, line) in enumerate(self.line_ups)}
            return numbers.get((*listed[0], listed[1]), -1)

        def part(which):
            return lambda number: maps[number % len(maps)][which]

        return {
            "L": lambda: max(1, (self.items - 1).bit_length()),
            "α": lambda: shape.chunks,
            "w": lambda: shape.width,
            "how many line-ups": lambda: len(maps),
            "number of a line-up": number_of,
            **{name: part(k) for k, name in enumerate(("groups", "size of UNIFORM", "order"))},
        }

    @staticmethod
    def line_up_maps(groups, order):
        return table([*map(code_of, groups)], code_of(Group.FINAL)), len(order), table(order, 0)

    def _fields(self):
        """One valuation of each type. An element of a coverage is named by its number."""
        items = range(self.items)
        self.values = {j: Fraction(2 * j + 1, 2) for j in items if j != 1}
        self.budget = Fraction(2)
        self.clauses = [self.values, dict.fromkeys(items[1:], Fraction(1)), {}]
        self.bids = [Fraction(3 - k) if clause else ZERO for k, clause in enumerate(self.clauses)]
        self.covers = {j: {0, 1 + j // 2} for j in self.values}
        self.weights = {j: Fraction(j % 3, 2) + (j == 0) for j in range(self.items + 1)}
        junk = Fraction(-9)
        fields = {
            "keys": self.values.__contains__,
            "values": table(self.values, junk),
            "budget": self.budget,
            "length": len(self.clauses[: self.window.stop - 1]),
            "items of each clause or bid": table([c.__contains__ for c in self.clauses], bool),
            "clauses": table([table(c, junk) for c in self.clauses], lambda _: junk),
            "bids": table(self.bids, junk),
            "covers": table({j: own.__contains__ for j, own in self.covers.items()}, bool),
            "elements": self.weights.__contains__,
            "weights": table(self.weights, junk),
        }
        return {name: lambda field=field: field for name, field in fields.items()}

    def bundles(self):
        sets = product((False, True), repeat=self.items)
        return [table(has, False) for has in sets]

    def domain(self, variable):
        """The values to try: each that is of interest, and some that nobody had in mind."""
        numbers, seats = list(self.window), range(self.size)
        orders = [line for length in range(self.size + 1) for line in permutations(seats, length)]
        sets = [*self.bundles(), lambda item: True, lambda item: item < 0]
        amounts = [ZERO, Fraction(1, 2), Fraction(1), Fraction(7, 3)]
        prices = [table(own, ZERO - 1) for own in product(amounts, repeat=min(self.items, 3))]
        own = {
            bidders.BIDDER: range(KINDS + 1),
            bidders.COUNT: [self.items] * 3 + [0],
            bidders.STATE: range(KINDS << self.items),
            chances.LINE_UP: range(-1, len(self.line_ups) + 1),
            runs.GROUPS: [self.line_up_maps(*own)[0] for own in self.line_ups]
            + [lambda _: code_of(Group.STAT), abs],
            runs.ORDER: [table(order, 0) for order in orders] + [abs],
            runs.ORDER_LENGTH: range(-1, self.size + 1),
        }
        by_sort = {
            BOOL: [False, True],
            INT: numbers,
            REAL: [*amounts, Fraction(-5, 2)],
            MAP + BOOL: sets,
            MAP + REAL: [*prices, Fraction],
            MAP + INT: [lambda k: k, abs, lambda k: 1 - k, lambda k: 2 * k + 2, lambda k: 3],
        }
        return own[variable] if variable in own else _of_sort(variable.sort, by_sort, self.size)

    def cases(self, formula, most):
        """Values for the formula's variables: all that the domains have, or a seeded sample."""
        variables = [part for part in parts_of(formula) if part.head in part.variables]
        domains, random = [self.domain(variable) for variable in variables], Random(0)
        if prod(map(len, domains)) <= most:
            chosen = product(*domains)
        else:
            chosen = ([random.choice(domain) for domain in domains] for _ in range(most))
        return (dict(zip(variables, values, strict=True)) for values in chosen)

    def satisfies(self, formula, most=300):
        cases = self.cases(formula, most)
        return all(Evaluator(self.window, case, self.functions)(formula) for case in cases)


def _of_sort(sort, by_sort, size):
    if sort in by_sort:
        return by_sort[sort]
    rows, random = _of_sort(sort.removeprefix(MAP), by_sort, size), Random(0)
    return [table(random.choices(rows, k=size), rows[0]) for _ in range(40)]

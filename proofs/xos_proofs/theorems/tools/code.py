"""Finding calls and loops in translated code, by what they do and never by a local name."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from xos_proofs.kernel.rules import Theorem, generalize, instance, prove, unfold
from xos_proofs.kernel.terms import TRUE, Binder, Operand, Symbol, Term, definition, put
from xos_proofs.kernel.translator.statements import Note
from xos_proofs.kernel.translator.values import (
    Kind,
    Value,
    contents,
    entry_at,
    leaves,
    substituted,
    tuple_of,
)
from xos_proofs.kernel.translator.walks import reaches


@dataclass(frozen=True)
class Call:
    note: Note

    @property
    def arguments(self) -> tuple[Value, ...]:
        return self.note.values[3:]

    @property
    def result(self) -> Value:
        return self.note.values[2]

    @property
    def heard(self) -> tuple[Term, Term]:
        """Before the call and after it."""
        return leaves(self.note.values[0])[0], leaves(self.note.values[1])[0]

    @property
    def demands(self) -> tuple[Term, Term]:
        """How many demand queries have been asked before the call and after it."""
        return leaves(self.note.values[0])[1], leaves(self.note.values[1])[1]

    @property
    def inputs(self) -> list[Term]:
        return [leaf for value in (self.note.values[0], *self.arguments) for leaf in leaves(value)]

    @property
    def outputs(self) -> list[Term]:
        return [leaf for value in self.note.values[1:3] for leaf in leaves(value)]

    @property
    def general(self) -> "Call":
        """The same folded function on any arguments. Its lemmas are about this call."""
        return Call(replace(self.note.within[-1], within=self.note.within))

    @property
    def inside(self) -> tuple[Note, ...]:
        return self.note.within[:-1]

    @property
    def binding(self) -> dict[Term, Term]:
        return dict(zip(self.general.inputs, self.inputs, strict=True))

    def given(self, fact: Theorem, also: Mapping[Term, Operand] | None = None) -> Theorem:
        """A lemma about the general call, for this one."""
        return instance(fact, {**self.binding, **(also or {})})

    def replaced(self, values: Mapping[Term, Operand]) -> "Call":
        changed = tuple(substituted(value, values) for value in self.note.values)
        return Call(replace(self.note, values=changed))

    @property
    def opened(self) -> list[Note]:
        """What this very call does inside, on its own arguments."""
        return [Call(note).replaced(self.binding).note for note in self.inside]

    def on(self, *arguments: Value) -> "Call":
        """The same folded function on other arguments."""
        general = self.general
        pairs = zip(
            *(leaves(tuple_of(*own)) for own in (general.arguments, arguments)), strict=True
        )
        return general.replaced(dict(pairs))

    def unfolded(self) -> Theorem:
        """Each output equals what the function's body makes it."""
        return together(*(unfold(leaf) for leaf in self.outputs if is_kind(leaf, "definition")))

    def everywhere(self, fact: Theorem, result: Term) -> Theorem:
        """A lemma about the general call, for the solver to apply wherever it meets the result."""
        used = [leaf for leaf in self.inputs if leaf.head in result.variables]
        return generalize(used, fact, result)


@dataclass(frozen=True)
class Loop:
    note: Note

    @property
    def turn(self) -> Term:
        return self.note.values[0].terms[0]

    @property
    def start(self) -> Term:
        return self.note.values[1].terms[0]

    @property
    def stop(self) -> Term:
        return self.note.values[1].terms[1]

    @property
    def is_reached(self) -> Term:
        return reaches(self.note.values[1], self.turn)

    @property
    def entry(self) -> Value:
        return entry_at(self.note.values[1], self.turn)

    @property
    def variables(self) -> tuple[Value, ...]:
        """What the loop carries from turn to turn, as it is before `turn`."""
        return self.note.values[2].parts

    @property
    def state(self) -> list[Term]:
        """The leaves that the loop changes."""
        return [
            leaf
            for leaf in leaves(self.note.values[2])
            if is_kind(leaf, "loop") and leaf.arguments[1] is self.turn
        ]

    def changing(self, kind: Kind) -> Value:
        """The one variable of this kind that the loop changes."""
        state = set(self.state)
        (only,) = (own for own in self.variables if own.kind is kind and state & set(leaves(own)))
        return only

    def starting_as(self, first: Term) -> Term:
        """The leaf of the state whose first value this is."""
        (leaf,) = (
            leaf
            for leaf in self.state
            if isinstance(leaf.head, Binder) and leaf.arguments[2 + leaf.head.component] is first
        )
        return leaf

    def at(self, term: Term, turn: Operand) -> Term:
        return put(term, {self.turn: turn})

    @property
    def step(self) -> Theorem:
        """The first state, and how `turn` changes the state."""
        return unfold(self.state[0]) if self.state else together()


def calls_of(function: object, notes: Iterable[Note]) -> list[Call]:
    return [Call(note) for note in notes if note.function is function]


def loops_in(notes: Iterable[Note]) -> list[Loop]:
    """Those that change something, each before the loops inside it."""
    return [loop for note in notes if note.function is None and (loop := Loop(note)).state]


def field(value: Value, *names: str) -> Value:
    for name in names:
        value = contents(value)[1][name]
    return value


def entries(listed: Value) -> Term:
    """The one map that holds a list's entries."""
    (only,) = leaves(listed.parts[0])
    return only


def is_kind(term: Term, kind: str) -> bool:
    return isinstance(term.head, Binder) and term.head.kind == kind


def parts_of(*terms: Term) -> Iterator[Term]:
    """Each subterm once, without the bodies of binders."""
    seen: set[Term] = set()
    waiting = list(terms)
    while waiting:
        if (term := waiting.pop()) not in seen:
            seen.add(term)
            waiting += term.arguments
            yield term


def heads_in(*terms: Term) -> set[Symbol | Binder]:
    """Every symbol that the solver is going to meet."""
    heads: set[Symbol | Binder] = set()
    waiting = list(terms)
    while waiting:
        met = {part.head for part in parts_of(*waiting)} - heads
        heads |= met
        binders = [head for head in met if isinstance(head, Binder)]
        waiting = [body for b in binders if b.kind in ("map", "all", "choice") for body in b.bodies]
    return heads


def hidden(term: Term) -> Term:
    """The term under a symbol, which keeps it from the solver until it is unfolded."""
    return definition([part for part in parts_of(term) if part.head in term.variables], term)


def all_of(terms: Iterable[Term]) -> Term:
    conjunction = TRUE
    for term in terms:
        conjunction &= term
    return conjunction


def together(*facts: Theorem) -> Theorem:
    return facts[0] if len(facts) == 1 else prove(all_of(fact.formula for fact in facts), *facts)

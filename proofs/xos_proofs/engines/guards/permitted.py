"""The list of what a mechanism may use. Whatever is not on it gets an objection."""

import random
import sys
import sysconfig
from collections.abc import Mapping
from enum import Enum, auto
from types import BuiltinFunctionType, FunctionType, MethodType, ModuleType
from typing import Final, NamedTuple

PURE_MODULES: Final = frozenset(
    [
        "abc",
        "array",
        "bisect",
        "builtins",
        "cmath",
        "collections",
        "contextlib",
        "copy",
        "dataclasses",
        "decimal",
        "enum",
        "fractions",
        "functools",
        "graphlib",
        "hashlib",
        "heapq",
        "itertools",
        "json",
        "math",
        "numbers",
        "operator",
        "pprint",
        "queue",
        "re",
        "statistics",
        "string",
        "struct",
        "textwrap",
        "types",
        "typing",
    ]
)
"""Of the standard library. All of numpy is pure too, but for the exceptions below."""

_WRITE_ONLY_MODULES: Final = frozenset({"logging", "warnings", "sitebuiltins"})
_PURE_PROJECT_MODULES: Final = ("xos_auction.core", "xos_auction.mechanisms.randomized")
_LIBRARY_FOLDERS: Final = (sysconfig.get_path("stdlib"), sysconfig.get_path("platstdlib"))


class Origin(Enum):
    TRUSTED = auto()
    """The standard library, numpy and this project: judged by name, and never looked into."""
    INSTALLED = auto()
    USER = auto()


class Doubt(Enum):
    HIDDEN_INPUT = auto()
    """Two runs on the same bids may differ, so such a run neither proves nor refutes."""
    OBSERVATION = auto()
    """It may tell a stand-in from a real bidder or amount. Runs on real ones still count."""
    NEEDS_MODEL = auto()
    """An observation that `models` can follow, if the code's source is at hand."""
    SHARED_GENERATOR = auto()
    """A hidden input, unless the run has seeded that generator."""
    SEEDING = auto()
    """No fault: the run seeds a shared generator."""


class Objection(NamedTuple):
    doubt: Doubt
    text: str
    """What the code does, and how to rewrite it."""
    generator: str = ""


_DECLARE: Final = "declare the coins with @randomized, and seed any generator with them"
UNDECLARED_COIN: Final = Objection(Doubt.HIDDEN_INPUT, f"it draws random numbers; {_DECLARE}")
IDENTITY: Final = Objection(
    Doubt.OBSERVATION,
    "`is` may compare two amounts or bundles, and equal ones may or may not be one object; "
    "use ==, or compare the bidders' numbers",
)
SET_ORDER: Final = Objection(
    Doubt.NEEDS_MODEL,
    "the order of a set of strings or objects changes from run to run; use a list",
)

_ASK_ONLY: Final = "a mechanism may only ask a bidder for value and demand"
_REFLECTION: Final = Objection(Doubt.HIDDEN_INPUT, "looks into the interpreter; do without it")
_OUTSIDE: Final = Objection(
    Doubt.HIDDEN_INPUT,
    "is not known to be pure; read clocks, files and the like before the auction, not in it",
)
_EXCEPTIONS: Final = {
    name: objection
    for names, objection in {
        "builtins.type builtins.hash": Objection(
            Doubt.NEEDS_MODEL, f"may look into a bidder or an amount; {_ASK_ONLY}"
        ),
        "builtins.id": Objection(
            Doubt.NEEDS_MODEL, "gives an address; number the bidders with enumerate"
        ),
        "builtins.dir operator.is_ operator.is_not": Objection(
            Doubt.OBSERVATION, f"may look into a bidder or an amount; {_ASK_ONLY}"
        ),
        "builtins.eval builtins.exec builtins.compile builtins.globals builtins.__import__ "
        "builtins.breakpoint builtins.RecursionError builtins.MemoryError": _REFLECTION,
        "builtins.input decimal.getcontext decimal.setcontext numpy.load numpy.loadtxt "
        "numpy.genfromtxt numpy.fromfile numpy.fromregex numpy.memmap numpy.datetime64 numpy.save "
        "numpy.savez numpy.savez_compressed numpy.savetxt numpy.seterr numpy.geterr": _OUTSIDE,
        "numpy.empty numpy.empty_like": Objection(
            Doubt.HIDDEN_INPUT, "gives whatever was in memory; use zeros, or dtype=object"
        ),
        "random.SystemRandom": Objection(Doubt.HIDDEN_INPUT, f"draws random numbers; {_DECLARE}"),
    }.items()
    for name in names.split()
}
_ATTRIBUTES: Final = dict.fromkeys(
    [
        "__globals__",
        "__code__",
        "__closure__",
        "__builtins__",
        "__subclasses__",
        "__traceback__",
        "__sizeof__",
        "gi_frame",
        "cache_info",
        "ctypes",
        "__array_interface__",
    ],
    _REFLECTION,
) | dict.fromkeys(
    ["__class__", "__module__", "__slots__", "__hash__"],
    Objection(Doubt.OBSERVATION, f"may look into a bidder or an amount; {_ASK_ONLY}"),
)


def origin_of(namespace: Mapping[str, object]) -> Origin:
    """Of a module, given its globals. A user's `queue.py` is not the standard library's."""
    package = str(namespace.get("__name__")).partition(".")[0]
    file = str(namespace.get("__file__") or "")
    if package in ("xos_auction", "xos_proofs", "numpy"):
        return Origin.TRUSTED
    if "site-packages" in file or "dist-packages" in file:
        return Origin.INSTALLED
    is_in_library = not file or file.startswith(_LIBRARY_FOLDERS)
    return Origin.TRUSTED if package in sys.stdlib_module_names and is_in_library else Origin.USER


def home_of(value: object) -> Mapping[str, object]:
    """The globals of the module that defines a function, a class, or an object's class."""
    if isinstance(value, ModuleType):
        return vars(value)
    if isinstance(value, FunctionType):
        return value.__globals__
    owner = value if isinstance(value, type) or is_compiled_function(value) else type(value)
    name = getattr(owner, "__module__", None) or "builtins"
    return vars(sys.modules[name]) if name in sys.modules else {"__name__": name}


def is_compiled_function(value: object) -> bool:
    if isinstance(value, BuiltinFunctionType):
        return value.__self__ is None or isinstance(value.__self__, ModuleType)
    return type(value).__name__ in ("cython_function_or_method", "_ArrayFunctionDispatcher")


def objection_to_attribute(name: object) -> Objection | None:
    return _about(name, _ATTRIBUTES.get(name)) if isinstance(name, str) else None


def objection_to_trusted(value: object) -> Objection | None:
    """For a module, function, class or object of the standard library, numpy or this project."""
    if is_harmless(value):
        return None
    module = str(home_of(value)["__name__"]).lstrip("_")
    package = module.partition(".")[0]
    is_named = isinstance(value, type | FunctionType) or is_compiled_function(value)
    name = f"{package}.{getattr(value, '__name__', '')}" if is_named else module
    if isinstance(value, ModuleType):
        is_mixed = module in ("builtins", "numpy", "numpy.random", "random", "xos_auction")
        if is_mixed:
            return Objection(Doubt.HIDDEN_INPUT, f"it passes {module} around; name its functions")
    if name in _EXCEPTIONS:
        return _about(name.removeprefix("builtins."), _EXCEPTIONS[name])
    if generator := _shared_generator(value):
        if getattr(value, "__name__", None) == "seed":
            return Objection(Doubt.SEEDING, "it seeds a generator", generator)
        return Objection(Doubt.SHARED_GENERATOR, UNDECLARED_COIN.text, generator)
    if package == "random" or module.startswith("numpy.random"):
        kept = f"it draws random numbers from a generator that outlives the run; {_DECLARE}"
        return None if is_named else Objection(Doubt.HIDDEN_INPUT, kept)
    is_pure = package in PURE_MODULES or package in _WRITE_ONLY_MODULES or package == "numpy"
    if not (is_pure or package in _COMPILED_HALVES or module.startswith(_PURE_PROJECT_MODULES)):
        return _about(name, _OUTSIDE)
    if hasattr(type(value), "__next__"):
        advice = "make it inside the mechanism, or make it a tuple"
        return Objection(Doubt.HIDDEN_INPUT, f"it uses an iterator that outlives the run; {advice}")
    return None


_COMPILED_HALVES: Final = frozenset({"blake2", "sha3", "sre"})
"""Modules behind pure ones that go by another name."""


def is_harmless(value: object) -> bool:
    """What a mechanism may use of `sys`."""
    streams = sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__
    return any(value is own for own in (*streams, sys.float_info, sys.version_info, sys.exit))


def _shared_generator(value: object) -> str | None:
    """The module whose one generator a function such as `random.shuffle` draws from."""
    if not isinstance(value, MethodType | BuiltinFunctionType) and not is_compiled_function(value):
        return None
    name = getattr(value, "__name__", "")
    for module in (random, sys.modules.get("numpy.random")):
        if name != "default_rng" and getattr(module, name, None) is value and module:
            return module.__name__
    return None


def _about(name: str, objection: Objection | None) -> Objection | None:
    return objection and objection._replace(text=f"`{name}` {objection.text}")

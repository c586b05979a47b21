"""The list of what a mechanism may use. Whatever is not on it gets an objection."""

import random
import sys
import sysconfig
import time
from collections.abc import Iterable, Mapping
from enum import Enum, auto
from io import StringIO
from pathlib import PurePath
from types import (
    BuiltinFunctionType,
    FunctionType,
    MethodDescriptorType,
    MethodType,
    ModuleType,
    WrapperDescriptorType,
)
from typing import Final, NamedTuple

_PURE: Final = """
    abc array base64 binascii bisect builtins cmath collections contextlib copy dataclasses decimal
    difflib enum fractions functools graphlib hashlib heapq itertools json math numbers operator
    pprint queue re statistics string struct textwrap types typing unicodedata zlib
"""
PURE_MODULES: Final = frozenset(_PURE.split())
"""Of the standard library. All of numpy is pure too, but for the exceptions below."""

_WRITE_ONLY_MODULES: Final = frozenset({"logging", "warnings", "py_warnings", "sitebuiltins"})
_BEHIND_PURE_MODULES: Final = frozenset(
    {"blake2", "md5", "reprlib", "sha1", "sha2", "sha3", "sha256", "sre"}
)
_PURE_PROJECT_MODULES: Final = ("xos_auction.core", "xos_auction.mechanisms.randomized")
_IS_HEAP_TYPE: Final = 1 << 9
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
    ADDRESS = auto()
    """The same; but where `models` has not followed it, it is a hidden input."""
    FLOATS = auto()
    """A hidden input, unless `floats` has followed it."""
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
    Doubt.ADDRESS,
    "the order of a set of strings or objects changes from run to run; use a list",
)
TEXT_ORDER: Final = Objection(
    Doubt.ADDRESS, "it sorts by text, and an object's text may hold its address; sort by a number"
)
FRESH_MEMORY: Final = Objection(
    Doubt.HIDDEN_INPUT, "`numpy.ndarray` gives whatever was in memory; use zeros"
)
HIDDEN_KEY: Final = Objection(
    Doubt.HIDDEN_INPUT,
    "a cache may hand this result to a run with other bids; pass all it reads as arguments",
)
CHANGED_LIBRARY: Final = Objection(
    Doubt.HIDDEN_INPUT,
    "it changes a library's module or class, which outlives the run; use a local",
)
DRAWN_AT_LOAD: Final = Objection(
    Doubt.HIDDEN_INPUT,
    f"it reads what a generator or a clock gave when the file was loaded; {_DECLARE}",
)

_LOOK: Final = Objection(
    Doubt.OBSERVATION, "may look into a bidder or an amount; ask a bidder only for value and demand"
)
_REFLECTION: Final = Objection(Doubt.HIDDEN_INPUT, "looks into the interpreter; do without it")
_OUTSIDE: Final = Objection(
    Doubt.HIDDEN_INPUT,
    "is not known to be pure; read clocks, files and the like before the auction, not in it",
)
USED_PATH: Final = _OUTSIDE._replace(text=f"`pathlib` {_OUTSIDE.text}")
_EXCEPTIONS: Final = {
    name: objection
    for names, objection in {
        "builtins.type": _LOOK._replace(doubt=Doubt.NEEDS_MODEL),
        "builtins.id builtins.hash": Objection(
            Doubt.ADDRESS, "may give an address; number the bidders with enumerate"
        ),
        "builtins.dir operator.is_ operator.is_not": _LOOK,
        "builtins.eval builtins.exec builtins.compile builtins.globals builtins.__import__ "
        "builtins.breakpoint builtins.RecursionError builtins.MemoryError": _REFLECTION,
        "builtins.input decimal.getcontext decimal.setcontext numpy.load numpy.loadtxt "
        "numpy.genfromtxt numpy.fromfile numpy.fromregex numpy.memmap numpy.datetime64 numpy.save "
        "numpy.savez numpy.savez_compressed numpy.savetxt numpy.seterr numpy.geterr "
        "numpy.get_printoptions logging.LogRecord logging.makeLogRecord": _OUTSIDE,
        "numpy.empty numpy.empty_like": Objection(
            Doubt.FLOATS, "gives whatever was in memory; use zeros, or dtype=object"
        ),
        "random.SystemRandom": Objection(Doubt.HIDDEN_INPUT, f"draws random numbers; {_DECLARE}"),
    }.items()
    for name in names.split()
}
_ATTRIBUTES: Final = {
    name: objection
    for names, objection in {
        "__globals__ __code__ __closure__ __builtins__ __subclasses__ __traceback__ __sizeof__ "
        "gi_frame cache_info ctypes __array_interface__": _REFLECTION,
        "getvalue seek tell": Objection(
            Doubt.OBSERVATION, "may read back the text of an amount; only print it"
        ),
        "__class__ __module__ __slots__ __hash__": _LOOK,
    }.items()
    for name in names.split()
}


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
    if (
        name == "builtins"
        and isinstance(owner, type)
        and owner.__flags__ & _IS_HEAP_TYPE
        and owner is not ExceptionGroup
    ):
        return {"__name__": "exec"}  # A class from `exec` claims to be built in.
    return vars(sys.modules[name]) if name in sys.modules else {"__name__": name}


def is_compiled_function(value: object) -> bool:
    if isinstance(value, BuiltinFunctionType):
        return value.__self__ is None or isinstance(value.__self__, ModuleType)
    return type(value).__name__ in ("cython_function_or_method", "_ArrayFunctionDispatcher")


def is_compiled(value: object) -> bool:
    kinds = MethodDescriptorType, WrapperDescriptorType
    return is_compiled_function(value) or any(type(v) in kinds for v in _members(value))


def _members(value: object) -> Iterable[object]:
    return vars(value).values() if isinstance(value, type) else ()


def objection_to_attribute(name: object) -> Objection | None:
    if not isinstance(name, str):
        return None
    return _about(name, _OUTSIDE if name.startswith("datetime64") else _ATTRIBUTES.get(name))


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
    if value is StringIO:  # One that is made by the run and never read only swallows text.
        return None
    if generator := _shared_generator(value):
        if getattr(value, "__name__", None) == "seed":
            return Objection(Doubt.SEEDING, "it seeds a generator", generator)
        return Objection(Doubt.SHARED_GENERATOR, UNDECLARED_COIN.text, generator)
    if package == "random" or module.startswith("numpy.random"):
        kept = f"it draws random numbers from a generator that outlives the run; {_DECLARE}"
        return None if is_named else Objection(Doubt.HIDDEN_INPUT, kept)
    is_pure = package in PURE_MODULES or package in _WRITE_ONLY_MODULES or package == "numpy"
    if not (is_pure or package in _BEHIND_PURE_MODULES or module.startswith(_PURE_PROJECT_MODULES)):
        return _about(name, _OUTSIDE)
    if hasattr(type(value), "__next__") or hasattr(type(value), "digest"):
        advice = "make it inside the mechanism, or make it a tuple"
        return Objection(
            Doubt.HIDDEN_INPUT, f"it uses an iterator or a digest that outlives the run; {advice}"
        )
    return None


def is_harmless(value: object) -> bool:
    """What a mechanism may use of `sys` and `time`; and a path, until its methods run."""
    if issubclass(type(value), PurePath):
        return True
    streams = sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__
    return any(
        value is own for own in (*streams, sys.float_info, sys.version_info, sys.exit, time.sleep)
    )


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

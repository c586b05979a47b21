"""Loading a user's Python file, with the modules beside it."""

import sys
from functools import lru_cache
from importlib import invalidate_caches
from pathlib import Path
from types import ModuleType
from typing import Final

from xos_auction.core.errors import InputError
from xos_auction.mechanisms.source_lines import line_of

_NAME: Final = "xos_user_mechanism"


class _UserModule(ModuleType):
    __folder__: str
    __imported_before__: frozenset[str]


@lru_cache(maxsize=1)
def user_module(file: Path, source: str, load_id: str) -> ModuleType:
    """Loaded once for each `load_id` and process."""
    _forget_the_last()
    module = sys.modules[_NAME] = _UserModule(_NAME)
    module.__file__ = str(file)
    module.__folder__ = str(file.resolve().parent)
    module.__imported_before__ = frozenset(sys.modules)
    sys.path.insert(0, module.__folder__)
    invalidate_caches()
    try:
        exec(compile(source, file, "exec", dont_inherit=True), vars(module))
    except SyntaxError as error:
        raise InputError(f"{error.filename or file}, line {error.lineno}: {error.msg}") from None
    except (Exception, SystemExit) as error:
        raise InputError(f"{line_of(error)}: {type(error).__name__}: {error}") from None
    return module


def _forget_the_last() -> None:
    """Another file may have helpers of the same names, and must not get the last one's."""
    last = sys.modules.get(_NAME)
    if not isinstance(last, _UserModule):
        return
    if last.__folder__ in sys.path:
        sys.path.remove(last.__folder__)
    for name in set(sys.modules) - last.__imported_before__:
        top = Path(last.__folder__, name.partition(".")[0])
        is_helper = top.is_dir() or top.with_suffix(".py").is_file()
        if is_helper and top.name not in last.__imported_before__:
            del sys.modules[name]

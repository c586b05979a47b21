"""The functions of the reference's core as they stand in this process. A caller may replace one."""

import sys
from types import FunctionType

from xos_auction import core


def functions_of_the_core() -> dict[str, FunctionType]:
    """By the module or class that holds each, and its name there."""
    modules = [sys.modules[name] for name in sorted(sys.modules) if name.startswith(core.__name__)]
    classes = [own for module in modules for own in vars(module).values() if isinstance(own, type)]
    return {
        f"{owner!r}.{name}": own
        for owner in (*modules, *classes)
        for name, own in vars(owner).items()
        if isinstance(own, FunctionType)
    }

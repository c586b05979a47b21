"""Optional features, whose libraries are imported on use."""

from importlib.util import find_spec

from xos_auction.core.errors import InputError


def require_extra(extra: str, module: str, feature: str) -> None:
    """Refuse, with the command that installs the extra, unless `module` can be imported."""
    if find_spec(module) is None:
        raise InputError(
            f"{feature} needs {module}; in the xos-auction checkout, run: pip install '.[{extra}]'"
        )

"""The refusals that the library raises on purpose."""


class InputError(ValueError):
    """The input cannot be used. The message names the place and the cause."""


class LimitError(InputError):
    """The input is valid but past a stated limit. The message says what to do instead."""


def quoted(value: object) -> str:
    """A user's value as a message shows it: escaped, and cut if long."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."

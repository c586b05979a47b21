"""What can go wrong with a task through no fault of its own."""


class LostTaskError(RuntimeError):
    """A task has no result, because what ran it is gone. Nothing follows about its answer."""

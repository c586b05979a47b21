"""Sparing the kernel a quarter of its time."""


def keep_freed_memory() -> None:
    """Each step has a fresh Z3 context, whose pages glibc would return and fetch again.

    Once it has freed one block this large, it keeps twice as much for reuse.
    """
    bytes(30 * 2**20)

"""Independent tasks, run in this process, in local processes or on a Dask cluster."""

from xos_auction.tasks.errors import LostTaskError
from xos_auction.tasks.workers import Workers, run_tasks

__all__ = ["LostTaskError", "Workers", "run_tasks"]

"""Tasks on this machine's cores."""

import pickle
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed

from xos_auction.tasks.messages import Answer, Briefing, Task, answer_in
from xos_auction.tasks.process_pool import ProcessPool


def run_locally(
    function: Callable[[Task], Answer], tasks: Sequence[Task], jobs: int
) -> Iterator[tuple[int, Answer]]:
    pool = ProcessPool(
        Briefing(pickle.dumps(function), sys.get_int_max_str_digits(), list(sys.path))
    )
    threads = ThreadPoolExecutor(jobs)
    try:
        index_of = {
            threads.submit(pool.reply_to, pickle.dumps(task)): index
            for index, task in enumerate(tasks)
        }
        for future in as_completed(index_of):
            yield index_of.pop(future), answer_in(future.result())
    finally:
        pool.dismiss()
        threads.shutdown(cancel_futures=True)

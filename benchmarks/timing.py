"""CPU time, as the benchmarks measure it."""

import time


def timed(function, *arguments, repeats=1, **options):
    """The least CPU time of some runs, and the result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = function(*arguments, **options)
        times.append(time.process_time() - start)
    return min(times), result

"""Time the derivations, arbitrary precision and the main job, each beside a peer.

python benchmarks/derivations.py
"""

import subprocess
import sys
import tempfile
import time
import timeit
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import mpmath
import sympy

import jostle
from jostle.precise.quantities import evaluate
from jostle.theory import ENTRIES
from jostle_kernels import SIGNATURES

POINT = {"k": "0.7", "r": "1.3", "depth": "19.5", "depth2": "9", "gap": "3", "coupling": "0.1"}
COLD = """
import time, sympy, jostle.formulas
start = time.process_time()
{statement}
print(time.process_time() - start)
"""


def cold(statement):
    """CPU seconds in a new process, after the imports."""
    return float(subprocess.check_output([sys.executable, "-c", COLD.format(statement=statement)]))


def derivations():
    peer = cold("sympy.simplify(jostle.formula('jost', 2).expr)")
    cases = [(name, l) for name in ENTRIES for l in (0, 2) if l == 0 or "#" in ENTRIES[name].symbol]
    with ThreadPoolExecutor(2) as pool:
        times = pool.map(lambda case: cold(f"jostle.formula{case!r}.expr"), cases)
        ranked = sorted(zip(times, cases, strict=True), reverse=True)
    print(f"Peer: deriving f_2 and calling sympy.simplify on it takes {peer:.2f} s")
    print(f"Median of {len(cases)} formulas from cold: {ranked[len(ranked) // 2][0]:.2f} s")
    for seconds, (name, l) in ranked[:6]:
        print(f"  {name}, l = {l}: {seconds:.2f} s, {seconds / peer:.2f} x peer")


def fastest(function):
    return min(timeit.repeat(function, number=1, repeat=3))


def thousand_digits():
    formula = jostle.formula("jost", 2)
    plain = sympy.lambdify(formula.arguments, formula.expr, "mpmath", cse=True)
    with mpmath.workdps(1000):
        peer = fastest(lambda: plain(mpmath.mpf("0.7"), mpmath.mpf("19.5")))
    times = {}
    for name, signature in SIGNATURES.items():
        if not signature.shape and set(signature.arguments) <= set(POINT):
            point = {argument: POINT[argument] for argument in signature.arguments}
            times[name] = max(
                fastest(lambda: evaluate(name, l, point, 1000))  # noqa: B023
                for l in range(3)
            )
    print(f"Peer: the printed f_2 once at 1,000 digits, unchecked, takes {1e3 * peer:.1f} ms")
    for name in ("jost", max(times, key=times.get)):
        print(f"  {name}: {1e3 * times[name]:.1f} ms, {times[name] / peer:.2f} x peer")


def resident_megabytes(pid):
    """Of a process and its descendants, on Linux."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        tasks = Path(f"/proc/{pid}/task").glob("*/children")
        children = [child for task in tasks for child in task.read_text().split()]
    except OSError:
        return 0
    return pages * 4096 / 1e6 + sum(map(resident_megabytes, children))


def main_job():
    with tempfile.TemporaryDirectory() as folder:
        start, peak = time.perf_counter(), 0
        command = [sys.executable, "-m", "jostle", "report", "--out", folder]
        job = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while job.poll() is None:
            peak = max(peak, resident_megabytes(job.pid))
            time.sleep(0.1)
        assert job.returncode == 0
    print(f"jostle report: {time.perf_counter() - start:.0f} s, {peak:.0f} MB in all processes")


if __name__ == "__main__":
    derivations()
    thousand_digits()
    main_job()

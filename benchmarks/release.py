"""This checkout beside an earlier commit, in one run: ``python benchmarks/release.py [COMMIT]``.

Each has its own process, and they take turns. Times are minima of wall time.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import timeit
from functools import partial
from pathlib import Path

ROOT = Path(__file__).parents[1]
ROUNDS = 60
WELL = {"depth": 19.5}
WELLS = {"depth": 19.5, "depth2": 19.5, "gap": 3.0, "coupling": 0.1}


def cases():
    """By label: a call, and how often to make it in one timing."""
    import numpy as np

    import jostle

    rng, size = np.random.default_rng(0), 1_000_000
    real = np.linspace(0.01, 10, size)
    plane = rng.uniform(-10, 10, size) + 1j * rng.uniform(-3, 3, size)
    found = {}
    for name, wells in (("jost", WELL), ("loss_rate_exact", WELLS)):
        for l in (0, 2, 10):
            call = partial(getattr(jostle.precise, name), l, 1.3, **wells, digits=50)
            found[f"`precise.{name}`, l = {l}, 50 digits"] = call, 20
    for module in (jostle, jostle.fast):
        prefix = module.__name__.removeprefix("jostle.")
        found[f"`{prefix}.jost`, real k"] = partial(module.jost, 2, real, **WELL), 1
        found[f"`{prefix}.jost`, complex k"] = partial(module.jost, 2, plane, **WELL), 1
        found[f"`{prefix}.loss_rate_dwba`"] = partial(module.loss_rate_dwba, 2, real, **WELLS), 1
    found["`jostle.jost`, one scalar"] = partial(jostle.jost, 2, 1.3, **WELL), 2000
    return found


def serve():
    """Time each case whose label comes in."""
    known = cases()
    print(*known, sep="|", flush=True)
    for label in sys.stdin:
        call, number = known[label.strip()]
        print(timeit.timeit(call, number=number) / number, flush=True)


def worker(root):
    path = os.pathsep.join(str(root / folder) for folder in ("symbolic", "generated"))
    return subprocess.Popen(
        [sys.executable, __file__, "--serve"],
        env=os.environ | {"PYTHONPATH": path},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def seconds(process, label):
    print(label, file=process.stdin, flush=True)
    return float(process.stdout.readline())


def compare(commit):
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
            tar.extractall(folder, filter="data")
        with worker(Path(folder)) as before, worker(ROOT) as now:
            labels, _ = (process.stdout.readline().strip().split("|") for process in (before, now))
            print(f"| case | {commit}, µs | now, µs | speed over it |\n|---|---|---|---|")
            for label in labels:
                runs = [(seconds(before, label), seconds(now, label)) for _ in range(ROUNDS)]
                old, new = (1e6 * min(column) for column in zip(*runs, strict=True))
                print(f"| {label} | {old:,.2f} | {new:,.2f} | {old / new:.2f} |", flush=True)


if __name__ == "__main__":
    if sys.argv[1:] == ["--serve"]:
        serve()
    else:
        compare(*sys.argv[1:] or ["4508c30"])

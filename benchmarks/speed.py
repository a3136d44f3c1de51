"""jostle beside its peers, in one interleaved run: ``python benchmarks/speed.py [SECTION...]``.

Times are minima of wall time. Errors are the largest relative errors against the independent
solver, at 12 of the points timed. The tables are Markdown.
"""

import cProfile
import os
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc
from functools import cache, partial

import numpy as np
from peers import SCIPY, elementary, lambdified

import jostle
import jostle_kernels
from jostle.validation import solver
from jostle_kernels import SIGNATURES

try:
    from jostle import fast
except ImportError:
    fast = None

MILLION = 1_000_000
DEPTHS = {0: 4.0, 1: 9.0, 2: 19.5, 8: 130.0}  # each is near a resonance of its wave
QUANTITIES = [name for name in SIGNATURES if name in jostle.__all__]
TARGETS = []


def well(name, l, points, size):
    """The arguments of one case. One of them is an array of the kind that ``points`` names."""
    rng, depth = np.random.default_rng(0), DEPTHS[l]
    values = {"k": 1.3, "r": 1.5, "depth": depth, "depth2": depth, "gap": 3.0, "coupling": 0.1}
    if points == "depths" or name == "scattering_length":
        values["depth"] = np.linspace(1, 100, size)
    elif points == "complex":
        values["k"] = rng.uniform(-10, 10, size) + 1j * rng.uniform(-3, 3, size)
    else:
        k = np.linspace(0.01, 100 if points == "to 100" else 10, size)
        values["k"] = rng.permutation(k) if points == "shuffled" else k
    return {argument: values[argument] for argument in SIGNATURES[name].arguments}


def routes(name, l):
    found = {"jostle": partial(getattr(jostle, name), l), "lambdify": lambdified(name, l)}
    if fast:
        found["fast"] = partial(getattr(fast, name), l)
    if name in SCIPY:
        found["scipy"] = partial(SCIPY[name], l)
    return found


def minima(calls, rounds=7, number=1, clock=time.perf_counter):
    """The least seconds that each call took, in turn with the others."""
    timers = {label: timeit.Timer(call, timer=clock) for label, call in calls.items()}
    runs = [{label: t.timeit(number) for label, t in timers.items()} for _ in range(rounds)]
    return {label: min(run[label] for run in runs) / number for label in calls}


def errors(name, l, arguments, functions):
    (scanned,) = (argument for argument, x in arguments.items() if np.ndim(x))
    order = np.argsort(abs(arguments[scanned]))
    places = order[np.linspace(0, len(order) - 1, 12).astype(int)]
    true = [
        solver.reference(name, l, arguments | {scanned: x}, 20) for x in arguments[scanned][places]
    ]
    true = np.array([x.tolist() if SIGNATURES[name].shape else x for x in true], complex)
    sample = arguments | {scanned: arguments[scanned][places]}
    return {label: abs(route(**sample) / true - 1).max() for label, route in functions.items()}


@cache
def case(name, l, points="real", size=MILLION, all_peers=True):
    """Nanoseconds a point, and errors, by route."""
    arguments = well(name, l, points, size)
    calls = {label: partial(route, **arguments) for label, route in routes(name, l).items()}
    counts = dict.fromkeys((*calls, "untidied", "sin+cos+sqrt"), size)
    if not all_peers:
        calls.pop("scipy", None)
    elif name == "loss_rate_dwba":
        calls["untidied"] = partial(lambdified(name, l, tidied=False), **arguments)
    elif points == "complex":  # a million would take it a minute
        counts["scipy"] = size // 50
        calls["scipy"] = partial(SCIPY[name], l, **well(name, l, points, counts["scipy"]))
    found = errors(name, l, arguments, routes(name, l))
    if all_peers:
        calls["sin+cos+sqrt"] = partial(elementary, max(arguments.values(), key=np.size))
    rounds = 9 if size < MILLION or (all_peers and l == 2) else 3
    seconds = minima(calls, rounds, max(1, 100_000 // size))
    return {label: 1e9 * t / counts[label] for label, t in seconds.items()}, found


def table(title, header, rows):
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n{'|---' * len(header)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def cell(times, found, label):
    error = f" ({found[label]:.0e})" if label in found else ""
    return f"{times[label]:.{int(times[label] < 100)}f}{error}" if label in times else ""


def target(what, value, *, least=None, most=None):
    met = value >= least if most is None else value <= most
    goal = f"at least {least}" if most is None else f"at most {most}"
    TARGETS.append((what, goal, f"{value:.2f}", "met" if met else "**missed**"))


def arrays():
    labels = ("jostle", "fast", "lambdify", "scipy", "untidied")
    kinds = {"jost": ("shuffled", "complex"), "loss_rate_dwba": ("shuffled", "to 100")}

    def rows():
        for name, others in kinds.items():
            for l, points in [(l, p) for l in DEPTHS for p in ("real", *others, "depths")]:
                times, found = case(name, l, points)
                cells = (cell(times, found, label) for label in labels)
                yield f"`{name}`", l, points, *cells, f"{times['sin+cos+sqrt']:.0f}"

    header = ("function", "l", "points", *labels, "sin+cos+sqrt")
    table("Nanoseconds a point (error), 1e6 points", header, rows())


def headline():
    for name, points, route, peer, least in [
        ("jost", "real", "jostle", "lambdify", 2),
        ("jost", "complex", "jostle", "lambdify", 2),
        ("jost", "real", "jostle", "scipy", 5),
        ("loss_rate_dwba", "real", "jostle", "lambdify", 4),
        ("jost", "real", "fast", "lambdify", 10),
        ("jost", "complex", "fast", "lambdify", 10),
        ("loss_rate_dwba", "real", "fast", "lambdify", 10),
    ]:
        times, _ = case(name, 2, points)
        if route in times:
            what = f"`{route}.{name}`, l = 2, {points} k: speed over {peer}"
            target(what, times[peer] / times[route], least=least)


def quantities():
    ratios = []

    def rows():
        for name in QUANTITIES:
            cases = [case(name, l, all_peers=False) for l in (0, 1, 2)]
            ratios.extend(times["lambdify"] / times["jostle"] for times, _ in cases)
            cells = (
                ", ".join(f"{t['lambdify'] / t[route]:.1f}" for t, _ in cases if route in t)
                for route in ("jostle", "fast")
            )
            worst = (
                f"{max(found.get(route, 0) for _, found in cases):.0e}"
                for route in ("jostle", "fast", "lambdify")
            )
            yield f"`{name}`", *cells, ", ".join(worst)

    header = ("function", "jostle", "fast", "errors of jostle, fast, lambdify")
    table("Speed over lambdify at l = 0, 1, 2", header, rows())
    target("The slowest quantity at l = 0, 1, 2: speed over lambdify", min(ratios), least=1)


def sizes():
    def rows():
        for name in SCIPY:
            cases = [case(name, 2, size=10**n, all_peers=False)[0] for n in range(3, 8)]
            for route in (route for route in ("jostle", "fast", "lambdify") if route in cases[0]):
                yield f"`{name}`", route, *(f"{times[route]:.1f}" for times in cases)

    header = ("function", "route", *(f"1e{n}" for n in range(3, 8)))
    table("Nanoseconds a point by their number, l = 2", header, rows())


def scalars():
    def rows():
        for name, k, l in [
            *(("jost", 1.3, l) for l in DEPTHS),
            ("jost", 1.3 - 0.5j, 2),
            ("loss_rate_dwba", 1.3, 2),
        ]:
            arguments = well(name, l, "real", 1) | {"k": k}
            calls = {label: partial(route, **arguments) for label, route in routes(name, l).items()}
            calls.pop("fast", None)  # the same code as jostle's, for a scalar
            seconds = minima(calls, 60, 50)
            if (name, k, l) == ("jost", 1.3, 2):
                ratio = seconds["lambdify"] / seconds["jostle"]
                target("One scalar call of `jost`, l = 2: speed over lambdify", ratio, least=1)
            cells = (f"{1e6 * seconds[route]:.2f}" for route in ("jostle", "lambdify", "scipy"))
            yield f"`{name}`", l, k, *cells, _inside_njit(name, l, k) if fast else ""

    header = ("function", "l", "k", "jostle", "lambdify", "scipy", "fast, inside njit")
    table("Microseconds a scalar call", header, rows())


def _inside_njit(name, l, k):
    from numba import njit

    @njit
    def jost(l, k, depth):
        return sum([fast.jost(l, k + 1e-6 * n, depth=depth) for n in range(10_000)])

    @njit
    def loss_rate_dwba(l, k, depth):
        total = 0.0
        for n in range(10_000):
            x = k + 1e-6 * n
            total += fast.loss_rate_dwba(l, x, depth=depth, depth2=depth, gap=3.0, coupling=0.1)
        return total

    loop = partial(jost if name == "jost" else loss_rate_dwba, l, k, DEPTHS[l])
    return f"{100 * minima({name: loop})[name]:.3f}"


def memory():
    def rows():
        for name, points in [("jost", "complex"), ("overlap", "real"), ("jost_matrix", "real")]:
            arguments, extra = well(name, 2, points, 10 * MILLION), {}
            for module in filter(None, (jostle, fast)):
                getattr(module, name)(2, **well(name, 2, points, 100))
                tracemalloc.start()
                size = getattr(module, name)(2, **arguments).nbytes
                extra[module] = (tracemalloc.get_traced_memory()[1] - size) / 1e6
                tracemalloc.stop()
            peaks.extend(extra.values())
            yield f"`{name}`", points, ", ".join(f"{megabytes:.1f}" for megabytes in extra.values())

    peaks = []
    table("Peak MB beyond inputs and output, 1e7 points", ("function", "k", "jostle, fast"), rows())
    target("Peak memory beyond inputs and output at 1e7 points, MB", max(peaks), most=50)


def startup():
    commands = {
        "import numpy": ["-c", "import numpy"],
        "import jostle": ["-c", "import jostle"],
        "jostle --help": ["-m", "jostle", "--help"],
        "jostle eval": ["-m", "jostle", "eval", "jost", "-l", "2", "--k", "1", "--depth", "4"],
    }
    run = partial(subprocess.run, check=True, capture_output=True)
    seconds = minima({label: partial(run, [sys.executable, *c]) for label, c in commands.items()})
    ratio = seconds["import jostle"] / seconds["import numpy"]
    target("`import jostle`: time over `import numpy`", ratio, most=1.5)
    for label in ("jostle --help", "jostle eval"):
        target(f"`{label}`, seconds", seconds[label], most=0.5)


def profile():
    """Where the time goes in the quantities that lambdify computes sooner."""

    def rows():
        for name in ("phase_shift", "cross_section", "scattering_length"):
            arguments = well(name, 0, "real", MILLION)
            peer = partial(lambdified(name, 0), **arguments)
            runs = [_parts(name, arguments) for _ in range(7)]
            parts = {part: 1e9 * min(run[part] for run in runs) / MILLION for part in runs[0]}
            listed = (
                f"{part} {t:.1f}"
                for part, t in sorted(parts.items(), key=lambda p: -p[1])
                if t > 0.3
            )
            yield (
                f"`{name}`",
                ", ".join(listed),
                f"{1e9 * minima({name: peer})[name] / MILLION:.1f}",
            )

    table("Profile at l = 0, nanoseconds a point", ("function", "jostle", "lambdify"), rows())


def _parts(name, arguments):
    """Seconds in the kernel's own lines, in each routine that it calls, and around it."""
    with cProfile.Profile() as profiler:
        getattr(jostle, name)(0, **arguments)
    entries = {entry.code: entry for entry in profiler.getstats()}
    kernel = entries[getattr(jostle_kernels, name).__code__]
    return {f"`{call.code.co_name}`": call.totaltime for call in kernel.calls} | {
        "own lines": kernel.inlinetime,
        "checks and copying": entries[getattr(jostle, name).__code__].totaltime - kernel.totaltime,
    }


def regimes():
    """Why the compiled Jost function gains less for complex k in random order."""
    k = well("jost", 2, "complex", MILLION)["k"]
    orders = {
        "Im k >= -1": k.real + 1j * (abs(k.imag) - 1),
        "Im k < -1": k.real - 1j * (abs(k.imag) + 1.01),
        "both, sorted": k[np.argsort(k.imag)],
        "both, shuffled": k,
    }
    calls = {
        label: partial(fast.jost, 2, x, depth=DEPTHS[2]) for label, x in orders.items() if fast
    }
    calls["lambdify"] = partial(lambdified("jost", 2), k, DEPTHS[2])
    seconds = minima(calls, clock=time.process_time)
    cells = [f"{1e9 * t / MILLION:.0f}" for t in seconds.values()]
    table("CPU nanoseconds a point of `fast.jost`, complex k, l = 2", list(calls), [cells])


def barriers():
    """What a deep barrier costs, over an ordinary well with the same k."""
    ratios = []

    def slowest(module, name, size):
        worst = 0
        for l in (0, 2, 8):
            ordinary = well(name, l, "real", size)
            if size == 1:
                ordinary = {a: 1.3 if np.ndim(x) else x for a, x in ordinary.items()}
            calls = {0: partial(getattr(module, name), l, **ordinary)}
            for height in (1e4, 1e8, 1e12):
                depths = {a: x - height for a, x in ordinary.items() if a.startswith("depth")}
                calls[height] = partial(calls[0], **depths)
            seconds = minima(calls, 15 if size == 1 else 4, 100 if size == 1 else 1)
            worst = max(worst, max(seconds.values()) / seconds[0])
        ratios.append(worst)
        return f"{worst:.1f}"

    ways = {"scalar": (jostle, 1), "array": (jostle, 100_000)}
    ways |= {"compiled": (fast, 100_000)} if fast else {}
    rows = (
        (f"`{name}`", *(slowest(module, name, size) for module, size in ways.values()))
        for name in QUANTITIES
    )
    table("A barrier of 1e4 to 1e12 over a well, at l = 0, 2, 8", ("function", *ways), rows)
    target("The costliest deep barrier: time over an ordinary point", max(ratios), most=20)


def compiling():
    code = "from jostle import fast; fast.jost(2, [1.0], depth=4)"
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"NUMBA_CACHE_DIR": folder}
        run = partial(subprocess.run, [sys.executable, "-c", code], check=True, env=environment)
        seconds = [f"{timeit.timeit(run, number=1):.1f}" for _ in range(2)] if fast else ["", ""]
    table("Seconds for a new process to call `fast.jost`", ("compiling", "cached"), [seconds])


SECTIONS = {
    f.__name__: f
    for f in (
        headline,
        arrays,
        quantities,
        profile,
        regimes,
        sizes,
        scalars,
        barriers,
        memory,
        startup,
        compiling,
    )
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SECTIONS):
        sys.exit(f"no section {min(unknown)}; choose from {', '.join(SECTIONS)}")
    np.seterr(all="ignore")  # the peers divide by zero where the inner wave numbers meet
    start = time.perf_counter()
    for section in sys.argv[1:] or SECTIONS:
        SECTIONS[section]()
    table("Targets", ("case", "target", "measured", "verdict"), TARGETS)
    print(f"\nThis took {time.perf_counter() - start:.0f} s.")

"""Hold every float64 path to the promise at 100,000 points: ``python benchmarks/accuracy.py``.

Half of the points are in hard regimes. The true values are the enclosures of ``jostle.precise``,
of which the independent solver confirms a sample. The exit status is 1 if anything is missed.
"""

import argparse
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import cache, partial
from random import Random
from typing import Any

import mpmath

from jostle import fast
from jostle.errors import Singular, VerificationError
from jostle.fast import threads as compiled
from jostle.precise import quantities as precise
from jostle.validation import sampling, solver
from jostle.validation.deviations import Case, Deviation, Evaluate, deviations, worst
from jostle.validation.kernels import ALL_WAVES, point_by_point
from jostle.validation.paths import paths_of
from jostle.validation.standard import LIMIT, Standard, elements_of
from jostle_kernels import SIGNATURES

CONFIRMED_DIGITS = 25


@dataclass
class Outcome:
    """How one function fared. ``misses`` has the lines to print for each point and its regime."""

    name: str
    counts: Counter[str] = field(default_factory=Counter)
    worst: dict[str, float] = field(default_factory=dict)
    misses: defaultdict[tuple[str, str], list[str]] = field(
        default_factory=partial(defaultdict, list)
    )

    def miss(self, point: sampling.Point, text: str) -> None:
        arguments = point.arguments(SIGNATURES[self.name].arguments)
        given = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
        self.misses[f"{self.name}({point.l}, {given})", point.regime].append(text)


def sweep(name: str, number: int, confirmations: int, seed: int) -> Outcome:
    compiled._WORTH_COMPILING = 1  # or NumPy would take the few points of each wave that need it
    signature, outcome = SIGNATURES[name], Outcome(name)
    points = sampling.half_hard_points(
        number,
        f"{name} {seed}",
        ALL_WAVES,
        two_channels="gap" in signature.arguments,
        complex_k=signature.complex_k,
    )
    sample = set(Random(f"sample {name} {seed}").sample(range(number), min(confirmations, number)))
    cases = []
    for index, point in enumerate(points):
        try:
            standard = enclosure(name, point)
            if index in sample and name in solver.NAMES:
                confirm(name, point, standard)
                outcome.counts["confirmed"] += 1
        except VerificationError as error:
            outcome.miss(point, f"no true value: {error}")
            continue
        outcome.counts[
            "singular" if not standard else "exempt" if standard.exempt else "judged"
        ] += 1
        if standard:
            cases.append(Case(point.regime, standard))
    if cases:
        for label, path in paths(name).items():
            judge(outcome, label, deviations(path, cases))
    return outcome


def enclosure(name: str, point: sampling.Point) -> Standard | None:
    """None at a singularity."""
    arguments = point.arguments(SIGNATURES[name].arguments)
    try:
        return Standard.compute(precise.evaluate, name, point.l, arguments)
    except Singular:
        return None


def confirm(name: str, point: sampling.Point, standard: Standard | None) -> None:
    """Raise VerificationError unless the solver finds the same values, or the same singularity."""
    arguments = point.arguments(SIGNATURES[name].arguments)
    try:
        solved = elements_of(solver.reference(name, point.l, arguments, CONFIRMED_DIGITS + 2))
    except solver.SingularPointError:
        solved = []
    enclosed = standard.elements if standard else []
    if len(solved) != len(enclosed) or any(
        abs(x - y) * 10**CONFIRMED_DIGITS > abs(y) for x, y in zip(enclosed, solved, strict=True)
    ):
        raise VerificationError(f"precise gives {shown(enclosed)}, the solver {shown(solved)}")


def shown(elements: Sequence[Any], digits: int = CONFIRMED_DIGITS + 2) -> str:
    return ", ".join(mpmath.nstr(element, digits) for element in elements) or "a singularity"


def judge(outcome: Outcome, label: str, found: Sequence[Deviation]) -> None:
    leader, condition = worst(found)
    outcome.worst[label] = leader.error / condition
    for deviation in found:
        if deviation.missed:
            standard = deviation.case.standard
            point = sampling.Point(standard.l, deviation.case.regime, standard.arguments)
            outcome.miss(point, f"{label}: {described(deviation)}")


def described(deviation: Deviation) -> str:
    standard, element = deviation.case.standard, deviation.element
    place = f"element {list(divmod(element, 2))} " if len(standard.elements) > 1 else ""
    true = shown([standard.elements[element]], 17)
    detail = deviation.problem or (
        f"error {deviation.error:.1e} at condition number {standard.condition(element):.1e}"
    )
    return f"{place}{deviation.result!r} for {true}; {detail}"


def paths(name: str) -> dict[str, Evaluate]:
    """Those of ``jostle validate``, which has no time to compile a caller for each function."""
    return paths_of(name) | ({"njit": point_by_point(from_njit)} if name in fast.__all__ else {})


def from_njit(name: str, l: int, arguments: Mapping[str, Any]) -> Any:
    return njit_caller(name)(l, *arguments.values())


@cache
def njit_caller(name: str) -> Any:
    from numba import njit

    # Numba can pass keywords only if they are spelled out in the source.
    arguments = SIGNATURES[name].arguments
    keywords = ", ".join(f"{argument}={argument}" for argument in arguments)
    source = f"lambda l, {', '.join(arguments)}: function(l, {keywords})"
    return njit(eval(source, {"function": getattr(fast, name), "__name__": __name__}))


def shares(total: int, parts: int) -> Iterator[int]:
    return (total // parts + (part < total % parts) for part in range(parts))


def summarise(outcomes: Sequence[Outcome]) -> None:
    kinds, labels = ("judged", "exempt", "singular", "confirmed"), list(paths("jost"))
    rows = [["function", *kinds, "misses", *labels]]
    for outcome in outcomes:
        counts = [*(outcome.counts[kind] for kind in kinds), len(outcome.misses)]
        errors = [f"{outcome.worst[p]:.1e}" if p in outcome.worst else "-" for p in labels]
        rows.append([outcome.name, *map(str, counts), *errors])
    for name, *cells in rows:
        print(f"{name:30}", *(f"{cell:>9}" for cell in cells))
    print("Each path's column gives its largest relative error over the condition number.")
    regimes = Counter(regime for outcome in outcomes for _, regime in outcome.misses)
    for regime, number in regimes.most_common():
        print(f"{number:7} missed in: {regime}")


def options(words: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=100_000, help="shared among the functions")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--confirm", type=int, help="points for the solver: 1 in 100 by default")
    parser.add_argument("--workers", type=int, default=2, help="processes")
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--names", nargs="+", choices=SIGNATURES, metavar="NAME")
    which.add_argument("--all", action="store_true", help="every kernel, not only the public ones")
    chosen = parser.parse_args(words)
    chosen.names = chosen.names or list(SIGNATURES if chosen.all else fast.__all__)
    if chosen.confirm is None:
        chosen.confirm = -(-chosen.points // 100)
    if chosen.points < len(chosen.names) or chosen.confirm < 0 or chosen.workers < 1:
        parser.error("give a point for each function, a worker, and no negative --confirm")
    return chosen


def main(words: Sequence[str] | None = None) -> int:
    chosen = options(words)
    parts = len(chosen.names)
    tasks = (chosen.names, shares(chosen.points, parts), shares(chosen.confirm, parts))
    outcomes = []
    with ProcessPoolExecutor(chosen.workers) as pool:
        each = pool.map if chosen.workers > 1 else map
        for outcome in each(partial(sweep, seed=chosen.seed), *tasks):
            for (call, regime), lines in outcome.misses.items():
                print(f"MISS {call}  # {regime}", *lines, sep="\n    ", flush=True)
            print(f"{outcome.name}: {len(outcome.misses)} misses", file=sys.stderr, flush=True)
            outcomes.append(outcome)
    summarise(outcomes)
    misses = sum(len(outcome.misses) for outcome in outcomes)
    print(f"{misses:,} of {chosen.points:,} points miss {LIMIT:g} x condition number.")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())

"""What jostle validate FILE prints."""

from decimal import Decimal
from typing import Any

import numpy as np

from jostle.cli.output import print_table
from jostle.validation.table.results import LEVEL, Role
from jostle.validation.table.verdict import ResultVerdict, TableVerdict

_WORST_SHOWN = 5
_ALL_SHOWN_UP_TO = 30
_WIDEST_NUMBER = 24


def record(verdict: TableVerdict) -> dict[str, Any]:
    return {
        "passed": verdict.passed,
        "rtol": verdict.rtol,
        "notes": verdict.notes,
        "results": [_record(result) for result in verdict.results],
    }


def _record(result: ResultVerdict) -> dict[str, Any]:
    found, lines = result.comparison, result.claim.lines
    columns = lines, result.digits(), found.error, found.within, _judges(result)
    keys = "line", "digits", "error", "passed", "checked_by"
    return {
        "quantity": result.claim.role.label,
        "passed": bool(found.within.all()),
        "conventions": [convention.name for convention in result.conventions],
        "explanation": _explanation(result),
        "worst_lines": lines[found.worst(_WORST_SHOWN)],
        "rows": [
            dict(zip(keys, row, strict=True))
            for row in zip(*(column.tolist() for column in columns), strict=True)
        ],
    }


def _judges(result: ResultVerdict) -> Any:
    judges = np.where(result.comparison.solved, "solver", "kernel").astype(object)
    judges[list(result.comparison.problems)] = None
    return judges


def show(verdict: TableVerdict, every_row: bool) -> None:
    for note in verdict.notes:
        print(note)
    for index, result in enumerate(verdict.results):
        if index or verdict.notes:
            print()
        _show(result, verdict.rtol, every_row)
    print("\nPASSED" if verdict.passed else "\nFAILED")


def _show(result: ResultVerdict, rtol: float, every_row: bool) -> None:
    found, digits = result.comparison, result.digits()
    worst = found.worst(_WORST_SHOWN)
    count, by_kernel = len(digits), int((~found.solved).sum())
    print(
        f"{result.claim.role.label}: {found.within.sum():,} of {count:,} rows are within {rtol:g}. "
        f"Right digits: least {np.nanmin(digits):.1f}, median {np.nanmedian(digits):.1f}."
    )
    if by_kernel:
        print(
            f"{count - by_kernel:,} rows went to the independent solver. The other {by_kernel:,} "
            "were compared with the float64 kernel, which vouches for at most 12 digits; "
            "--solve-all solves them too."
        )
    if every_row or count <= _ALL_SHOWN_UP_TO:
        _rows(result, np.arange(count))
        if not found.within[worst].all():
            print("Worst lines:", ", ".join(map(str, result.claim.lines[worst])))
    else:
        which = "least accurate" if found.within[worst].all() else "worst"
        print(f"The {which} rows (--rows lists all):")
        _rows(result, worst)
    for sentence in _explanation(result):
        print(sentence)


def _rows(result: ResultVerdict, rows: Any) -> None:
    claim, found, digits, judges = result.claim, result.comparison, result.digits(), _judges(result)
    varying = {name: numbers for name, numbers in claim.parameters.items() if numbers.texts[1:]}
    varying.pop(LEVEL, None)
    is_real = claim.anchors is not None and claim.real and not claim.values.imag.any()

    def cells(row: int) -> list[str]:
        expected = found.expected[row] / claim.parts[0].size
        pairs = (expected.real, claim.real), (expected.imag, claim.imaginary)
        exact, parts = zip(
            *((x, part) for x, part in pairs[: 1 if is_real else 2] if part), strict=True
        )
        return [
            str(claim.lines[row]),
            _waves(claim.role, int(claim.l[row])),
            *(_shortened(numbers.text(row)) for numbers in varying.values()),
            ",".join(_shortened(part.text(row)) for part in parts),
            "none"
            if claim.result.is_energy and not expected
            else ",".join(f"{x:.16g}" for x in exact),
            f"{found.error[row]:.1e}",
            f"{digits[row]:.1f}",
            judges[row] or "-",
            "ok" if found.within[row] else "WRONG" if judges[row] else "NOT CHECKED",
        ]

    header = ("line", "l", *varying, "table", "exact", "error", "digits", "by", "verdict")
    print_table(header, [cells(row) for row in rows])


def _waves(role: Role, l: int) -> str:
    if role.waves is None:
        return str(l)
    return "all" if role.is_whole_sum else f"0-{role.summed(l)[-1]}"


def _shortened(number: str) -> str:
    """Rounded if it is long. To cut the text would lose the exponent."""
    return number if len(number) <= _WIDEST_NUMBER else f"{Decimal(number):.17g}"


def _explanation(result: ResultVerdict) -> list[str]:
    problems, sentences = result.comparison.problems, []
    for row, problem in sorted(problems.items())[:_WORST_SHOWN]:
        sentences.append(f"Line {result.claim.lines[row]} is not checked: {problem}.")
    if len(problems) > _WORST_SHOWN:
        sentences.append(f"In all, {len(problems):,} rows are not checked.")
    if result.claim.anchors is not None and result.comparison.within.all():
        sentences.append("The table is right up to a constant factor.")
    if explained := result.explained:
        flags = " ".join(f"--allow {convention.name}" for convention in result.conventions)
        reasons = "; ".join(convention.description for convention in result.conventions)
        sentences += [
            f"Convention: {reasons}.",
            f"With {flags}, {explained.within.sum():,} of {len(explained.within):,} rows pass, "
            f"and the least right digits are {np.nanmin(result.digits(explained)):.1f}.",
        ]
    if result.rounded:
        sentences.append(
            f"The worst errors are no larger than the rounding of {result.rounded} in the table "
            "can cause: write it with more digits."
        )
    return sentences

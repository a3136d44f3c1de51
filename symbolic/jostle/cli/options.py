"""Options that several commands share."""

from collections.abc import Iterable
from typing import Annotated

import typer

from jostle.errors import InputError


def one_format(as_json: bool, latex: bool) -> None:
    if as_json and latex:
        raise InputError("--json and --latex cannot be combined")


def needs_model(model: str | None, **flags: object) -> None:
    for name, value in flags.items():
        if value and model is None:
            raise InputError(f"--{name} needs --model")


def settings_of(items: Iterable[str] | None, **flags: object) -> dict[str, str]:
    """A model's parameters as text, from each ``--set NAME=VALUE`` and the flags that are given."""
    settings: dict[str, str] = {}
    for item in items or ():
        name, equals, value = (part.strip() for part in item.partition("="))
        if not (name and equals):
            raise InputError(f"--set takes NAME=VALUE, as in --set g=3, not {item[:40]!r}")
        if name in settings:
            raise InputError(f"--set gives {name[:40]} twice")
        settings[name] = value
    for name, flag in flags.items():
        if flag is not None:
            if name in settings:
                raise InputError(f"--set and --{name} both give {name}")
            settings[name] = str(flag)
    return settings


def conditions_of(items: Iterable[str] | None) -> dict[str, list[str]]:
    """From each ``--where NAME=VALUE``. A name that comes again allows another value."""
    conditions: dict[str, list[str]] = {}
    for item in items or ():
        name, equals, value = (part.strip() for part in item.partition("="))
        if not (name and equals):
            raise InputError(f"--where takes NAME=VALUE, as in --where B=10, not {item[:40]!r}")
        conditions.setdefault(name, []).append(value)
    return conditions


def number_of(flag: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{flag}: {text!r:.40} is not a number") from None


Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Latex = Annotated[bool, typer.Option("--latex", help="Print the table as LaTeX.")]
Wave = Annotated[int, typer.Option("-l", "--l", help="Partial wave.")]
Digits = Annotated[
    int | None, typer.Option(help="Use arbitrary precision, and read 0.1 as one tenth.")
]
Order = Annotated[int | None, typer.Option(help="Highest power of k in a background expansion.")]
Factor = Annotated[
    str | None, typer.Option(help="Its pole factor: one_pole, two_pole or axis_pair.")
]
Masses = Annotated[
    tuple[str, str] | None,
    typer.Option(metavar="A B", help="Such as 20Ne, 40K87Rb, n or p, or masses in u."),
]
C6 = Annotated[
    str | None,
    typer.Option("--c6", metavar="VALUE", help="In -C6/r^6: in atomic units, or with a unit."),
]
ModelOption = Annotated[
    str | None,
    typer.Option(
        "--model", metavar="NAME|LATEX", help="A potential; `jostle models` lists the named ones."
    ),
]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="A parameter of the model.")
]
OrderSettings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="NAME=VALUE", help="Values that choose the order of the model's radii."
    ),
]
Columns = Annotated[
    str | None, typer.Option(metavar="A,B,...", help="Headers to use in place of the file's.")
]
Where = Annotated[
    list[str] | None, typer.Option(metavar="NAME=VALUE", help="Only the rows with this value.")
]
X = Annotated[
    str | None,
    typer.Option("--x", metavar="NAME", help="The abscissa: a header or a number; NAME=E renames."),
]
Y = Annotated[
    list[str] | None,
    typer.Option("--y", metavar="NAME", help="A column to use: a header or a number; likewise."),
]
Lines = Annotated[str | None, typer.Option(metavar="FIRST:LAST", help="Only these lines.")]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="Of an .xlsx workbook.")]

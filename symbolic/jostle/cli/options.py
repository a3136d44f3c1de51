"""Options that several commands share."""

from typing import Annotated

import typer

from jostle.errors import InputError


def one_format(as_json: bool, latex: bool) -> None:
    if as_json and latex:
        raise InputError("--json and --latex cannot be combined")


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
    typer.Option(metavar="A B", help="Isotopes such as 20Ne, or masses in u."),
]
Columns = Annotated[
    str | None, typer.Option(metavar="A,B,...", help="Headers to use in place of the file's.")
]

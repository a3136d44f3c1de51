"""The command line. Each command imports what it needs when it runs, so that startup is quick."""

import io
import sys

import typer

from jostle import __version__
from jostle.cli import (
    audit,
    check,
    derive,
    ending,
    evaluate,
    fit,
    generate,
    latex,
    models,
    poles,
    predict,
    report,
    validate,
    windows,
)

app = typer.Typer(
    help="Formulas for cold collisions in solvable potentials: derived, generated and verified.",
    epilog="Exit status: 0 all is well, 1 something checked is wrong, 2 the input was unusable.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("report")(report.report)
app.command("models")(models.models)
app.command("derive")(derive.derive)
app.command("latex")(latex.latex)
app.command("eval")(evaluate.evaluate)
app.command("poles")(poles.poles)
app.command("generate")(generate.generate)
app.command("validate")(validate.validate)
app.command("check")(check.check)
app.command("audit")(audit.audit)
app.command("fit")(fit.fit)
app.command("predict")(predict.predict)


@app.callback(invoke_without_command=True)
def _version(version: bool = typer.Option(False, "--version", help="Show the version.")) -> None:
    if version:
        print(f"jostle {__version__}")
        raise typer.Exit


def main(arguments: list[str] | None = None) -> None:
    """Run a command, and turn jostle's errors into one line and an exit status."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed by the shell
            setattr(sys, name, io.StringIO())
        elif hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    if arguments is None:
        arguments = windows.expanded(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:]
    ending.run(lambda: app(arguments, prog_name="jostle"))

"""Write a figure as PDF and PNG, the same bytes every time."""

from os import PathLike
from pathlib import Path

from matplotlib.figure import Figure

from jostle.errors import InputError
from jostle.files import replacing
from jostle.plotting.style import styled

_DPI = 250
_UNDATED = {"pdf": "CreationDate", "png": "Software", "svg": "Date"}  # metadata to leave out


@styled
def save(figure: Figure, path: str | PathLike[str]) -> tuple[Path, Path]:
    """Write ``path`` with the endings .pdf and .png, and return those two paths.

    The layout is fixed on the way: each further pass of Matplotlib's would move it a little.
    """
    path = Path(path)
    stem = path.stem if path.suffix.lower() in (".pdf", ".png") else path.name
    if stem in ("", "..") or "\0" in str(path):
        raise InputError(f"{str(path)!r} is not a file name; give one such as figures/loss_rates")
    pdf, png = (path.with_name(f"{stem}.{ending}") for ending in ("pdf", "png"))
    with replacing(path.parent) as staging:
        if folders := [target for target in (pdf, png) if target.is_dir()]:
            raise InputError(f"cannot write {folders[0]}: it is a folder")
        if engine := figure.get_layout_engine():
            engine.execute(figure)
            figure.set_layout_engine("none")
            figure.set_layout_engine(None)  # else savefig draws everything twice
        figure.savefig(staging / png.name, dpi=_DPI, metadata={"Software": None})
        figure.savefig(staging / pdf.name, dpi=_DPI, metadata={"CreationDate": None})
    return pdf, png


def kind_of(path: Path) -> str:
    if (kind := path.suffix.lower()[1:]) not in _UNDATED or "\0" in str(path):
        raise InputError(f"{str(path)!r:.80} must end in .pdf, .png or .svg")
    return kind


@styled
def save_as(figure: Figure, path: Path) -> None:
    """Write one file, of the kind that its ending names."""
    kind = kind_of(path)
    with replacing(path.parent) as staging:
        figure.savefig(staging / path.name, dpi=_DPI, format=kind, metadata={_UNDATED[kind]: None})

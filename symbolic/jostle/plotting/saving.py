"""Write a figure as PDF and PNG, the same bytes every time."""

from os import PathLike
from pathlib import Path

from matplotlib.figure import Figure

from jostle.errors import InputError
from jostle.files import replacing
from jostle.plotting.style import styled

_DPI = 250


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

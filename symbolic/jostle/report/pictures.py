"""Save the report's figures, and keep what the page needs of them."""

from base64 import b64encode
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

from jostle.figures import gallery, save
from jostle.paper.figures.wells import Wells

_PIXELS_PER_INCH = 125


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    caption: str
    png: str
    """In base 64."""
    width: int
    height: int


def draw(wells: Wells, folder: Path) -> list[Picture]:
    return [picture(folder, *plate) for plate in gallery(wells)]


def picture(folder: Path, name: str, title: str, caption: str, figure: Figure) -> Picture:
    _, png = save(figure, folder / name)
    width, height = (round(_PIXELS_PER_INCH * side) for side in figure.get_size_inches())
    return Picture(name, title, caption, b64encode(png.read_bytes()).decode(), width, height)

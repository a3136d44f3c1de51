"""Save the report's figures, and keep what the page needs of them."""

from base64 import b64encode
from dataclasses import dataclass
from pathlib import Path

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
    pictures = []
    for name, title, caption, figure in gallery(wells):
        _, png = save(figure, folder / name)
        width, height = (round(_PIXELS_PER_INCH * side) for side in figure.get_size_inches())
        data = b64encode(png.read_bytes()).decode()
        pictures.append(Picture(name, title, caption, data, width, height))
    return pictures

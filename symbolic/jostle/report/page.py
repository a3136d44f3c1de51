"""The report as one HTML page. Everything is escaped unless the template says otherwise."""

import re
from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from jostle import __version__
from jostle.report import tables
from jostle.report.pictures import Picture
from jostle.report.results import Report
from jostle.report.typesetting import Drawings, Section

_SIGNS = {">=": "≥", "<=": "≤", "!=": "≠", "<<": "≪", "pi": "π", "eta": "η", "kappa": "κ"}


def _prose(sentence: str) -> Markup:
    """A sentence of the catalogue, whose mathematics is written as in Python."""
    text = re.sub(r"[<>!]=|<<|\b(?:pi|eta|kappa)\b", lambda m: _SIGNS[m[0]], sentence)
    text = escape(re.sub(r"abs\(([^()]*)\)", r"|\1|", text))
    text = re.sub(r"\b([kqs])(2|12)\b", r"\1<sub>\2</sub>", str(text))
    return Markup(re.sub(r"\*\*(?:\(([^()]*)\)|(\d+))", r"<sup>\1\2</sup>", text))


def html(
    report: Report,
    topics: dict[str, list[Section]],
    drawings: Drawings,
    pictures: Sequence[Picture],
) -> str:
    environment = Environment(
        loader=PackageLoader("jostle.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["prose"] = _prose
    return environment.get_template("index.html").render(
        report=report,
        topics=topics,
        drawings=drawings,
        pictures=pictures,
        poles=tables.poles(report),
        coefficients=tables.coefficients(report),
        validation=tables.validation(report),
        version=__version__,
    )

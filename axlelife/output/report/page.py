"""A page of one file that needs no network: its parts as plain data, and their HTML.

All text is escaped by the templates. A template extends `page.html`, which holds the style sheet,
and draws `Chapter`s with the macro `chapter` of `blocks.html`.
"""

import base64
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import jinja2
from markupsafe import Markup

from axlelife.output.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Text:
    """A paragraph."""

    text: str
    kind: ClassVar = "text"


@dataclass(frozen=True)
class Listing:
    """Text whose lines and spaces are kept."""

    caption: str
    text: str
    kind: ClassVar = "listing"


@dataclass(frozen=True)
class Plot:
    caption: str
    markup: Markup
    kind: ClassVar = "plot"


Block = Text | Listing | Plot | Table


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: Sequence[Block]


def plot(caption: str, figure: "Figure") -> Plot:
    return Plot(caption, inline_svg(figure))


def picture(caption: str, png: bytes) -> Plot:
    image = Markup('<img alt="{}" src="data:image/png;base64,{}">')
    return Plot(caption, image.format(caption, base64.b64encode(png).decode()))


def inline_svg(figure: "Figure") -> Markup:
    """The figure as an <svg> element. Matplotlib escapes its text. Call it in `plot_style`."""
    file = io.StringIO()
    figure.savefig(
        file, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
    )
    svg = file.getvalue()
    svg = re.sub(r'<g id="[^"]*"', "<g", svg[svg.index("<svg") :])  # each figure has the same ids
    return Markup(re.sub(r"\n +", "\n", svg))


def render_page(
    template: str, *, package: str = "axlelife.output.report", **context: object
) -> str:
    """Fill a template from the folder `templates` of `package`."""
    loaders = [
        jinja2.PackageLoader(name) for name in dict.fromkeys((package, "axlelife.output.report"))
    ]
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(context)
